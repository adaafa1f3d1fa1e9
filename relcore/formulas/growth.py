"""Reliability growth models by maximum likelihood. A model with no finite estimate gives None."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.formulas import Array
from relcore.formulas.roots import root

_PACES = np.linspace(math.log(1e-3), math.log(1e7), 24)
"""ln b is sought here. Below it a model would claim over 1000 times the faults seen."""


@dataclass(frozen=True)
class Growth:
    """A fitted model, seen from the end of the observation."""

    parameters: dict[str, float]
    log_likelihood: float
    remaining: float | None
    """Faults left, in models that have a finite number."""
    intensity: float
    expected: Callable[[Array], Array]
    """Failures expected by each time."""
    hazard: Callable[[Array], Array]
    """−ln R over each further span of time."""
    time_to: Callable[[float], float | None]
    """Further test time until the intensity stays at or below a target; None if it never does."""

    @property
    def aic(self) -> float:
        """Akaike's criterion: the lower, the better the model."""
        return 2 * len(self.parameters) - 2 * self.log_likelihood


@dataclass(frozen=True)
class Process:
    """A Poisson process with mean a·curve(u, b) at the time u = t/T."""

    curve: Callable[[Array, float], Array]
    log_slope: Callable[[Array, float], Array]
    parameters: Callable[[float, float, float], dict[str, float]]
    """The usual parameters, from a, b and T."""
    finite: bool = False


PROCESSES = {
    "goel_okumoto": Process(
        curve=lambda u, b: -np.expm1(-b * u),
        log_slope=lambda u, b: math.log(b) - b * u,
        parameters=lambda a, b, span: {"a": a, "b": b / span},
        finite=True,
    ),
    "musa_okumoto": Process(
        curve=lambda u, b: np.log1p(b * u),
        log_slope=lambda u, b: math.log(b) - np.log1p(b * u),
        parameters=lambda a, b, span: {"initial_intensity": a * b / span, "theta": 1 / a},
    ),
    "delayed_s_shaped": Process(
        curve=lambda u, b: special.gammainc(2, b * u),
        log_slope=lambda u, b: 2 * math.log(b) + np.log(u) - b * u,
        parameters=lambda a, b, span: {"a": a, "b": b / span},
        finite=True,
    ),
    "power_law": Process(
        curve=lambda u, b: u**b,
        log_slope=lambda u, b: math.log(b) + (b - 1) * np.log(u),
        parameters=lambda a, b, span: {"shape": b, "scale": span * a ** (-1 / b)},
    ),
}
CONSTANT = Process(
    curve=lambda u, _: u,
    log_slope=lambda u, _: 0 * u,
    parameters=lambda a, _, span: {"rate": a / span},
)


def jelinski_moranda(times: Array, observed: float) -> Growth | None:
    """Intensity φ·(N − i) after i failures, for real N ≥ n, counting the quiet time up to T.

    An estimate exists only if failures come early enough: Σ (T − t_i)/T > (n − 1)/2.

    >>> jelinski_moranda(np.array([40.0, 70, 90, 95]), 95) is None
    True
    """
    count = len(times)
    if count < 2 or not times.any():
        return None
    found, lag = np.arange(count), float((1 - times / observed).sum())

    def score(faults: float) -> float:
        return float(((found - lag) / (faults - found)).sum())

    if score(1000 * count) >= 0:
        return None
    faults = root(score, count, 1000 * count) if score(count) > 0 else float(count)
    left = faults - count
    phi = count / (left * observed + float(times.sum()))

    def time_to(target: float) -> float | None:
        """The mean wait, Σ 1/(φ·(left − k)), for as many more failures as must be mended."""
        more = max(0, math.ceil(left - target / phi))
        return float(special.digamma(left + 1) - special.digamma(left + 1 - more)) / phi

    return Growth(
        parameters={"faults": faults, "phi": phi},
        log_likelihood=float(np.log(phi * (faults - found)).sum()) - count,
        remaining=left,
        intensity=phi * left,
        expected=lambda time: -faults * np.expm1(-phi * time),
        hazard=lambda span: phi * left * span,
        time_to=time_to,
    )


def fit_times(process: Process, times: Array, observed: float) -> Growth | None:
    """ln L = Σ ln λ(t_i) − m(T)."""
    count, scaled = len(times), times / observed

    def profile(b: float) -> tuple[float, float]:
        a = count / process.curve(np.ones(1), b)[0]
        return count * np.log(a / observed) + process.log_slope(scaled, b).sum() - count, a

    return _fit(process, profile, observed) if count >= 2 else None


def fit_counts(process: Process, start: Array, end: Array, counts: Array) -> Growth | None:
    """ln L = Σ (n_i·ln Δm_i − Δm_i − ln n_i!)."""
    count, observed = counts.sum(), float(end[-1])
    constant = count + special.gammaln(counts + 1).sum()

    def profile(b: float) -> tuple[float, float]:
        steps = process.curve(end / observed, b) - process.curve(start / observed, b)
        a = count / steps.sum()
        return special.xlogy(counts, a * steps).sum() - constant, a

    return _fit(process, profile, observed) if count >= 2 and len(counts) >= 2 else None


@np.errstate(all="ignore")
def _fit(
    process: Process, profile: Callable[[float], tuple[float, float]], observed: float
) -> Growth | None:
    b = 1.0 if process is CONSTANT else _peak(lambda log_b: profile(math.exp(log_b))[0])
    if b is None:
        return None
    log_likelihood, a = map(float, profile(b))

    def expected(time: Array) -> Array:
        return a * process.curve(time / observed, b)

    def log_intensity(log_u: Array) -> Array:
        return math.log(a / observed) + process.log_slope(np.exp(log_u), b)

    def time_to(target: float) -> float | None:
        grid = np.concatenate([[0], np.geomspace(1e-3, 28, 200)])
        above = np.flatnonzero(log_intensity(grid) > math.log(target))
        if not len(above):
            return 0.0
        if above[-1] == len(grid) - 1:
            return None
        low, high = grid[above[-1] : above[-1] + 2]
        log_u = root(lambda at: float(log_intensity(np.array(at))) - math.log(target), low, high)
        return observed * math.expm1(log_u)

    so_far = float(expected(np.array(observed)))
    return Growth(
        parameters=process.parameters(a, b, observed),
        log_likelihood=log_likelihood,
        remaining=a - so_far if process.finite else None,
        intensity=float(np.exp(log_intensity(np.array(0.0)))),
        expected=expected,
        hazard=lambda span: expected(observed + span) - so_far,
        time_to=time_to,
    )


def _peak(log_likelihood: Callable[[float], float]) -> float | None:
    """The b of the highest likelihood, unless that is at either end of the range."""
    heights = np.nan_to_num([log_likelihood(pace) for pace in _PACES], nan=-np.inf, neginf=-np.inf)
    best = int(heights.argmax())
    if not heights[best] > max(heights[0], heights[-1]) + 1e-9:
        return None

    def slope(log_b: float) -> float:
        rise = log_likelihood(log_b + 1e-4) - log_likelihood(log_b - 1e-4)
        return rise if math.isfinite(rise) else _PACES[best] - log_b

    low, high = _PACES[best - 1], _PACES[best + 1]
    return math.exp(root(slope, low, high)) if slope(low) > 0 > slope(high) else None
