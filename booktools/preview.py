"""Build a few chapters alone and photograph them: ``python -m booktools.preview star``."""

import argparse
import shutil
from pathlib import Path
from typing import TYPE_CHECKING

from .browser import chromium, load_pictures, serve, settle, unfold, what_to_install
from .build import ROOT, build
from .contents import contents, pages
from .notebooks.blocks import headings

if TYPE_CHECKING:  # Playwright is a development package, and only the pictures need it.
    from playwright.sync_api import ConsoleMessage

VIEWS = {"desktop": (1280, "light"), "phone": (390, "dark")}
_SLICE_HEIGHT = 1500


def build_alone(chapters: list[str], folder: Path) -> Path:
    """Build the book with every other page reduced to its headings, so that links resolve."""
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "chapters").mkdir(parents=True)
    for name in ("_config.yml", "_toc.yml", "booktools/site/static/favicon.svg"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    for page in pages():
        if Path(page).name in chapters:
            shutil.copy(ROOT / f"{page}.md", folder / "chapters")
        else:
            title, *sections = headings((ROOT / f"{page}.md").read_text(encoding="utf-8"))
            outline = "\n\n## ".join([f"# {title}", *(s for s in sections if s != "Exercises")])
            (folder / f"{page}.md").write_text(f"{outline}\n", encoding="utf-8")
    return build(folder)


def _report(message: "ConsoleMessage") -> None:
    if message.type in ("warning", "error"):
        print(f"{message.type}: {message.text}")


def photograph(site: Path, chapters: list[str], folder: Path, swap_themes: bool) -> None:
    """Save each page in slices, with solutions unfolded, and report what the console said."""
    with serve(site) as address, chromium() as browser:
        for chapter in chapters:
            for view, (width, theme) in VIEWS.items():
                dark = (theme == "dark") != swap_themes
                page = browser.new_page(
                    viewport={"width": width, "height": 800},
                    color_scheme="dark" if dark else "light",
                )
                page.on("console", _report)
                page.on("pageerror", lambda error: print("error:", error))
                page.goto(f"{address}/chapters/{chapter}.html")
                settle(page)
                unfold(page)
                load_pictures(page)
                wide, tall = page.evaluate(
                    "[document.body.scrollWidth, document.body.scrollHeight]"
                )
                if wide > width:
                    print(f"{chapter} scrolls sideways at {width} px")
                for index, top in enumerate(range(0, tall, _SLICE_HEIGHT)):
                    page.screenshot(
                        path=folder / f"{chapter}-{view}-{index:02}.png",
                        full_page=True,
                        clip={"x": 0, "y": top, "width": width, "height": _SLICE_HEIGHT},
                    )
                page.close()


def _chapter(name: str) -> str:
    names = [entry.name for entry in contents()]
    if name in names:
        return name
    if name in (file.stem for file in ROOT.glob("chapters/*.md")):
        raise argparse.ArgumentTypeError(
            f"{name} is not in the book yet. Add `- file: chapters/{name}` to _toc.yml."
        )
    raise argparse.ArgumentTypeError(f"no chapter is called {name}; there are {', '.join(names)}")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m booktools.preview", description=__doc__)
    parser.add_argument(
        "chapters", nargs="+", type=_chapter, help="file names in chapters/, without .md"
    )
    parser.add_argument("--no-pictures", action="store_true", help="only build")
    parser.add_argument("--swap-themes", action="store_true", help="dark desktop, light phone")
    options = parser.parse_args(arguments)
    if not options.no_pictures and (advice := what_to_install()):
        raise SystemExit(f"{advice}\nOr add --no-pictures, which only builds the pages.")
    folder = ROOT / "_build" / "preview" / options.chapters[0]
    site = build_alone(options.chapters, folder)
    print(f"Pages: {site}")
    if not options.no_pictures:
        photograph(site, options.chapters, folder, options.swap_themes)
        print(f"Pictures: {folder}")


if __name__ == "__main__":
    main()
