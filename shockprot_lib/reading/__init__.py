"""Turn a user's file or object into a network. There is no mathematics here.

The files beside this one are the ways in:

- ``files.py`` is ``read_network``, and ``io_table.py`` is ``read_io_table``.
  ``wrong_reader.py`` sends a table from the first to the second.
- ``frames.py`` reads the DataFrame that is given to a model.

The folders serve them, and each imports only those before it: ``cells``, ``networks``,
``io_tables``.
"""

from typing import TYPE_CHECKING

from ..support.optional import on_first_use

if TYPE_CHECKING:
    from .cells.failures import ReadError
    from .files import read_network
    from .io_table import read_io_table

__all__ = ["ReadError", "read_io_table", "read_network"]

# A model may ask what an edge's attribute means, where SciPy and pandas are not installed.
_HOMES = {"ReadError": ".cells.failures", "read_io_table": ".io_table", "read_network": ".files"}
__getattr__ = on_first_use(__name__, {name: (module,) for name, module in _HOMES.items()})
