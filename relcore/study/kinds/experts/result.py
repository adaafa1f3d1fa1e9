"""The assessment of an expert panel."""

from dataclasses import asdict
from functools import cached_property
from typing import Any

import numpy as np

from relcore.formulas import Array, experts
from relcore.study.data import Cases, Data
from relcore.study.display import Headline, show
from relcore.study.faults import listing, quote
from relcore.study.kinds.experts import panel, tables
from relcore.study.kinds.experts.declaration import KIND
from relcore.study.result import Result


class ExpertsResult(Result):
    """``components`` holds the panel's opinions; ``estimates`` is components × ``experts``."""

    _kind, _tables = KIND, tables.ALL

    def __init__(self, data: Data) -> None:
        super().__init__(data)
        self.components = panel.opinions(data)
        data.raise_faults()
        if not self.components:
            data["estimates"].table_fault("has no answer by an expert with a weight. Enter one.")
            data.raise_faults()
        self.experts = list(data["experts"]["expert"])
        rated = [data["estimates"].names[name] for name in self.components]
        self.estimates = Cases(data).matrix("estimates")[rated, :, 0]
        self.agreement = experts.agreement(self.estimates)
        data.warnings += self._notes()

    @cached_property
    def without_each(self) -> Array:
        """Components × experts: the rate when that expert is left out."""
        return experts.without_each(self.estimates, self._data["experts"]["weight"])

    def headlines(self) -> list[Headline]:
        """The panel's agreement, and the component that it trusts least."""
        found, units = self.agreement, self._units
        worst, view = max(self.components.items(), key=lambda entry: entry[1].rate)
        rated = f"components: {len(self.components)}"
        chance = f"chance level 1/m = {show(found.chance, 3)}" if found.chance else "undefined"
        p_value = "undefined" if found.p_value is None else f"p = {show(found.p_value, 2)}"
        return [
            Headline("experts", "m", "Experts", len(self.experts), note=rated),
            Headline("e", "E", "Mean correlation", found.e, note=chance),
            Headline("kendall_w", "W", "Kendall's concordance", found.kendall_w, note=p_value),
            Headline("rate", "max λ", "Highest rate", view.rate, units.rate, worst),
            Headline("mtbf", "min MTBF", "Shortest mean life", 1 / view.rate, units.time, worst),
        ]

    def _figures(self) -> dict[str, Any]:
        components = {}
        for row, (name, view) in enumerate(self.components.items()):
            without = dict(zip(self.experts, self.without_each[row], strict=True))
            components[name] = asdict(view) | {"mtbf": 1 / view.rate, "without": without}
        return {"experts": self.experts, "components": components, "agreement": self.agreement}

    def _notes(self) -> list[str]:
        notes, correlation = [], self.agreement.correlation
        varied = ~np.isnan(correlation.diagonal())
        if cut := [quote(name) for name, view in self.components.items() if view.is_cut]:
            notes.append(f"An interval would reach below 0, and is cut there, for {listing(cut)}.")
        if len(self.experts) == 1:
            return [*notes, "A panel of one has no agreement to measure. Add another expert."]
        if flat := [quote(name) for name, ok in zip(self.experts, varied, strict=True) if not ok]:
            notes.append(
                f"{listing(flat)} gave one value throughout, or none, so there is nothing to "
                "correlate. E is taken over the other experts."
            )
        if np.isnan(correlation[np.ix_(varied, varied)]).any():
            notes.append("Some experts rated too few of the same components; E counts them as 0.")
        if np.isnan(self.estimates).any():
            notes.append("Blank answers are left out. W uses only the components that all rated.")
        return notes
