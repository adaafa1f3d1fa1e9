"""What a result offers when its inputs can be varied: the one basis of every analysis."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.formulas import Array
from relcore.formulas.hazard import Probability, survival
from relcore.formulas.priors import Prior
from relcore.study import references
from relcore.study.data import Cases, Data, Input
from relcore.study.display import Headline, show
from relcore.study.faults import StudyError, quote, suggestion
from relcore.study.result import Result
from relcore.study.schema import Index
from relcore.study.table import Table


@dataclass(frozen=True)
class Evidence:
    """Something that is not known exactly, and the inputs that its draws go into."""

    label: str
    prior: Prior
    inputs: Sequence[Input]
    explains: Sequence[Input] = ()
    """Further inputs that the prior accounts for, such as the runs behind the failures."""


@dataclass(frozen=True)
class SpareOptions:
    """Where spares can be added. A plan maps rows to their numbers of spares."""

    promise: Mapping[int, float]
    """The rows that can take spares; larger where one is likelier to be worth its price."""
    labels: Sequence[str]
    cost: Callable[[Mapping[int, int]], float]
    apply: Callable[[Mapping[int, int]], dict[str, Table]]
    priced: bool


class Model(Result):
    """A result whose indices can be computed again for many values of its inputs at once."""

    def __init__(self, data: Data) -> None:
        super().__init__(data)
        self._error_factors = references.error_factors(data)

    @abstractmethod
    def _evaluate(self, index: str, cases: Cases) -> Array:
        """An index in each case: as a hazard if it is a probability; NaN if there is none."""

    @abstractmethod
    def _evidence(self) -> list[Evidence]:
        """The counts and opinions behind the inputs."""

    def _spares(self) -> SpareOptions | None:
        """Where redundancy can be added, if anywhere."""
        return None

    def _repeats(self, at: Input) -> bool:
        """Whether an input only repeats another, which is the one that counts."""
        return False

    def _cells(self, at: Input, value: Any) -> dict[Input, Any]:
        """The cells to write so that an input takes a value."""
        return {at: value}

    def _size(self, varied: Collection[Input]) -> int:
        """Roughly how many numbers one case takes when these inputs vary."""
        return sum(map(len, self._data.tables.values()))

    def curve(self, times: ArrayLike, index: str = "reliability") -> Array:
        """An index at each of these times."""
        times = np.atleast_1d(np.asarray(times, float))
        if not (times.ndim == 1 and len(times) and np.isfinite(times).all() and times.min() >= 0):
            raise StudyError(f"times must be a list of finite numbers from 0 up, not {times}.")
        return self._measure(index, {Input.setting("time"): times})

    def _index(self, key: str | None) -> Index:
        indices = {index.key: index for index in self._kind.indices}
        if key is not None and key not in indices:
            raise StudyError(f"{quote(key)} is no index of this study. {suggestion(key, indices)}")
        return indices[key] if key else self._kind.indices[0]

    @np.errstate(all="ignore")
    def _measure(self, key: str, changes: Mapping[Input, Array] | None = None) -> Array:
        """An index itself, in each case."""
        unit, changes = self._index(key).unit, changes or {}
        values = self._evaluate(key, Cases(self._data, changes))
        size = max(map(len, changes.values()), default=1)
        return np.broadcast_to(values if unit else survival(values), size).copy()

    def _measure_each(self, keys: Sequence[str], changes: Mapping[Input, Array]) -> Array:
        """Indices × cases."""
        return np.array([self._measure(key, changes) for key in keys])

    @np.errstate(all="ignore")
    def _probability(self, key: str) -> Probability:
        return Probability.of(float(self._evaluate(key, Cases(self._data))[0]))

    def _headline(self, key: str, value: float | None, note: str = "") -> Headline:
        index = self._index(key)
        minimum = self._data.settings[index.target] if index.target else None
        passed = None if minimum is None or value is None else meets(value, minimum)
        if passed is not None:
            note = "; ".join(filter(None, [f"target {minimum:.12g}", note]))
        time = f"{show(self._data.settings['time'], 6)} {self._data.unit('time')}"
        symbol = index.symbol.replace("(t)", f"({time})")
        return Headline(key, symbol, index.name, value, self._data.unit(index.unit), note, passed)


def meets(value: float, minimum: float) -> bool:
    """Whether a probability reaches its target: rounding neither fails a tie nor passes 1."""
    return bool(getattr(value, "complement", 1 - value) <= (1 - minimum) * (1 + 1e-9))
