"""Puts a study together from its sheets."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from relcore.files import Sheet, layout, recognition
from relcore.files.choices import Choices, chosen_sheet, chosen_table
from relcore.kinds import KIND_IS_MISSING, KINDS, kind_named
from relcore.tables import settings
from relcore.tables.common import SETTINGS_TABLE
from relcore.tables.faults import StudyError, quote
from relcore.tables.parsing import headers, numbers, units
from relcore.tables.schema import Kind, TableSpec, fold
from relcore.tables.table import Table


@dataclass(frozen=True)
class Contents:
    """What a study is made of, and what was noticed in reading it."""

    settings: Table
    tables: dict[str, Table]
    notes: list[str]


def assemble(sheets: Sequence[Sheet], choices: Choices) -> Contents:
    """The study that these sheets make."""
    sheets = [replace(sheet, notes=list(sheet.notes)) for sheet in sheets]
    front = [sheet for sheet in sheets if recognition.is_settings(sheet)][:1]
    rest = [sheet for sheet in sheets if not front or sheet is not front[0]]
    given = _settings(front[0]) if front else settings.EMPTY
    declared, saved = settings.identity(given).kind, "format" in settings.written(given)
    for sheet in sheets:
        sheet.saved = saved
    kinds = [kind_named(named)] if (named := declared or choices.kind) else list(KINDS.values())
    if choices.sheet or choices.table or choices.columns:
        rest = [chosen_sheet(rest, choices.sheet)]
        name, table = chosen_table(rest[0], kinds, choices)
        kind, tables = recognition.smallest([k for k in kinds if name in k.table]), {name: table}
    else:
        kind, tables = _as_found(rest, kinds, trust_names=bool(declared))
    notes = [note for sheet in front + rest for note in sheet.notes]
    if "blocks" in tables and not front:
        tables["blocks"] = _rooted(tables["blocks"], kind.table["blocks"], notes)
    if not declared:
        given = settings.changed(given, kind, {"kind": kind.name})
    stated = {
        settings.identify(name, kind)[0] for name, text in settings.written(given).items() if text
    }
    if "decimal" not in stated and any(map(_marks_in_doubt, front + rest)):
        given = settings.changed(given, kind, {"decimal": "ask"})
    return Contents(given, tables, notes)


def _settings(sheet: Sheet) -> Table:
    """Names, values and perhaps units need no header."""
    for at, row in enumerate(sheet.rows[:100]):
        if len(row) > 1 and "value" in layout.columns_in(row, SETTINGS_TABLE):
            return layout.find_table(sheet, SETTINGS_TABLE, at)
    third = [row[2] for row in sheet.rows if len(row) > 2]
    names = [*settings.EMPTY.headers, *["unit"] * any(map(units.is_unit, third))]
    return layout.find_table(sheet, SETTINGS_TABLE, None, names)


def _as_found(
    sheets: Sequence[Sheet], kinds: Sequence[Kind], trust_names: bool
) -> tuple[Kind, dict[str, Table]]:
    claims = defaultdict(list)
    for sheet in sheets:
        if spec := recognition.recognise(sheet, kinds, trust_names):
            claims[spec.name].append(sheet)
    if not claims and not trust_names:
        if not sheets:
            raise StudyError(KIND_IS_MISSING)
        raise (
            recognition.which_sheet(sheets) if sheets[1:] else recognition.which_columns(sheets[0])
        )
    if not (fitting := [kind for kind in kinds if claims.keys() <= kind.table.keys()]):
        raise recognition.which_sheet([sheet for rivals in claims.values() for sheet in rivals])
    kind, tables, unused = recognition.smallest(fitting), {}, {id(s): s for s in sheets}
    for name, rivals in claims.items():
        called = [sheet for sheet in rivals if recognition.is_called(sheet, kind, name)]
        sheet, *others = called or rivals
        if others:
            raise recognition.which_sheet([sheet, *others])
        spec = kind.table[name]
        tables[name] = layout.find_table(sheet, spec, layout.header_row(sheet, spec))
        del unused[id(sheet)]
        if not called and len(sheets) > 1:
            sheet.notes.append(f"The sheet {quote(sheet.name)} is read as {name}.")
    for sheet in unused.values():
        head, *rows = filter(None, sheet.rows)
        mistakable = fold(sheet.name) in kind.table_names and not sheet.name.startswith("#")
        name = "# " * mistakable + sheet.name
        while name in tables or name == "settings":
            name += "_"
        tables[name] = Table.from_rows(head, rows)
    return kind, tables


def _rooted(blocks: Table, spec: TableSpec, notes: list[str]) -> Table:
    """A lone list of parts, with no parent column, is put in series under a new top row."""
    declared = headers.match(blocks, spec).declared
    if "parent" in declared or "block" not in declared or len(blocks) < 2:
        return blocks
    names, root = declared["block"][0], "system"
    while root in blocks.columns[names].texts:
        root += "′"
    notes.append(f"blocks has no parent column, so its rows are put in series under {quote(root)}.")
    cells = {(row, len(blocks.headers)): root for row in range(len(blocks))}
    table = blocks.with_columns(["parent"]).with_cells(cells | {(len(blocks), names): root})
    return replace(table, lines=[*(blocks.lines or ()), 0])


def _marks_in_doubt(sheet: Sheet) -> bool:
    """Whether 1.234 stands in a file of the decimal-comma world, or 1,234 is text in a workbook."""
    if sheet.separator == "," or (sheet.saved and not sheet.separator):
        return False
    cells = {cell for row in sheet.rows for cell in row if len(cell) < 20}
    if not sheet.separator:
        return any(numbers.is_unsure(cell, ",") for cell in cells)
    commas = sheet.separator == ";" or any(re.fullmatch(r"\d+,\d+", cell) for cell in cells)
    return commas and any(map(numbers.is_unsure, cells))
