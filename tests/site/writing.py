"""A student's hands on a code box."""

import ast
import re

from playwright.sync_api import expect

from tests import student

PATIENCE = 120_000  # Milliseconds, for Python to start on a busy machine.


class Box:
    def __init__(self, page, name):
        self.page, self.root = page, page.locator(f'[data-exercise="{name}"]')
        self.status = self.root.get_by_role("status")
        self.field = self.root.get_by_role("textbox")

    def press(self, button):
        self.root.get_by_role("button", name=button).click()

    def enter(self):
        """Wait for the editor, which replaces the text area."""
        self.field.click()
        self.root.locator("[contenteditable]").wait_for()

    def write(self, code):
        self.enter()
        self.page.keyboard.press("Control+A")
        self.page.keyboard.insert_text(code)

    def check(self, code=None):
        if code is not None:
            self.write(code)
        self.press("Check")
        return reply(self.status)

    @property
    def code(self):
        return self.field.evaluate(
            "field => field.value ?? [...field.children].map(line => line.textContent).join('\\n')"
        )


def reply(status):
    """The outcome and the words, once the run is over."""
    over = re.compile("^(?!waiting|withdrawn).")
    expect(status).to_have_attribute("data-outcome", over, timeout=PATIENCE)
    return status.get_attribute("data-outcome"), status.inner_text()


def solution(chapter, name):
    """The chapter's solution, as the student would have written it."""
    cell = next(code for code, _ in student.cells(chapter) if f"def {name}_solution(" in code)
    functions = [node for node in ast.parse(cell).body if isinstance(node, ast.FunctionDef)]
    return "\n\n".join(map(ast.unparse, functions)).replace(f"{name}_solution", name)
