"""Finds the table in a sheet, among titles, blank rows, totals and notes."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from relcore.study.faults import Fault, StudyError, listing, quote
from relcore.study.files import Sheet
from relcore.study.parsing import headers, numbers, units
from relcore.study.schema import TableSpec, fold
from relcore.study.table import Table

_SEARCHED = 100
_NOTE_WORDS = "notes?|sources?|примечани[ея]|источник|примітк[аи]|джерело"
_NOTE = re.compile(rf"[#*]|//|({_NOTE_WORDS})\b", re.IGNORECASE)
_RULE = re.compile(r"[-=_+:| ]*")


class _Line(NamedTuple):
    """A row that is not blank, with its number in the file."""

    number: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def has_numbers(self) -> bool:
        return any(map(numbers.looks_numeric, self.cells))


def _lines(sheet: Sheet, start: int, stop: int | None = None) -> list[_Line]:
    rows = enumerate(sheet.rows[start:stop], start + 1)
    return [_Line(number, cells) for number, cells in rows if cells]


def columns_in(row: Sequence[str], spec: TableSpec) -> set[str]:
    """The declared columns that a row would name if it were the header."""
    return {found[0] for cell in row[:200] if (found := headers.identify(cell[:200], spec))}


def header_row(sheet: Sheet, spec: TableSpec | None) -> int | None:
    """The row that names the most columns; or else the first full row, unless it holds numbers."""
    if not (lines := _lines(sheet, 0, 10 * _SEARCHED)[:_SEARCHED]):
        return None
    if spec:
        best = max(
            lines, key=lambda line: (len(columns_in(line.cells, spec)), len(line.filled) > 1)
        )
        if columns_in(best.cells, spec):
            return best.number - 1
    width = Counter(len(line.filled) for line in lines).most_common(1)[0][0]
    if spec and spec.matrix:  # its corner may be blank, and its names may be numbers
        return next(line for line in lines if len(line.filled) >= width - 1).number - 1
    full = [line for line in lines if len(line.filled) >= width]
    if full[0].has_numbers:
        return None
    if width == 1:  # titles are as full as the header, which is the last text before a number
        first_number = next((at for at, line in enumerate(full) if line.has_numbers), 1)
        return full[first_number - 1].number - 1
    return full[0].number - 1


def find_table(sheet: Sheet, spec: TableSpec, top: int | None, names: Sequence[str] = ()) -> Table:
    """The table under row ``top``, with ``names`` in place of its headers if they are given.

    Whatever is passed over and could have been data is put in the sheet's notes.
    """
    head = list(names or (() if top is None else sheet.rows[top]))
    above = _lines(sheet, 0, top or 0)
    body = [line for line in _lines(sheet, 0 if top is None else top + 1) if not _is_rule(line)]
    if body and (in_units := _units_row(body[0], head, spec)) is not None:
        head, body = in_units, body[1:]
    end = _start_of_notes(body)
    if end and _is_total(body[end - 1], body[: end - 1], head, spec):
        end -= 1
    skipped = [line for line in above if line.has_numbers and _could_be_data(line, head)]
    if skipped := skipped + body[end:]:
        shown = (f"line {line.number} {quote(' '.join(line.filled))}" for line in skipped)
        sheet.notes.append(f"{spec.name}: not read as data: {listing(shown, 3)}.")
    body = body[:end]
    _refuse_overflow(sheet, spec, [line for line in body if len(line.cells) > len(head)])
    table = Table.from_rows(head, [line.cells for line in body], [line.number for line in body])
    used = [at for at, header in enumerate(table.headers) if header or not table.columns[at].blank]
    return table.select(used)


def _is_rule(line: _Line) -> bool:
    return len(text := "".join(line.cells)) > 2 and bool(_RULE.fullmatch(text))


def _could_be_data(line: _Line, head: Sequence[str]) -> bool:
    values = line.cells[1:] or line.cells
    return len(line.filled) >= len(head) and all(map(numbers.looks_numeric, values))


def _holds_numbers(header: str, spec: TableSpec) -> bool:
    found = headers.identify(header, spec)
    return spec.by_name[found[0]].numeric if found else bool(spec.matrix and header)


def _units_row(line: _Line, head: Sequence[str], spec: TableSpec) -> list[str] | None:
    """The headers with their units, if the line holds nothing but units such as h and 1/h."""
    pairs = list(zip_longest(head, (cell.strip("()[]-") for cell in line.cells), fillvalue=""))
    given = [(header, unit) for header, unit in pairs if unit]
    if spec.matrix or not all(_holds_numbers(h, spec) and units.is_unit(u) for h, u in given):
        return None
    return [f"{header} ({unit})" if unit else header for header, unit in pairs]


def _start_of_notes(body: Sequence[_Line]) -> int:
    """Notes close the sheet, hold no numbers, and follow a blank row or say that they are notes."""
    start = len(body)
    for at in range(len(body) - 1, 0, -1):
        line, text = body[at], body[at].filled[0]
        marked = bool(_NOTE.match(text))
        if line.has_numbers or (len(line.filled) > 1 and not marked):
            break
        apart = line.number > body[at - 1].number + 1
        if " " in text and (apart or marked):
            start = at
    return start


def _is_total(line: _Line, above: Sequence[_Line], head: Sequence[str], spec: TableSpec) -> bool:
    """A total says so, and either holds a column's sum or has its label in place of a number."""
    labels = [at for at, cell in enumerate(line.cells) if fold(cell[:20]) in headers.TOTALS]
    if not labels or len(above) < 2:
        return False
    for at, (header, cell) in enumerate(zip(head, line.cells, strict=False)):
        if _holds_numbers(header, spec):
            parts = [numbers.plain_or_text("".join(row.cells[at : at + 1])) for row in above]
            total = sum(p for p in parts if isinstance(p, float))
            stated = numbers.plain_or_text(cell)
            if at in labels or (
                isinstance(stated, float) and math.isclose(stated, total, rel_tol=1e-3)
            ):
                return True
    return False


def _refuse_overflow(sheet: Sheet, spec: TableSpec, too_long: Sequence[_Line]) -> None:
    """In a file of commas, a row longer than the header has most likely been split at 0,25."""
    if too_long and sheet.separator in (",", " "):
        problem = (
            "has more cells than the header. If a number has a decimal comma, put it in "
            "quotation marks or save the file with semicolons; otherwise add the missing header."
        )
        faults = (Fault(f"line {line.number} {problem}", spec.name) for line in too_long[:20])
        raise StudyError(*faults)
