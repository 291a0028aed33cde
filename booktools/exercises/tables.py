"""Runs on the page, before a cell that shows tables. They go to `result`, for the page to draw."""

from collections.abc import Iterable, Mapping
from numbers import Integral
from types import SimpleNamespace
from typing import Any

result: dict[str, list[dict[str, Any]]] = {"tables": []}


def _keep_table(columns: Mapping[str, Iterable[Any]], caption: str, spec: str = ".4g") -> None:
    def written(value: Any) -> str:
        return str(value) if isinstance(value, Integral | str) else format(float(value), spec)

    rows = [list(map(written, row)) for row in zip(*columns.values(), strict=True)]
    result["tables"].append({"titles": list(columns), "rows": rows, "caption": caption})


book = SimpleNamespace(table=_keep_table)
