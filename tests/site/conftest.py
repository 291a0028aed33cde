import re
from contextlib import ExitStack

import pytest

from booktools.browser import serve, settle


@pytest.fixture(scope="session")
def address(site):
    """The site under a sub-path, as a project's page on a shared host is."""
    with serve(site.parent) as root:
        yield f"{root}/{site.name}"


@pytest.fixture
def visit(browser, address):
    """Open pages. The test fails if one complains in the console or asks for anything outside."""
    problems = []

    def note(message):
        if message.type in ("warning", "error"):
            problems.append(message.text)

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    with ExitStack() as contexts:

        def open_page(name, width=1280, fragment="", **options):
            viewport = {"width": width, "height": 800}
            context = contexts.enter_context(browser.new_context(viewport=viewport, **options))
            # Playwright matches a pattern itself, but would ask a function about every request.
            context.route(re.compile(f"^(?!{re.escape(address)}/)"), refuse)
            page = context.new_page()
            page.on("console", note)
            page.on("pageerror", lambda error: problems.append(str(error)))
            page.goto(f"{address}/{name}.html{fragment}")
            if options.get("java_script_enabled", True):
                settle(page)
            return page

        yield open_page
    assert problems == []
