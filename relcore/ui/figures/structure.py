"""Figures of a block-diagram result."""

import numpy as np

from relcore.formulas.hazard import Probability
from relcore.kinds.structure.result import StructureResult
from relcore.results.display import show
from relcore.ui.figures import plots
from relcore.ui.figures.picture import Node
from relcore.ui.figures.plots import BLUE, GREEN, ORANGE, Figure, Plot

__all__ = ["curves", "density", "diagram", "intensity", "software", "weakest"]


def diagram(result: StructureResult) -> dict[str, Node]:
    """Series runs from left to right, redundancy is stacked, and k/n says how many
    must work. Each block shows its P(t), and is darker the higher its criticality. Click a group
    to fold or unfold it.
    """
    tree, found, rows = result.diagram, result.ranking, result.data["blocks"]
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
    times = plots.times_to(2, result)
    hardware = result.curve(times, "hardware_reliability")
    traces = [plots.line("hardware", times, hardware, width=2 if result.software else 3)]
    if result.software:
        tested = result.curve(times, "software_reliability")
        traces.append(plots.line("software", times, tested, ORANGE))
        traces.append(plots.line("system", times, hardware * tested, GREEN, width=3))
    return plots.over_time("P(t)", "P(t)", traces, result, "min_reliability")


@Figure
def weakest(result: StructureResult) -> Plot:
    """Criticality, summed over a row's copies: given that the hardware is down at t, the chance
    that mending this item would bring it back. The twelve highest are shown.
    """
    labels, (rows, shares) = (
        result.data["blocks"].unique_labels,
        zip(*result.weakest, strict=True),
    )
    return plots.ranking("Criticality", "criticality", [labels[row] for row in rows], shares)


def _per_interval(result: StructureResult, title: str, figure: str, colour: str) -> Plot | None:
    if result.software is None:
        return None
    rows, units = result.software.intervals, result.units
    start, end, heights = np.transpose([(row.start, row.end, getattr(row, figure)) for row in rows])
    trace = plots.histogram(figure, start, end, heights, colour)
    return plots.chart(title, [trace], f"t ({units.time})", f"{figure} ({units.rate})", 190)


@Figure
def intensity(result: StructureResult) -> Plot | None:
    """n_i/((N − all earlier errors)·Δt) in each interval, as in the paper's figure 4."""
    return _per_interval(result, "Software failure intensity", "intensity", BLUE)


@Figure
def density(result: StructureResult) -> Plot | None:
    """n_i/(N·Δt) in each interval, as in the paper's figure 5."""
    return _per_interval(result, "Density of the time to failure", "density", GREEN)


@Figure
def software(result: StructureResult) -> Plot | None:
    """P = 1 − errors so far/N, as in the paper's figure 6, with the exact binomial interval."""
    if result.software is None:
        return None
    rows, units = result.software.intervals, result.units
    ends, chances = np.transpose([(row.end, row.reliability) for row in rows])
    low, high = np.transpose([row.reliability_interval for row in rows])
    times = np.unique([0, *ends, *(row.start for row in rows)])
    curve = plots.line("P(t)", times, result.curve(times, "software_reliability"), ORANGE)
    marks = plots.points(f"{units.level} interval", ends, chances, ORANGE)
    traces = [curve, plots.whiskers(marks, "y", low, high)]
    return plots.chart("Software P(t)", traces, f"t ({units.time})", "P(t)", 220)
