"""The assessment of a readiness study."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from relcore.formulas import Array, readiness
from relcore.formulas.diagram import Importance
from relcore.formulas.hazard import Probability, survival
from relcore.formulas.readiness import Hierarchy, Row
from relcore.kinds.common.parts import Rates
from relcore.kinds.readiness import checks, spares
from relcore.results.model import Evidence, Model, SpareOptions
from relcore.results.result import Views
from relcore.tables.data import Cases, Data, Input

_FACTORS = {
    "availability": [(True, False)],
    "reliability": [(False, True)],
    "operational_availability": [(True, False), (False, True)],
    "operational_availability_exact": [(True, True)],
}
"""Each index as a product of evaluations, whose stations must be (available, lasting)."""


@dataclass(frozen=True)
class Readiness:
    """K_G, P(t), K_G·P(t), and the structure over k·p(t), which the published rule lacks."""

    availability: Probability
    reliability: Probability
    operational_availability: Probability
    operational_availability_exact: Probability | None = None


class ReadinessResult(Model):
    """The readiness of each of the station ``groups``, ``complexes`` and ``levels``, and of the
    ``system`` by the published and the structural rule.
    """

    def __init__(self, data: Data, views: Views) -> None:
        super().__init__(data, views)
        stations = data["stations"]
        self.rates = Rates(data, "stations", np.ones(len(stations), bool), self._panel_names)
        levels = checks.levels_of_complexes(data)
        data.raise_faults()
        data.warn_of_default_time()
        self.station_types = {
            name: at for at, name in enumerate(dict.fromkeys(stations["station"]))
        }
        self.type_of_part = np.array([self.station_types[name] for name in stations["station"]])
        columns = (
            data["complexes"][c] for c in ("complex", "level", "station", "installed", "required")
        )
        self.rows = [
            Row(
                name,
                levels.get(name, level),
                self.station_types[station],
                int(installed),
                int(required),
            )
            for name, level, station, installed, required in zip(*columns, strict=True)
        ]
        self.hierarchy = Hierarchy(self.rows)

    @cached_property
    def groups(self) -> list[Readiness]:
        """One for each row of complexes."""
        return list(map(self.node, self.hierarchy.groups))

    @cached_property
    def complexes(self) -> dict[str, Readiness]:
        """By name."""
        return {name: self.node(node) for name, node in self.hierarchy.complexes.items()}

    @cached_property
    def levels(self) -> dict[str, Readiness]:
        """The levels that are present."""
        return {name: self.node(node) for name, node in self.hierarchy.levels.items()}

    @cached_property
    def system(self) -> dict[str, Readiness]:
        """By the ``published`` and the ``structural`` rule."""
        up, lasting = (
            float(self.hierarchy.published(p.hazard[:, None])[0]) for p in self._passes[:2]
        )
        published = Readiness(*map(Probability.of, (up, lasting, up + lasting)))
        return {"published": published, "structural": self.node(0)}

    def level_curves(self, times: Array) -> dict[str, Array]:
        """K_OG(t) of each level."""
        cases = Cases(self.data, {Input.setting("time"): times})
        nodes = np.array(list(self.hierarchy.levels.values()))
        hazards = sum(self._hazards(self.hierarchy, "operational_availability", cases, nodes))
        return dict(zip(self.hierarchy.levels, survival(np.asarray(hazards)), strict=True))

    @property
    def exact(self) -> Importance:
        return self._passes[2]

    @cached_property
    @np.errstate(all="ignore")
    def _passes(self) -> list[Importance]:
        """The diagram over k, over p(t) and over k·p(t)."""
        stations, hierarchy = self.stations(Cases(self.data)), self.hierarchy
        return [
            hierarchy.diagram.importance(
                hierarchy.laws(stations, available=available, lasting=lasting),
                self.data.settings["time"],
            )
            for available, lasting in ((True, False), (False, True), (True, True))
        ]

    def node(self, node: int) -> Readiness:
        up, lasting, exact = (float(found.hazard[node]) for found in self._passes)
        return Readiness(*map(Probability.of, (up, lasting, up + lasting, exact)))

    def with_more(self, added: Mapping[int, int], index: str) -> Probability:
        """An index of the system with more stations in some rows."""
        rows = [
            replace(r, installed=r.installed + added.get(at, 0)) for at, r in enumerate(self.rows)
        ]
        return Probability.of(float(self._system(Hierarchy(rows), index, Cases(self.data))[0]))

    def stations(self, cases: Cases) -> readiness.Stations:
        return readiness.stations(
            self.type_of_part, self.rates(cases), cases.column("stations", "mttr")
        )

    def _hazards(self, hierarchy: Hierarchy, index: str, cases: Cases, nodes: Array) -> list[Array]:
        stations, time = self.stations(cases), cases.setting("time")
        laws = (hierarchy.laws(stations, available=a, lasting=b) for a, b in _FACTORS[index])
        return [hierarchy.diagram.hazard(each, time, nodes) for each in laws]

    def _system(self, hierarchy: Hierarchy, index: str, cases: Cases) -> Array:
        figure, nodes = index.removeprefix("published_"), np.arange(len(hierarchy.diagram.parent))
        if figure == index:
            return np.asarray(sum(self._hazards(hierarchy, figure, cases, nodes[:1])))[0]
        return np.asarray(
            sum(map(hierarchy.published, self._hazards(hierarchy, figure, cases, nodes)))
        )

    def evaluate(self, index: str, cases: Cases) -> Array:
        return self._system(self.hierarchy, index, cases)

    def evidence(self) -> list[Evidence]:
        return self.rates.evidence()

    def spare_options(self) -> SpareOptions:
        criticality = self.exact.criticality[self.hierarchy.groups]
        return spares.options(self.data["complexes"], criticality)

    def _panel_names(self, row: int) -> list[str]:
        stations = self.data["stations"]
        station, part = stations["station"][row], stations["part"][row]
        whole = [station] * (stations["station"].count(station) == 1)
        return [f"{station} {part}", f"{station} / {part}", *whole, part or station]
