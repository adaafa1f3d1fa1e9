"""Figures of an expert panel's result."""

import numpy as np

from relcore.study.display import level
from relcore.study.kinds.experts.result import ExpertsResult
from relcore.ui.figures.plots import Figure, Plot, chart, names_axis, points

__all__ = ["correlation", "opinions"]

_MOST_COMPONENTS = 30


@Figure
def opinions(result: ExpertsResult) -> Plot:
    """Every answer, around the weighted mean and its interval. An interval that is cut at 0 runs
    off the left edge. The first thirty components are shown.
    """
    names, settings = list(result.components)[:_MOST_COMPONENTS], result.settings
    answers = result.estimates[:_MOST_COMPONENTS]
    component, expert = np.nonzero(~np.isnan(answers))
    views = [result.components[name] for name in names]
    rates, low, high = np.array([(v.rate, *(v.mean_interval or (v.rate, v.rate))) for v in views]).T
    whiskers = {
        "error_x": {
            "array": high - rates,
            "arrayminus": rates - np.maximum(low, np.nanmin(answers) / 10),
        }
    }
    traces = [
        points(
            "an expert",
            answers[component, expert],
            [names[at] for at in component],
            5,
            size=8,
            opacity=0.7,
        )
        | {"hovertext": [result.experts[at] for at in expert]},
        points(
            f"mean, with its {level(settings['alpha'])} interval",
            rates,
            names,
            4,
            size=9,
            symbol="diamond",
        )
        | whiskers,
    ]
    axis = {
        "title": f"failure rate (1/{settings['time_unit']})",
        "type": "log",
        "tickformat": ".0e",
        "dtick": "D2",
    }
    return chart("Opinions", traces, axis, names_axis(names), 90 + 28 * len(names))


@Figure
def correlation(result: ExpertsResult) -> Plot:
    """Pearson's correlation of two experts' rates, over the components that both rated."""
    scale = [[0, "#D55E00"], [0.5, "#f7f7f7"], [1, "#0072B2"]]
    names = result.experts
    trace = {
        "type": "heatmap",
        "x": names,
        "y": names,
        "z": result.agreement.correlation,
        "zmin": -1,
        "zmax": 1,
    }
    trace |= {
        "colorscale": scale,
        "xgap": 1,
        "ygap": 1,
        "colorbar": {"title": {"text": "R"}, "thickness": 12},
    }
    return chart(
        "Correlation between experts",
        [trace],
        names_axis(names, downwards=False),
        names_axis(names),
        350,
    )
