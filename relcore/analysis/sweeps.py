"""An index over a range of one input or two, and the inputs ranked by their effect."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from relcore.analysis.inputs import InputName, Progress, Subject, ignore, variable_inputs
from relcore.formulas import Array
from relcore.formulas.hazard import Probability
from relcore.results.display import ResultTable
from relcore.study import Study
from relcore.tables.data import Input
from relcore.tables.faults import StudyError, listing

MAX_POINTS = 10_000


@dataclass(frozen=True)
class Sweep:
    """``values`` has an axis for each input. It is NaN where the study would be invalid."""

    index: str
    inputs: list[str]
    points: list[Array]
    values: Array
    target: float | None
    present: list[float]
    """The inputs' values in the study, and then the index's."""
    refusal: str
    """Why the first invalid point is so."""

    def table(self) -> ResultTable:
        """A row for each point."""
        shown = Probability if self.values.max(initial=0, where=self.values >= 0) <= 1 else float
        rows = [
            (*at, shown(v)) for at, v in zip(product(*self.points), self.values.flat, strict=True)
        ]
        method = "Each point is the whole study, checked and assessed with that value written in."
        remark = f"Some points are left out. {self.refusal}" if self.refusal else ""
        return ResultTable("Sweep", (*self.inputs, self.index), rows, remark, method)


@dataclass(frozen=True)
class Swing:
    """The index with one input lowered, and with it raised."""

    input: str
    low: float
    high: float
    at_low: float
    at_high: float


@dataclass(frozen=True)
class Tornado:
    """``swings`` holds the inputs that have an effect, the largest first."""

    index: str
    value: float
    change: float
    swings: list[Swing]
    left_out: list[str]
    """Matrices with too many cells to move one by one."""

    def table(self) -> ResultTable:
        """A row for each input."""

        def shown(value: float) -> float:
            return Probability(value) if 0.9 < value < 1 else value

        rows = [
            (s.input, *map(shown, (s.low, s.high, s.at_low, s.at_high)), abs(s.at_high - s.at_low))
            for s in self.swings
        ]
        method = (
            f"Each input in turn is moved {self.change:.0%} down and up; for a probability, it is "
            "the chance of failure that moves so. Counts of copies, votes and interval bounds stay."
        )
        headers = "input", "low", "high", "index at low", "index at high", "swing"
        remark = f"Left out for their size: {listing(self.left_out)}." if self.left_out else ""
        return ResultTable(f"Effect on {self.index}", headers, rows, remark, method)


def sweep(
    study: Study,
    ranges: Mapping[InputName, ArrayLike],
    index: str | None = None,
    *,
    progress: Progress = ignore,
) -> Sweep:
    """An index at every value of one input, or at every pair of values of two.

    An input is a setting's name or a cell, as in ``{("blocks", "server", "mtbf"): [1e4, 1e5]}``.
    Numbers are in the study's unit; text is read like a cell.
    """
    subject = Subject(study, index)
    inputs = [subject.find(name) for name in ranges]
    points = [subject.numbers(*pair) for pair in zip(inputs, ranges.values(), strict=True)]
    shape = [len(values) for values in points]
    if len(set(inputs)) not in {1, 2} & {len(inputs)} or not 0 < np.prod(shape) <= MAX_POINTS:
        raise StudyError(f"Sweep one input or two different ones, over 1 to {MAX_POINTS:,} points.")
    values, refusal = np.full(shape, np.nan), ""
    for at, point in enumerate(product(*points)):
        progress(at / values.size)
        try:
            values.flat[at] = subject.measure(
                subject.changed(dict(zip(inputs, point, strict=True)))
            )
        except StudyError as error:
            refusal = refusal or str(error.faults[0])
    if np.isnan(values).all():
        raise StudyError(f"No value in this range gives a valid study. {refusal}")
    present = [*map(subject.data.value, inputs), subject.value]
    return Sweep(
        subject.axis,
        list(map(subject.label, inputs)),
        points,
        values,
        subject.minimum,
        present,
        refusal,
    )


def tornado(
    study: Study, index: str | None = None, change: float = 0.2, *, progress: Progress = ignore
) -> Tornado:
    """Move each input down and up by the share ``change``, and rank them by the index's swing."""
    if not 0 < change < 1:
        raise StudyError(f"change must lie between 0 and 1, such as 0.2, not {change}.")
    subject = Subject(study, index)
    tables = subject.data.tables
    vast = [name for name, rows in tables.items() if len(rows) * len(rows.matrix) > MAX_POINTS]
    inputs = variable_inputs(subject.result, without=vast)
    ends = {at: _ends(subject, at, change) for at in inputs}
    inputs, swings = [at for at in inputs if ends[at][0] != ends[at][1]], []
    step = min(100, max(1, subject.batch(inputs) // 2))
    for first in range(0, len(inputs), step):
        progress(first / len(inputs))
        batch = inputs[first : first + step]
        changes = {at: np.full(2 * len(batch), subject.data.value(at)) for at in batch}
        for case, at in enumerate(batch):
            changes[at][2 * case : 2 * case + 2] = ends[at]
        found = subject.result.measure(subject.index.key, changes).reshape(-1, 2).tolist()
        swings += [
            Swing(subject.label(at), *ends[at], low, high)
            for at, (low, high) in zip(batch, found, strict=True)
            if abs(high - low) > 4e-16 * subject.value
        ]
    swings.sort(key=lambda swing: -abs(swing.at_high - swing.at_low))
    return Tornado(subject.axis, subject.value, change, swings, vast)


def _ends(subject: Subject, at: Input, change: float) -> tuple[float, float]:
    column, value = subject.data.column_of(at), subject.data.value(at)
    ends = value * np.array([1 - change, 1 + change])
    if column.type == "probability" and column.name != "residual_share":
        ends = 1 - (1 - value) * np.array([1 + change, 1 - change])
    low, high = np.clip(ends, column.low, column.ceiling).tolist()
    return low, high
