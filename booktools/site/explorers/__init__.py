"""The explorers' scripts on the site: the library's own, and what only a web page needs."""

from pathlib import Path

from shockprot_lib.explorers.engine import assets

_HERE = Path(__file__).parent
# A notebook may hold any chart. The site's have no maps, trees or fits, so it loads a quarter less.
_LEAN_VEGA = """
import { transforms } from "/npm/vega-dataflow@6.1.0/+esm.js";
import * as encoding from "/npm/vega-encode@5.1.0/+esm.js";
import { parse } from "/npm/vega-parser@7.1.0/+esm.js";
import * as tables from "/npm/vega-transforms@5.1.0/+esm.js";
import * as layout from "/npm/vega-view-transforms@5.1.0/+esm.js";
import { View } from "/npm/vega-view@6.1.0/+esm.js";
Object.assign(transforms, tables, layout, encoding);
globalThis.vega = { parse, View };"""


def page_script() -> str:
    own = [_HERE / name for name in ("search.js", "inputs.js", "address.js", "page.js")]
    return assets.vega(_LEAN_VEGA) + assets.joined([*assets.SHARED, *own])


def lab_script() -> str:
    """What a page with a lab or with fired shocks loads first."""
    return assets.lab_script() + assets.joined([_HERE / "lab-links.js", _HERE / "lab-buttons.js"])
