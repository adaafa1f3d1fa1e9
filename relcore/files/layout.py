"""Finds the table in a sheet, among titles, rows of units, totals and notes."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from relcore.files import Sheet
from relcore.tables.faults import Fault, StudyError, listing, quote
from relcore.tables.parsing import headers, moments, numbers, units
from relcore.tables.schema import TableSpec
from relcore.tables.table import Table

_SEARCHED = 100
_RULE = re.compile(r"[-=_+:| ]*")
_NOTE = re.compile(
    r"[#*]|//|(notes?|sources?|источник|джерело) ?:|(примечани[ея]|примітк[аи])\b"
    r"|(prepared|checked|approved) by|(составил|проверил|утвердил|исполнитель|склав|перевірив)",
    re.IGNORECASE,
)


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

    def __str__(self) -> str:
        return f"line {self.number} {quote(' '.join(self.filled))}"


def _lines(sheet: Sheet, start: int, stop: int | None = None) -> list[_Line]:
    rows = enumerate(sheet.rows[start:stop], start + 1)
    return [_Line(number, cells) for number, cells in rows if cells]


def columns_in(row: Sequence[str], spec: TableSpec) -> set[str]:
    """The declared columns that a row would name if it were the header."""
    return {found[0] for cell in row[:200] if (found := headers.identify(cell[:200], spec))}


def header_cells(sheet: Sheet, at: int) -> list[str]:
    """A row as a header. In a header of two rows, the upper one fills the lower one's blanks."""
    row, above = sheet.rows[at], _lines(sheet, max(at - 1, 0), at)
    if not above or len(above[0].filled) < 2 or above[0].has_numbers:
        return list(row)
    return [own or upper for own, upper in zip_longest(row, above[0].cells, fillvalue="")]


def header_row(sheet: Sheet, spec: TableSpec | None) -> int | None:
    """The row that names the most columns; or else the first full row, unless it holds numbers."""
    if not (lines := _lines(sheet, 0, 10 * _SEARCHED)[:_SEARCHED]):
        return None
    if spec:
        named = [columns_in(header_cells(sheet, line.number - 1), spec) for line in lines]
        best = max(range(len(lines)), key=lambda at: (len(named[at]), len(lines[at].filled) > 1))
        if named[best]:
            return lines[best].number - 1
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

    Whatever is passed over and could have mattered is put in the sheet's notes.
    """
    head = list(names or (() if top is None else header_cells(sheet, top)))
    above, body = _lines(sheet, 0, top or 0), _lines(sheet, 0 if top is None else top + 1)
    skipped = [line for line in above if line.has_numbers and len(line.filled) >= len(head)]
    end = _start_of_notes(body, needs_gap=sheet.saved)
    body, skipped = body[:end], skipped + body[end:]
    totals = _totals(body)
    if sheet.saved:
        _note(sheet, spec, "read as data, although it looks like a total", totals)
    else:
        head, body = _finish_header(
            head, above, [line for line in body if not _is_rule(line)], spec
        )
        totals += body[:1] * _numbers_the_columns(body, head)
        dropped = {line.number for line in totals}
        body, skipped = [line for line in body if line.number not in dropped], skipped + totals
    _note(sheet, spec, "not read as data", sorted(skipped))
    if not any((found := headers.identify(header, spec)) and found[1] for header in head):
        titles = [line for line in above if any(map(_names_a_unit, line.cells))]
        _note(sheet, spec, "a unit counts only in a header or a cell, and so not in", titles)
    _refuse_overflow(sheet, spec, [line for line in body if len(line.cells) > len(head)])
    table = Table.from_rows(head, [line.cells for line in body], [line.number for line in body])
    used = [at for at, header in enumerate(table.headers) if header or not table.columns[at].blank]
    return table.select(used)


def _note(sheet: Sheet, spec: TableSpec, what: str, lines: Sequence[_Line]) -> None:
    if lines:
        sheet.notes.append(f"{spec.name}: {what}: {listing(map(str, lines), 3)}.")


def _is_rule(line: _Line) -> bool:
    return len(text := "".join(line.cells)) > 2 and bool(_RULE.fullmatch(text))


def _names_a_unit(cell: str) -> bool:
    return units.is_unit(units.split_header(cell)[1] or cell[:40])


def _finish_header(
    head: list[str], above: list[_Line], body: list[_Line], spec: TableSpec
) -> tuple[list[str], list[_Line]]:
    """Take in a row of units below or above the header, or the lower half of merged headers."""
    if body and (finished := _with_units(head, body[0], spec)) is not None:
        return finished, body[1:]
    return (above and _with_units(head, above[-1], spec)) or head, body


def _with_units(head: list[str], line: _Line, spec: TableSpec) -> list[str] | None:
    cells = (cell.strip("()[]-") for cell in line.cells)
    pairs = [(h, "" if cell == h else cell) for h, cell in zip_longest(head, cells, fillvalue="")]
    if not any(cell for _, cell in pairs):
        return head
    given = {
        at: cell
        for at, (header, cell) in enumerate(pairs)
        if cell and (found := headers.identify(header, spec)) and spec.by_name[found[0]].numeric
    }
    known = all(units.is_unit(cell) or units.is_counter(cell) for cell in given.values())
    if line.has_numbers or not known or not any(map(units.is_unit, given.values())):
        return None
    return [f"{header} ({given[at]})" if at in given else header for at, header in enumerate(head)]


def _numbers_the_columns(body: Sequence[_Line], head: Sequence[str]) -> bool:
    """Whether the first row is the 1, 2, 3 that standards put under a header."""
    if len(body) < 2 or len(head) < 2:
        return False
    following = numbers.plain_or_text(body[1].filled[0])
    counts_on = isinstance(following, float) and following > 1
    numbered = [str(at) for at, _ in enumerate(filter(None, head), 1)]
    return body[0].filled == numbered and not counts_on


def _start_of_notes(body: Sequence[_Line], needs_gap: bool) -> int:
    """Notes close the sheet, and follow a blank row or say that they are notes."""
    start = len(body)
    for at in range(len(body) - 1, 0, -1):
        line, text = body[at], body[at].filled[0]
        marked = bool(_NOTE.match(text)) and not line.has_numbers
        lone = len(line.filled) == 1
        words = lone and not line.has_numbers
        signed_on = lone and moments.is_moment(text) and not moments.is_moment(body[0].filled[0])
        if not (marked or words or signed_on):
            break
        apart = line.number > body[at - 1].number + 1
        wordy = " " in text or not lone
        if (apart and (wordy or marked or signed_on)) or (marked and wordy and not needs_gap):
            start = at
    return start


def _totals(body: Sequence[_Line]) -> list[_Line]:
    """Rows that begin with a word such as Total or Average, and go on with numbers."""
    labelled = [line for line in body[1:] if headers.is_total(line.filled[0])]
    return [
        line
        for line in labelled
        if line.has_numbers and not any(map(moments.is_moment, line.cells))
    ]


def _refuse_overflow(sheet: Sheet, spec: TableSpec, too_long: Sequence[_Line]) -> None:
    """In a file of commas, a row longer than the header has most likely been split at 0,25."""
    if too_long and sheet.separator in (",", " "):
        problem = (
            "has more cells than the header. If a number has a decimal comma, put it in "
            "quotation marks or save the file with semicolons; otherwise add the missing header."
        )
        faults = (Fault(f"line {line.number} {problem}", spec.name) for line in too_long[:20])
        raise StudyError(*faults)
