"""From a list of links to the optimal protection, as formulas that a browser can run."""

from .values import LIMITS

NETWORK = {
    "n": "len(names)",
    "ones": "1 + 0 * arange(n)",
    "drawn": f"n <= {LIMITS['drawn']}",
}
LAMBDA = {"Lambda": "matrix(n, source, target, entries)"}


def _by_game(production: str, coordination: str, opinions: str, quadratic: str) -> str:
    return (
        f"({production}) if game == 'production' else ({coordination}) if game == 'coordination' "
        f"else ({opinions}) if game == 'opinions' else ({quadratic})"
    )


# The four models of games.py. `entries` holds the entry of Λ for each link.
GAME = {
    "parameter": _by_game("'beta'", "'rho'", "'attachment'", "'coupling'"),
    "symbol": _by_game("'β'", "'ρ'", "'α'", "'β'"),
    "own": _by_game("own_beta", "own_rho", "own_attachment", "-ones"),
    "each": f"where(own < 0, {_by_game('beta', 'rho', 'attachment', 'coupling')}, own)",
    "W": "matrix(n, source, target, weight)",
    "degree": "W @ ones",
    "row_total": _by_game("degree", "degree + each", "degree", "ones"),
    "divisor": "where(row_total > 0, row_total, 1)",
    "pull": _by_game("each", "ones", "1 - each", "each"),
    "entries": "weight / divisor[source] * pull[source]",
    "D": _by_game("1 - each", "each / divisor", "each", "ones"),
    "typical_degree": "minimum(mean(degree), 1e290) if mean(degree) > 0 else 1",
    **LAMBDA,
    "adrift": "not reaches(Lambda, D > 0)",
    "anchored": "sum(adrift) == 0",
    "radius_W": "radius(W) if game == 'quadratic' else 0",
}

# While there is no equilibrium the centralities are stand-ins, so that the rest stays finite.
CENTRALITIES = {
    "R": "resolvent(Lambda)",
    "v": "ones @ R * D / n",
    "ell": "sqrt(ones @ (R * R)) * D",
    "ok": "anchored and max(ell) < 1e150 and max(v) > 1e-150",
    "y": "(v if objective == 'mean' else ell) if ok else ones",
    "order": "argsort(-round(y / max(y), 12))",
}

PROTECTION = {
    "value": "waterfill_value(y, C**2 - n)",
    "level": "sqrt(value)",
    "protected": "y > level * (1 + 1e-10) and ok",
    "q": "where(protected, y / level, 1)",
    "k": "sum(protected)",
    "most_central": "y >= max(y) * (1 - 1e-10)",
}

# No protection, the budget spread evenly, and the optimum; and whom the attacker strikes in each.
DEFENCES = {
    "defences": "[ones, C / sqrt(n) * ones, q]",
    "aims": "[most_central, most_central, y / q >= level * (1 - 1e-10)]",
    "predicted": "[max(y) ** 2, max(y) ** 2 * n / C**2, value]",
}

PROBLEM = {
    "lost": "listing(names[adrift]) if sum(adrift) <= 4 "
    "else f'{names[adrift][0]} and {sum(adrift) - 1} others'",
    "cure": _by_game("'Lower β'", "'Raise ρ'", "'Raise α'", "''"),
    "unanchored": "f'No equilibrium: no anchor can be reached from {lost}, so nothing ties the "
    "state there to the inputs. {cure}' + (', or link to an anchor.' if max(D) > 0 else '.')",
    "unstable": "f'Unstable: βW has spectral radius {coupling * radius_W:.3g}, and it must be "
    "below 1. Lower β under {1 / radius_W:.3g}, or weaken a cycle.'",
    "problem": "'' if ok else unanchored if not anchored "
    "else f'Unstable: the anchors are too weak beside the links. {cure}.' if game != 'quadratic' "
    "else unstable if coupling * radius_W > 0.999 "
    "else 'The effects are too large to hold. Lower β or the weights.'",
}
