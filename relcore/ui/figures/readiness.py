"""Figures of a readiness result."""

import numpy as np

from relcore.kinds.readiness.result import ReadinessResult
from relcore.results.display import show
from relcore.ui.figures import plots
from relcore.ui.figures.picture import Node
from relcore.ui.figures.plots import COLOURS, GREEN, ORANGE, Figure, Plot

__all__ = ["curves", "gains", "hierarchy", "influence", "levels"]


def hierarchy(result: ReadinessResult) -> dict[str, Node]:
    """Each block shows its K_OG(t) = K_G·P(t), and is
    darker the higher its criticality. k/n says how many must work. Click a group to fold or
    unfold it.
    """
    parts, tree, types = result.hierarchy, result.hierarchy.diagram, list(result.station_types)
    stations = {
        group: (at, row)
        for at, (group, row) in enumerate(zip(parts.groups, result.rows, strict=True))
    }
    names = {0: "system", parts.upper or -1: "upper"}
    names |= {node: name for name, node in (*parts.levels.items(), *parts.complexes.items())}
    names |= dict.fromkeys(parts.choices.values(), "any")
    shades = result.exact.criticality
    darkest = shades[[*parts.groups, *parts.complexes.values()]].max() or 1

    def node(at: int, top: int) -> Node:
        value, shade = show(result.node(at).operational_availability), float(shades[at] / darkest)
        if at in stations:
            row = stations[at][1]
            return Node(
                f"{at}\n", f"{types[row.station]} {row.required}/{row.installed}", value, shade
            )
        below = np.flatnonzero(tree.parent == at).tolist()
        if len(below) == 1 and at in parts.choices.values():
            return node(below[0], top)
        key = f"{names[at]}\n{tree.depth[at]}\n{top and names[top]}"
        return Node(
            key,
            names[at],
            value,
            shade,
            1,
            int(tree.need[at]),
            len(below),
            lambda: (node(child, top) for child in below),
        )

    levels = {f"The {name} level": node(at, at) for name, at in parts.levels.items()}
    return {"The system, by the structural rule": node(0, 0), **levels}


@Figure
def curves(result: ReadinessResult) -> Plot:
    """K_OG(t) = K_G·P(t) by both rules, and the exact value, which does not assume that every
    spare works at the start. The dotted line marks the study's t.
    """
    times = plots.times_to(2, result)
    structural = result.curve(times, "operational_availability")
    exact = result.curve(times, "operational_availability_exact")
    published = result.curve(times, "published_operational_availability")
    traces = [
        plots.line("structural", times, structural, width=3),
        plots.line("exact", times, exact, GREEN, dash="dashdot"),
        plots.line("published", times, published, ORANGE),
    ]
    minimum = "min_operational_availability"
    return plots.over_time("K_OG(t) of the system", "K_OG(t)", traces, result, minimum)


@Figure
def levels(result: ReadinessResult) -> Plot:
    """K_G·P(t) of each level: any one of its complexes, in series with its channels."""
    times = plots.times_to(2, result)
    found = zip(result.level_curves(times).items(), COLOURS, strict=False)
    traces = [plots.line(name, times, values, colour) for (name, values), colour in found]
    return plots.over_time("K_OG(t) of the levels", "K_OG(t)", traces, result)


def _ranked(result: ReadinessResult, table: str, title: str, label: str) -> Plot | None:
    if (found := result.table(table)) is None:
        return None
    return plots.ranking(
        title, label, [row[0] for row in found.rows], [row[-1] for row in found.rows]
    )


@Figure
def influence(result: ReadinessResult) -> Plot | None:
    """Given that the system is down, the chance that restoring this complex would bring it back."""
    return _ranked(result, "influence", "Criticality of each complex", "criticality")


@Figure
def gains(result: ReadinessResult) -> Plot | None:
    """The rise in the system's exact K_OG(t). The twelve largest are shown."""
    return _ranked(result, "gains", "Gain from one more station", "gain in K_OG(t)")
