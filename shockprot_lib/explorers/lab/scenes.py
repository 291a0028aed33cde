"""The lab and a puzzle as scenes: which controls, formulas and views each has."""

from collections.abc import Mapping
from typing import Any

from ..engine.controls import Choice, Control
from ..engine.scene import Scene, View
from .controls import Amount, Network
from .examples import EXPERIMENTS, examples
from .formulas import CENTRALITIES, DEFENCES, GAME, NETWORK, PROBLEM, PROTECTION
from .layout import LabScene
from .pictures import BARS, goal_lines, network_still, waterfilling
from .shocks import SHOCKS, objective_choice
from .values import GAMES

_SOLUTION = NETWORK | GAME | CENTRALITIES | PROTECTION | PROBLEM | BARS
_EDITING = [View("editor", network_still), View("inspector")]
_UNMARKED = {"pointed": -1, "selected": -1}
_SHARES = "(arange(21) / 20)"


def _parameter(game: str, values: Mapping[str, Any], label: str, stops: str, **more: Any) -> Amount:
    _, name, most = GAMES[game]
    return Amount(name, label, values[name], stops, most, when=f"game == '{game}'", **more)


def lab_scene(values: Mapping[str, Any]) -> Scene:
    """The whole lab, starting at these values."""
    limit = "(1 / radius_W if radius_W > 0 else 2 / typical_degree)"
    all_in = "sqrt(sum(y**2)) / min(y) * (1 - 1e-9) if ok else 0"
    controls: list[Control] = [
        Network(values["network"], examples(), experiments=EXPERIMENTS),
        objective_choice(values["objective"]),
        Choice("game", "Model", {name: name for name in GAMES}, values["game"]),
        _parameter("production", values, "Coupling β", "[0, 0.99]", steps=99),
        _parameter("coordination", values, "Anchor ρ", f"4 * typical_degree * {_SHARES} ** 2"),
        _parameter("opinions", values, "Attachment α", "[0, 1]"),
        _parameter(
            "quadratic", values, "Coupling β", f"[0, 1.1 * {limit}]",
            mark="1 / radius_W", mark_text="limit",
        ),
        Amount(
            "C", "Budget C", values["C"], f"sqrt(n) * (1 + 5 * {_SHARES} ** 2.5)", 1e100,
            least="sqrt(len(names))", mark=all_in, mark_text="all in", steps=200, digits=4,
            pinned=True,
        ),
    ]  # fmt: skip
    sentence = {
        "leaders": "'' if k == 0 or sum(most_central) > 1 else f': “{names[order[0]]}”' if k == 1 "
        "else f', led by “{names[order[0]]}”'",
        "sentence": "f'Worst-case variance λ\u00a0=\u00a0{value:.4g}, against "
        "{predicted[0]:.4g} unprotected. {k} of {n} protected{leaders}.' if ok else problem",
        "score": "f'λ\u00a0=\u00a0{value:.4g}' if ok else 'No equilibrium'",
        "score_title": "'Worst-case variance' if ok else 'Too weakly anchored' "
        "if game != 'quadratic' else f'βW has spectral radius {coupling * radius_W:.3g}'",
    }
    return LabScene(
        controls,
        [lambda: _UNMARKED],
        _SOLUTION | DEFENCES | sentence,
        [*_EDITING, waterfilling(), SHOCKS, View("text")],
        "{sentence}",
        {
            "node": "csv_cells(names)",
            "objective": "objective",
            "C": "C",
            "centrality": "y if ok else ''",
            "q": "q if ok else ''",
        },
        classes=["sp-lab"],
    )


def puzzle_scene(
    values: Mapping[str, Any],
    moves: int,
    goal: Mapping[str, float],
    at_start: list[float],
    title: str,
) -> Scene:
    """The lab with everything fixed but where its links lead."""
    controls: list[Control] = [Network(values["network"], rewiring=True, title=title)]
    constants = {key: value for key, value in values.items() if key != "network"}
    if len(goal) > 1:
        controls.append(objective_choice(constants.pop("objective")))
    constants |= _UNMARKED | {
        "first_target": values["network"]["target"],
        "allowed": moves,
        "goal_names": list(goal),
        "goals": list(goal.values()),
        "at_start": at_start,
    }
    worst = {"mean": "waterfill_value(v, C**2 - n)", "total": "waterfill_value(ell, C**2 - n)"}
    scores = " ".join(
        f"{name.title()}: λ\u00a0=\u00a0{{reached[{i}]:.4g}}, goal {{goals[{i}]:.4g}}."
        for i, name in enumerate(goal)
    )
    verdict = {
        "moved": "target != first_target",
        "used": "sum(moved)",
        "reached": f"[{', '.join(worst[name] for name in goal)}] if ok else at_start",
        "met": "reached <= goals * (1 + 1e-10) and ok and used <= allowed",
        "solved": "sum(met) == len(goals)",
        "verdict": "'✓ Solved. ' if solved else 'Too many moves: put a link back. ' "
        "if used > allowed else ''",
        "sentence": f"f'{{verdict}}{scores} Moves: {{used}} of {{allowed}}.' if ok else problem",
    }
    return Scene(
        controls,
        [lambda: constants],
        _SOLUTION | verdict,
        [goal_lines(len(goal)), *_EDITING, waterfilling()],
        "{sentence}",
        {},
        classes=["sp-lab", "sp-puzzle"],
    )
