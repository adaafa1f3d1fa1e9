"""Edits as a grid makes them. Each returns the new study and, if there is one, a remark."""

from collections.abc import Mapping, Sequence

from relcore.study.common import SETTINGS_TABLE
from relcore.study.faults import StudyError, listing, quote
from relcore.study.parsing import headers, numbers
from relcore.study.schema import Kind, TableSpec, fold
from relcore.study.study import Study
from relcore.study.table import Table, cell_text

Edited = tuple[Study, str]
_NAMING_CELLS = ("maintenance", "uncertainty")


def spec_of(kind: Kind, name: str) -> TableSpec:
    """The declaration of a table that can be edited."""
    return SETTINGS_TABLE if name == "settings" else kind.table[name]


def positions(table: Table, spec: TableSpec) -> dict[str, int]:
    """Where each declared column stands."""
    return {name: at for name, (at, _) in headers.match(table, spec).declared.items()}


def names_in(study: Study, name: str) -> tuple[str, ...]:
    """The cells of a table's first key column."""
    table, spec = study._tables[name], spec_of(study._kind, name)
    at = positions(table, spec).get(spec.key[0]) if spec.key else None
    return () if at is None else table.columns[at].texts


def complete(study: Study) -> Study:
    """The study with every declared table and column, and a matrix column for every name."""
    for spec in study._kind.tables:
        table = study._tables.get(spec.name, Table())
        declared = positions(table, spec)
        lacking = [name for name in spec.by_name if name not in declared]
        if spec.matrix:
            present = {
                header for at, header in enumerate(table.headers) if at not in declared.values()
            }
            lacking += [
                n
                for n in dict.fromkeys(names_in(study, spec.matrix.refers))
                if n and n not in present
            ]
        if lacking:
            study = study.with_tables(**{spec.name: table.with_columns(lacking)})
    return study


def set_settings(study: Study, values: Mapping[str, str]) -> Edited:
    """Write settings."""
    return _guard_commas(study.with_settings(**values), list(values.values())), ""


def set_cells(study: Study, name: str, cells: Sequence[tuple[int, int, str]]) -> Edited:
    """Write (row, column, text). Other tables follow if this renames one row."""
    spec, before = spec_of(study._kind, name), names_in(study, name)
    table = study._tables[name].with_cells({(row, column): text for row, column, text in cells})
    table = _inherit_parents(study._tables[name], table, spec, sorted({cell[0] for cell in cells}))
    study = _guard_commas(study.with_tables(**{name: table}), [cell[2] for cell in cells])
    after, row = names_in(study, name), cells[0][0]
    if (
        len(cells) == 1
        and row < len(before)
        and before[row]
        and after[row]
        and before[row] not in after
    ):
        merges = after.count(after[row]) > 1 and len(spec.key) == 1
        if not merges:
            return _follow_rename(study, name, before[row], after[row])
    known = {"", *before}
    return _add_matrix_rows(study, name, [new for new in after if new not in known]), ""


def insert_row(study: Study, name: str, at: int) -> Edited:
    """Insert a blank row."""
    rows = list(range(len(study._tables[name])))
    rows.insert(at, -1)
    return study.with_tables(**{name: study._tables[name].take(rows)}), ""


def remove_rows(study: Study, name: str, rows: Sequence[int]) -> Edited:
    """Remove rows, and what other tables say of names that are then gone."""
    before, removed = names_in(study, name), set(rows)
    kept = [row for row in range(len(study._tables[name])) if row not in removed]
    study = study.with_tables(**{name: study._tables[name].take(kept)})
    gone, changed = set(before) - set(names_in(study, name)) - {""}, {}
    for spec in study._kind.tables if gone else ():
        table = old = study._tables[spec.name]
        for column, at in positions(table, spec).items():
            if spec.by_name[column].refers == name != spec.name and gone & set(
                table.columns[at].texts
            ):
                table = table.take(
                    [r for r, text in enumerate(table.columns[at].texts) if text not in gone]
                )
        if spec.matrix and spec.matrix.refers == name:
            key = positions(table, spec).values()
            table = table.select(
                [at for at, h in enumerate(table.headers) if at in key or h not in gone]
            )
        if table is not old:
            changed[spec.name] = table
    filled = [other for other in changed if len(study._tables[other].used_rows)]
    return study.with_tables(**changed), f"Also removed from {listing(filled)}." if filled else ""


def add_column(study: Study, name: str, header: str) -> Edited:
    """Add a column of the user's own; in a matrix, add the name that it stands for."""
    spec, table, header = (
        spec_of(study._kind, name),
        study._tables[name],
        _new_header(study, name, header),
    )
    if not spec.matrix:
        return study.with_tables(**{name: table.with_columns([header])}), ""
    owner = study._kind.table[spec.matrix.refers]
    rows = study._tables[owner.name]
    study = set_cells(
        study, owner.name, [(len(rows), positions(rows, owner)[owner.key[0]], header)]
    )[0]
    return study, f"{quote(header)} is also added to {owner.name}."


def rename_column(study: Study, name: str, column: int, header: str) -> Edited:
    """Rename a column; in a matrix, rename what it stands for."""
    spec, table = spec_of(study._kind, name), study._tables[name]
    blank = [
        at
        for at, h in enumerate(table.headers)
        if h == cell_text(header) and at != column and table.columns[at].blank
    ]
    owner = _owner(study, spec, column)
    if owner and spec.matrix:
        rows, of = study._tables[spec.matrix.refers], study._kind.table[spec.matrix.refers]
        return set_cells(
            study,
            of.name,
            [(owner[0], positions(rows, of)[of.key[0]], _new_header(study, name, header))],
        )
    renamed = table.with_header(
        column, cell_text(header) if blank else _new_header(study, name, header)
    )
    return study.with_tables(
        **{name: renamed.select([at for at in range(len(table.headers)) if at not in blank])}
    ), ""


def remove_column(study: Study, name: str, column: int) -> Edited:
    """Remove a column, or clear a declared one; in the first matrix, remove what it stands for."""
    spec, table = spec_of(study._kind, name), study._tables[name]
    if spec.matrix and (rows := _owner(study, spec, column)):
        first = next(
            t for t in study._kind.tables if t.matrix and t.matrix.refers == spec.matrix.refers
        )
        if first is spec:
            remark = f"{quote(table.headers[column])} is removed from {spec.matrix.refers} too."
            return remove_rows(study, spec.matrix.refers, rows)[0], remark
    if column in positions(table, spec).values():
        return study.with_tables(
            **{name: table.with_cells({(row, column): "" for row in range(len(table))})}
        ), ""
    return study.with_tables(
        **{name: table.select([at for at in range(len(table.headers)) if at != column])}
    ), ""


def _owner(study: Study, spec: TableSpec, column: int) -> list[int]:
    """The rows of the other table that a matrix column stands for."""
    table = study._tables[spec.name]
    if (
        not spec.matrix
        or column in positions(table, spec).values()
        or table.headers.count(table.headers[column]) > 1
    ):
        return []
    names = names_in(study, spec.matrix.refers)
    return [row for row, name in enumerate(names) if name and name == table.headers[column]]


def _new_header(study: Study, name: str, header: str) -> str:
    if not (header := cell_text(header)) or header in study._tables[name].headers:
        raise StudyError(f"{name} needs a new name for the column, and {quote(header)} is not one.")
    return header


def _guard_commas(study: Study, texts: Sequence[str]) -> Study:
    """A typed 1,234 must not be read as thousands merely because the table came with points."""
    unsure = any(numbers.is_unsure(cell_text(text), ",") for text in texts)
    auto = fold(study.settings.get("decimal", "")) in ("", "auto") if unsure else False
    return study.with_settings(decimal="ask") if auto else study


def _inherit_parents(old: Table, new: Table, spec: TableSpec, rows: Sequence[int]) -> Table:
    """A row that is new to a tree goes beside the row above it, or under it if that is the root."""
    at = positions(new, spec)
    if "parent" not in at or spec.key[0] not in at:
        return new
    names, parents, used = (
        new.columns[at[spec.key[0]]].texts,
        list(new.columns[at["parent"]].texts),
        set(old.used_rows.tolist()),
    )
    cells = {}
    for row in rows:
        if used and row not in used and row > 0 and names[row] and not parents[row]:
            cells[row, at["parent"]] = parents[row] = parents[row - 1] or names[row - 1]
    return new.with_cells(cells)


def _add_matrix_rows(study: Study, name: str, added: Sequence[str]) -> Study:
    for spec in study._kind.tables if added else ():
        if spec.matrix and spec.required and spec.columns[0].refers == name:
            table, present = study._tables[spec.name], set(names_in(study, spec.name))
            key, fresh = (
                positions(table, spec)[spec.key[0]],
                [n for n in dict.fromkeys(added) if n not in present],
            )
            cells = {(len(table) + offset, key): new for offset, new in enumerate(fresh)}
            study = study.with_tables(**{spec.name: table.with_cells(cells)})
    return study


def _follow_rename(study: Study, name: str, old: str, new: str) -> Edited:
    changed = {}
    for spec in study._kind.tables:
        table = study._tables[spec.name]
        at = positions(table, spec)
        cells = {
            (row, position): new
            for column, position in at.items()
            if spec.by_name[column].refers == name
            for row, text in enumerate(table.columns[position].texts)
            if text == old
        }
        if spec.name in _NAMING_CELLS:
            cells |= _references(study._kind, table, at, name, old, new)
        renamed = table.with_cells(cells) if cells else table
        if spec.matrix and spec.matrix.refers == name:
            for column, header in enumerate(table.headers):
                if header == old and column not in at.values():
                    renamed = renamed.with_header(column, new)
        if renamed is not table:
            changed[spec.name] = renamed
    filled = [other for other, table in changed.items() if other != name and len(table.used_rows)]
    return study.with_tables(**changed), f"Also renamed in {listing(filled)}." if filled else ""


def _references(
    kind: Kind, table: Table, at: Mapping[str, int], name: str, old: str, new: str
) -> dict[tuple[int, int], str]:
    """The cells of maintenance or uncertainty that name a renamed row or matrix column."""
    cells = {}
    for row, (target, label, column) in enumerate(
        zip(*(table.columns[at[c]].texts for c in ("table", "row", "column")), strict=True)
    ):
        if (spec := kind.table.get(kind.table_names.get(fold(target), ""))) is None:
            continue
        if spec.matrix and spec.matrix.refers == name and column == old:
            cells[row, at["column"]] = new
        owners = [
            spec.by_name[key].refers or (spec.name if key == spec.key[0] else "")
            for key in spec.key
        ]
        parts = [label] if label == old else [part.strip() for part in label.split("/")]
        renamed = [
            new if (part, owner) == (old, name) else part
            for part, owner in zip(parts, owners + [""] * len(parts), strict=False)
        ]
        if renamed != parts:
            cells[row, at["row"]] = " / ".join(renamed)
    return cells
