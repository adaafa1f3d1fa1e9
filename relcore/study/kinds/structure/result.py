"""The assessment of a block-diagram study."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from relcore.formulas import Array
from relcore.formulas.diagram import Importance
from relcore.formulas.hazard import Probability
from relcore.formulas.lifetime import Laws
from relcore.study.data import Cases, Data, Input
from relcore.study.display import Headline, show
from relcore.study.kinds.structure import software, spares, tables
from relcore.study.kinds.structure.declaration import KIND
from relcore.study.kinds.structure.leaves import Leaves
from relcore.study.kinds.structure.software import Software
from relcore.study.kinds.structure.tree import SHAPING, compile_tree
from relcore.study.model import Evidence, Model, SpareOptions


class StructureResult(Model):
    """The system's ``reliability`` at the study's time, and that of its parts."""

    _kind, _tables = KIND, tables.ALL

    def __init__(self, data: Data) -> None:
        super().__init__(data)
        rows = data["blocks"]
        software.check(data)
        if not len(rows):
            data.raise_faults()
        tree = compile_tree(*(rows.parsed[column] for column in SHAPING))
        for fault in tree.faults:
            rows.fault(*fault)
        self._leaves = Leaves(data, tree)
        data.raise_faults()
        assert tree.diagram
        self._diagram = tree.diagram
        data.warn_of_default_time()

    @cached_property
    def reliability(self) -> float:
        """P(t) = hardware × software."""
        return self._probability("reliability")

    @cached_property
    def hardware(self) -> Probability:
        """P(t) of the diagram. Its ``complement`` is the unreliability, to full precision."""
        return self._probability("hardware_reliability")

    @cached_property
    def software(self) -> Software | None:
        """The software's figures, if the study has tests."""
        return software.summary(self._data)

    @cached_property
    def mttf(self) -> float:
        """The hardware's mean time to failure; infinite if it need never fail."""
        return float(self._measure("mttf")[0])

    @cached_property
    def availability(self) -> float | None:
        """The hardware's steady-state availability, if every leaf that wears has an mttr."""
        return self._probability("availability") if self._leaves.repairable else None

    def importance(self, time: float | None = None) -> Importance:
        """Birnbaum and criticality importance of one copy of every row of blocks."""
        with np.errstate(all="ignore"):
            at = self._data.settings["time"] if time is None else time
            return self._diagram.importance(self._laws, at)

    def headlines(self) -> list[Headline]:
        """Hardware, software and system P(t), MTTF and availability."""
        tested, covered = self.software, self._units.level
        bounds = (
            f"{covered}: {show(tested.reliability_interval, 3)}" if tested else "no tests given"
        )
        lacking = "needs the mttr of every part" if self.availability is None else ""
        return [
            self._headline(
                "hardware_reliability", self.hardware, f"1 − P = {show(self.hardware.complement)}"
            ),
            self._headline("software_reliability", tested.reliability if tested else None, bounds),
            self._headline("reliability", self.reliability),
            self._headline("mttf", self.mttf, "need never fail" * math.isinf(self.mttf)),
            self._headline("availability", self.availability, lacking),
        ]

    @cached_property
    def _laws(self) -> Laws:
        with np.errstate(all="ignore"):
            return self._leaves.laws(Cases(self._data))

    @cached_property
    def _importance(self) -> Importance:
        return self.importance()

    @cached_property
    def _weakest(self) -> list[tuple[int, float]]:
        """Each physical leaf's row, and the criticality of all its copies; the highest first."""
        shares = self._importance.criticality * self._diagram.copies()
        own = self._diagram.is_leaf & (self._leaves.holder == np.arange(len(shares)))
        return [
            (r, float(shares[r])) for r in np.argsort(-shares, kind="stable").tolist() if own[r]
        ]

    def _source(self, row: int) -> str:
        return self._leaves.rates.source(int(self._leaves.holder[row]))

    def _figures(self) -> dict[str, Any]:
        rows, found, is_leaf = self._data["blocks"], self._importance, self._diagram.is_leaf

        def chances(row: int) -> dict[str, float]:
            chance = Probability.of(found.hazard[row])
            return {"reliability": chance, "unreliability": chance.complement}

        def leaf(row: int) -> dict[str, Any]:
            return {
                "block": rows["block"][row],
                "parent": rows["parent"][row],
                "rate": self._laws.rate[row, 0] or None,
                "source": self._source(row),
                **chances(row),
                "birnbaum": found.birnbaum[row],
                "criticality": found.criticality[row],
            }

        return {
            "time": self._data.settings["time"],
            "reliability": self.reliability,
            "hardware": chances(self._diagram.root)
            | {"mttf": self.mttf, "availability": self.availability},
            "software": self.software,
            "groups": {
                rows["block"][row]: chances(row) for row in np.flatnonzero(~is_leaf).tolist()
            },
            "leaves": [leaf(row) for row in np.flatnonzero(is_leaf).tolist()],
        }

    def _evaluate(self, index: str, cases: Cases) -> Array:
        if index == "software_reliability":
            return software.hazard(cases)
        if index == "availability":
            steady = self._diagram.hazard(self._leaves.steady(cases), np.zeros(1))
            return steady if self._leaves.repairable else steady * np.nan
        varied = any(at.table == "blocks" for at in cases.changes)
        laws = self._leaves.laws(cases) if varied else self._laws
        if index == "mttf":
            each = (laws.take(slice(case, case + 1)) for case in range(laws.cases))
            return np.array([self._diagram.mean_life(one) for one in each])
        hardware = self._diagram.hazard(laws, cases.setting("time"))
        with_software = index == "reliability" and len(self._data["tests"])
        return hardware + software.hazard(cases) if with_software else hardware

    def _evidence(self) -> list[Evidence]:
        found = [*self._leaves.rates.evidence(), *software.evidence(self._data)]
        return [entry for entry in found if not self._repeats(entry.inputs[0])]

    def _spares(self) -> SpareOptions:
        return spares.options(self._data, self._diagram, self._importance.criticality)

    def _repeats(self, at: Input) -> bool:
        return self._leaves.repeats(at)

    def _cells(self, at: Input, value: Any) -> dict[Input, Any]:
        return dict.fromkeys(self._leaves.repeated_cells(at), "") | {at: value}
