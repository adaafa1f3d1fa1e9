"""The numeric inputs of a study, and an index computed with some of them changed."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.formulas import Array
from relcore.results.model import Model
from relcore.study import Study, assess
from relcore.tables.data import Input
from relcore.tables.faults import StudyError
from relcore.tables.parsing.columns import parse
from relcore.tables.references import can_vary
from relcore.tables.schema import Index, Kind
from relcore.tables.table import Cells

InputName = str | tuple[str, str | int, str]
"""A setting's name, or a cell as (table, row, column)."""
Progress = Callable[[float], None]
"""Told the share of the work that is done. It may raise, to stop the work."""

_NUMBERS_AT_ONCE = 1_500_000


def ignore(done: float) -> None:
    """The progress callback that does nothing."""


class Subject:
    """A study, its result, and the index under analysis."""

    def __init__(self, study: Study, index: str | None = None) -> None:
        result = assess(study)
        if not isinstance(result, Model):
            raise StudyError(
                f"A {study.kind} study has no inputs to vary. Use a lifecycle, structure or "
                "readiness study."
            )
        self.study, self.result, self.data = study, result, result.data
        self.index: Index = result.index(index)
        self.value = float(result.measure(self.index.key)[0])
        if np.isnan(self.value):
            raise StudyError(f"This study gives no {self.index.key}. Choose another index.")
        self.minimum: float | None = self.data.settings.get(self.index.target)

    @property
    def axis(self) -> str:
        """The index's label, with its unit."""
        unit = self.data.unit(self.index.unit)
        return f"{self.index.symbol}, {self.index.name.lower()}" + (f" ({unit})" if unit else "")

    def find(self, name: InputName | Input) -> Input:
        """The numeric input with this name."""
        if not isinstance(name, Input):
            name = self.data.find(*(("settings", "", name) if isinstance(name, str) else name))
        if not self.data.column_of(name).numeric:
            raise StudyError(f"{self.data.label(name)} is not a number. Choose a numeric input.")
        return name

    def label(self, at: Input) -> str:
        """An input's label, with its unit."""
        unit = self.data.unit(self.data.column_of(at).unit)
        return self.data.label(at) + (f" ({unit})" if unit else "")

    def numbers(self, at: Input, values: ArrayLike) -> Array:
        """Values for an input, as numbers. Only the study can say which of them are valid."""
        column = replace(self.data.column_of(at), low=0, positive=False)
        given = np.ravel(np.asarray(values, object))
        if all(isinstance(value, Real) for value in given):
            numbers = given.astype(float)
        else:
            numbers = parse(Cells.of(given.tolist()), column, "", self.data.locale).values
        if not np.isfinite(numbers).all():
            wrong = given[~np.isfinite(numbers)][0]
            raise StudyError(f"{wrong!r} is no value for {self.label(at)}. Give numbers.")
        return numbers

    def changed(self, values: Mapping[Input, float]) -> Study:
        """The study with these values written into it."""
        cells: dict[Input, Any] = {}
        for at, value in values.items():
            cells |= self.result.cells_for(at, float(value))
        return self.study.with_cells(self.data, cells, in_study_units=True)

    def measure(self, study: Study) -> float:
        """The index of an edited study, checked like any other."""
        return float(model_of(study).measure(self.index.key)[0])

    def batch(self, varied: list[Input]) -> int:
        """How many cases to take at once. Each MTTF is an integral of its own."""
        one_by_one = self.index.key == "mttf" or any(a.table == "testing_failures" for a in varied)
        return min(
            max(1, _NUMBERS_AT_ONCE // self.result.case_size(varied)), 10 if one_by_one else 2500
        )


def model_of(study: Study) -> Model:
    """The result of a study that is known to have inputs to vary."""
    result = assess(study)
    assert isinstance(result, Model)
    return result


def numeric_settings(kind: Kind) -> list[str]:
    """The settings that are numbers and feed the result."""
    return [s.name for s in kind.settings if s.numeric and not s.fixed]


def numeric_cells(result: Model, table: str) -> Iterator[Input]:
    """The numbers that are written in a table, column by column."""
    rows = result.data[table]
    for column, parsed in (rows.parsed | rows.matrix).items():
        if isinstance(parsed.values, np.ndarray):
            cells = (Input(table, row, column) for row in np.flatnonzero(parsed.given).tolist())
            yield from (at for at in cells if not result.repeats(at))


def variable_inputs(result: Model, without: Collection[str] = ()) -> list[Input]:
    """Every setting and cell that has a number which could be a little different."""
    data = result.data
    found = [
        Input.setting(name)
        for name in numeric_settings(data.kind)
        if data.settings[name] is not None
    ]
    for table in data.tables:
        found += () if table in without else numeric_cells(result, table)
    return [at for at in found if can_vary(data, at)]
