"""Pasted text, placed by position, or by name if it comes with a header."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from relcore.editing import edits
from relcore.editing.names import Place
from relcore.files import Sheet, clipboard, delimited, layout, too_large
from relcore.files.separators import NONE
from relcore.study import Study
from relcore.tables import limits
from relcore.tables.faults import StudyError
from relcore.tables.parsing import headers, numbers
from relcore.tables.schema import TableSpec
from relcore.tables.table import Table

_NAME = "The pasted text"
Block = dict[int, Sequence[str]]
"""The pasted cells of each column of the table."""


def paste(study: Study, name: str, row: int, column: int, text: str) -> edits.Edited:
    """Write a block from this cell on; the table grows downwards as needed.

    If the block has a header, its columns are placed by name. If it also has the column that
    names rows, rows of the same name are updated, and the others are inserted at the cell.
    """
    if len(text) > limits.FILE_BYTES:
        raise too_large(_NAME, f"{limits.FILE_BYTES // 10**6} MB")
    place = Place(study, name)
    spec, table = place.spec, place.table
    rows = clipboard.read(text, _NAME)
    sheet = Sheet(_NAME, [delimited.trimmed(list(cells)) for cells in rows])
    found = _as_csv(text, spec, table) or _under_header(sheet, spec, table)
    if found:
        table, block = _by_name(table, found.accepted(), spec)
    else:
        block = _by_position(table, column, rows)
    if not (height := max(map(len, block.values()), default=0)):
        raise StudyError("There was nothing to paste. Copy some cells first.")
    keys = [place.at[key] for key in spec.key]
    if found and block.keys() & keys:
        table, cells, remark = _merged(table, block, keys, row)
    else:
        cells = [
            (row + down, at, texts[down]) for at, texts in block.items() for down in range(height)
        ]
        below = int((table.used_rows >= row + height).sum()) if height > 1 else 0
        remark = f"Pasted {height} × {len(block)} cells."
        if below:
            remark += f" {below} older rows remain below."
    study, renamed = edits.set_cells(study.with_tables(**{name: table}), name, cells)
    return study, " ".join(filter(None, [remark, renamed, *(found.notes if found else ())]))


def _as_csv(text: str, spec: TableSpec, table: Table) -> layout.Found | None:
    """Text from a file is split by commas or the like only if that gives it a header."""
    try:
        sheet = delimited.read(text, _NAME)
    except StudyError:
        return None
    found = None if sheet.separator in ("\t", NONE) else _under_header(sheet, spec, table)
    return found if found and sum(map(bool, found.table.headers)) > 1 else None


def _under_header(sheet: Sheet, spec: TableSpec, table: Table) -> layout.Found | None:
    top = layout.declared_header(sheet, spec) if sum(map(bool, sheet.rows)) > 1 else None
    if top is None or not _is_header(sheet.rows[top], spec, table):
        return None
    return layout.find_table(sheet, top, comments=False)


def _is_header(row: Sequence[str], spec: TableSpec, table: Table) -> bool:
    """One known word is not enough: a block may well be called cost."""
    cells = list(filter(None, row))
    named = [cell for cell in cells if headers.identify(cell[:200], spec) or cell in table.headers]
    if spec.matrix:
        values = any(numbers.looks_numeric(cell) for cell in cells if cell not in named)
        return len(cells) > 1 and not values and (named == cells or row[0] in named)
    enough = len(named) > 1 or (len(named) == 1 and (len(cells) == 1 or spec.free_columns))
    return enough and not any(map(numbers.looks_numeric, cells))


def _merged(
    table: Table, block: Block, keys: Sequence[int], row: int
) -> tuple[Table, list[tuple[int, int, str]], str]:
    """A new row takes the keys that were not pasted, such as its parent, from the row above."""
    pasted_keys, rows_named = [at for at in keys if at in block], defaultdict(list)
    for at in table.used_rows.tolist():
        rows_named[tuple(table.columns[key][at] for key in pasted_keys)].append(at)
    names = list(zip(*(block[key] for key in pasted_keys), strict=True))
    times, updates, fresh = Counter(names), list[tuple[int, int]](), []
    for source, name in enumerate(names):
        rows = rows_named[name]
        taken = len(rows) if times[name] == 1 and pasted_keys != keys else 1
        updates += [(at, source) for at in rows[:taken]]
        if not rows:
            fresh.append(source)
        del rows[:taken]
    first = min(row + 1, len(table))
    places = [(at + len(fresh) * (at >= first), source) for at, source in updates]
    places += enumerate(fresh, first)
    cells = [
        (at, column, texts[source]) for at, source in places for column, texts in block.items()
    ]
    for key in set(keys) - block.keys() if first else ():
        cells += [
            (at, key, table.columns[key][first - 1]) for at in range(first, first + len(fresh))
        ]
    grown = table.take([*range(first), *[-1] * len(fresh), *range(first, len(table))])
    return grown, cells, f"Rows updated by name: {len(updates)}. Rows added: {len(fresh)}."


def _by_position(table: Table, column: int, rows: list[list[str]]) -> Block:
    block = dict(enumerate(zip(*rows, strict=True), column))
    if any(any(texts) for at, texts in block.items() if at >= len(table.headers)):
        raise StudyError(
            f"The pasted block has {len(block)} columns, and only {len(table.headers) - column} "
            "are left from here. Paste further left, or include the header row."
        )
    return {at: texts for at, texts in block.items() if at < len(table.headers)}


def _by_name(table: Table, pasted: Table, spec: TableSpec) -> tuple[Table, Block]:
    """A unit in a pasted header goes into the cells, unless it can go into an empty column's."""
    own, block = headers.match(table, spec).declared, Block()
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
