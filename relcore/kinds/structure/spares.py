"""Spares in a block diagram: what they cost, and the table that has them."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from relcore.formulas import Array
from relcore.formulas.diagram import Diagram
from relcore.results.model import SpareOptions
from relcore.tables.data import Data
from relcore.tables.schema import fold
from relcore.tables.table import Table


def options(data: Data, diagram: Diagram, criticality: Array) -> SpareOptions:
    """Rows with a cost; without costs, every leaf at 1. A copy of a shared item is no spare."""
    rows = data["blocks"]
    priced = rows.has("cost")
    price = rows["cost"] if priced else np.where(diagram.is_leaf, 1.0, np.nan)

    def cost(plan: Mapping[int, int]) -> float:
        """A spare inside a copied group is bought once for each copy, spare copies included."""
        total = 0.0
        for row, number in plan.items():
            spent, above = number * price[row], diagram.parent[row]
            while above >= 0:
                spent *= diagram.count[above] + plan.get(above, 0)
                above = diagram.parent[above]
            total += spent
        return float(total)

    eligible = np.flatnonzero(~np.isnan(price) & (diagram.item < 0)).tolist()
    worth = np.nan_to_num(criticality * diagram.copies() / price, nan=np.inf)
    promise, apply = {row: worth[row] for row in eligible}, partial(_with_spares, data, diagram)
    return SpareOptions(promise, rows.unique_labels, cost, apply, priced)


def _with_spares(data: Data, diagram: Diagram, added: Mapping[int, int]) -> dict[str, Table]:
    """A spare joins its group's vote. In a series group, a new group is put around the row."""
    rows = data["blocks"]
    table = rows.table.with_columns(
        [c for c in ("parent", "need", "count") if c not in rows.positions]
    )
    column = {header: at for at, header in enumerate(table.headers)} | rows.positions
    wrapped = [row for row in added if row == diagram.root or not rows["need"][diagram.parent[row]]]
    order = list(range(len(table)))
    for row in sorted(wrapped, reverse=True):
        order.insert(row, -1)
    cells, taken = dict[tuple[int, int], object](), set(rows["block"])
    for row, number in added.items():
        at = order.index(row)
        cells[at, column["count"]] = int(diagram.count[row]) + number
        if row in wrapped:
            group = f"{rows['block'][row]} with spares"
            while group in taken:
                group += "′"
            taken.add(group)
            cells[at - 1, column["block"]] = cells[at, column["parent"]] = group
            cells[at - 1, column["parent"]] = rows["parent"][row]
            cells[at - 1, column["need"]] = int(diagram.count[row])
    return {"blocks": table.take(order).with_cells(cells)} | _moved_factors(data, order)


def _moved_factors(data: Data, order: list[int]) -> dict[str, Table]:
    """An error factor that names its block by parent or by number must follow it."""
    factors, blocks, cells = data["uncertainty"], data["blocks"], {}
    for row, (table, label) in enumerate(zip(factors["table"], factors["row"], strict=True)):
        if (
            label
            and label not in blocks.names
            and data.kind.table_names.get(fold(table)) == "blocks"
        ):
            block = blocks.find(label)
            cells[row, factors.positions["row"]] = (
                f"#{order.index(block) + 1} {blocks['block'][block]}"
            )
    return {"uncertainty": factors.table.with_cells(cells)} if cells else {}
