"""Root finding."""

from collections.abc import Callable


def root(
    function: Callable[[float], float], low: float, high: float, within: float = 1e-13
) -> float:
    """The zero between two points where ``function`` has opposite signs, by Brent's method."""
    from scipy.optimize import brentq  # slow to load, and three of the apps start without it

    return float(brentq(function, low, high, xtol=within * (high - low), maxiter=500))
