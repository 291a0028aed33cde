"""An exam's paper and key, and a sheet of homework, as HTML for printing."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path
from string import ascii_lowercase

from ..contents import contents
from ..typesetting import mathematics
from .exam_choice import NUMERIC_MARKS, NUMERIC_MINUTES, WRITTEN_MINUTES, Selection
from .markup import html
from .notation import result
from .practice import slips_explained
from .problem import TOLERANCE, Numbers, Problem
from .roster import Student
from .written import figures
from .written.question import KINDS, MARKS, Question

_STYLE = Path(__file__).parent / "static" / "exam.css"
_RULES = """
Answer every question, and show your working. Give numbers as fractions, or to three significant
figures. In Part B give your reasons. You may use the result of an earlier part, even if you could
not prove it. If you run out of room, continue on a spare sheet with your name on it.
"""
_HOMEWORK_RULES = """
The numbers on this sheet are your own. Show your working, and give each answer as a fraction or to
three significant figures.
"""
_NOTATION = r"""
An arrow $i \to j$, or an entry $[i, j]$ of $W$, $P$ or $\Lambda$, says that $i$ depends on $j$.
Unless a question says otherwise, the attacker sees the protection $q$ and then chooses independent
shocks whose variances sum to 1, and the planner needs $q_i \ge 1$ and $\sum_i q_i^2 \le C^2$.
Protection divides the shock at node $i$ by $q_i$, and we write $q^2$ for the list of the $q_i^2$.
The objective called the *mean* is the variance of the average of the states, with the centralities
$v$. The *total* is the sum of the states' variances, with the centralities $\ell$.
"""
_MARKING = f"""
**Part A.** Give 2 marks for a sound method, 1 for carrying it through, and 1 for an answer in the
range below. Under each solution are the numbers to which the usual slips lead: with working, such
a number earns 2.

**Part B.** Each scheme adds up to {MARKS}, and numerical results are boxed. Any other sound
argument earns the same marks. Charge for a slip once, and follow it through.
"""


def paper(exam: Selection) -> str:
    numeric, written = len(exam.questions), len(exam.written)
    parts = [
        ("A. Calculations", numeric, numeric * NUMERIC_MARKS, f"{NUMERIC_MINUTES} minutes"),
        ("B. Arguments", written, written * MARKS, f"{WRITTEN_MINUTES} minutes"),
    ]
    cover = (
        '<p class="fields"><span>Name</span><span>Student number</span></p>'
        + _conditions(exam)
        + _table(("Part", "Questions", "Marks", "Time for each, about"), parts)
        + html(_RULES + _NOTATION)
    )
    part_a = _to_answer(exam.questions)
    part_b = [
        _written(index, question, with_answers=False)
        for index, question in enumerate(exam.written, start=numeric + 1)
    ]
    return _document("paper", f"Exam, version {exam.code}", cover, part_a, part_b)


def sheet(student: Student, questions: Sequence[tuple[Problem, Numbers]]) -> str:
    owner = escape(", ".join(filter(None, [student.name, student.number])))
    cover = f'<p class="student"><b>{owner}</b></p>{html(_HOMEWORK_RULES + _NOTATION)}'
    return _page("paper homework", "Homework", cover + _part("numeric", "", _to_answer(questions)))


def _to_answer(questions: Sequence[tuple[Problem, Numbers]]) -> list[str]:
    return [
        f'{_numeric(index, problem, numbers)}<p class="answer">Answer'
        f"<span>{escape(problem.unit)}</span></p>"
        for index, (problem, numbers) in enumerate(questions, start=1)
    ]


def key(exam: Selection) -> str:
    number_of = {entry.name: entry.number for entry in contents()}
    rows, part_a, part_b = [], [], []
    for index, (problem, numbers) in enumerate(exam.questions, start=1):
        low, high = (numbers.answer * (1 + sign * TOLERANCE) for sign in (-1, 1))
        topic = [index, number_of[problem.chapter], escape(problem.title), NUMERIC_MARKS]
        rows.append([*topic, html(f"${result(numbers.answer)}$"), f"{low:#.4g} to {high:#.4g}"])
        slips = html("\n".join(f"- {slip}" for slip in slips_explained(problem, numbers)))
        part_a.append(_numeric(index, problem, numbers) + html(numbers.solution) + slips)
    for index, question in enumerate(exam.written, start=len(part_a) + 1):
        title = f"{KINDS[question.kind]}: {escape(question.title)}"
        rows.append([index, number_of[question.chapter], title, MARKS, "See below", ""])
        part_b.append(_written(index, question, with_answers=True))
    columns = ("Question", "Chapter", "Topic", "Marks", "Answer", f"Within {TOLERANCE:.0%}")
    cover = (
        f"<p>Made from the seed {exam.seed}. Keep the seed as private as this key.</p>"
        + _conditions(exam)
        + html(_MARKING)
        + _table(columns, rows)
    )
    return _document("key", f"Worked key, version {exam.code}", cover, part_a, part_b)


def _conditions(exam: Selection) -> str:
    return (
        f'<p class="conditions"><b>Time allowed:</b> {exam.minutes} minutes<br>'
        f"<b>Total:</b> {exam.marks} marks<br><b>Permitted aids:</b> {escape(exam.aids)}</p>"
    )


def _table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    head = "".join(f'<th scope="col">{column}</th>' for column in columns)
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _heading(index: int, title: str, marks: int) -> str:
    return f'<h3>{index}. {escape(title)} <span class="marks">[{marks} marks]</span></h3>'


def _numeric(index: int, problem: Problem, numbers: Numbers) -> str:
    return (
        f"{_heading(index, problem.title, NUMERIC_MARKS)}{html(problem.question)}"
        f'<div class="given">{html(numbers.given)}</div>'
    )


def _written(index: int, question: Question, *, with_answers: bool) -> str:
    pieces = [_heading(index, question.title, MARKS), html(question.text)]
    if question.figure:
        source = "data:image/svg+xml;base64," + b64encode(figures.svg(question.name)).decode()
        pieces.append(f'<img src="{source}" alt="{escape(question.figure)}">')
    for letter, part in zip(ascii_lowercase, question.parts, strict=False):
        pieces.append(
            f'<div class="ask"><span>({letter})</span><div>{html(part.ask)}</div>'
            f'<span class="marks">[{part.marks}]</span></div>'
        )
        if with_answers:
            scheme = _table(("Marks", "For"), [(marks, html(text)) for marks, text in part.scheme])
            pieces.append(f'<div class="model">{html(part.answer)}{scheme}</div>')
    return "".join(pieces)


def _part(style: str, heading: str, questions: list[str]) -> str:
    sections = "".join(f"<section>{question}</section>" for question in questions)
    return f'<div class="{style}">{heading}{sections}</div>'


def _document(kind: str, title: str, cover: str, part_a: list[str], part_b: list[str]) -> str:
    numeric = _part("numeric", "<h2>Part A. Calculations</h2>", part_a)
    written = _part("written", "<h2>Part B. Arguments</h2>", part_b)
    return _page(kind, title, cover + numeric + written)


def _page(kind: str, title: str, body: str) -> str:
    return mathematics.typeset(
        f'<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{title}</title>'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="stylesheet" href="{mathematics.STYLESHEET}">'
        f"<style>{_STYLE.read_text(encoding='utf-8')}"
        f'@page {{ @bottom-left {{ content: "{title}"; }} }}</style></head>'
        f'<body class="{kind}"><main><h1>Protecting Networks Against Shocks</h1>'
        f'<p class="subtitle">{title}</p>{body}</main></body></html>'
    )
