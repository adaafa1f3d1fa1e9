"""The tables of a failure-log result."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from relcore.formulas import rates
from relcore.formulas.goodness import ChiSquare
from relcore.study.common import HOW_TO_PASTE
from relcore.study.display import ResultTable, level, show
from relcore.study.kinds.failures import keys
from relcore.study.kinds.failures.log import Counts

if TYPE_CHECKING:
    from relcore.study.kinds.failures.result import FailuresResult

MODELS = {
    "jelinski_moranda": "Jelinski–Moranda",
    "goel_okumoto": "Goel–Okumoto",
    "musa_okumoto": "Musa–Okumoto",
    "delayed_s_shaped": "delayed S-shaped",
    "power_law": "power law",
    "constant_rate": "constant rate",
}


def chi_square(result: FailuresResult) -> ResultTable | None:
    """Bins are equal and right-closed on (0, T], and a time on an edge belongs to the lower bin.
    The expected counts are the times k/λ, k = 1…n, capped at T and put in the same bins. Each term
    is (observed − expected)²/expected, and df = bins − 1. This checks that failures are spread
    evenly in time, not that the gaps are exponential.
    """
    return _pearson(result, "published", "The paper's χ² test") if result.log else None


def poisson(result: FailuresResult) -> ResultTable | None:
    """The same bins, each expecting λ·width failures. df = bins, less 1 if λ was estimated."""
    return _pearson(result, "poisson", "The Poisson χ² test") if result.log else None


def _pearson(result: FailuresResult, name: str, title: str) -> ResultTable:
    test, bins = result.chi_square[name], result.histogram
    columns = bins.start, bins.end, test.observed.tolist(), test.expected.tolist()
    rows: list[tuple[Any, ...]] = [
        (f"({show(start, 6)}; {show(end, 6)}]", seen, due, (seen - due) ** 2 / due if due else None)
        for start, end, seen, due in zip(*columns, strict=True)
    ]
    rows.append(("total", test.observed.sum(), test.expected.sum(), test.statistic))
    remark = "Undefined, because a bin expects no failure or there is only one bin."
    if test.statistic is not None:
        remark = (
            f"χ² = {show(test.statistic, 3)} {'>' if test.rejected else '≤'} "
            f"{show(test.critical, 3)}, the critical value for df = {test.df} and "
            f"α = {result._alpha:g}: a constant rate is {'' if test.rejected else 'not '}rejected."
        )
    headers = f"interval ({result._data.unit('time')})", "observed", "expected", "term"
    return ResultTable(title, headers, rows, remark)


def tests(result: FailuresResult) -> ResultTable | None:
    """Kolmogorov–Smirnov compares the gaps with the exponential law; for an estimated rate its
    p-value is Lilliefors's, from 20,000 seeded simulations. Laplace's U compares the mean failure
    time with T/2. The rate's interval is χ²(α/2; 2n)/2T to χ²(1 − α/2; 2n + 2)/2T, with 2n in the
    upper bound if a failure ended the observation.
    """
    if result.log is None:
        return None
    rows = [
        (name, test.statistic, test.p_value, _verdict(test, "the failures are spread evenly"))
        for name, test in zip(
            ("the paper's χ²", "Poisson χ²"), result.chi_square.values(), strict=True
        )
    ]
    if gaps := result.kolmogorov_smirnov:
        verdict, summary = (
            _verdict(gaps, "the gaps are exponential"),
            rates.durations(result.samples["gaps"]),
        )
        if (
            gaps.rejected
            and summary
            and summary.sd_to_mean is not None
            and abs(summary.sd_to_mean - 1) > 0.2
        ):
            verdict += (
                "; they are too regular" if summary.sd_to_mean < 1 else "; they vary too much"
            )
        rows.append(
            (
                "Lilliefors" if gaps.lilliefors else "Kolmogorov–Smirnov",
                gaps.statistic,
                gaps.p_value,
                verdict,
            )
        )
    if trend := result.laplace:
        change = (
            "failures are thinning out" if trend.statistic < 0 else "failures are coming faster"
        )
        rows.append(
            (
                "Laplace trend",
                trend.statistic,
                trend.p_value,
                change if trend.p_value < result._alpha else "no clear trend",
            )
        )
    given = result._data.settings["rate"]
    title = f"Tests of the rate {show(given or result.rate, 5)} {result._data.unit('rate')}"
    return ResultTable(
        title + (", as given" if given else ", as estimated"),
        ("test", "statistic", "p", "in plain words"),
        rows,
    )


def _verdict(test: ChiSquare | Any, claim: str) -> str:
    return {None: "undefined", True: f"rejects that {claim}", False: f"accepts that {claim}"}[
        test.rejected
    ]


def durations(result: FailuresResult) -> ResultTable:
    """The sample standard deviation; an exponential law has sd/mean = 1. Intensity is 1/mean.
    Outages that overlap or touch are merged, and up times lie between them. MTBF is up time per
    failure, K_G = MTBF/(MTBF + MTTR) and K_OG(t) = K_G·exp(−t/MTBF).
    """
    names = {"gaps": "up times" if result.outages else "gaps", "repairs": "repairs"}
    rows = [
        (names[name], *vars(rates.durations(values)).values())
        for name, values in result.samples.items()
    ]
    time, rate = result._data.unit("time"), result._data.unit("rate")
    headers = (
        "durations",
        "count",
        f"mean ({time})",
        f"sd ({time})",
        "sd/mean",
        f"intensity ({rate})",
    )
    return ResultTable("Up times and repairs" if result.outages else "Gaps", headers, rows)


def distributions(result: FailuresResult) -> ResultTable:
    """Maximum likelihood on the positive durations, ranked by AIC = 2·parameters − 2·ln L. The
    lognormal's scale is its median and its shape is σ. For χ², bins of equal logarithmic width
    are merged until each expects 5; the statistic is corrected for the fitted parameters
    (Dzhaparidze–Nikulin), with df = bins − 1 − parameters.
    """
    rows = []
    for sample, fits in result.distributions.items():
        best = min((fit.aic for fit in fits.values()), default=0)
        for name, fit in fits.items():
            test, shape = fit.chi_square, fit.shape if "shape" in fit.family.parameters else None
            verdict = {None: "too few", True: "rejected", False: "accepted"}[test.rejected]
            rows.append(
                (
                    sample,
                    name,
                    fit.scale,
                    shape,
                    fit.aic,
                    fit.aic - best,
                    test.statistic,
                    max(test.df, 0),
                    test.p_value,
                    verdict,
                )
            )
    headers = (
        "of",
        "law",
        f"scale ({result._data.unit('time')})",
        "shape",
        "AIC",
        "ΔAIC",
        "χ²",
        "df",
        "p",
        "verdict",
    )
    return ResultTable("Fitted laws, best first", headers, rows)


def growth(result: FailuresResult) -> ResultTable | None:
    """Maximum likelihood, counting the failure-free time up to T. Jelinski–Moranda: intensity
    φ·(N − i) after i failures. The others have these expected failures by time t. Goel–Okumoto:
    a·(1 − e^−bt). Musa–Okumoto: ln(1 + λ₀θt)/θ. Delayed S-shaped: a·(1 − (1 + bt)·e^−bt). Power
    law: (t/scale)^shape. R(t) is the chance of no failure in the next t.
    """
    if result.log is None:
        return None
    data, rows = result._data, list[tuple[Any, ...]]()
    target = data.settings["target_intensity"]
    best = min((fit.aic for fit in result.growth.values() if fit), default=0)
    for name, fit in result.growth.items():
        if fit is None:
            needs_times = name == "jelinski_moranda" and isinstance(result.log, Counts)
            rows.append(
                (
                    MODELS[name],
                    *[None] * 6,
                    "needs failure times" if needs_times else "no finite estimate",
                )
            )
            continue
        found = keys.forecast(data, fit)
        wait = (
            float("inf") if target and found["time_to_target"] is None else found["time_to_target"]
        )
        parameters = ", ".join(
            f"{key.replace('faults', 'N')} = {show(value)}" for key, value in fit.parameters.items()
        )
        rows.append(
            (
                MODELS[name],
                fit.aic,
                fit.aic - best,
                fit.remaining,
                fit.intensity,
                found["reliability"],
                wait,
                parameters,
            )
        )
    time = data.unit("time")
    headers = (
        "model",
        "AIC",
        "ΔAIC",
        "faults left",
        f"intensity now ({data.unit('rate')})",
        f"R({show(data.settings['time'])} {time})",
    )
    remark = "" if target else "Set target_intensity to get the test time that reaches it."
    return ResultTable(
        "Growth models, best first",
        (*headers, f"time to target ({time})", "parameters"),
        rows,
        remark,
    )


def groups(result: FailuresResult) -> ResultTable:
    """Each group is taken by itself over the whole observation, so outages are merged within it."""
    data, figures = result._data, ("downtime", "mtbf", "mttr", "availability")
    rows = [
        (
            name,
            group["count"],
            group["rate"],
            *(getattr(group["outages"], key) for key in figures if group["outages"]),
        )
        for name, group in keys.groups(result).items()
    ]
    time = data.unit("time")
    more = (f"down ({time})", f"MTBF ({time})", f"MTTR ({time})", "K_G") if result.outages else ()
    return ResultTable(
        "Groups",
        (data.settings["group_by"] or "", "failures", f"rate ({data.unit('rate')})", *more),
        rows,
    )


def summaries(result: FailuresResult) -> ResultTable:
    """Intensity is 1/mean. An exponential law has sd/mean = 1; the further the ratio is from 1,
    the less one rate says about the system.
    """
    time, rate = result._data.unit("time"), result._data.unit("rate")
    headers = "system", "event", f"mean ({time})", f"sd ({time})", f"intensity ({rate})", "sd/mean"
    return ResultTable(
        "Summaries", headers, [tuple(row.values()) for row in keys.summaries(result._data)]
    )


def field(result: FailuresResult) -> ResultTable:
    """Rate = failures/exposure, with the exact two-sided χ² interval. With no failures, the
    one-sided upper bound −ln α/exposure stands in for the rate. A year is 8,760 h.
    """
    data = result._data
    rows = [
        (
            i["item"],
            i["failures"],
            100 * i["per_year"],
            i["rate"],
            i["rate_interval"],
            "upper bound" * i["is_upper_bound"],
        )
        for i in keys.field(data)
    ]
    headers = (
        "item",
        "failures",
        "% a year",
        f"rate ({data.unit('rate')})",
        f"{level(result._alpha)} interval",
        "note",
    )
    return ResultTable("Field data", headers, rows)


def export(result: FailuresResult) -> ResultTable:
    """Counts are passed on in place of rates, so that the other apps know how sure each rate is.
    Times carry their unit, and are converted if the other study counts time differently.
    """
    data = result._data

    def timed(value: float) -> str:
        return f"{value:.10g} {data.unit('time')}"

    logs = {data.settings["title"] or "logged system": result.log} | result._group_logs()
    rows = []
    for name, log in logs.items():
        if log and log.exposure:
            repairs = getattr(log, "repairs", None)
            mttr = "" if repairs is None else timed(repairs.mean())
            rows.append([name, "", "", str(log.count), timed(log.exposure), "failure log", mttr])
    rows += [
        [i["item"], "", "", str(i["failures"]), timed(i["exposure"]), "field data", ""]
        for i in keys.field(data)
    ]
    means = {(row["system"], row["event"]): timed(row["mean"]) for row in keys.summaries(data)}
    rows += [
        [system, mean, "", "", "", "summary", means.get((system, "repairs"), "")]
        for (system, event), mean in means.items()
        if event == "failures"
    ]
    width = 6 + any(row[6] for row in rows)
    headers = ("block", "mtbf", "rate", "failures", "exposure", "source", "mttr")[:width]
    return ResultTable(
        "Rows for the other apps", headers, [row[:width] for row in rows], HOW_TO_PASTE
    )


ALL = {
    table.__name__: table
    for table in (
        chi_square,
        poisson,
        tests,
        durations,
        distributions,
        growth,
        groups,
        summaries,
        field,
        export,
    )
}
