"""The assessment of a block-diagram study."""

from functools import cached_property
from typing import Any

import numpy as np

from relcore.formulas import Array
from relcore.formulas.diagram import Importance
from relcore.formulas.hazard import Probability
from relcore.formulas.lifetime import Laws
from relcore.kinds.structure import software, spares
from relcore.kinds.structure.leaves import Leaves
from relcore.kinds.structure.software import Software
from relcore.kinds.structure.tree import SHAPING, compile_tree
from relcore.results.model import Evidence, Model, SpareOptions
from relcore.results.result import Views
from relcore.tables.data import Cases, Data, Input


class StructureResult(Model):
    """The system's ``reliability`` at the study's time, and that of its parts."""

    def __init__(self, data: Data, views: Views) -> None:
        super().__init__(data, views)
        rows = data["blocks"]
        software.check(data)
        if not len(rows):
            data.raise_faults()
        tree = compile_tree(*(rows.parsed[column] for column in SHAPING))
        for fault in tree.faults:
            rows.fault(*fault)
        self.leaves = Leaves(data, tree)
        data.raise_faults()
        assert tree.diagram
        self.diagram = tree.diagram
        data.warn_of_default_time()

    @cached_property
    def reliability(self) -> float:
        """P(t) = hardware × software."""
        return self.probability("reliability")

    @cached_property
    def hardware(self) -> Probability:
        """P(t) of the diagram. Its ``complement`` is the unreliability, to full precision."""
        return self.probability("hardware_reliability")

    @cached_property
    def software(self) -> Software | None:
        """The software's figures, if the study has tests."""
        return software.summary(self.data)

    @cached_property
    def mttf(self) -> float:
        """The hardware's mean time to failure; infinite if it need never fail."""
        return float(self.measure("mttf")[0])

    @cached_property
    def availability(self) -> float | None:
        """The hardware's steady-state availability, if every leaf that wears has an mttr."""
        return self.probability("availability") if self.leaves.repairable else None

    def importance(self, time: float | None = None) -> Importance:
        """Birnbaum and criticality importance of one copy of every row of blocks."""
        with np.errstate(all="ignore"):
            at = self.data.settings["time"] if time is None else time
            return self.diagram.importance(self.laws, at)

    @cached_property
    def laws(self) -> Laws:
        with np.errstate(all="ignore"):
            return self.leaves.laws(Cases(self.data))

    @cached_property
    def ranking(self) -> Importance:
        return self.importance()

    @cached_property
    def weakest(self) -> list[tuple[int, float]]:
        """Each physical leaf's row, and the criticality of all its copies; the highest first."""
        shares = self.ranking.criticality * self.diagram.copies()
        own = self.diagram.is_leaf & (self.leaves.holder == np.arange(len(shares)))
        return [
            (r, float(shares[r])) for r in np.argsort(-shares, kind="stable").tolist() if own[r]
        ]

    def source(self, row: int) -> str:
        return self.leaves.rates.source(int(self.leaves.holder[row]))

    def evaluate(self, index: str, cases: Cases) -> Array:
        if index == "software_reliability":
            return software.hazard(cases)
        if index == "availability":
            steady = self.diagram.hazard(self.leaves.steady(cases), np.zeros(1))
            return steady if self.leaves.repairable else steady * np.nan
        varied = any(at.table == "blocks" for at in cases.changes)
        laws = self.leaves.laws(cases) if varied else self.laws
        if index == "mttf":
            each = (laws.take(slice(case, case + 1)) for case in range(laws.cases))
            return np.array([self.diagram.mean_life(one) for one in each])
        hardware = self.diagram.hazard(laws, cases.setting("time"))
        with_software = index == "reliability" and len(self.data["tests"])
        return hardware + software.hazard(cases) if with_software else hardware

    def evidence(self) -> list[Evidence]:
        found = [*self.leaves.rates.evidence(), *software.evidence(self.data)]
        return [entry for entry in found if not self.repeats(entry.inputs[0])]

    def spare_options(self) -> SpareOptions:
        return spares.options(self.data, self.diagram, self.ranking.criticality)

    def repeats(self, at: Input) -> bool:
        return self.leaves.repeats(at)

    def cells_for(self, at: Input, value: Any) -> dict[Input, Any]:
        return dict.fromkeys(self.leaves.repeated_cells(at), "") | {at: value}
