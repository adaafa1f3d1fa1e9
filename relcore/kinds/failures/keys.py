"""A failure-log result under the keys of its JSON."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from relcore.formulas import rates
from relcore.formulas.distributions import Fit
from relcore.formulas.growth import Growth
from relcore.formulas.hazard import Probability
from relcore.kinds.failures.result import FailuresResult
from relcore.tables.data import Data
from relcore.tables.parsing.units import convert


def figures(result: FailuresResult) -> dict[str, Any]:
    """Everything. The log's keys are there only if the study has a log."""
    data = result.data
    found: dict[str, Any] = {"summaries": summaries(data), "field": field(data)}
    if result.log is None:
        return found
    return {
        "count": result.count,
        "observed": result.log.observed,
        "rate": result.rate,
        "rate_interval": result.rate_interval,
        "mtbf": inverse(result.rate),
        "mtbf_interval": mtbf_interval(result.rate_interval),
        **{name: rates.durations(values) for name, values in result.samples.items()},
        "outages": result.outages,
        "groups": groups(result),
        "laplace": result.laplace,
        "bins": {"from": result.histogram.start, "to": result.histogram.end},
        "chi_square": result.chi_square,
        "kolmogorov_smirnov": result.kolmogorov_smirnov,
        "distributions": {sample: _laws(fits) for sample, fits in result.distributions.items()},
        "growth": {name: forecast(data, fit) for name, fit in result.growth.items()},
    } | found


def _laws(fits: Mapping[str, Fit]) -> dict[str, dict[str, Any]]:
    common = "log_likelihood", "aic", "edges", "chi_square"
    return {
        name: {key: getattr(fit, key) for key in fit.family.parameters + common}
        for name, fit in fits.items()
    }


def inverse(rate: float) -> float:
    """The mean time that goes with a rate."""
    return 1 / rate if rate else np.inf


def mtbf_interval(bounds: tuple[float, float]) -> tuple[float, float]:
    """The interval on MTBF that goes with one on the rate."""
    return inverse(bounds[1]), inverse(bounds[0])


def forecast(data: Data, fit: Growth | None) -> dict[str, Any]:
    """A growth model's parameters, and what it says of the time ahead."""
    if fit is None:
        return {"converged": False}
    target = data.settings["target_intensity"]
    return {
        "converged": True,
        **fit.parameters,
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "remaining": fit.remaining,
        "intensity": fit.intensity,
        "reliability": Probability.of(float(fit.hazard(np.array(data.settings["time"])))),
        "time_to_target": fit.time_to(target) if target else None,
    }


def groups(result: FailuresResult) -> dict[str, dict[str, Any]]:
    """Each group of events by itself, over the whole log's observation."""
    return {
        name: {
            "count": log.outages or log.count,
            "rate": log.count / log.exposure if log.count and log.exposure else None,
            "outages": result.outages_of(log),
        }
        for name, log in result.group_logs().items()
    }


def summaries(data: Data) -> list[dict[str, Any]]:
    """Each published summary, with its intensity and its ratio sd/mean."""
    rows = data["summaries"]
    return [
        {
            "system": system,
            "event": event,
            "mean": mean,
            "sd": sd,
            "intensity": 1 / mean,
            "sd_to_mean": sd / mean,
        }
        for system, event, mean, sd in zip(*(rows[name] for name in rows.spec.by_name), strict=True)
    ]


def field(data: Data) -> list[dict[str, Any]]:
    """The rate of each type of item."""
    rows, alpha = data["field"], data.settings["alpha"]
    year = convert(1, "year", data.locale.time_unit)
    found = rates.field_rate(rows["failures"], rows["exposure"], alpha)
    return [
        {
            "item": item,
            "failures": int(failures),
            "exposure": exposure,
            "rate": rate,
            "rate_interval": rates.rate_interval(failures, exposure, alpha),
            "per_year": rate * year,
            "is_upper_bound": not failures,
        }
        for item, failures, exposure, rate in zip(
            rows["item"], rows["failures"], rows["exposure"], found, strict=True
        )
    ]
