"""Other people's work in the built site: the files that hold it, and its licence."""

from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path

from shockprot_lib.explorers.engine import assets

from ...runtime import archives, editor


@dataclass(frozen=True)
class Work:
    """`files` are patterns under ``_static``. They are narrow, so that a new file matches none."""

    name: str
    use: str
    files: tuple[str, ...]
    licence: str


def _committed(name: str) -> str:
    """A licence that no installed package carries."""
    return (Path(__file__).parent / "texts" / f"{name}.txt").read_text(encoding="utf-8")


def _installed(package: str, pattern: str = "LICENSE*", folder: str = "*.dist-info") -> str:
    for file in distribution(package).files or []:
        if file.match(f"{folder}/{pattern}") or file.match(f"{folder}/licenses/{pattern}"):
            return file.read_text(encoding="utf-8")
    raise FileNotFoundError(f"The installed {package} has no {pattern} in {folder}.")


def works() -> list[Work]:
    """Each one once. Several have a share in ``site.css`` and ``site.js``, which are joined."""
    return [
        Work(
            "Vega",
            "Draws the explorers' charts. It contains D3 and the other packages named here.",
            ("explorer.js",),
            assets.vega_licences(),
        ),
        Work(
            "reveal.js",
            "Shows the slides.",
            ("slides/reveal.js", "slides/reveal.css", "slides/notes.js", "slides/LICENSE"),
            _installed("sphinx-revealjs", folder="revealjs"),
        ),
        Work("fitty", "Part of reveal.js.", ("slides/reveal.js",), _committed("fitty")),
        Work("marked", "Part of the speaker view.", ("slides/notes.js",), _committed("marked")),
        Work(
            "MathJax",
            "Typeset the formulas, and wrote their styles. By the MathJax Consortium.",
            ("mathematics.css", "site.css"),
            _committed("apache-2.0"),
        ),
        Work(
            "MathJax's fonts",
            "Draw the formulas. They are cut down to the characters in use, and renamed.",
            ("mathjax-fonts/MathJax_*.woff",),
            _committed("mathjax-fonts"),
        ),
        Work(
            "DejaVu fonts",
            "The figures hold outlines of their letters.",
            (),
            _installed("matplotlib", "LICENSE_DEJAVU", "ttf"),
        ),
        Work(
            "STIX fonts",
            "The figures hold outlines of a few of their signs.",
            (),
            _installed("matplotlib", "LICENSE_STIX", "ttf"),
        ),
        Work(
            "Sphinx",
            "Made the pages, and searches them where Pagefind cannot run.",
            (
                *("doctools.js", "documentation_options.js", "sphinx_highlight.js"),
                *("searchtools.js", "language_data.js"),
                *("basic.css", "site.css", "site.js", "file.png", "minus.png", "plus.png"),
            ),
            _installed("sphinx"),
        ),
        Work(
            "Pagefind",
            "Searches the book.",
            (
                *("pagefind/pagefind.js", "pagefind/wasm.en.*", "pagefind/pagefind-entry.json"),
                *("pagefind/*.pf_meta", "pagefind/index/*", "pagefind/fragment/*"),
            ),
            _committed("pagefind"),
        ),
        Work(
            "Snowball",
            "Finds the stems of words, for both searches.",
            ("pagefind/wasm.en.*", "language_data.js"),
            _installed("snowballstemmer", "COPYING"),
        ),
        Work(
            "wasm-bindgen and bit-set",
            "Parts of Pagefind.",
            ("pagefind/pagefind.js", "pagefind/wasm.en.*"),
            _committed("apache-2.0"),
        ),
        Work(
            "minicbor",
            "Part of Pagefind.",
            ("pagefind/wasm.en.*",),
            "Blue Oak Model License 1.0.0: https://blueoakcouncil.org/license/1.0.0",
        ),
        Work(
            "Sphinx Book Theme",
            "Lays out the pages.",
            ("scripts/sphinx-book-theme.js", "styles/sphinx-book-theme.css", "site.*"),
            _installed("sphinx-book-theme"),
        ),
        Work(
            "PyData Sphinx Theme",
            "Underlies the Sphinx Book Theme.",
            (
                "scripts/pydata-sphinx-theme.js",
                *("styles/pydata-sphinx-theme.css", "styles/theme.css", "site.*"),
            ),
            _installed("pydata-sphinx-theme"),
        ),
        Work(
            "compare-versions",
            "Part of the PyData theme.",
            ("scripts/pydata-sphinx-theme.js", "site.js"),
            _committed("compare-versions"),
        ),
        Work(
            "Bootstrap",
            "Gives the themes their grid, menus and tooltips.",
            (
                *("scripts/bootstrap.js", "scripts/bootstrap.js.LICENSE.txt"),
                *("styles/pydata-sphinx-theme.css", "site.*"),
            ),
            _committed("bootstrap"),
        ),
        Work(
            "Popper",
            "Part of Bootstrap, as @popperjs/core.",
            ("scripts/bootstrap.js", "site.js"),
            _committed("popper"),
        ),
        Work(
            "Font Awesome Free",
            "The themes' icons, from @fortawesome/fontawesome-free. The font is cut down to the "
            "icons in use, and renamed.",
            ("icons.woff", "styles/pydata-sphinx-theme.css", "site.css"),
            _committed("font-awesome"),
        ),
        Work(
            "MyST-NB",
            "Styles the code cells and their output.",
            ("mystnb.*.css", "site.css"),
            _installed("myst-nb"),
        ),
        Work("Pygments", "Colours the code.", ("pygments.css", "site.css"), _installed("pygments")),
        Work(
            "Accessible Pygments",
            "Chose those colours.",
            ("pygments.css", "site.css"),
            _installed("accessible-pygments"),
        ),
        Work(
            "sphinx-proof",
            "Styles the theorems.",
            ("proof.css", "site.css"),
            _installed("sphinx-proof"),
        ),
        Work(
            "sphinx-exercise",
            "Styles the exercises.",
            ("exercise.css", "site.css"),
            _installed("sphinx-exercise"),
        ),
        Work(
            "sphinx-togglebutton",
            "Folds the solutions.",
            ("togglebutton.js", "togglebutton.css", "site.*"),
            _installed("sphinx-togglebutton"),
        ),
        Work(
            "sphinx-copybutton",
            "Puts a button on each piece of code.",
            ("copybutton.js", "copybutton_funcs.js", "copybutton.css", "site.*"),
            _installed("sphinx-copybutton"),
        ),
        Work(
            "Tabler Icons",
            "The icons on those two kinds of button.",
            ("check-solid.svg", "copy-button.svg", "copybutton.js", "togglebutton.js", "site.js"),
            _committed("tabler-icons"),
        ),
        Work(
            "clipboard.js",
            "Copies code. It contains delegate, good-listener and select, which have the same "
            "author and licence.",
            ("clipboard.min.js", "site.js"),
            _committed("clipboard"),
        ),
        Work(
            "tiny-emitter",
            "Part of clipboard.js.",
            ("clipboard.min.js", "site.js"),
            _committed("tiny-emitter"),
        ),
    ]


def python_works() -> list[Work]:
    """Those of Python on the page, for a build that has it."""

    def wheel(name: str, use: str, archive: str) -> Work:
        licence = (archives.packages() / f"{name.lower()}.txt").read_text(encoding="utf-8")
        return Work(name, use, (f"python/{archive}.bin",), licence)

    engine = ("python/wasm.bin", "python/glue.bin")
    return [
        Work(
            "Pyodide",
            "Runs Python in the browser. Its source is at https://github.com/pyodide/pyodide.",
            (*engine, "python/loader.bin", "python/lock.bin", "python/stdlib.bin"),
            _committed("mpl-2.0"),
        ),
        Work(
            "CPython",
            "Is the Python in Pyodide. Its standard library is compiled to bytecode.",
            ("python/wasm.bin", "python/stdlib.bin"),
            _committed("cpython"),
        ),
        Work(
            "Emscripten and the libraries in Pyodide",
            "Are compiled into it, or are parts of CPython. So are SQLite and liblzma, which ask "
            "for no notice, and hiwire, whose source is at https://github.com/hoodmane/hiwire.",
            (*engine, "python/loader.bin", "python/stdlib.bin"),
            _committed("pyodide-parts"),
        ),
        Work(
            "LLVM's runtime libraries",
            "Are compiled into Pyodide. Their licence has the LLVM exceptions.",
            ("python/wasm.bin",),
            _committed("apache-2.0"),
        ),
        wheel("NumPy", "Does the arithmetic of the code exercises.", "numpy"),
        wheel("NetworkX", "Gives the code exercises their graphs.", "networkx"),
        wheel("SymPy", "Does the algebra of the code exercises.", "sympy"),
        wheel("mpmath", "Is needed by SymPy.", "sympy"),
        Work(
            "CodeMirror",
            "Is the editor of the code exercises. It contains the packages named here.",
            ("python/editor.js",),
            (editor.bundle() / "editor.txt").read_text(encoding="utf-8"),
        ),
    ]
