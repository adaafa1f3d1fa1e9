"""What counts and opinions say about an input, as laws to draw from. Counts get Jeffreys priors."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy import special

from relcore.formulas import Array

_Z95 = float(special.ndtri(0.95))


@dataclass(frozen=True)
class Prior:
    """A law in words, and a function that returns inputs × draws."""

    law: str
    draw: Callable[[Generator, int], Array]


def failed_runs(failures: float, runs: float) -> Prior:
    """The failures that ``runs`` runs would have at a Beta(f + ½, n − f + ½) probability."""
    a, b = failures + 0.5, runs - failures + 0.5
    return Prior(
        f"failure probability ~ Beta({a:.12g}, {b:.12g})",
        lambda generator, size: runs * generator.beta(a, b, (1, size)),
    )


def failed_tests(errors: Array, tests: float) -> Prior:
    """The same for errors spread over intervals: a Dirichlet law whose total has that beta law."""
    weights = np.append(errors + 0.5 / len(errors), tests - errors.sum() + 0.5)
    return Prior(
        failed_runs(errors.sum(), tests).law + ", spread over the intervals by a Dirichlet law",
        lambda generator, size: tests * generator.dirichlet(weights, size).T[:-1],
    )


def failures_in_service(failures: float, exposure: float) -> Prior:
    """The failures that this exposure would have at a Gamma(n + ½, T) rate."""
    return Prior(
        f"rate ~ Gamma({failures + 0.5:.12g}, exposure {exposure:.6g})",
        lambda generator, size: generator.gamma(failures + 0.5, size=(1, size)),
    )


def panel_mean(rate: float, standard_error: float, df: float) -> Prior:
    """Student's law behind the panel's interval for the mean, cut at 0 like it."""
    return Prior(
        f"rate ~ {rate:.4g} + {standard_error:.4g}·t({df:.3g}), cut at 0",
        lambda generator, size: np.clip(
            rate + standard_error * generator.standard_t(df, (1, size)), 0, 1e30
        ),
    )


def error_factor(value: float, factor: float, is_probability: bool) -> Prior:
    """A lognormal law with this median, and ``factor`` times that as its 95th percentile."""

    def draw(generator: Generator, size: int) -> Array:
        ratio = generator.lognormal(0, math.log(factor) / _Z95, (1, size))
        return value / (value + (1 - value) * ratio) if is_probability else value * ratio

    what = "odds of failure" if is_probability else "value"
    return Prior(f"{what} ~ lognormal, error factor {factor:g}", draw)
