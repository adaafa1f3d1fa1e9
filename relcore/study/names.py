"""Keeps a study's other tables in step when a name is added, changed or removed."""

from collections.abc import Callable, Collection, Iterable

from relcore.study.common import SETTINGS_TABLE
from relcore.study.parsing import headers
from relcore.study.schema import TableSpec, fold
from relcore.study.study import Study
from relcore.study.table import Table


class Place:
    """One table of a study, with its declaration and the positions of its columns."""

    def __init__(self, study: Study, name: str) -> None:
        self.spec = SETTINGS_TABLE if name == "settings" else study._kind.table[name]
        self.table = study._tables.get(name, Table())
        found = headers.match(self.table, self.spec)
        self.at = {column: position for column, (position, _) in found.declared.items()}
        self.others = {position: self.table.headers[position] for position in found.others}

    def texts(self, column: str) -> tuple[str, ...]:
        """The cells of a declared column."""
        return self.table.columns[self.at[column]].texts if column in self.at else ()

    @property
    def names(self) -> tuple[str, ...]:
        """The cells that name the rows."""
        return self.texts(self.spec.key[0]) if self.spec.key else ()

    def referring(self, owner: str) -> list[str]:
        """The declared columns that use the names in ``owner``."""
        return [column.name for column in self.spec.columns if column.refers == owner]

    def matrix_columns(self, owner: str, names: Collection[str]) -> list[int]:
        """The positions of the columns that stand for these names in ``owner``."""
        if not self.spec.matrix or self.spec.matrix.refers != owner:
            return []
        return [position for position, header in self.others.items() if header in names]


def complete(study: Study) -> Study:
    """The study with every declared table and column, and a matrix column for every name."""

    def completed(place: Place) -> Table:
        lacking = [column for column in place.spec.by_name if column not in place.at]
        if place.spec.matrix:
            present = {"", *place.others.values()}
            names = dict.fromkeys(Place(study, place.spec.matrix.refers).names)
            lacking += [name for name in names if name not in present]
        return place.table.with_columns(lacking)

    return _in_every_table(study, completed)[0]


def added(study: Study, owner: str, names: Iterable[str]) -> Study:
    """Give new names their rows in the matrices that must have them."""

    def with_rows(place: Place) -> Table:
        if not (place.spec.matrix and place.spec.required and place.referring(owner)):
            return place.table
        present, key = {"", *place.names}, place.at[place.spec.key[0]]
        fresh = enumerate((n for n in dict.fromkeys(names) if n not in present), len(place.table))
        return _with_cells(place.table, {(row, key): name for row, name in fresh})

    return _in_every_table(study, with_rows)[0]


def removed(study: Study, owner: str, names: Collection[str]) -> tuple[Study, list[str]]:
    """Drop what other tables say of names that are gone, and list those tables."""

    def without(place: Place) -> Table:
        table = place.table
        columns = place.referring(owner) if place.spec.name != owner else []
        rows = {row for c in columns for row, text in enumerate(place.texts(c)) if text in names}
        if rows:
            table = table.take([row for row in range(len(table)) if row not in rows])
        if positions := place.matrix_columns(owner, names):
            table = table.without_columns(positions)
        return table

    return _in_every_table(study, without)


def renamed(study: Study, owner: str, old: str, new: str) -> tuple[Study, list[str]]:
    """Write the new name wherever the old one is used, and list the tables that it was in."""

    def with_new_name(place: Place) -> Table:
        cells = {
            (row, place.at[column]): new
            for column in place.referring(owner)
            for row, text in enumerate(place.texts(column))
            if text == old
        }
        for row, target in enumerate(place.texts("table")):  # maintenance and uncertainty
            if (name := study._kind.table_names.get(fold(target))) is None:
                continue
            spec, label = study._kind.table[name], place.texts("row")[row]
            if (relabelled := _relabelled(label, spec, owner, old, new)) != label:
                cells[row, place.at["row"]] = relabelled
            if spec.matrix and (spec.matrix.refers, place.texts("column")[row]) == (owner, old):
                cells[row, place.at["column"]] = new
        table = _with_cells(place.table, cells)
        for position in place.matrix_columns(owner, [old]):
            table = table.with_header(position, new)
        return table

    return _in_every_table(study, with_new_name)


def _relabelled(label: str, spec: TableSpec, owner: str, old: str, new: str) -> str:
    """A row's label, such as ``cashier / sales``, with the part from ``owner`` renamed."""
    parts = [label] if label == old else [part.strip() for part in label.split("/")]
    owners = [spec.by_name[key].refers for key in spec.key]
    owners[:1] = [owners[0] or spec.name] if owners else []
    hits = [at for at, pair in enumerate(zip(parts, owners, strict=False)) if pair == (old, owner)]
    return (
        " / ".join(new if at in hits else part for at, part in enumerate(parts)) if hits else label
    )


def _with_cells(table: Table, cells: dict[tuple[int, int], str]) -> Table:
    return table.with_cells(cells) if cells else table


def _in_every_table(study: Study, change: Callable[[Place], Table]) -> tuple[Study, list[str]]:
    """The study after ``change``, and the names of the filled tables that it changed."""
    changed, filled = {}, []
    for spec in study._kind.tables:
        place = Place(study, spec.name)
        if (table := change(place)) is not place.table:
            changed[spec.name] = table
            filled += [spec.name] * bool(len(place.table.used_rows))
    return study.with_tables(**changed) if changed else study, filled
