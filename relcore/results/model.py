"""What a result offers when its inputs can be varied: the one basis of every analysis."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relcore.formulas import Array
from relcore.formulas.hazard import Probability, survival
from relcore.formulas.priors import Prior
from relcore.results.display import Headline, show
from relcore.results.result import Result, Views
from relcore.tables import references
from relcore.tables.data import Cases, Data, Input
from relcore.tables.faults import StudyError, quote, suggestion
from relcore.tables.schema import Index
from relcore.tables.table import Table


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


class Model(Result, ABC):
    """A result whose indices can be computed again for many values of its inputs at once."""

    def __init__(self, data: Data, views: Views) -> None:
        super().__init__(data, views)
        self.error_factors = references.error_factors(data)

    @abstractmethod
    def evaluate(self, index: str, cases: Cases) -> Array:
        """An index in each case: as a hazard if it is a probability; NaN if there is none."""

    @abstractmethod
    def evidence(self) -> list[Evidence]:
        """The counts and opinions behind the inputs."""

    def spare_options(self) -> SpareOptions | None:
        """Where redundancy can be added, if anywhere."""
        return None

    def repeats(self, at: Input) -> bool:
        """Whether an input only repeats another, which is the one that counts."""
        return False

    def cells_for(self, at: Input, value: Any) -> dict[Input, Any]:
        """The cells to write so that an input takes a value."""
        return {at: value}

    def case_size(self, varied: Collection[Input]) -> int:
        """Roughly how many numbers one case takes when these inputs vary."""
        return sum(map(len, self.data.tables.values()))

    def curve(self, times: ArrayLike, index: str = "reliability") -> Array:
        """An index at each of these times."""
        times = np.atleast_1d(np.asarray(times, float))
        if not (times.ndim == 1 and len(times) and np.isfinite(times).all() and times.min() >= 0):
            raise StudyError(f"times must be a list of finite numbers from 0 up, not {times}.")
        return self.measure(index, {Input.setting("time"): times})

    def index(self, key: str | None) -> Index:
        indices = {index.key: index for index in self.data.kind.indices}
        if key is not None and key not in indices:
            raise StudyError(f"{quote(key)} is no index of this study. {suggestion(key, indices)}")
        return indices[key] if key else self.data.kind.indices[0]

    @np.errstate(all="ignore")
    def measure(self, key: str, changes: Mapping[Input, Array] | None = None) -> Array:
        """An index itself, in each case."""
        unit, changes = self.index(key).unit, changes or {}
        values = self.evaluate(key, Cases(self.data, changes))
        size = max(map(len, changes.values()), default=1)
        return np.broadcast_to(values if unit else survival(values), size).copy()

    def measure_each(self, keys: Sequence[str], changes: Mapping[Input, Array]) -> Array:
        """Indices × cases."""
        return np.array([self.measure(key, changes) for key in keys])

    @np.errstate(all="ignore")
    def probability(self, key: str) -> Probability:
        return Probability.of(float(self.evaluate(key, Cases(self.data))[0]))

    def headline(self, key: str, value: float | None, note: str = "") -> Headline:
        index = self.index(key)
        minimum = self.data.settings[index.target] if index.target else None
        passed = None if minimum is None or value is None else meets(value, minimum)
        if passed is not None:
            note = "; ".join(filter(None, [f"target {minimum:.12g}", note]))
        time = f"{show(self.data.settings['time'], 6)} {self.data.unit('time')}"
        symbol = index.symbol.replace("(t)", f"({time})")
        return Headline(key, symbol, index.name, value, self.data.unit(index.unit), note, passed)


def meets(value: float, minimum: float) -> bool:
    """Whether a probability reaches its target: rounding neither fails a tie nor passes 1."""
    return bool(getattr(value, "complement", 1 - value) <= (1 - minimum) * (1 + 1e-9))
