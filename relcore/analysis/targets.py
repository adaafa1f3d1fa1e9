"""What would just meet a target: a value of one input, or the cheapest spares."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from relcore.analysis.inputs import InputName, Progress, Subject, ignore
from relcore.formulas import redundancy
from relcore.formulas.hazard import Probability
from relcore.results.display import ResultTable, show
from relcore.study import Study
from relcore.tables import limits
from relcore.tables.faults import StudyError

MAX_OPTIONS = 40


@dataclass(frozen=True)
class Solution:
    """``value`` and ``study`` are None if no value of the input crosses the target."""

    input: str
    index: str
    target: float
    present: float
    value: float | None
    achieved: float | None
    study: Study | None
    verdict: str

    def table(self) -> ResultTable:
        """One row, with the verdict in words."""
        now, needed = (
            Probability(v) if v and 0.9 < v < 1 else v for v in (self.present, self.value)
        )
        method = (
            "The search steps away from the present value in both directions until the verdict "
            "changes, and then bisects. The value is rounded to the side that meets the target."
        )
        headers = "input", "now", "just meets the target", self.index
        return ResultTable(
            "One input", headers, [(self.input, now, needed, self.achieved)], self.verdict, method
        )


@dataclass(frozen=True)
class Plan:
    """``spares`` says how many to add where. ``study`` has them, if they reach the target."""

    index: str
    target: float
    spares: dict[str, int]
    cost: float
    achieved: float
    reached: bool
    proven: bool
    """Whether no cheaper plan exists or, if the target was not reached, no plan at all."""
    study: Study | None
    verdict: str

    def table(self) -> ResultTable:
        """A row for each place that gets spares."""
        method = (
            "Spares are hot, and added with ideal switching. A greedy plan is improved by branch "
            f"and bound, with up to {redundancy.MAX_EACH} spares in each place and "
            f"{redundancy.MAX_TRIALS} trials. Without a cost column, every part or station costs 1."
        )
        return ResultTable(
            "Cheapest redundancy",
            ("add to", "spares"),
            list(self.spares.items()),
            self.verdict,
            method,
        )


def _target(subject: Subject, target: float | None) -> float:
    target = subject.minimum if target is None else target
    if target is None:
        setting = f", or set {subject.index.target}" * bool(subject.index.target)
        raise StudyError(f"There is no target for {subject.index.key}. Enter one{setting}.")
    if not 0 < target < (math.inf if subject.index.unit else 1):
        limit = "" if subject.index.unit else " and below 1"
        raise StudyError(f"The target must be above 0{limit}, not {target}.")
    return target


def _shortfall(subject: Subject, value: float) -> float:
    """Lower is better, whichever way the index runs."""
    return value if subject.index.unit == "rate" else -value


def solve(
    study: Study,
    name: InputName = "time",
    target: float | None = None,
    index: str | None = None,
    *,
    progress: Progress = ignore,
) -> Solution:
    """The value of one input that just meets a target; by default, the longest time.

    The target is a minimum, or for a failure rate a maximum. By default it is the study's own.
    """
    subject = Subject(study, index)
    at, goal = subject.find(name), _target(subject, target)
    column, present, trials = subject.data.column_of(at), subject.data.value(at), count()
    if not present >= column.low:
        raise StudyError(f"{subject.label(at)} holds no number. Give it one to start from.")

    def meets(value: float) -> bool | None:
        progress(min(next(trials) / 120, 0.99))
        try:
            found = subject.measure(subject.changed({at: value}))
        except StudyError:
            return None
        return _shortfall(subject, found) <= _shortfall(subject, goal)

    now, whole = bool(meets(present)), column.type == "whole"
    ends = column.low or limits.SMALLEST * column.positive, column.ceiling
    crossings = [_crossing(meets, now, present, end, whole) for end in ends]
    if not (found := [pair for pair in crossings if pair]):
        verdict = f"{'Every' if now else 'No'} allowed value of this input meets {goal:.12g}."
        verdict = verdict if now else f"Out of reach. {verdict}"
        return Solution(subject.label(at), subject.axis, goal, present, None, None, None, verdict)
    value, failing = min(found, key=lambda pair: abs(pair[0] - present))
    value = _rounded(value, up=value > failing, near_one=column.type == "probability")
    changed = subject.changed({at: value})
    bound = "at least" if value > failing else "at most"
    verdict = f"To meet {goal:.12g}, {subject.label(at)} must be {bound} {value:.15g}."
    achieved = subject.measure(changed)
    achieved = achieved if subject.index.unit else Probability(achieved)
    return Solution(
        subject.label(at), subject.axis, goal, present, value, achieved, changed, verdict
    )


def _crossing(
    meets: Callable[[float], bool | None], now: bool, start: float, end: float, whole: bool
) -> tuple[float, float] | None:
    """Neighbouring values that meet and miss the target, on the way from ``start`` to ``end``."""
    near, far, ratio = start, start, 2.0
    while far != end and (far == start or meets(far) == now):
        near, ratio = far, ratio * ratio
        far = min(max(start * ratio, ratio - 3), end) if end > start else max(start / ratio, end)
        far = end if ratio > 1e30 else float(math.floor(far)) if whole else far
    if meets(far) == now:
        return None
    while abs(far - near) > (1 if whole else 1e-14 * max(far, near, 1e-30)):
        low, high = sorted((near, far))
        middle = math.sqrt(low * high) if 0 < 4 * low < high else (low + high) / 2
        middle = float(math.floor(middle)) if whole else middle
        near, far = (middle, far) if meets(middle) == now else (near, middle)
    if meets(far) is None:
        return None
    return (near, far) if now else (far, near)


def _rounded(value: float, up: bool, near_one: bool) -> float:
    """Six digits of the value, or of its distance from 1, rounded to the safe side."""
    size = min(value, 1 - value) if near_one else value
    if size <= 0 or value % 1 == 0:
        return value
    digits = min(5 - math.floor(math.log10(size)), 15 if near_one else 99)
    steps = (math.ceil if up else math.floor)(value * 10.0**digits)
    return float(f"{steps}e{-digits}")


def plan_redundancy(
    study: Study,
    target: float | None = None,
    index: str | None = None,
    *,
    progress: Progress = ignore,
) -> Plan:
    """The cheapest spares that meet a target, for a structure or readiness study."""
    subject = Subject(study, index)
    goal, options, trials = _target(subject, target), subject.result.spare_options(), count()
    if options is None:
        raise StudyError("Spares can be planned for a structure or a readiness study only.")
    if not options.promise:
        raise StudyError(
            "No row can take a spare: a copy of a shared item is the same item. Give a cost to "
            "a group or a leaf that could be duplicated."
        )
    chosen = sorted(options.promise, key=lambda row: -options.promise[row])[:MAX_OPTIONS]
    complete = len(chosen) == len(options.promise)

    def named(spares: redundancy.Spares) -> dict[int, int]:
        return {option: number for option, number in zip(chosen, spares, strict=True) if number}

    def with_spares(spares: redundancy.Spares) -> Study:
        return study.with_tables(**options.apply(named(spares)))

    def shortfall(spares: redundancy.Spares) -> float:
        progress(min(next(trials) / redundancy.MAX_TRIALS, 0.99))
        return -subject.measure(with_spares(spares))

    found = redundancy.cheapest(shortfall, lambda s: options.cost(named(s)), len(chosen), -goal)
    needless = found.reached and not any(found.spares)
    proven, cost = found.proven and (complete or needless), options.cost(named(found.spares))
    achieved = -shortfall(found.spares)
    achieved = achieved if subject.index.unit else Probability(achieved)
    if not found.reached:
        places = "every place" if complete else f"the {MAX_OPTIONS} likeliest places"
        verdict = (
            f"Out of reach: {redundancy.MAX_EACH} spares in {places} give only {show(achieved)}."
        )
        return Plan(subject.axis, goal, {}, 0, achieved, False, proven, None, verdict)
    spent = f"A cost of {cost:.12g}" if options.priced else f"Adding {cost:.12g} in all"
    unit = f" {subject.data.unit(subject.index.unit)}".rstrip()
    proof = "Proven cheapest" if proven else "Not proven cheapest"
    verdict = (
        f"{spent} gives {show(achieved)}{unit}, against the target {show(goal, 9)}{unit}. {proof}."
    )
    verdict = f"The target {goal:.12g} is already met." if needless else verdict
    spares = {options.labels[option]: n for option, n in sorted(named(found.spares).items())}
    changed = study if needless else with_spares(found.spares)
    return Plan(subject.axis, goal, spares, cost, achieved, True, proven, changed, verdict)
