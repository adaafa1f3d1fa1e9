"""The sentence that says how a file was read. It is made from the study as it stands."""

from collections.abc import Mapping

import numpy as np

from relcore.tables.data import Data
from relcore.tables.faults import shorten
from relcore.tables.parsing import moments, numbers, units
from relcore.tables.rows import Rows
from relcore.tables.schema import Column, fold, spellings

Sources = Mapping[str, Mapping[str, str]]
"""For each table that was read, what its renamed headers were in the file."""

UNIT_WORDS = {
    "ms": "milliseconds",
    "s": "seconds",
    "min": "minutes",
    "h": "hours",
    "d": "days",
    "week": "weeks",
    "month": "months",
    "year": "years",
}
_UNIT_NAMES = spellings((unit, aliases) for unit, (_, aliases) in units.TIME_UNITS.items())
_ROW_WORDS = {"field": "type", "summaries": "system", "experts": "expert", "blocks": "block"}


def sentence(data: Data, sources: Sources, counted: int | None = None) -> str:
    """``counted`` is the number of failures that the result rests on, if it has one."""
    clauses = []
    for name, renamed in sources.items():
        if name in data.tables and len(rows := data[name]):
            clauses.append(_rows(rows, counted))
            filled = [column for column in rows.spec.columns if rows.has(column.name)]
            clauses += [_source(data, rows, column, renamed) for column in filled]
    return "; ".join(clauses) + "." if clauses else ""


def source(header: str, position: int) -> str:
    """A column of a file, as the sentence names it."""
    return f"‘{shorten(header)}’" if header else f"column {position + 1}"


def _many(count: float, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,.0f} {noun}s"


def _rows(rows: Rows, counted: int | None) -> str:
    name = rows.spec.name
    if name == "lifetimes":
        return _units(rows)
    if name == "events":
        return _events(rows, counted)
    if name == "counts":
        intervals = _many(len(rows), "interval")
        return intervals if counted is None else f"{_many(counted, 'failure')} in {intervals}"
    if name == "estimates":
        return f"{_many(len(rows), 'component')} rated by {_many(len(rows.matrix), 'expert')}"
    if name in _ROW_WORDS:
        return _many(len(rows), _ROW_WORDS[name])
    return f"{_many(len(rows), 'row')} of {rows.spec.caption.lower()}"


def _units(rows: Rows) -> str:
    still_running = (rows["status"] == 0) | (rows["running"] == 1)
    total, running = np.nansum(rows["count"]), np.nansum(rows["count"][still_running])
    if not running:
        return f"{_many(total, 'unit')}, all failed"
    return f"{_many(total, 'unit')}, {total - running:,.0f} failed and {running:,.0f} still running"


def _events(rows: Rows, counted: int | None) -> str:
    lengths = [rows.given(name) for name in ("end", "duration") if rows.has(name)]
    text = _many(len(rows), "outage" if lengths else "failure")
    if lengths and (unfinished := int((~np.any(lengths, axis=0)).sum())):
        text += f", {unfinished:,} still open"
    if counted is not None and counted != len(rows):
        text += f", which give {_many(counted, 'failure')} within the observation"
    return text


def _source(data: Data, rows: Rows, column: Column, renamed: Mapping[str, str]) -> str:
    position, unit = rows.headers.declared[column.name]
    header = rows.table.headers[position]
    text = f"{_in_a_sentence(column.caption)} from {renamed.get(header, source(header, position))}"
    if column.unit not in ("time", "rate"):
        return text
    cells = [cell for cell in rows.table.columns[position].texts[:200] if cell]
    if rows.parsed[column.name].zoned or all(map(_has_its_own_unit, cells)):
        return text
    if column.unit == "time":
        name = _UNIT_NAMES.get(fold(unit or data.unit("time")), "")
        return f"{text}, in {unit if any(map(str.isdigit, unit)) else UNIT_WORDS.get(name, unit)}"
    return f"{text}, in {unit or data.unit('rate')}"


def _in_a_sentence(caption: str) -> str:
    return caption if caption[1:2].isupper() else caption[:1].lower() + caption[1:]


def _has_its_own_unit(cell: str) -> bool:
    return ":" in cell or moments.is_moment(cell) or numbers.with_unit(cell, "h") == cell
