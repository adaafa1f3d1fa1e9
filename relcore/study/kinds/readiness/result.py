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
from relcore.study.faults import quote
from relcore.study.kinds.parts import Rates
from relcore.study.kinds.readiness import tables
from relcore.study.kinds.readiness.declaration import KIND
from relcore.study.model import Evidence, Model, SpareOptions
from relcore.study.table import Table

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
        levels = _check_complexes(data)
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
        return [
            self._headline(
                "availability",
                structural.availability,
                f"published rule {show(published.availability)}",
            ),
            self._headline(
                "reliability",
                structural.reliability,
                f"published rule {show(published.reliability)}",
            ),
            self._headline(
                "published_operational_availability", published.operational_availability, "K_G·P(t)"
            ),
            self._headline(
                "operational_availability", structural.operational_availability, "K_G·P(t)"
            ),
            self._headline(
                "operational_availability_exact",
                structural.operational_availability_exact,
                "over k·p(t)",
            ),
        ]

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
        parts, rates = self._data["stations"], self._rates(Cases(self._data))[:, 0]
        names = list(self._types)
        return {
            "time": self._data.settings["time"],
            "system": self.system,
            "levels": self.levels,
            "complexes": self.complexes,
            "groups": [
                vars(row) | {"station": names[row.station]} | vars(group)
                for row, group in zip(self._rows, self.groups, strict=True)
            ],
            "parts": [
                {
                    "station": station,
                    "part": part,
                    "rate": rates[row],
                    "source": self._rates.source(row),
                }
                for row, (station, part) in enumerate(
                    zip(parts["station"], parts["part"], strict=True)
                )
            ],
        }

    def _evidence(self) -> list[Evidence]:
        return self._rates.evidence()

    def _spares(self) -> SpareOptions:
        rows = self._data["complexes"]
        price = rows["cost"] if rows.has("cost") else np.ones(len(rows))
        eligible = np.flatnonzero(~np.isnan(price)).tolist()

        def cost(plan: Mapping[int, int]) -> float:
            return float(sum(number * price[eligible[option]] for option, number in plan.items()))

        def apply(plan: Mapping[int, int]) -> dict[str, Table]:
            column = rows.positions["installed"]
            added = {eligible[o]: n for o, n in plan.items() if n}
            cells = {(row, column): self._rows[row].installed + n for row, n in added.items()}
            return {"complexes": rows.table.with_cells(cells)}

        promise = (self._passes[2].criticality[self._hierarchy.groups] / price)[eligible]
        return SpareOptions(
            [rows.label(row) for row in eligible], promise, cost, apply, rows.has("cost")
        )

    def _panel_names(self, row: int) -> list[str]:
        stations = self._data["stations"]
        station, part = stations["station"][row], stations["part"][row]
        whole = [station] * (stations["station"].count(station) == 1)
        return [f"{station} {part}", f"{station} / {part}", *whole, part or station]


def _check_complexes(data: Data) -> dict[str, str]:
    """The level of each complex, which need be given in only one of its rows."""
    rows = data["complexes"]
    rows.fault(
        rows["required"] > rows["installed"],
        "required",
        "is more than installed. Lower it, or install more.",
    )
    pairs = list(zip(rows["complex"], rows["level"], strict=True))
    levels = {name: level for name, level in reversed(pairs) if name and level}
    for row, (name, level) in enumerate(pairs):
        if name and name not in levels and not rows.given("level")[row]:
            rows.fault(row, "level", "is blank. A complex is tactical, operational or strategic.")
        elif name and level and level != levels[name]:
            rows.fault(
                row,
                "level",
                f"differs from {levels[name]}, the level of {quote(name)} above. Use one.",
            )
        elif not name and level and level not in levels.values():
            rows.fault(
                row,
                "level",
                "has no complex for this row to serve. Add one, or name this row's complex.",
            )
    if len(rows) and not any(rows["complex"]):
        rows.table_fault("names no complex. A system needs at least one.", "complex")
    return levels
