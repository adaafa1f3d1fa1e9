"""The tables of a failure-log result."""

import math
from typing import Any

from relcore.formulas import rates
from relcore.kinds.failures import keys, rate_check
from relcore.kinds.failures.export import export
from relcore.kinds.failures.log import Counts
from relcore.kinds.failures.result import FailuresResult
from relcore.results.display import ResultTable, show

MODELS = {
    "jelinski_moranda": "Jelinski–Moranda",
    "goel_okumoto": "Goel–Okumoto",
    "musa_okumoto": "Musa–Okumoto",
    "delayed_s_shaped": "delayed S-shaped",
    "power_law": "power law",
    "constant_rate": "constant rate",
}
_SYMBOLS = {"faults": "N", "phi": "φ", "initial_intensity": "λ₀", "theta": "θ", "rate": "λ"}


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
    return rate_check.chi_square_table(
        title, result.histogram, result.chi_square[name], result.data
    )


def tests(result: FailuresResult) -> ResultTable | None:
    """Kolmogorov–Smirnov compares the gaps with the exponential law; for an estimated rate its
    p-value is Lilliefors's, from 20,000 seeded simulations. Laplace's U compares the mean failure
    time with T/2. The rate's interval is χ²(α/2; 2n)/2T to χ²(1 − α/2; 2n + 2)/2T, with 2n in the
    upper bound if a failure ended the observation.
    """
    if result.log is None:
        return None
    rows = []
    for name, key in (("the paper's χ²", "published"), ("Poisson χ²", "poisson")):
        test = result.chi_square[key]
        verdict = _verdict(test.rejected, "the failures are spread evenly")
        rows.append((name, test.statistic, test.p_value, verdict))
    if gaps := result.kolmogorov_smirnov:
        name = "Kolmogorov–Smirnov" + " (Lilliefors)" * gaps.lilliefors
        verdict = _verdict(gaps.rejected, "the gaps are exponential")
        spread = result.samples["gaps"].std() / result.samples["gaps"].mean()
        if gaps.rejected and len(result.samples["gaps"]) > 2 and abs(spread - 1) > 0.2:
            verdict += "; they are too regular" if spread < 1 else "; they vary too much"
        rows.append((name, gaps.statistic, gaps.p_value, verdict))
    if trend := result.laplace:
        rows.append(("Laplace trend", trend.statistic, trend.p_value, result.trend))
    given = result.settings["rate"]
    rate = f"{show(given or result.rate, 5)} {result.units.rate}"
    title = f"Tests of the rate {rate}, as {'given' if given else 'estimated'}"
    return ResultTable(title, ("test", "statistic", "p", "in plain words"), rows)


def _verdict(rejected: bool | None, claim: str) -> str:
    if rejected is None:
        return "undefined"
    return f"rejects that {claim}" if rejected else f"no evidence against: {claim}"


def durations(result: FailuresResult) -> ResultTable:
    """The sample standard deviation; an exponential law has sd/mean = 1. Intensity is 1/mean.
    Outages that overlap or touch are merged, and up times lie between them. MTBF is up time per
    failure, K_G = MTBF/(MTBF + MTTR) and K_OG(t) = K_G·exp(−t/MTBF).
    """
    units = result.units
    records = [
        {
            "durations": result.sample_name(sample),
            "count": found.count,
            f"mean ({units.time})": found.mean,
            f"sd ({units.time})": found.sd,
            "sd/mean": found.sd_to_mean,
            f"intensity ({units.rate})": found.intensity,
        }
        for sample, values in result.samples.items()
        if (found := rates.durations(values))
    ]
    return ResultTable.of("Up times and repairs" if result.outages else "Gaps", records)


def distributions(result: FailuresResult) -> ResultTable:
    """Maximum likelihood on the positive durations, ranked by AIC = 2·parameters − 2·ln L. The
    lognormal's scale is its median and its shape is σ. For χ², bins of equal logarithmic width
    are merged until each expects 5; the statistic is corrected for the fitted parameters
    (Dzhaparidze–Nikulin), with df = bins − 1 − parameters.
    """
    verdicts = {None: "too few to test", True: "rejected", False: "not rejected"}
    records = [
        {
            "of": result.sample_name(sample),
            "law": name,
            f"scale ({result.units.time})": fit.scale,
            "shape": fit.shape if "shape" in fit.family.parameters else None,
            "AIC": fit.aic,
            "ΔAIC": fit.aic - min(other.aic for other in fits.values()),
            "χ²": fit.chi_square.statistic,
            "df": max(fit.chi_square.df, 0),
            "p": fit.chi_square.p_value,
            "verdict": verdicts[fit.chi_square.rejected],
        }
        for sample, fits in result.distributions.items()
        for name, fit in fits.items()
    ]
    return ResultTable.of("Fitted laws, best first", records)


def growth(result: FailuresResult) -> ResultTable | None:
    """Maximum likelihood, counting the failure-free time up to T. Jelinski–Moranda: intensity
    φ·(N − i) after i failures. The others have these expected failures by time t. Goel–Okumoto:
    a·(1 − e^−bt). Musa–Okumoto: ln(1 + λ₀θt)/θ. Delayed S-shaped: a·(1 − (1 + bt)·e^−bt). Power
    law: (t/scale)^shape. R(t) is the chance of no failure in the next t.
    """
    if result.log is None:
        return None
    units, settings, records = result.units, result.settings, []
    best = min((fit.aic for fit in result.growth.values() if fit), default=0)
    for name, fit in result.growth.items():
        found, record = keys.forecast(result.data, fit), dict[str, Any](model=MODELS[name])
        record |= {
            "AIC": found.get("aic"),
            "ΔAIC": fit and fit.aic - best,
            "faults left": found.get("remaining"),
            f"intensity now ({units.rate})": found.get("intensity"),
            f"R({show(settings['time'])} {units.time})": found.get("reliability"),
        }
        if settings["target_intensity"]:
            wait = found.get("time_to_target", math.nan)
            record[f"time to target ({units.time})"] = math.inf if wait is None else wait
        if fit:
            named = (f"{_SYMBOLS.get(key, key)} = {show(x)}" for key, x in fit.parameters.items())
            record["parameters"] = ", ".join(named)
        elif name == "jelinski_moranda" and isinstance(result.log, Counts):
            record["parameters"] = "needs failure times"
        else:
            record["parameters"] = "no finite estimate"
        records.append(record)
    hint = "Set target_intensity to get the test time that reaches it."
    return ResultTable.of(
        "Growth models, best first", records, "" if settings["target_intensity"] else hint
    )


def groups(result: FailuresResult) -> ResultTable:
    """Each group is taken by itself over the whole observation, so outages are merged within it."""
    units, records = result.units, []
    for name, group in keys.groups(result).items():
        record = {"group": name, "failures": group["count"], f"rate ({units.rate})": group["rate"]}
        if outages := group["outages"]:
            record |= {
                f"down ({units.time})": outages.downtime,
                f"MTBF ({units.time})": outages.mtbf,
                f"MTTR ({units.time})": outages.mttr,
                "K_G": outages.availability,
            }
        records.append(record)
    return ResultTable.of(f"Groups by {result.settings['group_by']}", records)


def summaries(result: FailuresResult) -> ResultTable:
    """Intensity is 1/mean. An exponential law has sd/mean = 1; the further the ratio is from 1,
    the less one rate says about the system.
    """
    time, rate, _ = result.units
    headers = "system", "event", f"mean ({time})", f"sd ({time})", f"intensity ({rate})", "sd/mean"
    rows = [tuple(row.values()) for row in keys.summaries(result.data)]
    return ResultTable("Summaries", headers, rows)


def field(result: FailuresResult) -> ResultTable:
    """Rate = failures/exposure, with the exact two-sided χ² interval. With no failures, the
    one-sided upper bound −ln α/exposure stands in for the rate. A year is 8,760 h.
    """
    records = [
        {
            "item": item["item"],
            "failures": item["failures"],
            "% a year": 100 * item["per_year"],
            f"rate ({result.units.rate})": item["rate"],
            f"{result.units.level} interval": item["rate_interval"],
            "note": "upper bound" if item["is_upper_bound"] else "",
        }
        for item in keys.field(result.data)
    ]
    return ResultTable.of("Field data", records)


ALL = chi_square, poisson, tests, durations, distributions, growth, groups, summaries, field, export
