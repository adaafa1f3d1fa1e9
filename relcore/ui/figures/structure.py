"""Figures of a block-diagram result."""

import numpy as np

from relcore.formulas.hazard import Probability
from relcore.study.display import level, show
from relcore.study.kinds.structure.result import StructureResult
from relcore.ui.figures.picture import Node
from relcore.ui.figures.plots import (
    Figure,
    Plot,
    at_time,
    chart,
    histogram,
    line,
    points,
    ranking,
    target,
)

__all__ = ["curves", "density", "diagram", "intensity", "software", "weakest"]


def diagram(result: StructureResult) -> dict[str, Node]:
    """Series runs from left to right, redundancy is stacked, and k/n says how many
    must work. Each block shows its P(t), and is darker the higher its criticality. Click a group
    to fold or unfold it.
    """
    tree, found, rows = result._diagram, result._importance, result._data["blocks"]
    shades = np.nan_to_num(found.criticality * tree.copies())
    for depth in range(tree.depth.max(), 0, -1):  # a folded group is as dark as its darkest leaf
        below = np.flatnonzero(tree.depth == depth)
        shades[tree.parent[below]] = 0
        np.maximum.at(shades, tree.parent[below], shades[below])
    shades /= shades.max() or 1

    def node(row: int) -> Node:
        name, tag = rows["block"][row], rows["shared"][row]
        return Node(
            f"{row}\n" if tree.is_leaf[row] else name,
            f"{name} (shared)" if tag else name,
            show(Probability.of(found.hazard[row])),
            float(shades[row]),
            int(tree.count[row]),
            int(tree.need[row]),
            int(tree.total[row]),
            lambda: map(node, np.flatnonzero(tree.parent == row).tolist()),
        )

    return {"Block diagram": node(tree.root)}


@Figure
def curves(result: StructureResult) -> Plot:
    """System P(t) = hardware × software. Past the tested time the software goes on at its mean
    hazard. The dotted line marks the study's t.
    """
    settings = result.settings
    times = np.linspace(0, 2 * settings["time"], 81)
    hardware = result.curve(times, "hardware_reliability")
    traces = [line("hardware", times, hardware, width=2 if result.software else 3)]
    if result.software:
        tested = result.curve(times, "software_reliability")
        traces += [
            line("software", times, tested, 1),
            line("system", times, hardware * tested, 2, width=3),
        ]
    traces += target(settings["min_reliability"], times.tolist())
    return chart(
        "P(t)", traces, f"t ({settings['time_unit']})", "P(t)", shapes=at_time(settings["time"])
    )


@Figure
def weakest(result: StructureResult) -> Plot:
    """Criticality, summed over a row's copies: given that the hardware is down at t, the chance
    that mending this item would bring it back. The twelve highest are shown.
    """
    labels, ranked = result._data["blocks"].unique_labels, result._weakest[:12]
    return ranking(
        "Criticality",
        "criticality",
        [labels[row] for row, _ in ranked],
        [share for _, share in ranked],
    )


def _per_interval(result: StructureResult, title: str, figure: str, colour: int) -> Plot | None:
    if result.software is None:
        return None
    rows, unit = result.software.intervals, result.settings["time_unit"]
    start, end, heights = np.array([(row.start, row.end, getattr(row, figure)) for row in rows]).T
    return chart(
        title,
        [histogram(figure, start, end, heights, colour)],
        f"t ({unit})",
        f"{figure} (1/{unit})",
        190,
    )


@Figure
def intensity(result: StructureResult) -> Plot | None:
    """n_i/((N − all earlier errors)·Δt) in each interval, as in the paper's figure 4."""
    return _per_interval(result, "Software failure intensity", "intensity", 0)


@Figure
def density(result: StructureResult) -> Plot | None:
    """n_i/(N·Δt) in each interval, as in the paper's figure 5."""
    return _per_interval(result, "Density of the time to failure", "density", 2)


@Figure
def software(result: StructureResult) -> Plot | None:
    """P = 1 − errors so far/N, as in the paper's figure 6, with the exact binomial interval."""
    if result.software is None:
        return None
    rows, settings = result.software.intervals, result.settings
    ends, chances, low, high = np.array(
        [(r.end, r.reliability, *r.reliability_interval) for r in rows]
    ).T
    times = np.unique([0, *ends, *(row.start for row in rows)])
    whiskers = {"error_y": {"array": high - chances, "arrayminus": chances - low, "thickness": 1}}
    traces = [
        line("P(t)", times, result.curve(times, "software_reliability"), 1),
        points(f"{level(settings['alpha'])} interval", ends, chances, 1) | whiskers,
    ]
    return chart("Software P(t)", traces, f"t ({settings['time_unit']})", "P(t)", 220)
