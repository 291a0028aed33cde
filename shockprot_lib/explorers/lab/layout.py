"""The lab's order on a page: first the score and the drawing, then the settings."""

import re
from collections.abc import Mapping
from typing import Any

from ...support.text import escape
from ..engine.scene import Scene
from .controls import Amount

_SETTINGS_AND_SENTENCE = re.compile(r'<form .*?</form><div class="sp-readout">.*?</div>', re.DOTALL)
_CHART = '<div class="sp-panel"'


class LabScene(Scene):
    """A scene under a scoreboard, which stays in view and holds λ and the budget.

    The parts are moved in the HTML and not by a style, so that the Tab key meets them as the eye
    does. ``static/lab/scoreboard.js`` keeps the score.
    """

    def _scoreboard(self, state: Mapping[str, Any]) -> str:
        pinned = [c for c in self.controls.values() if isinstance(c, Amount) and c.pinned]
        return (
            '<div class="sp-view sp-scoreboard" data-view="scoreboard"><div class="sp-lambda">'
            f"<p><small>{escape(state['score_title'])}</small> <b>{escape(state['score'])}</b> "
            '<span class="sp-change"></span></p></div>'
            f"{''.join(amount.inputs(state) for amount in pinned)}</div>"
        )

    def html(self, values: Mapping[str, Any], *, stills: bool = True) -> str:
        page = super().html(values, stills=stills)
        (settings,) = _SETTINGS_AND_SENTENCE.findall(page)
        page = page.replace(settings, self._scoreboard(self.state(values)))
        above, below = page.split(_CHART)
        return above + settings + _CHART + below
