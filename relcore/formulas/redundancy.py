"""The cheapest spares that reach a target, by greedy search and then branch and bound."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

Spares = tuple[int, ...]

MAX_EACH = 8
MAX_TRIALS = 3000


@dataclass(frozen=True)
class Search:
    """What was found. Out of reach, ``spares`` is the most allowed of everything."""

    spares: Spares
    reached: bool
    proven: bool


class _OutOfTrialsError(Exception):
    pass


def cheapest(
    shortfall: Callable[[Spares], float], cost: Callable[[Spares], float], size: int, goal: float
) -> Search:
    """Minimise ``cost`` subject to ``shortfall`` ≤ ``goal``.

    A further spare must never raise the shortfall or lower the cost. Then a partial plan can be
    dropped as soon as all that the remaining money could buy of each option still falls short.
    """
    trial = cache(shortfall)
    nothing, everything = (0,) * size, (MAX_EACH,) * size
    if trial(nothing) <= goal:
        return Search(nothing, reached=True, proven=True)
    if trial(everything) > goal:
        return Search(everything, reached=False, proven=True)
    best = _greedy(trial, cost, nothing, goal)
    order = sorted(range(size), key=lambda option: trial(_with(nothing, option, 1)))
    budget = trial.cache_info().misses + MAX_TRIALS

    def cheaper(plan: Spares) -> bool:
        return cost(plan) < cost(best) * (1 - 1e-12)

    def explore(plan: Spares, options: Sequence[int]) -> None:
        nonlocal best
        if trial.cache_info().misses > budget:
            raise _OutOfTrialsError
        if not cheaper(plan):
            return
        ceiling = list(plan)
        for option in options:
            while ceiling[option] < MAX_EACH and cheaper(_with(plan, option, ceiling[option] + 1)):
                ceiling[option] += 1
        if trial(tuple(ceiling)) > goal:
            return
        if trial(plan) <= goal:
            best = plan
            return
        first, *rest = (option for option in options if ceiling[option])
        for number in range(ceiling[first] + 1):
            explore(_with(plan, first, number), rest)

    try:
        explore(nothing, order)
    except _OutOfTrialsError:
        return Search(best, reached=True, proven=False)
    return Search(best, reached=True, proven=True)


def _with(plan: Spares, option: int, number: int) -> Spares:
    return (*plan[:option], number, *plan[option + 1 :])


def _greedy(
    trial: Callable[[Spares], float], cost: Callable[[Spares], float], plan: Spares, goal: float
) -> Spares:
    """Buy the best gain for the money until the goal is met, then return what is not needed."""
    while (now := trial(plan)) > goal:
        offers = [_with(plan, option, n + 1) for option, n in enumerate(plan) if n < MAX_EACH]
        gains = [now - max(trial(offer), goal) for offer in offers]
        if max(gains) <= 0:  # the weakest of two levels decides: no single spare helps
            plan = tuple(min(n + 1, MAX_EACH) for n in plan)
            continue
        prices = [max(cost(offer) - cost(plan), math.ulp(1)) for offer in offers]
        plan = offers[max(range(len(offers)), key=lambda at: gains[at] / prices[at])]
    for option in sorted(range(len(plan)), key=lambda at: cost(_with(plan, at, 0))):
        while plan[option] and trial(fewer := _with(plan, option, plan[option] - 1)) <= goal:
            plan = fewer
    return plan
