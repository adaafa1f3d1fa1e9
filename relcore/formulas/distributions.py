"""Exponential, Weibull, gamma and lognormal laws fitted to durations by maximum likelihood."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from relcore.formulas import Array
from relcore.formulas.goodness import ChiSquare, pearson
from relcore.formulas.roots import root

MIN_VALUES = 3
MIN_EXPECTED = 5


@dataclass(frozen=True)
class Family:
    """A law at scale 1. Its functions take a value or a probability, and the shape."""

    cdf: Callable[[Array, float], Array]
    quantile: Callable[[Array, float], Array]
    log_density: Callable[[Array, float], Array]
    estimate: Callable[[Array], tuple[float, float]]
    """Scale and shape."""
    parameters: tuple[str, ...] = ("scale", "shape")


@dataclass(frozen=True)
class Fit:
    """One fitted law."""

    family: Family
    scale: float
    shape: float
    log_likelihood: float
    aic: float
    edges: Array
    chi_square: ChiSquare

    def quantile(self, probability: Array) -> Array:
        """The duration that this share of the law lies below."""
        return self.scale * self.family.quantile(probability, self.shape)


def _weibull(values: Array) -> tuple[float, float]:
    logs = np.log(values / values.max())

    def score(log_shape: float) -> float:
        weights = np.exp(math.exp(log_shape) * logs)
        return weights @ logs / weights.sum() - math.exp(-log_shape) - logs.mean()

    shape = math.exp(root(score, -12, 30))
    return values.max() * np.exp(shape * logs).mean() ** (1 / shape), shape


def _gamma(values: Array) -> tuple[float, float]:
    spread = -np.log(values / values.mean()).mean()
    shape = math.exp(root(lambda u: u - special.digamma(math.exp(u)) - spread, -12, 30))
    return values.mean() / shape, shape


FAMILIES = {
    "exponential": Family(
        cdf=lambda x, _: -np.expm1(-x),
        quantile=lambda p, _: -np.log1p(-p),
        log_density=lambda x, _: -x,
        estimate=lambda values: (values.mean(), 1.0),
        parameters=("scale",),
    ),
    "weibull": Family(
        cdf=lambda x, k: -np.expm1(-(x**k)),
        quantile=lambda p, k: (-np.log1p(-p)) ** (1 / k),
        log_density=lambda x, k: math.log(k) + (k - 1) * np.log(x) - x**k,
        estimate=_weibull,
    ),
    "gamma": Family(
        cdf=lambda x, k: special.gammainc(k, x),
        quantile=lambda p, k: special.gammaincinv(k, p),
        log_density=lambda x, k: (k - 1) * np.log(x) - x - special.gammaln(k),
        estimate=_gamma,
    ),
    "lognormal": Family(
        cdf=lambda x, s: special.ndtr(np.log(x) / s),
        quantile=lambda p, s: np.exp(s * special.ndtri(p)),
        log_density=lambda x, s: -((np.log(x) / s) ** 2) / 2 - np.log(x * s * math.tau**0.5),
        estimate=lambda values: (np.exp(np.log(values).mean()), np.log(values).std()),
    ),
}


def fit_all(values: Array, alpha: float) -> dict[str, Fit]:
    """Fit every family to the positive values, lowest AIC first.

    Values that hardly differ have no finite shape, and get the exponential law alone.
    """
    values = np.sort(values[values > 0])
    if len(values) < MIN_VALUES:
        return {}
    names = FAMILIES if np.log(values).std() > 1e-4 else ["exponential"]
    fits = {name: fit(FAMILIES[name], values, alpha) for name in names}
    return dict(sorted(fits.items(), key=lambda entry: entry[1].aic))


def fit(family: Family, values: Array, alpha: float) -> Fit:
    """Fit one family to sorted positive values, and test it.

    Parameters fitted to unbinned values make Pearson's sum larger than χ² with bins − 1 − p
    degrees of freedom (Chernoff and Lehmann). So the part of the sum that a small change of the
    parameters would remove is taken off (Dzhaparidze and Nikulin), which restores that law.
    """
    size, free = len(values), len(family.parameters)
    scale, shape = map(float, family.estimate(values))
    log_likelihood = float(family.log_density(values / scale, shape).sum()) - size * math.log(scale)

    def expected(edges: Array, stretch: float = 1, bend: float = 1) -> Array:
        below = family.cdf(edges / (scale * stretch), shape * bend)
        return size * np.diff(below, prepend=0, append=1)

    narrow = np.geomspace(values[0], values[-1], math.ceil(4 * size**0.4) + 1)[1:-1]
    edges = narrow[_merge_sparse(expected(narrow))]
    counts, wanted = np.searchsorted(values, edges, side="right"), expected(edges)
    observed = np.diff(counts, prepend=0, append=size)
    nudged = [expected(edges, stretch=1 + 1e-6), expected(edges, bend=1 + 1e-6)][:free]
    directions = np.linalg.qr(((np.array(nudged) - wanted) / np.sqrt(wanted)).T)[0]
    removable = float((((observed - wanted) / np.sqrt(wanted) @ directions) ** 2).sum())
    test = pearson(observed, wanted, len(wanted) - 1 - free, alpha, less=removable)
    return Fit(family, scale, shape, log_likelihood, 2 * free - 2 * log_likelihood, edges, test)


def _merge_sparse(expected: Array) -> list[int]:
    """The inner edges to keep so that every bin expects at least five values."""
    kept, held, left = [], 0.0, expected.sum()
    for edge, count in enumerate(expected[:-1]):
        held, left = held + count, left - count
        if held >= MIN_EXPECTED and left >= MIN_EXPECTED:
            kept.append(edge)
            held = 0.0
    return kept
