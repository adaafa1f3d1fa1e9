"""The headline figures of a failure-log result."""

from __future__ import annotations

from typing import TYPE_CHECKING

from relcore.study.display import Headline, level, show
from relcore.study.kinds.failures import keys
from relcore.study.kinds.failures.log import Times
from relcore.study.parsing.units import TIME_UNITS

if TYPE_CHECKING:
    from relcore.study.kinds.failures.result import FailuresResult


def headlines(result: FailuresResult) -> list[Headline]:
    """What matters most depends on what the study holds."""
    if result.log is None:
        return _without_log(result)
    data, outages = result._data, result.outages
    time, covered = data.unit("time"), level(data.settings["alpha"])
    bounds = result.rate_interval
    count = Headline(
        "count", "n", "Failures", result.count, note=f"in {show(result.log.exposure)} {time}"
    )
    rate = [
        Headline(
            "rate",
            "λ",
            "Failure rate",
            result.rate,
            data.unit("rate"),
            f"{covered}: {show(bounds, 3)}",
        ),
        Headline(
            "mtbf",
            "MTBF",
            "Mean time between",
            keys.inverse(result.rate),
            time,
            f"{covered}: {show(keys.mtbf_interval(bounds), 3)}",
        ),
    ]
    if outages:
        minutes = outages.downtime * float(TIME_UNITS[time][0]) / 60
        return [
            Headline("count", "n", "Outages", outages.count, note=f"{show(minutes)} min down"),
            *rate,
            Headline("mttr", "MTTR", "Mean time to repair", outages.mttr, time),
            Headline("availability", "K_G", "Availability", outages.availability),
            Headline(
                "operational_availability",
                f"K_OG({show(data.settings['time'])} {time})",
                "Operational",
                outages.operational_availability,
            ),
        ]
    name, test, trend = "The paper's test", result.chi_square["published"], result.laplace
    if test.statistic is None:
        name, test = "Poisson test", result.chi_square["poisson"]
    verdict = (
        "undefined" if test.critical is None else f"against {show(test.critical, 3)} (df {test.df})"
    )
    passed = None if test.rejected is None else not test.rejected
    direction = "too few failures"
    if trend:
        sure = trend.p_value < data.settings["alpha"]
        direction = (
            ("improving" if trend.statistic < 0 else "worsening") if sure else "no clear trend"
        )
    timed = isinstance(result.log, Times)
    fit = result._jelinski_moranda if timed else result.growth["goel_okumoto"]
    symbol, model, total = (
        ("N", "Jelinski–Moranda", "faults") if timed else ("a", "Goel–Okumoto", "a")
    )
    return [
        count,
        *rate,
        Headline("chi_square", "χ²", name, test.statistic, "", verdict, passed, digits=3),
        Headline(
            "laplace",
            "U",
            "Laplace trend",
            trend.statistic if trend else None,
            "",
            direction,
            digits=3,
        ),
        Headline(
            "faults",
            symbol,
            "Faults in all",
            fit.parameters[total] if fit else None,
            "",
            model if fit else f"{model}: no estimate",
        ),
    ]


def _without_log(result: FailuresResult) -> list[Headline]:
    data, cards = result._data, []
    if items := keys.field(data):
        failures, exposure = (sum(item[key] for item in items) for key in ("failures", "exposure"))
        per_year = failures / exposure * items[0]["per_year"] / items[0]["rate"]
        cards += [
            Headline("items", "", "Types of item", len(items)),
            Headline(
                "count", "n", "Failures", failures, note=f"in {show(exposure)} {data.unit('time')}"
            ),
            Headline(
                "rate",
                "λ",
                "Pooled rate",
                failures / exposure,
                data.unit("rate"),
                f"{show(100 * per_year, 3)}% a year",
            ),
        ]
    if rows := keys.summaries(data):
        cards.append(Headline("summaries", "", "Summaries", len(rows)))
        if ratios := [row["sd_to_mean"] for row in rows if row["sd_to_mean"] >= 0]:
            cards.append(
                Headline(
                    "sd_to_mean",
                    "sd/mean",
                    "Largest ratio",
                    max(ratios),
                    "",
                    "an exponential law has 1",
                    digits=3,
                )
            )
    return cards
