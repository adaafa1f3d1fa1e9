"""Finds the table in a sheet, among titles, blank rows, totals and notes."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from relcore.study.faults import Fault, StudyError, listing, quote
from relcore.study.files import Sheet
from relcore.study.parsing import headers, numbers, units
from relcore.study.schema import TableSpec, fold
from relcore.study.table import Table

_SEARCHED = 100
_NOTE = re.compile(
    r"[#*]|//|(notes?|sources?|примечани[ея]|источник|приміт(ка|ки)|джерело)\b", re.I
)
_RULE = re.compile(r"[-=_+:| ]*[-=_]{3}[-=_+:| ]*")


def columns_in(row: Sequence[str], spec: TableSpec) -> set[str]:
    """The declared columns that a row would name if it were the header."""
    return {found[0] for cell in row[:200] if (found := headers.identify(cell[:200], spec))}


def header_row(sheet: Sheet, spec: TableSpec | None) -> int | None:
    """The row that names the most columns; or else the first full row, unless it holds numbers."""
    top = [(at, row) for at, row in enumerate(sheet.rows[: 10 * _SEARCHED]) if row][:_SEARCHED]
    if spec and top:
        scores = [(len(columns_in(row, spec)), _filled(row) > 1, -at) for at, row in top]
        named, _, at = max(scores)
        if named:
            return -at
    usual = Counter(_filled(row) for _, row in top).most_common(1)
    full = [
        (at, any(map(numbers.looks_numeric, row)))
        for at, row in top
        if _filled(row) >= usual[0][0] - bool(spec and spec.matrix)
    ]
    if not full or (full[0][1] and not (spec and spec.matrix)):
        return None
    first_numbers = next((index for index, (_, numeric) in enumerate(full) if numeric), 1)
    return full[first_numbers - 1 if usual[0][0] == 1 and first_numbers else 0][0]


def find_table(sheet: Sheet, spec: TableSpec, top: int | None, names: Sequence[str] = ()) -> Table:
    """The table under row ``top``, with ``names`` in place of its headers if they are given.

    Whatever is passed over and could have been data is put in the sheet's notes.
    """
    first = 0 if top is None else top + 1
    head = list(names or (sheet.rows[top] if top is not None else ()))
    body = [(at + 1, row) for at, row in enumerate(sheet.rows[first:], first) if row]
    skipped = [
        (at + 1, row)
        for at, row in enumerate(sheet.rows[: max(first - 1, 0)])
        if row and _filled(row) >= len(head) and all(map(numbers.looks_numeric, row[1:] or row))
    ]
    body = [
        (line, row)
        for line, row in body
        if not (len(row[0] or row[-1]) > 2 and _RULE.fullmatch("".join(row)))
    ]
    if body and _is_units_row(body[0][1], head, spec):
        below = [cell.strip("()[]") for cell in body.pop(0)[1]] + [""] * len(head)
        head = [
            f"{h} ({unit})" if unit.strip("-") else h for h, unit in zip(head, below, strict=False)
        ]
    numeric = {at for at, h in enumerate(head) if _is_numeric(h, spec)}
    end = _end_of_table(body, head, numeric)
    skipped += body[end:]
    body = body[:end]
    if skipped:
        shown = listing(
            (f"line {line} {quote(' '.join(filter(None, row)))}" for line, row in skipped), 3
        )
        sheet.notes.append(f"{spec.name}: not read as data: {shown}.")
    _refuse_overflow(sheet, spec, body, len(head))
    table = Table.from_rows(head, [row for _, row in body], [line for line, _ in body])
    return table.select(
        [at for at, h in enumerate(table.headers) if h or not table.columns[at].blank]
    )


def _filled(row: Sequence[str]) -> int:
    return len(row) - row.count("")


def _is_numeric(header: str, spec: TableSpec) -> bool:
    found = headers.identify(header, spec)
    return spec.by_name[found[0]].numeric if found else bool(spec.matrix and header)


def _is_units_row(row: Sequence[str], head: Sequence[str], spec: TableSpec) -> bool:
    """A row of units only, such as h and 1/h, each under a column of numbers."""
    cells = [(h, c.strip("()[]")) for h, c in zip(head, row, strict=False) if c.strip("()[]-")]
    return not spec.matrix and all(_is_numeric(h, spec) and units.is_unit(c) for h, c in cells)


def _end_of_table(body: list[tuple[int, list[str]]], head: Sequence[str], numeric: set[int]) -> int:
    """Notes are lone texts after a blank row, or marked as notes. A total must say so."""

    def is_text(row: list[str]) -> bool:
        text = next(filter(None, row))
        wordy = len(text.split()) > 1 or len(head) > 2 or _NOTE.match(text)
        return (
            bool(wordy)
            and not text[0].isdigit()
            and (
                _filled(row) == 1
                or (bool(_NOTE.match(text)) and not any(map(numbers.looks_numeric, row)))
            )
        )

    end = start = len(body)
    while start > 1 and is_text(body[start - 1][1]):
        start -= 1
        line, row = body[start]
        text = next(filter(None, row))
        apart = line > body[start - 1][0] + 1 and len(text.split()) > 1
        if apart or (_NOTE.match(text) and len(text.split()) > 1):
            end = start
    if end > 1 and _is_total(body[end - 1][1], [row for _, row in body[: end - 1]], numeric):
        return end - 1
    return end


def _is_total(row: list[str], above: list[list[str]], numeric: set[int]) -> bool:
    labels = [at for at, cell in enumerate(row) if fold(cell[:20]) in headers.TOTALS]
    if not labels or len(above) < 2:
        return False
    if labels[0] in numeric:
        return True
    for at in numeric.intersection(range(len(row))):
        parts = [
            numbers.plain_or_text(other[at]) for other in above if at < len(other) and other[at]
        ]
        total = numbers.plain_or_text(row[at])
        if isinstance(total, float) and math.isclose(
            total, sum(p for p in parts if isinstance(p, float)), rel_tol=1e-3
        ):
            return True
    return False


def _refuse_overflow(
    sheet: Sheet, spec: TableSpec, body: list[tuple[int, list[str]]], width: int
) -> None:
    """In a file of commas, a row longer than the header has most likely been split at 0,25."""
    long = [(line, row) for line, row in body if len(row) > width]
    if long and sheet.separator in (",", " "):
        problem = (
            "has more cells than the header. If a number has a decimal comma, put it in "
            "quotation marks or save the file with semicolons; otherwise add the missing header."
        )
        raise StudyError(*(Fault(f"line {line} {problem}", spec.name) for line, _ in long[:20]))
