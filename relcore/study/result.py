"""What the result of every kind of study offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from html import escape
from inspect import getdoc
from typing import Any, ClassVar, NamedTuple

from relcore.study.data import Data
from relcore.study.display import Headline, ResultTable, level, plain
from relcore.study.faults import StudyError, suggestion
from relcore.study.schema import Kind


class Units(NamedTuple):
    """Labels for headers: ``h``, ``1/h`` and the coverage of intervals, ``95%``."""

    time: str
    rate: str
    level: str


class Result(ABC):
    """An assessed study. Figures that are costly are computed when they are first asked for."""

    _kind: ClassVar[Kind]
    _tables: ClassVar[Sequence[Callable[[Any], ResultTable | None]]]
    """The result's tables. Each function's docstring is its "How this is computed" note."""

    def __init__(self, data: Data) -> None:
        self._data = data
        self._units = Units(data.unit("time"), data.unit("rate"), level(data.settings["alpha"]))

    @property
    def kind(self) -> str:
        """The kind of study."""
        return self._kind.name

    @property
    def settings(self) -> dict[str, Any]:
        """The value of every setting, defaults included."""
        return dict(self._data.settings)

    @property
    def warnings(self) -> list[str]:
        """What a reader of these figures should know."""
        return list(dict.fromkeys(self._data.all_warnings()))

    @abstractmethod
    def headlines(self) -> list[Headline]:
        """The figures on the cards."""

    @abstractmethod
    def _figures(self) -> dict[str, Any]:
        """The kind's own part of ``to_dict``."""

    def to_dict(self) -> dict[str, Any]:
        """Everything as strict JSON values, as ``relcore run --json`` prints it."""
        common = {name: self._data.settings[name] for name in ("kind", "title", "time_unit")}
        return plain(common | self._figures() | {"warnings": self.warnings})

    def table(self, name: str) -> ResultTable | None:
        """One table of results; None if the study has nothing to put in it."""
        if name == "summary":
            return self._summary()
        makers = {make.__name__: make for make in self._tables}
        if name not in makers:
            raise StudyError(f"There is no table {name!r}. {suggestion(name, makers)}")
        table = makers[name](self)
        return replace(table, method=getdoc(makers[name]) or "") if table and table.rows else None

    def tables(self) -> dict[str, ResultTable]:
        """Every table of results that has rows."""
        names = ["summary", *(make.__name__ for make in self._tables)]
        return {name: table for name in names if (table := self.table(name))}

    def _summary(self) -> ResultTable:
        rows = [(h.symbol, h.name, h.value, h.unit, h.verdict, h.note) for h in self.headlines()]
        headers = "symbol", "figure", "value", "unit", "verdict", "note"
        return ResultTable("Summary", headers, rows)

    def _repr_html_(self) -> str:
        notes = "".join(f"<li>{escape(warning)}</li>" for warning in self.warnings)
        return f'{self._summary().html()}<ul class="mathjax_ignore">{notes}</ul>'

    def __repr__(self) -> str:
        return "\n".join([str(self._summary()), *self.warnings])
