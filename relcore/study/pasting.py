"""Pasted text, read like a file: by position, or by name if it comes with a header."""

from collections.abc import Sequence

from relcore.study import editing, limits
from relcore.study.faults import StudyError
from relcore.study.files import Sheet, delimited, layout, too_large
from relcore.study.files.sheets import known_headers
from relcore.study.parsing import headers, numbers
from relcore.study.schema import TableSpec
from relcore.study.study import Study
from relcore.study.table import Table, check_size

_NAME = "The pasted text"


def paste(study: Study, name: str, row: int, column: int, text: str) -> editing.Edited:
    """Write a block from this cell on. The table grows downwards as needed."""
    if len(text) > limits.FILE_BYTES:
        raise too_large(_NAME, f"{limits.FILE_BYTES // 10**6} MB")
    spec, table = editing.spec_of(study._kind, name), study._tables[name]
    sheet = delimited.read(text, _NAME, known_headers)
    top = layout.header_row(sheet, spec) if sum(map(bool, sheet.rows)) > 1 else None
    if top is not None and _is_header(sheet.rows[top], spec, table):
        table, block = _by_name(table, layout.find_table(sheet, spec, top), spec)
    else:
        block = _by_position(table, column, _plain_block(text, sheet))
    cells = [
        (row + down, at, cell) for at, texts in block.items() for down, cell in enumerate(texts)
    ]
    if not cells:
        raise StudyError("There was nothing to paste. Copy some cells first.")
    study, remark = editing.set_cells(study.with_tables(**{name: table}), name, cells)
    height = max(map(len, block.values()))
    below = int((table.used_rows >= row + height).sum()) if height > 1 else 0
    pasted = f"Pasted {height} × {len(block)} cells." + f" {below} older rows remain below." * bool(
        below
    )
    return study, " ".join(filter(None, [pasted, remark, *sheet.notes]))


def _is_header(row: Sequence[str], spec: TableSpec, table: Table) -> bool:
    cells = list(filter(None, row))
    named = [cell for cell in cells if headers.identify(cell[:200], spec) or cell in table.headers]
    if spec.matrix:
        return len(named) == len(cells) > 1 or (
            len(row) > 1 and bool(headers.identify(row[0], spec))
        )
    return (
        (len(named) > 1 or 2 * len(named) >= len(cells) > 0)
        and not any(map(numbers.looks_numeric, cells))
        and not (len(named) == 1 and not spec.free_columns and len(cells) > 1)
    )


def _plain_block(text: str, sheet: Sheet) -> list[list[str]]:
    """Without a header, a comma is decimal and never parts cells."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    separator = (
        "\t" if "\t" in text else sheet.separator if sheet.separator in (";", "  ") else "\t"
    )
    rows = delimited.split(text, separator, _NAME, known_headers)
    width = max(1, *map(len, rows), text.partition("\n")[0].count("\t") + 1)
    check_size(len(rows), width)
    return [row + [""] * (width - len(row)) for row in rows]


def _by_position(table: Table, column: int, rows: list[list[str]]) -> dict[int, Sequence[str]]:
    block = dict(enumerate(zip(*rows, strict=True), column))
    if any(any(texts) for at, texts in block.items() if at >= len(table.headers)):
        raise StudyError(
            f"The pasted block has {len(block)} columns, and only {len(table.headers) - column} "
            "are left from here. Paste further left, or include the header row."
        )
    return {at: texts for at, texts in block.items() if at < len(table.headers)}


def _by_name(
    table: Table, pasted: Table, spec: TableSpec
) -> tuple[Table, dict[int, Sequence[str]]]:
    """A unit in a pasted header goes into the cells, unless it can go into an empty column's."""
    own, block = headers.match(table, spec).declared, dict[int, Sequence[str]]()
    meanings = {
        at: (name, unit) for name, (at, unit) in headers.match(pasted, spec).declared.items()
    }
    for at, (header, cells) in enumerate(zip(pasted.headers, pasted.columns, strict=True)):
        name, unit = meanings.get(at, ("", ""))
        if name not in own:
            table = table.with_columns([header] * (header not in table.headers))
            block[table.headers.index(header)] = cells.texts
        elif not unit or unit == own[name][1] or not spec.by_name[name].numeric:
            block[own[name][0]] = cells.texts
        elif table.columns[own[name][0]].blank:
            table, block[own[name][0]] = table.with_header(own[name][0], header), cells.texts
        else:
            dated = spec.by_name[name].type == "moment"
            block[own[name][0]] = [
                f"{t} {unit}" if dated and t else numbers.with_unit(t, unit) for t in cells.texts
            ]
    return table, block
