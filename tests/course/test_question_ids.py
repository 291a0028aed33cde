"""A stored answer belongs to one wording of a prediction, or to a problem's numbers."""

from dataclasses import replace

from docutils import nodes

from booktools.course.problems import PROBLEMS
from booktools.course.progress import REWORDED, practice_id, prediction_id


def box(question="Which?", choices=("Farm", "Port"), answer="(b) Port", reason="Because."):
    def text(words):
        return nodes.paragraph("", words)

    parts = [nodes.title("", "Predict"), text(question), *map(text, choices), text(answer)]
    return nodes.admonition("", *parts, nodes.raw("", '<div class="sp-reason">'), text(reason))


def test_a_prediction_keeps_its_id_only_while_it_asks_the_same():
    changed = [box(), box("Which one?"), box(choices=("Port", "Farm")), box(answer="(a) Farm")]
    assert len({prediction_id("star", each) for each in changed}) == len(changed)
    assert prediction_id("star", box(reason="A better one.")) == prediction_id("star", box())


def test_a_reworded_prediction_can_keep_its_id(monkeypatch):
    stored = prediction_id("star", box())
    monkeypatch.setitem(REWORDED, prediction_id("star", box("Which one?")), stored)
    assert prediction_id("star", box("Which one?")) == stored


def test_a_problem_keeps_its_id_while_its_answers_stay():
    problem = PROBLEMS["waterfilling"]
    redrawn = {name: values[::-1] for name, values in problem.choices.items()}
    assert practice_id(replace(problem, choices=redrawn)) != practice_id(problem)
    assert practice_id(replace(problem, question="What?", hint="Sort.")) == practice_id(problem)
