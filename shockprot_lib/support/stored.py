"""Open the results that earlier releases pickled."""

from typing import Any

import numpy as np

from .inputs import warn


def costs_of_stored(result: dict[str, Any]) -> Any:
    """The costs of a pickled `Protection`, or None if they or its floors were not kept."""
    spent = result["q"] @ result["q"] + result["unspent"]
    equal = np.isclose(spent, result["budget"] ** 2, rtol=1e-9) and "_water" in result
    return result.get("_cost", 1.0 if equal else None)


def floors_of_stored(result: dict[str, Any]) -> Any:
    """The floors of a pickled `Protection`, or else ones that give the same protected nodes."""
    if result.get("_floor") is not None:
        return result["_floor"]
    if result.get("_water") is not None:
        return result["_water"].floor
    # The first release kept neither, so the k largest q are taken unless the attack tells more.
    q, k = result["q"], result["k"]
    lifted = np.zeros(q.size, dtype=bool)
    lifted[np.argsort(-q, kind="stable")[:k]] = True
    arguments = getattr(result["_attack"], "args", [])
    if len(arguments) >= 2 and k > 0:
        # Such an attack aims at the protected nodes, unless a cap binds.
        if result["unspent"] == 0 and arguments[0].sum() == k:
            lifted = arguments[0]
        elif (lifted != (q > 1)).any():
            warn("this stored result has no floors, so the k largest q are taken as protected")
    return np.where(lifted, 0.0, q)
