"""Pasted text, placed by position, or by name if it comes with a header."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from relcore.editing import edits, names, picks, starting
from relcore.editing.names import Place
from relcore.files import Sheet, clipboard, delimited, layout, too_large
from relcore.files.separators import NONE
from relcore.study import Study
from relcore.tables import limits
from relcore.tables.faults import StudyError, listing
from relcore.tables.parsing import headers, numbers
from relcore.tables.schema import TableSpec
from relcore.tables.table import Table

_NAME = "The pasted text"
Block = dict[int, Sequence[str]]
"""The pasted cells of each column of the table."""


def paste(
    study: Study,
    name: str,
    row: int,
    column: int,
    text: str,
    shown: Sequence[int] | None = None,
    starter: Study | None = None,
) -> edits.Edited:
    """Write a block from this cell on; the table grows downwards as needed.

    If the block has a header, its columns are placed by name. If it also has the column that
    names rows, rows of the same name are updated, and the others are inserted at the cell.
    Without a header it fills the ``shown`` columns in their order. A pasted table takes the place
    of the rows that are still the ``starter``'s.
    """
    if len(text) > limits.FILE_BYTES:
        raise too_large(_NAME, f"{limits.FILE_BYTES // 10**6} MB")
    place = Place(study, name)
    spec, table = place.spec, place.table
    rows = clipboard.read(text, _NAME)
    sheet = Sheet(_NAME, [delimited.trimmed(list(cells)) for cells in rows])
    found = _as_csv(text, spec, table) or _under_header(
        _uncaptioned(sheet, place, column), spec, table
    )
    if found:
        table, block = _by_name(table, found.accepted(), spec)
    else:
        block = _by_position(shown or range(len(table.headers)), column, rows)
    if not (height := max(map(len, block.values()), default=0)):
        raise StudyError("There was nothing to paste. Copy some cells first.")
    keys = [place.at[key] for key in spec.key]
    is_table = (found or height > 1) and (not keys or keys[0] in block)
    invented = starting.invented_rows(study, starter, name) if starter and is_table else []
    if invented:
        table = table.take([at for at in range(len(table)) if at not in invented])
        row -= sum(at < row for at in invented)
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
    remarks = [remark, renamed, *(found.notes if found else ())]
    if found and spec.matrix:
        study, fresh = names.with_implied(study, name)
        remarks.append(f"New on the panel: {listing(fresh)}." if fresh else "")
    if starter and invented:
        study = starting.without_leftovers(study, starter, name)
        remarks.append("The synthetic rows are gone.")
    return study, " ".join(filter(None, remarks))


def _uncaptioned(sheet: Sheet, place: Place, column: int) -> Sheet:
    """With headers for the captions in the first row. One caption alone may be a name."""
    if not sheet.rows or place.spec.matrix:
        return sheet
    first, own = sheet.rows[0], place.table.headers
    row = [cell if cell in own else picks.header_for(cell, place.spec) for cell in first]
    known = [found[0] for cell in row if (found := headers.identify(cell[:200], place.spec))]
    if len(known) > 1 or (known and place.at.get(known[0]) == column):
        return Sheet(sheet.name, [row, *sheet.rows[1:]])
    return sheet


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
        has_corner = not row[0] or row[0] in named
        return len(cells) > 1 and not values and (named == cells or has_corner)
    enough = len(named) > 1 or (len(named) == 1 and (len(cells) == 1 or spec.free_columns))
    return enough and not any(map(numbers.looks_numeric, cells))


def _merged(
    table: Table, block: Block, keys: Sequence[int], row: int
) -> tuple[Table, list[tuple[int, int, str]], str]:
    """A new row takes the keys that were not pasted, such as its parent, from the row above."""
    pasted_keys, rows_named = [at for at in keys if at in block], defaultdict(list)
    for at in table.used_rows.tolist():
        rows_named[tuple(table.columns[key][at] for key in pasted_keys)].append(at)
    labels = list(zip(*(block[key] for key in pasted_keys), strict=True))
    times, updates, fresh = Counter(labels), list[tuple[int, int]](), []
    for source, name in enumerate(labels):
        rows = rows_named[name]
        taken = len(rows) if times[name] == 1 and pasted_keys != keys else 1
        updates += [(at, source) for at in rows[:taken]]
        if not rows:
            fresh.append(source)
        del rows[:taken]
    first = min(row + 1, len(table))
    places = [(at + len(fresh) if at >= first else at, source) for at, source in updates]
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


def _by_position(shown: Sequence[int], column: int, rows: list[list[str]]) -> Block:
    places, pasted = shown[shown.index(column) :], list(zip(*rows, strict=True))
    if any(map(any, pasted[len(places) :])):
        raise StudyError(
            f"The pasted block has {len(pasted)} columns, and only {len(places)} are left from "
            "here. Paste further left, show more columns, or include the header row."
        )
    return dict(zip(places, pasted, strict=False))


def _by_name(table: Table, pasted: Table, spec: TableSpec) -> tuple[Table, Block]:
    """A unit in a pasted header goes into the cells, unless it can go into an empty column's."""
    own, block = headers.match(table, spec).declared, Block()
    meanings = {
        at: (name, unit) for name, (at, unit) in headers.match(pasted, spec).declared.items()
    }
    for at, (header, cells) in enumerate(zip(pasted.headers, pasted.columns, strict=True)):
        name, unit = meanings.get(at, ("", ""))
        if name not in own:
            if header not in table.headers:
                table = table.with_columns([header])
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
