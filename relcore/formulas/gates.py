"""The groups of one level of a block diagram whose children are independent."""

from dataclasses import dataclass

import numpy as np

from relcore.formulas import Array, voting
from relcore.formulas.hazard import flip, survival


class Members:
    """Child rows sorted by parent, so that every group's sum is taken in one call."""

    def __init__(self, rows: Array, parent: Array, count: Array) -> None:
        self.rows = rows[np.argsort(parent[rows], kind="stable")]
        self.parents = parent[self.rows]
        first = np.concatenate([[True], self.parents[1:] != self.parents[:-1]])[: len(rows)]
        self._starts = np.flatnonzero(first)
        self._count = count[self.rows]
        self.groups = self.parents[self._starts]
        self._group_of = np.cumsum(first) - 1

    def sums(self, values: Array) -> Array:
        """Σ count·value over the members of each group, in each case."""
        return np.add.reduceat(self._count[:, None] * values, self._starts)

    def sums_of_others(self, values: Array) -> Array:
        """For each member, its group's sum without one copy of it."""
        return self.sums(values)[self._group_of] - values


@dataclass(frozen=True)
class Series:
    """Groups that need all their children: p = Π p_i.

    The diagram has already put the sum over each group's leaves in place, so only ``subgroups``
    remain to be added.
    """

    members: Members
    subgroups: Members

    def evaluate(self, hazards: Array) -> None:
        """Fill in the groups' hazards."""
        if len(self.subgroups.rows):
            hazards[self.subgroups.groups] += self.subgroups.sums(hazards[self.subgroups.rows])

    def spread(self, hazards: Array, importance: Array) -> None:
        """A child decides when all the others work."""
        others = self.members.sums_of_others(hazards[self.members.rows])
        importance[self.members.rows] = importance[self.members.parents] * survival(others)


@dataclass(frozen=True)
class Parallel:
    """Groups that need any one child: 1 − p = Π (1 − p_i)."""

    members: Members

    def evaluate(self, hazards: Array) -> None:
        """Fill in the groups' hazards."""
        hazards[self.members.groups] = flip(self.members.sums(flip(hazards[self.members.rows])))

    def spread(self, hazards: Array, importance: Array) -> None:
        """A child decides when all the others have failed."""
        others = self.members.sums_of_others(flip(hazards[self.members.rows]))
        importance[self.members.rows] = importance[self.members.parents] * survival(others)


@dataclass(frozen=True)
class AlikeVotes:
    """Groups that need k of the n copies of their only child."""

    groups: Array
    rows: Array
    need: Array
    total: Array

    def evaluate(self, hazards: Array) -> None:
        """Fill in the groups' hazards."""
        need, total = self.need[:, None], self.total[:, None]
        hazards[self.groups] = voting.at_least_alike(need, total, hazards[self.rows])

    def spread(self, hazards: Array, importance: Array) -> None:
        """A copy decides when exactly k − 1 of the others work."""
        within = voting.decisive_alike(self.need[:, None], self.total[:, None], hazards[self.rows])
        importance[self.rows] = importance[self.groups] * within


@dataclass(frozen=True)
class UnlikeVotes:
    """Groups that each need k of n unlike children. ``rows`` is n × groups, copies written out."""

    groups: Array
    rows: Array
    need: int

    def evaluate(self, hazards: Array) -> None:
        """Fill in the groups' hazards."""
        hazards[self.groups] = voting.at_least(self.need, hazards[self.rows])

    def spread(self, hazards: Array, importance: Array) -> None:
        """A child decides when exactly k − 1 of the others work."""
        within = voting.decisive(self.need, hazards[self.rows])
        importance[self.rows] = importance[self.groups] * within
