"""The sheets of xlsx, xls and ods workbooks. Formulas are read by their stored values."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any
from xml.etree import ElementTree

from relcore.files import Sheet, too_large
from relcore.files.delimited import trimmed
from relcore.tables import limits
from relcore.tables.faults import StudyError, listing, quote
from relcore.tables.parsing import units
from relcore.tables.parsing.numbers import plain_or_text
from relcore.tables.table import cell_text

Merged = tuple[int, int, int, int]
"""The first row, the row after the last, and the same for columns; counted from 0."""

_UNCALCULATED = re.compile(
    rb"<c r=\"(\w+)\"(?![^>]* t=\"str\")[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>"
)
_PLACEHOLDER = re.compile(rb'<c r="(\w+)"[^>]*><f[^>]*>[^<]*</f><v>0</v>')
"""What libraries that cannot calculate write for a formula."""
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def open_archive(content: bytes, name: str) -> zipfile.ZipFile:
    """A zip archive that is safe to unpack: no member can grow past the size that it declares."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise too_large(name, f"{limits.UNPACKED_BYTES // 10**6} MB unpacked")
    if any(
        m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        for m in archive.infolist()
    ):
        raise zipfile.BadZipFile("unusual compression")
    return archive


def _xml(archive: zipfile.ZipFile, member: str) -> bytes:
    with archive.open(member) as file:
        content = file.read(archive.getinfo(member).file_size)
    if b"<!DOCTYPE" in content or b"\0" in content:
        raise zipfile.BadZipFile("not the XML that spreadsheets write")
    return content


def _shown(value: Any, number_format: str | None) -> Any:
    """A number with the unit that its format shows. Without its sign, a percentage under a header
    such as "os, %" would be scaled twice.
    """
    if type(value) not in (int, float) or number_format in (None, "General"):
        return value
    first = str(number_format).partition(";")[0]
    if "%" in _LITERAL.sub("", first):
        return f"{Decimal(repr(value)).scaleb(2).normalize():f}%"
    unit = "".join(map("".join, _LITERAL.findall(first))).strip()
    return f"{cell_text(value)} {unit}" if units.is_unit(unit) else value


def _clock(seconds: float) -> str:
    """A time of day or a duration, as xlsx gives it."""
    minutes, rest = divmod(round(seconds, 3), 60)
    return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:06.3f}".removesuffix(".000")


def read_xlsx(archive: zipfile.ZipFile, content: bytes, name: str) -> list[Sheet]:
    """Sizes are judged from the raw XML, before the slow parsing starts."""
    import openpyxl  # slow to load
    from openpyxl.utils import range_boundaries

    parts = {m: _xml(archive, m) for m in archive.namelist() if m.endswith((".xml", ".rels"))}
    if sum(xml.count(b"</c>") + xml.count(b":c>") for xml in parts.values()) > 2 * limits.CELLS:
        raise too_large(name)
    if sum(xml.count(b"<") for xml in parts.values()) > 12 * limits.CELLS:
        raise too_large(name)
    sheets, budget = [], _Budget(name)
    placeholders = b'fullCalcOnLoad="1"' in parts.get("xl/workbook.xml", b"")
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for page in book.worksheets:
            xml = parts[page._worksheet_path]  # noqa: SLF001
            if found := _UNCALCULATED.search(xml) or (placeholders and _PLACEHOLDER.search(xml)):
                raise StudyError(
                    f"{name}, sheet {page.title}, cell {found[1].decode()}: the formula has no "
                    "stored value. Open the file in a spreadsheet program and save it again."
                )
            page.reset_dimensions()
            ranges = (
                range_boundaries(r.decode()) for r in re.findall(rb'mergeCell ref="([\w:]+)"', xml)
            )
            merged = [(top - 1, bottom, left - 1, right) for left, top, right, bottom in ranges]
            rows = ([_shown(c.value, c.number_format) for c in row] for row in page.iter_rows())
            sheets.append(budget.sheet(page.title, rows, merged))
    return sheets


def read_xls(content: bytes, name: str) -> list[Sheet]:
    """The binary format of Excel 97–2003."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment if cell.value >= 366 else _clock(cell.value * 86400)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return _shown(
                cell.value, book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            )
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    budget = _Budget(name)
    return [
        budget.sheet(
            page.name, ([value(c) for c in row] for row in page.get_rows()), page.merged_cells
        )
        for page in map(book.sheet_by_index, range(book.nsheets))
    ]


def read_ods(archive: zipfile.ZipFile, name: str) -> list[Sheet]:
    """OpenDocument. The million blank rows that close a sheet are never written out."""
    xml, budget, sheets = _xml(archive, "content.xml"), _Budget(name), []
    if xml.count(b"<") > 4 * limits.CELLS:
        raise too_large(name)
    for table in ElementTree.fromstring(xml).iter(f"{_TABLE}table"):
        merged: list[Merged] = []
        sheets.append(
            budget.sheet(table.get(f"{_TABLE}name", ""), _ods_rows(table, merged, name), merged)
        )
    return sheets


def _ods_rows(table: ElementTree.Element, merged: list[Merged], name: str) -> Iterator[list[Any]]:
    def times(element: ElementTree.Element, what: str) -> int:
        return int(element.get(f"{_TABLE}number-{what}", 1))

    top = written = 0
    for row in table.iter(f"{_TABLE}table-row"):
        cells, left = list[Any](), 0
        for cell in row:
            repeats = times(cell, "columns-repeated")
            if (value := _ods_value(cell)) != "":
                if left + repeats > limits.COLUMNS:
                    raise too_large(name, f"{limits.COLUMNS:,} columns")
                cells += [""] * (left - len(cells)) + [value] * repeats
                spans = times(cell, "rows-spanned"), times(cell, "columns-spanned")
                if spans != (1, 1):
                    merged.append((top, top + spans[0], left, left + spans[1]))
            left += repeats
        repeats = times(row, "rows-repeated")
        if cells:
            if top - written + repeats * len(cells) > limits.CELLS:
                raise too_large(name)
            yield from [[]] * (top - written) + [cells] * repeats
            written = top + repeats
        top += repeats


def _ods_value(cell: ElementTree.Element) -> Any:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "percentage", "currency") and "error" not in cell.attrib.values():
        shown = re.search(r"[^\d\s.,]\D*$", "".join(cell.itertext()))
        number_format = "%" if kind == "percentage" else f'"{shown[0]}"' if shown else None
        return _shown(float(cell.get(f"{_OFFICE}value", "")), number_format)
    if kind == "date":
        return cell.get(f"{_OFFICE}date-value", "").replace("T", " ")
    if clock := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", cell.get(f"{_OFFICE}time-value", "")):
        return _clock(3600 * int(clock[1]) + 60 * int(clock[2]) + float(clock[3]))
    for gap in cell.iter(f"{_TEXT}s"):
        gap.text = " " * min(int(gap.get(f"{_TEXT}c", 1)), 100)
    text = "\n".join("".join(paragraph.itertext()) for paragraph in cell.findall(f"{_TEXT}p"))
    uncalculated = kind is None and cell.get(f"{_TABLE}formula") and not cell.findall(f"{_TEXT}p")
    return "#N/A" if uncalculated else text


class _Budget:
    """Counts cells as they are read, so that a few bytes cannot stand for millions."""

    def __init__(self, file: str) -> None:
        self._file, self._left, self._sheets = file, 2 * limits.CELLS, 0

    def sheet(self, name: str, values: Iterable[Any], merged: Iterable[Merged]) -> Sheet:
        """A merged cell counts for each of its rows, and a merged number for each column too."""
        self._sheets += 1
        if self._sheets > limits.TABLES:
            raise too_large(self._file, f"{limits.TABLES} sheets")
        rows, repeated = [], []
        for row in values:
            self._spend(max(len(row), 2))
            rows.append(trimmed(["" if value is None else cell_text(value) for value in row]))
        for top, bottom, left, right in merged:
            text = rows[top][left] if top < len(rows) and left < len(rows[top]) else ""
            right = right if isinstance(plain_or_text(text), float) else left + 1
            repeated += [quote(text)] * bool(text and bottom - top > 1)
            for row in rows[top:bottom] if text else ():
                self._spend(right)
                row += [""] * (right - len(row))
                row[left:right] = [text] * (right - left)
        note = f"{name}: a merged cell counts for each of its rows: {listing(repeated, 4)}."
        return Sheet(cell_text(name), rows, notes=[note] * bool(repeated))

    def _spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise too_large(self._file)
