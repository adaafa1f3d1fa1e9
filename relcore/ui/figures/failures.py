"""Figures of a failure-log result."""

import numpy as np

from relcore.study.kinds.failures import keys
from relcore.study.kinds.failures.log import Times
from relcore.study.kinds.failures.result import FailuresResult
from relcore.study.kinds.failures.tables import MODELS
from relcore.ui.figures.plots import (
    GREY,
    Figure,
    Plot,
    at_time,
    chart,
    histogram,
    line,
    names_axis,
    points,
    ranking,
    thinned,
)

__all__ = ["availability", "cumulative", "field", "gaps", "intensity", "repairs", "summaries"]


def _time_axis(result: FailuresResult) -> str:
    return f"{'up time' if result.outages else 'time'} ({result.settings['time_unit']})"


@Figure
def intensity(result: FailuresResult) -> Plot | None:
    """The failures in each bin, divided by its width. The line is the rate that is tested."""
    if result.log is None:
        return None
    bins, settings = result.histogram, result.settings
    traces = [
        histogram("observed", bins.start, bins.end, bins.counts / bins.widths),
        line(
            "constant rate",
            [bins.start[0], bins.end[-1]],
            [settings["rate"] or result.rate] * 2,
            4,
            dash="dash",
        ),
    ]
    return chart(
        "Failure intensity",
        traces,
        _time_axis(result),
        f"failures (1/{settings['time_unit']})",
        barmode="overlay",
    )


@Figure
def cumulative(result: FailuresResult) -> Plot | None:
    """The failures so far, and what each growth model that has an estimate expects. The best by
    AIC is drawn thickest; the dotted line marks the end of the observation.
    """
    if (log := result.log) is None:
        return None
    times, so_far = (
        (log.times, np.arange(1, log.count + 1))
        if isinstance(log, Times)
        else (log.end, log.failures.cumsum())
    )
    shown, ahead = thinned(len(times)), np.linspace(0, 1.2 * log.observed, 73)
    traces = [points("observed", times[shown], so_far[shown], 6, size=4)]
    first = 0 if isinstance(log, Times) else log.start[0]
    for rank, (name, fit) in enumerate(result.growth.items()):
        if fit:
            expected = fit.expected(np.maximum(ahead, first)) - fit.expected(np.array(first))
            traces.append(
                line(
                    MODELS[name],
                    ahead,
                    expected,
                    list(MODELS).index(name),
                    width=1.3 if rank else 3,
                )
            )
    return chart(
        "Cumulative failures",
        traces,
        _time_axis(result),
        "failures",
        300,
        shapes=at_time(log.observed),
    )


def _probability_plot(result: FailuresResult, sample: str, title: str) -> Plot | None:
    if not (fits := result.distributions.get(sample)):
        return None
    values = np.sort(result.samples[sample][result.samples[sample] > 0])
    shown, unit = thinned(len(values)), result.settings["time_unit"]
    chances = (shown + 0.7) / (len(values) + 0.4)
    colours = {"exponential": 0, "weibull": 1, "gamma": 2, "lognormal": 3}
    traces = [
        points(name, fit.quantile(chances), values[shown], colours[name], size=4)
        for name, fit in fits.items()
    ]
    traces.append(line("perfect fit", values[[0, -1]], values[[0, -1]], GREY, width=1))
    axes = (
        {"title": f"{side} ({unit})", "type": "log", "dtick": 1}
        for side in ("fitted quantile", "observed")
    )
    return chart(title, traces, next(axes), next(axes))


@Figure
def gaps(result: FailuresResult) -> Plot | None:
    """Each gap against the quantile of a fitted law at its median rank, (i − 0.3)/(n + 0.4).
    The nearer the points lie to the line, the better the law fits.
    """
    return _probability_plot(
        result, "gaps", f"Probability plot of the {'up times' if result.outages else 'gaps'}"
    )


@Figure
def repairs(result: FailuresResult) -> Plot | None:
    """Each repair time against the quantile of a fitted law at its median rank."""
    return _probability_plot(result, "repairs", "Probability plot of the repairs")


@Figure
def availability(result: FailuresResult) -> Plot | None:
    """K_OG(t) = K_G·exp(−t/MTBF): the chance to be up at a random moment and to stay up for t."""
    if (found := result.outages) is None:
        return None
    settings = result.settings
    times = np.linspace(0, 4 * settings["time"], 61)
    trace = line("K_OG(t)", times, found.availability * np.exp(-times / found.mtbf))
    return chart(
        "Operational availability",
        [trace],
        f"t ({settings['time_unit']})",
        "K_OG(t)",
        220,
        shapes=at_time(settings["time"]),
    )


@Figure
def summaries(result: FailuresResult) -> Plot | None:
    """An exponential law has sd/mean = 1, where the dotted line is."""
    if not (rows := keys.summaries(result._data)):
        return None
    names = [f"{row['system']}, {row['event']}" for row in rows]
    plot = ranking(
        "How far from exponential", "sd/mean", names, [row["sd_to_mean"] for row in rows], 20
    )
    plot.layout["shapes"] = at_time(1)
    return plot


@Figure
def field(result: FailuresResult) -> Plot | None:
    """Failures a year for the fifteen items with the most exposure, with exact intervals."""
    if not (items := sorted(keys.field(result._data), key=lambda item: -item["exposure"])[:15]):
        return None
    percent = 100 * items[0]["per_year"] / items[0]["rate"]
    rates, low, high = (
        percent * np.array([(item["rate"], *item["rate_interval"]) for item in items]).T
    )
    names = [item["item"] for item in items]
    trace = points("rate", rates, names) | {
        "error_x": {"array": high - rates, "arrayminus": rates - low, "thickness": 1}
    }
    return chart(
        "Annual failure rates",
        [trace],
        {"title": "% a year", "rangemode": "tozero"},
        names_axis(names),
        70 + 18 * len(names),
    )
