"""What must be sent for the browser's copy of the tables to match the study's."""

from collections.abc import Mapping
from typing import Any

from relcore.tables.table import Table


def patches(old: Mapping[str, Table], new: Mapping[str, Table]) -> dict[str, Any]:
    """For each table that changed: its changed cells, a splice of rows, all of it, or None."""
    found: dict[str, Any] = dict.fromkeys(old.keys() - new.keys())
    for name, table in new.items():
        if table is not old.get(name):
            found[name] = _patch(old.get(name), table)
    return found


def _patch(old: Table | None, new: Table) -> dict[str, Any]:
    if old is None or len(old) != len(new):
        if old is not None and old.headers == new.headers:
            return _splice(old, new)
        return {"headers": new.headers, "columns": [cells.texts for cells in new.columns]}
    if len(old.headers) != len(new.headers):
        kept = {id(cells): at for at, cells in enumerate(old.columns)}
        return {"headers": new.headers, "columns": [kept.get(id(c), c.texts) for c in new.columns]}
    cells = [
        (row, column, text)
        for column, (was, now) in enumerate(zip(old.columns, new.columns, strict=True))
        if was is not now
        for row, (before, text) in enumerate(zip(was.texts, now.texts, strict=True))
        if before != text
    ]
    return {"cells": cells} | ({} if old.headers == new.headers else {"headers": new.headers})


def _splice(old: Table, new: Table) -> dict[str, Any]:
    was, now = list(old.rows()), list(new.rows())
    shorter, start, tail = min(len(was), len(now)), 0, 0
    while start < shorter and was[start] == now[start]:
        start += 1
    while tail < shorter - start and was[-1 - tail] == now[-1 - tail]:
        tail += 1
    return {
        "start": start,
        "removed": len(was) - start - tail,
        "rows": now[start : len(now) - tail],
    }
