"""The shape of the blocks table: checked and compiled once, however often its figures change."""

from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from relcore.formulas import Array
from relcore.formulas.decision import TooComplexError
from relcore.formulas.diagram import MAX_DEPTH, Diagram, depths
from relcore.tables.faults import listing, quote, suggestion
from relcore.tables.parsing.columns import Parsed

SHAPING = ("block", "parent", "need", "count", "shared")
_UNKNOWN = -2


@dataclass
class Tree:
    """``diagram`` is None if there are ``faults``, each a row, a column and a problem."""

    is_group: Array
    item: Array
    diagram: Diagram | None = None
    faults: list[tuple[int, str, str]] = field(default_factory=list)

    def fault(self, rows: Array, column: str, problem: str) -> None:
        """Record a problem in each row of a mask."""
        self.faults += [(row, column, problem) for row in np.flatnonzero(rows).tolist()]


@lru_cache(maxsize=4)
def compile_tree(block: Parsed, above: Parsed, need: Parsed, count: Parsed, tags: Parsed) -> Tree:
    """Link every row to its parent."""
    names, size = block.values, len(block.values)
    row_of = dict(zip(names, range(size), strict=True)) | {"": -1}
    parent = np.array([row_of.get(name, _UNKNOWN) for name in above.values])
    copies = np.nan_to_num(count.values, nan=1).astype(int)
    total = np.bincount(parent + 2, copies, size + 2)[2:]
    item = np.full(size, -1)
    if tags.given.any():
        item[tags.given] = np.unique(np.array(tags.values)[tags.given], return_inverse=True)[1]
    tree = Tree(total > 0, item)
    _check_parents(tree, names, above.values, parent, repeats=len(row_of) <= size)
    if not tree.faults and not count.problems:
        for row in np.flatnonzero(tree.is_group & (need.values > total)).tolist():
            problem = (
                f"is more than the number of children, {total[row]:.0f}. Lower it, or add more."
            )
            tree.faults.append((row, "need", problem))
    tree.fault(
        (parent == -1) & (copies > 1), "count", "is on the top row. Put the copies in a group."
    )
    tree.fault(tree.is_group & tags.given, "shared", "is on a group. Tag the group's leaves.")
    if not tree.faults and not need.problems:
        try:
            tree.diagram = Diagram(parent, need.values.astype(int), copies, item)
        except TooComplexError as error:
            tree.faults.append((error.row, "block", f"is too complex: {error}."))
    return tree


def _check_parents(
    tree: Tree, names: tuple[str, ...], wanted: tuple[str, ...], parent: Array, repeats: bool
) -> None:
    for found, row in enumerate(np.flatnonzero(parent == _UNKNOWN).tolist()):
        remedy = suggestion(wanted[row], names) if found < 20 else "Correct it."
        tree.faults.append((row, "parent", f"is not a block. {remedy}"))
    uses = Counter(names if repeats else ())
    for group in np.flatnonzero(tree.is_group).tolist():
        if uses[names[group]] > 1:
            rows = [row for row, name in enumerate(names) if name == names[group]]
            tree.is_group[rows] = True
            problem = (
                f"is an ambiguous parent: rows {listing(str(row + 1) for row in rows)} have this "
                "name. A group's name must be unique, so rename one."
            )
            tree.faults += [(row, "block", problem) for row in rows]
            if len(tree.faults) > 200:
                break
    roots = np.flatnonzero(parent == -1).tolist()
    for row in roots[1:]:
        problem = (
            f"is blank, but {quote(names[roots[0]])} is already the root: only one row may have "
            "no parent. Name this block's group."
        )
        tree.faults.append((row, "parent", problem))
    depth = depths(np.maximum(parent, -1))
    for loop in _loops(parent, np.flatnonzero(depth < 0).tolist()):
        path = listing((quote(names[row]) for row in loop), 12)
        problem = f"makes a loop of {path}. Give one of them a parent outside the loop."
        tree.faults += [(row, "parent", problem) for row in loop]
    tree.fault(
        depth == MAX_DEPTH + 1,
        "parent",
        f"is nested past the limit of {MAX_DEPTH} levels. Flatten the diagram.",
    )


def _loops(parent: Array, rootless: list[int]) -> list[list[int]]:
    loops, seen = [], set()
    for row in rootless:
        path = []
        while row not in seen:
            seen.add(row)
            path.append(row)
            row = int(parent[row])
        if row in path:
            loops.append(path[path.index(row) :])
    return loops
