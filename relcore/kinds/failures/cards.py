"""The headline figures of a failure-log result. What matters most depends on what it holds."""

from collections.abc import Iterator

from relcore.kinds.failures import keys
from relcore.kinds.failures.log import Times
from relcore.kinds.failures.result import FailuresResult, Outages
from relcore.kinds.failures.tables import MODELS
from relcore.results.display import Headline, show
from relcore.tables.parsing.units import convert


def headlines(result: FailuresResult) -> list[Headline]:
    """The cards of an outage log, of any other log, or of a study without one."""
    if result.log is None:
        return [*_field_data(result), *_summaries(result)]
    if result.outages:
        return list(_outages(result, result.outages))
    span = f"in {show(result.log.exposure)} {result.units.time}"
    count = Headline("count", "n", "Failures", result.count, note=span)
    return [count, *_rate(result), *_tests(result), _faults(result)]


def _rate(result: FailuresResult) -> Iterator[Headline]:
    (time, rate, level), bounds = result.units, result.rate_interval
    yield Headline("rate", "λ", "Failure rate", result.rate, rate, f"{level}: {show(bounds, 3)}")
    note = f"{level}: {show(keys.mtbf_interval(bounds), 3)}"
    yield Headline("mtbf", "MTBF", "Time per failure", keys.inverse(result.rate), time, note)


def _outages(result: FailuresResult, outages: Outages) -> Iterator[Headline]:
    time = result.units.time
    down = f"{show(convert(outages.downtime, time, 'min'))} min down"
    yield Headline("count", "n", "Outages", outages.count, note=down)
    yield from _rate(result)
    yield Headline("mttr", "MTTR", "Mean time to repair", outages.mttr, time)
    yield Headline("availability", "K_G", "Availability", outages.availability)
    symbol = f"K_OG({show(result.settings['time'])} {time})"
    value = outages.operational_availability
    yield Headline("operational_availability", symbol, "Operational", value)


def _tests(result: FailuresResult) -> Iterator[Headline]:
    name, test = "The paper's test", result.chi_square["published"]
    if test.statistic is None:
        name, test = "Poisson test", result.chi_square["poisson"]
    note, passed = "undefined", None
    if test.statistic is not None:
        note, passed = f"against {show(test.critical, 3)} (df {test.df})", not test.rejected
    yield Headline("chi_square", "χ²", name, test.statistic, "", note, passed, digits=3)
    statistic = result.laplace.statistic if result.laplace else None
    yield Headline("laplace", "U", "Laplace trend", statistic, note=result.trend, digits=3)


def _faults(result: FailuresResult) -> Headline:
    """Jelinski–Moranda's N; for counts, the a of the better model that has one."""
    if isinstance(result.log, Times):
        symbol, key, name, fit = "N", "faults", "jelinski_moranda", result.jelinski_moranda
    else:
        name = next(name for name in result.growth if name in ("goel_okumoto", "delayed_s_shaped"))
        symbol, key, fit = "a", "a", result.growth[name]
    model = MODELS[name]
    total, note = (fit.parameters[key], model) if fit else (None, f"{model}: no estimate")
    return Headline("faults", symbol, "Faults in all", total, note=note)


def _field_data(result: FailuresResult) -> Iterator[Headline]:
    rows, (time, rate, _) = result.data["field"], result.units
    if len(rows):
        failures, exposure = int(rows["failures"].sum()), float(rows["exposure"].sum())
        yearly = f"{show(100 * failures / convert(exposure, time, 'year'), 3)}% a year"
        yield Headline("items", "", "Types of item", len(rows))
        yield Headline("count", "n", "Failures", failures, note=f"in {show(exposure)} {time}")
        yield Headline("rate", "λ", "Pooled rate", failures / exposure, rate, yearly)


def _summaries(result: FailuresResult) -> Iterator[Headline]:
    if rows := keys.summaries(result.data):
        yield Headline("summaries", "", "Summaries", len(rows))
    if ratios := [row["sd_to_mean"] for row in rows if row["sd_to_mean"] >= 0]:
        note = "an exponential law has 1"
        yield Headline("sd_to_mean", "sd/mean", "Largest ratio", max(ratios), note=note, digits=3)
