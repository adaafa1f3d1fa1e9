"""Figures of a failure-log result."""

import numpy as np

from relcore.formulas.distributions import FAMILIES
from relcore.kinds.failures import keys
from relcore.kinds.failures.log import Times
from relcore.kinds.failures.rate_check import Histogram
from relcore.kinds.failures.result import FailuresResult
from relcore.kinds.failures.tables import MODELS
from relcore.results.result import Units
from relcore.tables.parsing.units import convert
from relcore.ui.figures import plots
from relcore.ui.figures.plots import BLACK, COLOURS, GREY, Figure, Plot

__all__ = ["availability", "cumulative", "field", "gaps", "intensity", "repairs", "summaries"]

_COLOUR_OF = dict(zip(MODELS, COLOURS, strict=True)) | dict(zip(FAMILIES, COLOURS, strict=False))


def _time_axis(result: FailuresResult) -> str:
    return f"{'up time' if result.outages else 'time'} ({result.units.time})"


@Figure
def intensity(result: FailuresResult) -> Plot | None:
    """The failures in each bin, divided by its width. The line is the rate that is tested."""
    if result.log is None:
        return None
    rate = result.settings["rate"] or result.rate
    return intensity_plot(result.histogram, rate, "constant rate", result.units, _time_axis(result))


def intensity_plot(
    bins: Histogram, rate: float, rate_name: str, units: Units, across: str = ""
) -> Plot:
    """A histogram of intensity, with a level line at ``rate``. ``across`` names the time axis."""
    traces = [plots.histogram("observed", bins.start, bins.end, bins.counts / bins.widths)]
    traces += plots.target(rate, [bins.start[0], bins.end[-1]], rate_name)
    across, up = across or f"time ({units.time})", f"failures ({units.rate})"
    return plots.chart("Failure intensity", traces, across, up, 320, barmode="overlay")


@Figure
def cumulative(result: FailuresResult) -> Plot | None:
    """The failures so far, and what each growth model that has an estimate expects. The best by
    AIC is drawn thickest; the dotted line marks the end of the observation.
    """
    if (log := result.log) is None:
        return None
    if isinstance(log, Times):
        start, times, so_far = 0, log.times, np.arange(1, log.count + 1)
    else:
        start, times, so_far = log.start[0], log.end, log.failures.cumsum()
    shown, ahead = plots.thinned(len(times)), np.linspace(start, 1.2 * log.observed, 73)
    traces = [plots.points("observed", times[shown], so_far[shown], BLACK, size=4)]
    for rank, (name, fit) in enumerate(result.growth.items()):
        if fit:
            expected, width = fit.expected(ahead) - fit.expected(ahead[:1]), 1.3 if rank else 3
            traces.append(plots.line(MODELS[name], ahead, expected, _COLOUR_OF[name], width=width))
    across, end = _time_axis(result), plots.upright(log.observed)
    return plots.chart("Cumulative failures", traces, across, "failures", 300, shapes=end)


def _probability_plot(result: FailuresResult, sample: str) -> Plot | None:
    if not (fits := result.distributions.get(sample)):
        return None
    values = np.sort(result.samples[sample][result.samples[sample] > 0])
    shown = plots.thinned(len(values))
    ranks, ends = (shown + 0.7) / (len(values) + 0.4), values[[0, -1]]
    traces = [
        plots.points(name, fit.quantile(ranks), values[shown], _COLOUR_OF[name], size=4)
        for name, fit in fits.items()
    ]
    traces.append(plots.line("perfect fit", ends, ends, GREY, width=1))
    across, up = (
        {"title": f"{side} ({result.units.time})", "type": "log", "dtick": 1}
        for side in ("fitted quantile", "observed")
    )
    return plots.chart(f"Probability plot of the {result.sample_name(sample)}", traces, across, up)


@Figure
def gaps(result: FailuresResult) -> Plot | None:
    """Each gap against the quantile of a fitted law at its median rank, (i − 0.3)/(n + 0.4).
    The nearer the points lie to the line, the better the law fits.
    """
    return _probability_plot(result, "gaps")


@Figure
def repairs(result: FailuresResult) -> Plot | None:
    """Each repair time against the quantile of a fitted law at its median rank."""
    return _probability_plot(result, "repairs")


@Figure
def availability(result: FailuresResult) -> Plot | None:
    """K_OG(t) = K_G·exp(−t/MTBF): the chance to be up at a random moment and to stay up for t."""
    if (found := result.outages) is None:
        return None
    times = plots.times_to(4, result)
    trace = plots.line("K_OG(t)", times, found.availability * np.exp(-times / found.mtbf))
    return plots.over_time("Operational availability", "K_OG(t)", [trace], result)


@Figure
def summaries(result: FailuresResult) -> Plot | None:
    """An exponential law has sd/mean = 1, where the dotted line is."""
    if not (rows := keys.summaries(result.data)):
        return None
    names = [f"{row['system']}, {row['event']}" for row in rows]
    ratios = [row["sd_to_mean"] for row in rows]
    plot = plots.ranking("How far from exponential", "sd/mean", names, ratios, most=20)
    plot.layout["shapes"] = plots.upright(1)
    return plot


@Figure
def field(result: FailuresResult) -> Plot | None:
    """Failures a year for the fifteen items with the most exposure, with exact intervals."""
    if not (items := sorted(keys.field(result.data), key=lambda item: -item["exposure"])[:15]):
        return None
    percent, names = convert(100, "year", result.units.time), [item["item"] for item in items]
    rates, low, high = percent * np.transpose([(i["rate"], *i["rate_interval"]) for i in items])
    trace = plots.whiskers(plots.points("rate", rates, names), "x", low, high)
    across, height = {"title": "% a year", "rangemode": "tozero"}, 70 + 18 * len(names)
    return plots.chart("Annual failure rates", [trace], across, plots.names_axis(names), height)
