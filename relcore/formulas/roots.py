"""Root finding."""

from collections.abc import Callable


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """The zero between two points where ``function`` has opposite signs, by Brent's method."""
    from scipy.optimize import brentq  # slow to load, and three of the apps start without it

    return float(brentq(function, low, high, xtol=1e-13 * (high - low), maxiter=500))
