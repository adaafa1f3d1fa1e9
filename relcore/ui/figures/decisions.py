"""Charts of sweeps, tornadoes and uncertainty."""

from typing import Any

import numpy as np

from relcore.analysis.sweeps import Sweep, Tornado
from relcore.analysis.uncertainty import Spread
from relcore.ui.figures.plots import (
    COLOURS,
    Plot,
    at_time,
    bars,
    chart,
    histogram,
    line,
    names_axis,
    points,
    target,
)


def sweep(found: Sweep) -> Plot:
    """A curve for one input; for two, a contour map with the target's line."""
    axes: list[dict[str, Any]] = [
        {"title": name, "type": "log" if 0 < 100 * values[0] <= values[-1] else "linear"}
        for name, values in zip(found.inputs, found.points, strict=True)
    ]
    now = points(
        "now",
        [found.present[0]],
        [found.present[1]],
        6,
        size=9,
        line={"color": "white", "width": 1.5},
    )
    if len(axes) == 1:
        traces = [
            line(found.index, found.points[0], found.values, width=3),
            now,
            *target(found.target, found.points[0].tolist()),
        ]
        return chart("Sweep of one input", traces, axes[0], found.index, 290)
    grid = {"type": "contour", "x": found.points[0], "y": found.points[1], "z": found.values.T}
    traces = [
        grid
        | {
            "name": found.index,
            "colorscale": "Cividis",
            "line": {"width": 0},
            "colorbar": {"thickness": 12},
        },
        now,
    ]
    if found.target is not None and np.nanmin(found.values) < found.target < np.nanmax(
        found.values
    ):
        rule = {"type": "constraint", "operation": "=", "value": found.target, "showlabels": True}
        traces.append(
            grid
            | {
                "name": "target",
                "contours": rule,
                "line": {"color": COLOURS[4], "width": 3},
                "hoverinfo": "skip",
            }
        )
    return chart(f"Map of {found.index}", traces, axes[0], axes[1], 310)


def tornado(found: Tornado) -> Plot:
    """The fifteen largest swings, as changes from the present value."""
    swings = found.swings[:15]
    names = [swing.input for swing in swings]
    traces = [
        bars("input lowered", [s.at_low - found.value for s in swings], names, 0, orientation="h"),
        bars("input raised", [s.at_high - found.value for s in swings], names, 1, orientation="h"),
    ]
    return chart(
        "Tornado",
        traces,
        f"change in {found.index}",
        names_axis(names),
        90 + 20 * len(names),
        barmode="relative",
    )


def spread(found: Spread) -> Plot:
    """The histogram of the draws, between their 0.1th and 99.9th percentiles."""
    low, high = np.nanquantile(found.draws, [0.001, 0.999])
    margin = 1e-12 * (high - low < 1e-12)
    counts, edges = np.histogram(found.draws, 40, (low - margin, high + margin))
    traces = [histogram("draws", edges[:-1], edges[1:], counts)]
    if found.target is not None and 2 * low - high < found.target < 2 * high - low:
        traces.append(line("target", [found.target] * 2, [0, counts.max()], 4, dash="dash"))
    plot = chart(
        "The draws",
        traces,
        found.label,
        "draws",
        220,
        shapes=[*at_time(found.interval[0]), *at_time(found.interval[1])],
    )
    plot.method = (
        "The dotted lines mark the ends of the interval. The outer 0.1% on each side is not drawn."
    )
    return plot
