"""Exact reliability of a tree of at-least-k-of-n groups, with copies and shared items."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from relcore.formulas import Array
from relcore.formulas.decision import TooComplexError
from relcore.formulas.gates import AlikeVotes, Members, Parallel, Series, UnlikeVotes
from relcore.formulas.hazard import CERTAIN, failure, survival
from relcore.formulas.lifetime import Laws, mean_life
from relcore.formulas.sharing import Module, Sharing

MAX_DEPTH = 100
MAX_VOTERS = 5_000
MAX_VOTING_WORK = 600_000
"""The limit on Σ n·min(k, n − k + 1) over the groups that need k of n unlike children."""
_CHUNK = 1_000_000

Step = Series | Parallel | AlikeVotes | UnlikeVotes | Module


@dataclass(frozen=True)
class Importance:
    """One entry per row, for one copy of it; NaN for a group that shares items with others."""

    hazard: Array
    birnbaum: Array
    """∂R/∂p: the chance that the rest of the system is in a state where this block decides."""
    criticality: Array
    """Birnbaum·(1 − p)/(1 − R): given that the system is down, the chance that this is why."""


def depths(parent: Array) -> Array:
    """Steps from each row up to a row without parent, or −1 if it is in or under a loop."""
    depth, above = (parent >= 0).astype(int), parent
    for _ in range(len(parent).bit_length()):
        if not (climbing := above >= 0).any():
            break
        depth = depth + np.where(climbing, depth[above], 0)
        above = np.where(climbing, above[above], -1)
    return np.where(above >= 0, -1, depth)


class Diagram:
    """A block tree, compiled once and then evaluated for any laws and times.

    ``parent`` holds row numbers, −1 for the root. ``need`` is k, or 0 for all. ``count`` is the
    number of copies. Leaves with the same ``item`` (−1 for none) are one physical item.

    >>> pair = Diagram(*np.array([[-1, 0], [1, 0], [1, 2], [-1, -1]]))
    >>> laws = Laws.exponential(rate=np.array([[0], [0.01]]), fixed=np.zeros((2, 1)))
    >>> round(pair.mean_life(laws), 6)
    150.0
    """

    def __init__(self, parent: Array, need: Array, count: Array, item: Array) -> None:
        size = len(parent)
        self.parent, self.count, self.item = parent, count, item
        self.root = int(parent.argmin())
        self.depth = depths(parent)
        self.total = np.bincount(parent + 1, count, size + 1)[1:].astype(int)
        self.need = np.where(need > 0, need, self.total)
        self.is_leaf = self.total == 0
        self.dependent = np.zeros(size, bool)
        modules: list[Module] = []
        self._twins = np.flatnonzero(item >= 0)
        if len(self._twins):
            sharing = Sharing(parent, self.need, count, item)
            modules = sharing.modules()
            self.dependent[list(sharing.open_items)] = True
        plain = ~self.is_leaf & ~self.dependent
        plain[[module.groups[0] for module in modules]] = False
        self._series = plain & (self.need == self.total)
        self._parallel = plain & ~self._series & (self.need == 1)
        votes = plain & ~self._series & ~self._parallel
        self._alike = votes & (np.bincount(parent + 1, minlength=size + 1)[1:] == 1)
        self._unlike = votes & ~self._alike
        self._refuse_large_votes()
        # The leaves of a series group need no curve each: their rates add up first.
        summed = self.is_leaf & self._series[parent] & (parent >= 0)
        self._summed = Members(np.flatnonzero(summed), parent, count)
        self._curves = np.flatnonzero(self.is_leaf & ~summed)
        self._steps: list[Step] = []
        for depth in range(self.depth.max(), 0, -1):
            self._steps += self._gates(np.flatnonzero(self.depth == depth))
            self._steps += [m for m in modules if self.depth[m.groups[0]] == depth - 1]
        self._width = size - len(self._summed.rows) + sum(m.decision.size for m in modules)

    def hazard(self, laws: Laws, time: Array, rows: Array | int | None = None) -> Array:
        """−ln R(t) in each case, of the system or of some of its groups."""
        wanted = self.root if rows is None else rows
        step = max(1, _CHUNK // (self._width + int((laws.shape != 1).any(axis=1).sum())))
        parts = []
        for first in range(0, max(laws.cases, len(time)), step):
            cases = slice(first, first + step)
            times = time if len(time) == 1 else time[cases]
            parts.append(self._evaluate(laws.take(cases), times)[wanted])
        return np.concatenate(parts, axis=-1)

    def importance(self, laws: Laws, time: float) -> Importance:
        """Every row's hazard and importance: one pass up the tree and one down."""
        times, summed = np.array([time]), self._summed.rows
        hazards = self._evaluate(laws, times)[:, 0]
        hazards[summed] = laws.hazards(summed, times)[:, 0]
        birnbaum = np.full(len(hazards), np.nan)
        birnbaum[self.root] = 1
        for step in reversed(self._steps):
            step.spread(hazards, birnbaum)
        if len(twins := self._twins):
            of_item = np.zeros(self.item.max() + 1)
            np.fmax.at(of_item, self.item[twins], birnbaum[twins])
            birnbaum[twins] = of_item[self.item[twins]]
        down = failure(hazards[self.root])
        criticality = birnbaum * failure(hazards) / down if down else 0 * birnbaum
        return Importance(hazards, birnbaum, criticality)

    def mean_life(self, laws: Laws) -> float:
        """MTTF; infinite if leaves that never wear out can keep the system up by themselves."""
        if not laws.rate.any():
            return np.inf if survival(self.hazard(laws, np.zeros(1)))[0] else 0.0
        start, stop = laws.log_time_span()
        if survival(self.hazard(laws, np.exp([min(stop + 1, 700)])))[0]:
            return np.inf
        return mean_life(lambda time: survival(self.hazard(laws, time)), start, stop)

    def copies(self) -> Array:
        """How many physical items each row stands for."""
        copies = self.count.astype(float)
        for depth in range(1, self.depth.max() + 1):
            rows = self.depth == depth
            copies[rows] *= copies[self.parent[rows]]
        return np.where(self.item >= 0, 1, copies)

    def _evaluate(self, laws: Laws, time: Array) -> Array:
        hazards = np.zeros((len(self.parent), max(laws.cases, len(time))))
        hazards[self._curves] = laws.hazards(self._curves, time)
        if len(rows := self._summed.rows):
            if (laws.shape[rows] != 1).any():
                sums = self._summed.sums(laws.hazards(rows, time))
            else:
                rates, fixed = self._summed.sums(laws.rate[rows]), laws.fixed[rows]
                sums = rates * time + self._summed.sums(np.minimum(fixed, CERTAIN))
            hazards[self._summed.groups] = np.minimum(sums, CERTAIN)
        for step in self._steps:
            step.evaluate(hazards)
        return hazards

    def _gates(self, rows: Array) -> Iterator[Step]:
        """The steps that compute the parents of ``rows``."""
        parent, count = self.parent, self.count
        if len(chain := rows[self._series[parent[rows]]]):
            subgroups = chain[~self.is_leaf[chain]]
            yield Series(Members(chain, parent, count), Members(subgroups, parent, count))
        if len(spares := rows[self._parallel[parent[rows]]]):
            yield Parallel(Members(spares, parent, count))
        if len(alike := rows[self._alike[parent[rows]]]):
            yield AlikeVotes(parent[alike], alike, self.need[parent[alike]], count[alike])
        voters, same_vote = defaultdict[int, list[int]](list), defaultdict(list)
        for row in rows[self._unlike[parent[rows]]].tolist():
            voters[int(parent[row])] += [row] * count[row]
        for group, members in voters.items():
            same_vote[int(self.need[group]), len(members)].append(group)
        for (need, _), groups in same_vote.items():
            yield UnlikeVotes(np.array(groups), np.array([voters[g] for g in groups]).T, need)

    def _refuse_large_votes(self) -> None:
        need, total = self.need[self._unlike], self.total[self._unlike].astype(float)
        work = total * np.minimum(need, total - need + 1)
        if work.sum() > MAX_VOTING_WORK or total.max(initial=0) > MAX_VOTERS:
            raise TooComplexError(
                int(np.flatnonzero(self._unlike)[work.argmax()]),
                f"its vote among unlike children is past the limit of {MAX_VOTERS:,} for n, or "
                f"of {MAX_VOTING_WORK:,} for n·min(k, n − k + 1). Give the group one child row "
                "with a count, or split it",
            )
