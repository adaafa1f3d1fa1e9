"""The binary format of Excel 97–2003."""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from relcore.files import Sheet
from relcore.files.workbooks import cells
from relcore.tables.table import cell_text

_FORMULA, _SHEET = 0x0006, 0x0085
_EMPTY_TEXT = b"\x17\x00"
"""How a formula's tokens begin the text ""."""
_SHARED = b"\x01"


@dataclass(frozen=True)
class _Formula:
    sheet: int
    row: int
    column: int
    is_empty: bool
    may_be_empty: bool


def read_xls(content: bytes, name: str) -> list[Sheet]:
    """Every worksheet, hidden ones included."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            code = code or ("d/m/y" if cell.ctype == xlrd.XL_CELL_DATE else "")
            return cells.number_format(code).text(cell.value, bool(book.datemode))
        return cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    notes, budget, sheets = _check_formulas(book, name), cells.Budget(name), []
    for page in map(book.sheet_by_index, range(book.nsheets)):
        rows = ([text(cell) for cell in row] for row in page.get_rows())
        sheets.append(budget.sheet(page.name, rows, map(cells.Merged._make, page.merged_cells)))
        sheets[-1].notes += notes
    return sheets


def _check_formulas(book: Any, name: str) -> list[str]:
    """Libraries that cannot calculate store empty text as the value of every formula."""
    formulas = list(_formulas(book))
    if not formulas or not all(formula.is_empty for formula in formulas):
        return []
    for formula in formulas:
        if not formula.may_be_empty:
            title = book.sheet_names()[formula.sheet]
            raise cells.uncalculated(name, title, formula.row, formula.column)
    return [f"Every formula in {name} is blank, as if none was calculated. {cells.RECALCULATE}"]


def _formulas(book: Any) -> Iterator[_Formula]:
    """xlrd gives only a formula's value, so the records are walked here."""
    starts: list[int] = []
    at, end = book.base, book.base + book.stream_len
    while at + 4 <= end:
        code, size = struct.unpack_from("<HH", book.mem, at)
        record = bytes(book.mem[at + 4 : at + 4 + size])
        if code == _SHEET and record[5] == 0:
            starts.append(book.base + struct.unpack_from("<I", record)[0])
        elif code == _FORMULA and size > 22:
            row, column = struct.unpack_from("<HH", record)
            sheet, tokens = sum(start <= at for start in starts) - 1, record[22:]
            is_empty = record[6] == 3 and record[12:14] == b"\xff\xff"
            may_be_empty = _EMPTY_TEXT in tokens or tokens.startswith(_SHARED)
            yield _Formula(sheet, row, column, is_empty, may_be_empty)
        at += 4 + size
