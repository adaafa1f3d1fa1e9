"""Figures of an expert panel's result."""

import numpy as np

from relcore.kinds.experts.result import ExpertsResult
from relcore.ui.figures import plots
from relcore.ui.figures.plots import BLUE, RED, SKY, Figure, Plot

__all__ = ["correlation", "opinions"]

_MOST_COMPONENTS = 30


@Figure
def opinions(result: ExpertsResult) -> Plot:
    """Every answer, around the weighted mean and its interval. An interval that is cut at 0 ends
    a decade below the lowest answer. The first thirty components are shown.
    """
    names, units = list(result.components)[:_MOST_COMPONENTS], result.units
    answers = result.estimates[:_MOST_COMPONENTS]
    component, expert = np.nonzero(~np.isnan(answers))
    rows = [names[at] for at in component]
    each = plots.points("an expert", answers[component, expert], rows, SKY, size=8, opacity=0.7)
    each["hovertext"] = [result.experts[at] for at in expert]

    views = [result.components[name] for name in names]
    low, high = np.transpose([view.mean_interval or (view.rate, view.rate) for view in views])
    label, rates = f"mean, with its {units.level} interval", np.array([v.rate for v in views])
    means = plots.points(label, rates, names, RED, size=9, symbol="diamond")
    means = plots.whiskers(means, "x", np.maximum(low, np.nanmin(answers) / 10), high)

    across = {
        "title": f"failure rate ({units.rate})",
        "type": "log",
        "tickformat": ".0e",
        "dtick": 1,
    }
    height = 90 + 28 * len(names)
    return plots.chart("Opinions", [each, means], across, plots.names_axis(names), height)


@Figure
def correlation(result: ExpertsResult) -> Plot:
    """Pearson's correlation of two experts' rates, over the components that both rated."""
    names = result.experts
    trace = {
        "type": "heatmap",
        "x": names,
        "y": names,
        "z": result.agreement.correlation,
        "zmin": -1,
        "zmax": 1,
        "colorscale": [[0, RED], [0.5, "#f7f7f7"], [1, BLUE]],
        "colorbar": {"title": {"text": "R"}, "thickness": 12},
    }
    across, down = plots.names_axis(names, downwards=False), plots.names_axis(names)
    return plots.chart("Correlation between experts", [trace], across, down, 350)
