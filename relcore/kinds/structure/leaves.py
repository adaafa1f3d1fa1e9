"""The figures of the leaves, checked and turned into laws."""

import numpy as np

from relcore.formulas import Array
from relcore.formulas.hazard import from_survival
from relcore.formulas.lifetime import Laws
from relcore.kinds.common.parts import Rates
from relcore.kinds.structure.tree import Tree
from relcore.tables.data import Cases, Data, Input
from relcore.tables.faults import listing, quote

_TIMED = ("mtbf", "rate", "failures", "exposure")
_FIGURE = (*_TIMED, "probability")


class Leaves:
    """Each leaf's law. A shared item takes each figure from the first of its rows that has it."""

    def __init__(self, data: Data, tree: Tree) -> None:
        self._data, self._item, rows = data, tree.item, data["blocks"]
        leaf, fixed = ~tree.is_group, rows.given("probability")
        timed = np.logical_or.reduce([rows.given(column) for column in _TIMED])
        for column in (*_FIGURE, "shape", "mttr"):
            if rows.has(column):
                problem = "is on a group, whose figures come from its children. Clear it."
                rows.fault(tree.is_group & rows.given(column), column, problem)
        rows.fault(fixed & timed, "probability", "stands beside another figure. Keep one.")
        rows.fault(
            fixed & rows.given("shape"), "shape", "needs a mean life, not a probability. Clear it."
        )
        childless = leaf & rows.given("need") & (~(timed | fixed) | (rows["need"] > 1))
        if not tree.faults:
            problem = (
                "is on a block without children. Name it as another row's parent, or clear this."
            )
            rows.fault(childless, "need", problem)
        self.holder = self._first(timed | fixed)
        self._shape, self._mttr = (self._first(rows.given(name)) for name in ("shape", "mttr"))
        own = self.holder == np.arange(len(rows))
        needed = leaf & own & ~fixed & ~childless & (not tree.faults or ~rows.given("need"))
        self.rates = Rates(data, "blocks", needed, lambda row: [rows["block"][row]])
        self._check_shared(timed | fixed)
        lacking = leaf & ~fixed[self.holder] & ~rows.given("mttr")[self._mttr]
        self.repairable = not lacking.any()
        if not self.repairable and rows.has("mttr"):
            names = listing((quote(rows["block"][row]) for row in np.flatnonzero(lacking)), 5)
            data.warnings.append(f"Availability needs the mttr of {names}.")

    def laws(self, cases: Cases) -> Laws:
        """How each leaf fails."""
        rate, fixed = self.rates(cases), np.zeros((len(self.holder), 1))
        if self._data["blocks"].has("probability"):
            fixed = from_survival(_or(cases.column("blocks", "probability"), 1))
        shape = _or(cases.column("blocks", "shape"), 1)
        return Laws(rate[self.holder], fixed[self.holder], shape[self._shape])

    def steady(self, cases: Cases) -> Laws:
        """Leaves that are up with probability mtbf/(mtbf + mttr), or their fixed probability."""
        laws, mttr = self.laws(cases), _or(cases.column("blocks", "mttr"), 0)[self._mttr]
        return Laws.exponential(0 * laws.fixed, laws.fixed + np.log1p(laws.rate * mttr))

    def repeats(self, at: Input) -> bool:
        """Whether a cell repeats a figure that an earlier row of the same item holds."""
        holders = {"shape": self._shape, "mttr": self._mttr}.get(at.column, self.holder)
        return (
            at.table == "blocks"
            and at.column in (*_FIGURE, "shape", "mttr")
            and holders[at.row] != at.row
        )

    def repeated_cells(self, at: Input) -> list[Input]:
        """The cells that must be cleared for this one alone to speak for its item."""
        if at.table != "blocks" or self._item[at.row] < 0:
            return []
        columns = _FIGURE if at.column in _FIGURE else {at.column} & {"shape", "mttr"}
        rows = np.flatnonzero(self._item == self._item[at.row]).tolist()
        given = self._data["blocks"].given
        return [Input("blocks", r, c) for r in rows for c in columns if r != at.row and given(c)[r]]

    def _first(self, given: Array) -> Array:
        holder, tagged = np.arange(len(given)), np.flatnonzero(self._item >= 0)
        if len(tagged):
            tagged = tagged[np.argsort(~given[tagged], kind="stable")]
            first = np.unique(self._item[tagged], return_index=True)[1]
            holder[tagged] = tagged[first][self._item[tagged]]
        return holder

    def _check_shared(self, has_figure: Array) -> None:
        rows = self._data["blocks"]
        if rows.faults or not rows.has("shared"):
            return
        for what, values, given, holder in (
            ("figure", self.rates(Cases(self._data))[:, 0], has_figure, self.holder),
            ("figure", _or(rows["probability"], 1) - 1, has_figure, self.holder),
            ("shape", rows["shape"], rows.given("shape"), self._shape),
            ("mttr", rows["mttr"], rows.given("mttr"), self._mttr),
        ):
            for row in np.flatnonzero(
                given & ~np.isclose(values, values[holder], rtol=1e-9, atol=0)
            ):
                problem = (
                    f"is one item, but row {holder[row] + 1} gives it a different {what}. "
                    "Make them equal, or leave one blank."
                )
                rows.fault(row, "shared", problem)


def _or(values: Array, blank: float) -> Array:
    return np.where(np.isnan(values), blank, values)
