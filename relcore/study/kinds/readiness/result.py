"""The assessment of a readiness study."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from relcore.formulas import Array, readiness
from relcore.formulas.diagram import Importance
from relcore.formulas.hazard import Probability, survival
from relcore.formulas.readiness import Hierarchy, Row
from relcore.study.data import Cases, Data, Input
from relcore.study.display import Headline, show
from relcore.study.kinds.parts import Rates
from relcore.study.kinds.readiness import checks, spares, tables
from relcore.study.kinds.readiness.declaration import KIND
from relcore.study.model import Evidence, Model, SpareOptions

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

    _kind, _tables = KIND, tables.ALL

    def __init__(self, data: Data) -> None:
        super().__init__(data)
        stations = data["stations"]
        self._rates = Rates(data, "stations", np.ones(len(stations), bool), self._panel_names)
        levels = checks.levels_of_complexes(data)
        data.raise_faults()
        data.warn_of_default_time()
        self._types = {name: at for at, name in enumerate(dict.fromkeys(stations["station"]))}
        self._type_of_part = np.array([self._types[name] for name in stations["station"]])
        columns = (
            data["complexes"][c] for c in ("complex", "level", "station", "installed", "required")
        )
        self._rows = [
            Row(name, levels.get(name, level), self._types[station], int(installed), int(required))
            for name, level, station, installed, required in zip(*columns, strict=True)
        ]
        self._hierarchy = Hierarchy(self._rows)

    @cached_property
    def groups(self) -> list[Readiness]:
        """One for each row of complexes."""
        return list(map(self._node, self._hierarchy.groups))

    @cached_property
    def complexes(self) -> dict[str, Readiness]:
        """By name."""
        return {name: self._node(node) for name, node in self._hierarchy.complexes.items()}

    @cached_property
    def levels(self) -> dict[str, Readiness]:
        """The levels that are present."""
        return {name: self._node(node) for name, node in self._hierarchy.levels.items()}

    @cached_property
    def system(self) -> dict[str, Readiness]:
        """By the ``published`` and the ``structural`` rule."""
        up, lasting = (
            float(self._hierarchy.published(p.hazard[:, None])[0]) for p in self._passes[:2]
        )
        published = Readiness(*map(Probability.of, (up, lasting, up + lasting)))
        return {"published": published, "structural": self._node(0)}

    def level_curves(self, times: Array) -> dict[str, Array]:
        """K_OG(t) of each level."""
        cases = Cases(self._data, {Input.setting("time"): times})
        nodes = np.array(list(self._hierarchy.levels.values()))
        hazards = sum(self._hazards(self._hierarchy, "operational_availability", cases, nodes))
        return dict(zip(self._hierarchy.levels, survival(np.asarray(hazards)), strict=True))

    def headlines(self) -> list[Headline]:
        """K_G, P(t) and K_OG(t) of the system, by both rules."""
        published, structural = self.system["published"], self.system["structural"]
        notes = {
            "availability": f"published rule {show(published.availability)}",
            "reliability": f"published rule {show(published.reliability)}",
            "published_operational_availability": "K_G·P(t)",
            "operational_availability": "K_G·P(t)",
            "operational_availability_exact": "over k·p(t)",
        }
        values = vars(structural) | {f"published_{key}": p for key, p in vars(published).items()}
        return [self._headline(key, values[key], note) for key, note in notes.items()]

    @property
    def _exact(self) -> Importance:
        return self._passes[2]

    @cached_property
    @np.errstate(all="ignore")
    def _passes(self) -> list[Importance]:
        """The diagram over k, over p(t) and over k·p(t)."""
        stations, hierarchy = self._stations(Cases(self._data)), self._hierarchy
        return [
            hierarchy.diagram.importance(
                hierarchy.laws(stations, available=available, lasting=lasting),
                self._data.settings["time"],
            )
            for available, lasting in ((True, False), (False, True), (True, True))
        ]

    def _node(self, node: int) -> Readiness:
        up, lasting, exact = (float(found.hazard[node]) for found in self._passes)
        return Readiness(*map(Probability.of, (up, lasting, up + lasting, exact)))

    def _with_more(self, added: Mapping[int, int], index: str) -> Probability:
        """An index of the system with more stations in some rows."""
        rows = [
            replace(r, installed=r.installed + added.get(at, 0)) for at, r in enumerate(self._rows)
        ]
        return Probability.of(float(self._system(Hierarchy(rows), index, Cases(self._data))[0]))

    def _stations(self, cases: Cases) -> readiness.Stations:
        return readiness.stations(
            self._type_of_part, self._rates(cases), cases.column("stations", "mttr")
        )

    def _hazards(self, hierarchy: Hierarchy, index: str, cases: Cases, nodes: Array) -> list[Array]:
        stations, time = self._stations(cases), cases.setting("time")
        laws = (hierarchy.laws(stations, available=a, lasting=b) for a, b in _FACTORS[index])
        return [hierarchy.diagram.hazard(each, time, nodes) for each in laws]

    def _system(self, hierarchy: Hierarchy, index: str, cases: Cases) -> Array:
        figure, nodes = index.removeprefix("published_"), np.arange(len(hierarchy.diagram.parent))
        if figure == index:
            return np.asarray(sum(self._hazards(hierarchy, figure, cases, nodes[:1])))[0]
        return np.asarray(
            sum(map(hierarchy.published, self._hazards(hierarchy, figure, cases, nodes)))
        )

    def _evaluate(self, index: str, cases: Cases) -> Array:
        return self._system(self._hierarchy, index, cases)

    def _figures(self) -> dict[str, Any]:
        stations, types = self._data["stations"], list(self._types)
        rates = self._rates(Cases(self._data))[:, 0]

        def part(row: int) -> dict[str, Any]:
            names = {column: stations[column][row] for column in ("station", "part")}
            return names | {"rate": rates[row], "source": self._rates.source(row)}

        def group(row: Row, found: Readiness) -> dict[str, Any]:
            return vars(row) | {"station": types[row.station]} | vars(found)

        return {
            "time": self._data.settings["time"],
            "system": self.system,
            "levels": self.levels,
            "complexes": self.complexes,
            "groups": list(map(group, self._rows, self.groups)),
            "parts": list(map(part, range(len(stations)))),
        }

    def _evidence(self) -> list[Evidence]:
        return self._rates.evidence()

    def _spares(self) -> SpareOptions:
        criticality = self._exact.criticality[self._hierarchy.groups]
        return spares.options(self._data["complexes"], criticality)

    def _panel_names(self, row: int) -> list[str]:
        stations = self._data["stations"]
        station, part = stations["station"][row], stations["part"][row]
        whole = [station] * (stations["station"].count(station) == 1)
        return [f"{station} {part}", f"{station} / {part}", *whole, part or station]
