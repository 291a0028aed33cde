"""Name each question for the browser's storage, and give every page the marks of its contents."""

import base64
import hashlib
import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

from ..patching import require
from .assets import compact
from .problem import Problem
from .problems import PROBLEMS

_TEMPLATES = Path(__file__).parent / "templates"
_QUESTION = '<div class="sp-question"'
REWORDED: dict[str, str] = {}
"""For a prediction whose words were mended: its new id, and the one that readers have stored."""


def _fingerprint(chapter: str, texts: list[str]) -> str:
    """Readers' answers are stored under this, so a change to the recipe would lose them all."""
    words = " ".join([chapter, *texts]).split()
    return base64.b32encode(hashlib.sha256(" ".join(words).encode()).digest())[:6].decode().lower()


def prediction_id(chapter: str, box: nodes.Element) -> str:
    """It changes with the question, the choices, their order or the answer, but not the reasons."""
    texts = []
    for part in box.children[1:]:
        if not isinstance(part, nodes.raw):
            texts.append(part.astext())
        elif 'class="sp-reason"' in part.astext():
            break
    found = _fingerprint(chapter, texts)
    return REWORDED.get(found, found)


def practice_id(problem: Problem) -> str:
    """It changes only with the sets' answers, so that mending the words loses nobody's work."""
    answers = [f"{float(numbers.answer):.9g}" for numbers in problem.on_site]
    return _fingerprint(problem.chapter, answers)


def question_ids(chapter: str, tree: nodes.document) -> list[str]:
    """In the order of the page."""
    ids = []
    for node in tree.findall(nodes.Element):
        if "sp-predict" in node.get("classes", ()):
            ids.append(prediction_id(chapter, node))
        elif isinstance(node, nodes.raw) and 'sp-ask sp-practice"' in node.astext():
            ids.append(practice_id(PROBLEMS[chapter]))
    return ids


def _add_template(_app: Sphinx, config: Config) -> None:
    config.templates_path = [*config.templates_path, str(_TEMPLATES)]


def connect(app: Sphinx) -> None:
    questions: dict[str, list[str]] = {}

    def collect(_app: Sphinx, env: BuildEnvironment) -> None:
        for page in sorted(env.found_docs):
            chapter = page.rpartition("/")[2]
            questions[chapter] = question_ids(chapter, env.get_doctree(page))

    def add_to_page(
        _app: Sphinx, page: str, _template: str, context: dict[str, Any], _tree: object
    ) -> None:
        if ids := list(questions.get(page.rpartition("/")[2], ())):
            context["body"] = re.sub(
                _QUESTION, lambda _: f'{_QUESTION} data-id="{ids.pop(0)}"', context["body"]
            )
        require("sidebars" in context, "a page's context lists the parts of its sidebar")
        context["sidebars"] = [*context["sidebars"], "progress.html"]
        asked = {chapter: " ".join(ids) for chapter, ids in questions.items() if ids}
        context["progress_questions"] = json.dumps(asked, separators=(",", ":"))
        context["progress_script"] = compact("progress.js")
        # Nothing else that an extension can set comes before the theme's script in the head.
        guard = f"<script>{compact('storage-guard.js')}</script>"
        context["metatags"] = context.get("metatags", "") + guard

    app.add_css_file("progress.css", priority=900)
    app.connect("config-inited", _add_template)
    app.connect("env-updated", collect)
    app.connect("html-page-context", add_to_page)
