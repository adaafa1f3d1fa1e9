"""Readiness of a three-level control system, evaluated as a block diagram."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relcore.formulas import Array
from relcore.formulas.diagram import Diagram
from relcore.formulas.hazard import failure, from_pair, survival
from relcore.formulas.lifetime import Laws

LEVELS = ("tactical", "operational", "strategic")


@dataclass(frozen=True)
class Row:
    """``required`` of ``installed`` stations of one type. A channel belongs to no complex."""

    complex: str
    level: str
    station: int
    installed: int
    required: int


@dataclass(frozen=True)
class Stations:
    """Station types × cases."""

    down: Array
    """−ln k, where k = Π mtbf/(mtbf + mttr) over the station's parts."""
    rate: Array
    """Σ 1/mtbf, so that p(t) = exp(−rate·t)."""


def stations(station_of_part: Array, rate: Array, mttr: Array) -> Stations:
    """Put each station's parts in series."""

    def by_station(values: Array) -> Array:
        sums = np.zeros((station_of_part.max() + 1, values.shape[1]))
        np.add.at(sums, station_of_part, values)
        return sums

    return Stations(by_station(np.log1p(rate * mttr)), by_station(rate))


class Hierarchy:
    """System = channels AND tactical AND (operational OR strategic), as nodes of a diagram."""

    def __init__(self, rows: Sequence[Row]) -> None:
        nodes = [(-1, 0, 1)]

        def add(parent: int, need: int = 0, count: int = 1) -> int:
            nodes.append((parent, need, count))
            return len(nodes) - 1

        present = [level for level in LEVELS if any(row.level == level for row in rows)]
        tactical = add(0) if "tactical" in present else 0
        self.upper = add(0, need=1) if set(present) - {"tactical"} else None
        self.levels = {
            level: tactical if level == "tactical" else add(self.upper or 0) for level in present
        }
        self.choices = {level: add(node, need=1) for level, node in self.levels.items()}
        level_of = {row.complex: row.level for row in rows if row.complex}
        self.complexes = {name: add(self.choices[level]) for name, level in level_of.items()}
        self.groups = [
            add(self.complexes.get(row.complex, self.levels.get(row.level, 0)), row.required)
            for row in rows
        ]
        self.leaves = [add(g, count=r.installed) for g, r in zip(self.groups, rows, strict=True)]
        self._channels = [g for g, row in zip(self.groups, rows, strict=True) if not row.level]
        self._station = [row.station for row in rows]
        parent, need, count = np.array(nodes).T
        self.diagram = Diagram(parent, need, count, np.full(len(nodes), -1))

    def laws(self, stations: Stations, *, available: bool, lasting: bool) -> Laws:
        """Leaves that work with probability k, p(t) or k·p(t)."""

        def on_leaves(values: Array, wanted: bool) -> Array:
            nodes = np.zeros((len(self.diagram.parent), values.shape[1] if wanted else 1))
            if wanted:
                nodes[self.leaves] = values[self._station]
            return nodes

        rate, fixed = on_leaves(stations.rate, lasting), on_leaves(stations.down, available)
        return Laws.exponential(rate, fixed)

    def published(self, hazards: Array) -> Array:
        """The paper's rule: min(tactical, mean of the upper levels), times the channels.

        ``hazards`` holds every node's, and the result is a hazard too.
        """
        upper = hazards[[node for level, node in self.levels.items() if level != "tactical"]]
        worst = hazards[self.levels["tactical"]] if "tactical" in self.levels else 0 * hazards[0]
        if len(upper):
            mean = from_pair(survival(upper).mean(axis=0), failure(upper).mean(axis=0))
            worst = np.maximum(worst, mean)
        return worst + hazards[self._channels].sum(axis=0)
