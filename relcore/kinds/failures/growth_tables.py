"""The tables of a log's growth models."""

import math
from typing import Any

from relcore.kinds.failures import keys
from relcore.kinds.failures.log import Counts
from relcore.kinds.failures.outlook import CLOSE_AIC, MODELS
from relcore.kinds.failures.result import FailuresResult
from relcore.results.display import ResultTable, show

_SYMBOLS = {"faults": "N", "phi": "φ", "initial_intensity": "λ₀", "theta": "θ", "rate": "λ"}


def growth(result: FailuresResult) -> ResultTable | None:
    """Maximum likelihood, counting the failure-free time up to T. Jelinski–Moranda: intensity
    φ·(N − i) after i failures. The others have these expected failures by time t. Goel–Okumoto:
    a·(1 − e^−bt). Musa–Okumoto: ln(1 + λ₀θt)/θ. Delayed S-shaped: a·(1 − (1 + bt)·e^−bt). Power
    law: (t/scale)^shape. R(t) is the chance of no failure in the next t.
    """
    if result.log is None:
        return None
    units, settings, records = result.units, result.settings, []
    best = min((fit.aic for fit in result.outlook.fitted.values()), default=0)
    for name, fit in result.growth.items():
        found = keys.forecast(result, name)
        record: dict[str, Any] = {
            "model": MODELS[name],
            "AIC": found.get("aic"),
            "ΔAIC": fit and fit.aic - best,
            "faults left": found.get("remaining"),
            f"intensity now ({units.rate})": found.get("intensity"),
            f"R({show(settings['time'])} {units.time})": found.get("reliability"),
        }
        if settings["target_intensity"]:
            wait = found.get("time_to_target", math.nan)
            record[f"time to target ({units.time})"] = math.inf if wait is None else wait
        records.append(record | {"parameters": _parameters(result, name)})
    remarks = []
    if not result.outlook.shows_growth:
        remarks.append("The log shows no clear growth, so the faults left are no forecast.")
    if not settings["target_intensity"]:
        remarks.append("Set a target intensity to get the test time that reaches it.")
    return ResultTable.of("Growth models, best first", records, " ".join(remarks))


def _parameters(result: FailuresResult, model: str) -> str:
    if (fit := result.growth[model]) is None:
        needs_times = model == "jelinski_moranda" and isinstance(result.log, Counts)
        return "needs failure times" if needs_times else "no finite estimate"
    text = ", ".join(f"{_SYMBOLS.get(key, key)} = {show(x)}" for key, x in fit.parameters.items())
    return f"{text}; on the boundary" if fit.on_boundary else text


def forecasts(result: FailuresResult) -> ResultTable | None:
    """Profile-likelihood intervals: the range of each figure over all parameters whose ln L is
    within χ²(1 − α; 1)/2 of the highest. Each holds only if its model is right. An end of ∞ means
    that the log does not bound the faults left. Except in Jelinski–Moranda, the faults left are a
    mean; the card's interval adds the Poisson scatter about it.
    """
    if result.log is None or not (chances := result.outlook.reliability_range):
        return None
    units, outlook = result.units, result.outlook
    ahead = f"R({show(result.settings['time'])} {units.time})"
    records = [
        {
            "model": MODELS[name],
            "faults left": bounds["remaining"],
            f"intensity now ({units.rate})": bounds["intensity"],
            ahead: bounds["reliability"],
            "note": _note(result, name),
        }
        for name in outlook.fitted
        if (bounds := keys.forecast(result, name)["intervals"])
    ]
    remark = f"Every other model is over {CLOSE_AIC} behind the best in AIC."
    if len(outlook.rivals) > 1:
        remark = (
            f"The data cannot tell the first {len(outlook.rivals)} models apart (ΔAIC ≤ "
            f"{CLOSE_AIC}). Their estimates of the intensity now run from "
            f"{show(outlook.intensity_range, 3)} {units.rate}, and of {ahead} from {show(chances)}."
        )
    if outlook.misfits:
        remark += " The counts scatter more than the best model allows, so these are too narrow."
    return ResultTable.of(f"{units.level} intervals of the forecasts", records, remark)


def _note(result: FailuresResult, model: str) -> str:
    if result.outlook.fitted[model].on_boundary:
        return "on the boundary: it takes the last fault as found"
    return "" if model in result.outlook.rivals else "fits worse"
