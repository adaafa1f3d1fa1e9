"""A study's tables as a workbook or as CSV files. Text stays text in both."""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from relcore.files import delimited, folders
from relcore.kinds import TABLE_NAMES
from relcore.tables import settings
from relcore.tables.data import Data
from relcore.tables.faults import StudyError
from relcore.tables.parsing import numbers
from relcore.tables.parsing.columns import Parsed
from relcore.tables.schema import Kind
from relcore.tables.table import Table, cell_text

_SHEET_NAME_LENGTH, _FILE_NAME_LENGTH = 31, 100
_FORBIDDEN = re.compile(r"""[\\/:*?"<>|\[\]\n\t]|^[.'~]|[.' ]$|_x(?=[0-9A-Fa-f]{4}_)""")
_EXCEL_KEEPS = re.compile(r"history$", re.IGNORECASE)
_WINDOWS_KEEPS = re.compile(
    r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE
)
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
"""A spreadsheet would read _x000D_ as a line break."""


def save(kind: Kind, tables: Mapping[str, Table], path: Path) -> None:
    """Write a workbook, a zip archive of CSV files, or a folder of them."""
    suffix = path.suffix.lower()
    if suffix in (".csv", ".xls", ".ods"):
        raise StudyError(f"A study cannot be saved as {suffix}. Name an .xlsx file or a folder.")
    if suffix == ".xlsx":
        folders.replace_file(path, study_workbook(kind, tables))
    elif suffix == ".zip":
        folders.replace_file(path, csv_archive(tables))
    else:
        folders.replace_folder(path, csv_files(tables), TABLE_NAMES)


def typed_columns(data: Data, name: str, table: Table) -> list[list[Any]]:
    """A table's filled rows, with floats wherever that cannot change how the study is read."""
    columns: list[list[Any]] = [[t or None for t in c.texts] for c in table.compact().columns]
    if name == "settings":
        given = data.read_settings
        for setting, parsed in given.parsed.items():
            cells, row = columns[given.rows.positions["value"]], given.row[setting]
            if data.kind.setting[setting].numeric:
                cells[row : row + 1] = _typed(cells[row : row + 1], parsed)
    elif name in data.tables:
        rows = data[name]
        for column, position in (rows.positions | rows.matrix_positions).items():
            if column in rows.matrix or rows.spec.by_name[column].numeric:
                parsed = rows.matrix.get(column) or rows.parsed[column]
                columns[position] = _typed(columns[position], parsed)
    return columns


def _typed(texts: list[Any], parsed: Parsed) -> list[Any]:
    """A column with a number like 1,234 stays text if its other cells are what decide that one."""
    plain = [text and numbers.plain_or_text(text) for text in texts]
    as_read = all(p in (None, value) for p, value in zip(plain, parsed.values, strict=True))
    if not as_read and any(numbers.is_unsure(text) for text in set(texts) if text):
        return texts
    return [texts[row] if row in parsed.problems else value for row, value in enumerate(plain)]


def study_workbook(kind: Kind, tables: Mapping[str, Table]) -> bytes:
    """A sheet for each table."""
    tables = _storable(tables, _SHEET_NAME_LENGTH, _EXCEL_KEEPS)
    data, sheets = Data(kind, tables), {}
    for name, table in tables.items():
        sheets[name] = [table.headers, *zip(*typed_columns(data, name, table), strict=True)]
    return workbook(sheets, exact=True)


def workbook(sheets: Mapping[str, Sequence[Sequence[Any]]], exact: bool = False) -> bytes:
    """An xlsx file. It stores 16 digits, so with ``exact`` a longer number is written as text."""
    import openpyxl  # slow to load
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = openpyxl.Workbook(write_only=True), Font(bold=True)

    def cell(value: Any, is_header: bool) -> Any:
        if exact and isinstance(value, float) and float(f"{value:.16g}") != value:
            value = cell_text(value)
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        text = WriteOnlyCell(page, _LOOKS_ESCAPED.sub("_x005F_", value))
        text.data_type = "s"  # or =1+1 would become a formula
        if is_header:
            text.font = bold
        return text

    titles = _distinct(sheets, _SHEET_NAME_LENGTH, _EXCEL_KEEPS)
    for title, rows in zip(titles, sheets.values(), strict=True):
        page = book.create_sheet(title)
        page.freeze_panes = "A2"
        for at, column in enumerate(zip(*rows[:50], strict=False), 1):
            longest = max(len(cell_text(value)) for value in column)
            page.column_dimensions[get_column_letter(at)].width = min(max(longest + 2, 10), 40)
        for at, row in enumerate(rows):
            page.append([cell(value, at == 0) for value in row])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def csv_files(tables: Mapping[str, Table]) -> dict[str, bytes]:
    """UTF-8 with the byte-order mark, without which Excel would assume a code page."""
    return {
        f"{name}.csv": delimited.write([table.headers, *table.compact().rows()]).encode("utf-8-sig")
        for name, table in _storable(tables, _FILE_NAME_LENGTH, _WINDOWS_KEEPS).items()
    }


def csv_archive(tables: Mapping[str, Table]) -> bytes:
    """The CSV files in a zip archive."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in csv_files(tables).items():
            archive.writestr(name, content)
    return stream.getvalue()


def _storable(tables: Mapping[str, Table], longest: int, kept: re.Pattern[str]) -> dict[str, Table]:
    """The tables under names that may be stored. The settings record each name that differs."""
    names = dict(zip(_distinct(tables, longest, kept), tables, strict=True))
    stored = {safe: tables[name] for safe, name in names.items()}
    if changed := {safe: name for safe, name in names.items() if safe != name}:
        stored["settings"] = settings.with_table_names(stored["settings"], changed)
    return stored


def _distinct(names: Iterable[str], longest: int, kept: re.Pattern[str]) -> list[str]:
    """Names that every file system and spreadsheet accepts, none twice."""
    found: list[str] = []
    for name in names:
        allowed = f"_{name}" if kept.match(name) else name
        safe = base = _FORBIDDEN.sub("_", allowed[:longest]) or "_"
        while safe.casefold() in map(str.casefold, found):
            safe = f"{base[: longest - 4]}_{len(found)}" if safe == base else safe[1:] + "_"
        found.append(safe)
    return found
