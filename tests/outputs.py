"""What a run of a chapter shows, with its pictures kept apart from the words around them."""

import hashlib
import json
import re
from dataclasses import dataclass, field

_DRAWING = re.compile(r"<svg.*?</svg>", re.DOTALL)
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")  # It differs from run to run.
_CAPTION = re.compile(r"<figcaption>(.*?)</figcaption>", re.DOTALL)
_EXPLORER = re.compile(r'<script type="application/json">(\{"spec":.*?)</script>', re.DOTALL)


def _digest(thing):
    return hashlib.sha256(json.dumps(thing).encode()).hexdigest()


def _without_sentences(explorer):
    data = json.loads(explorer)
    del data["spec"]["readout"], data["spec"]["longest"]
    return data


@dataclass
class Shown:
    figures: list = field(default_factory=list)  # The caption of each, and a digest of its drawing.
    explorers: list = field(default_factory=list)
    texts: list = field(default_factory=list)

    def add(self, outputs, with_text):
        """Note a cell's outputs, each of which has its forms by their MIME types."""
        for forms in outputs:
            page = forms.get("text/html", "")
            if explorers := _EXPLORER.findall(page):
                self.explorers.append(_digest(list(map(_without_sentences, explorers))))
            elif drawings := _DRAWING.findall(page):
                self.figures.append(("".join(_CAPTION.findall(page)), _digest(drawings)))
            elif with_text:
                text = page or forms.get("text/latex") or forms.get("text/plain", "")
                self.texts.append(_ADDRESS.sub("", text))

    @property
    def pictures(self):
        return [drawing for _, drawing in self.figures], self.explorers

    def captions_alone(self, before):
        """The new captions of figures that are drawn exactly as `before`."""
        drawings = {drawing for _, drawing in before.figures}
        changed = (figure for figure in self.figures if figure not in before.figures)
        return [caption for caption, drawing in changed if drawing in drawings]
