"""Reads one sheet as the user says it should be read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from relcore.files import Sheet, layout
from relcore.files.recognition import recognise, which_columns, which_sheet
from relcore.tables.faults import StudyError, quote, suggestion
from relcore.tables.parsing import headers, units
from relcore.tables.schema import Kind, TableSpec, fold
from relcore.tables.table import Table

_MULTIPLIER = re.compile(r"10[\^-]\S*\d|1e-?\d", re.IGNORECASE)


@dataclass(frozen=True)
class Choices:
    """What the user has said. ``columns`` maps a header, or a number from 1, to a column's name."""

    kind: str | None = None
    sheet: str | None = None
    table: str | None = None
    columns: Mapping[str | int, str] = field(default_factory=dict)


def chosen_sheet(sheets: Sequence[Sheet], name: str | None) -> Sheet:
    """The sheet with this name, or the only one."""
    exact = [sheet for sheet in sheets if sheet.name == name]
    found = exact or [sheet for sheet in sheets if name is None or fold(sheet.name) == fold(name)]
    if not found:
        remedy = suggestion(name or "", [sheet.name for sheet in sheets])
        raise StudyError(f"There is no sheet {quote(name or '')}. {remedy}")
    if len(found) > 1:
        raise which_sheet(found)
    return found[0]


def preview(sheet: Sheet, spec: TableSpec | None) -> tuple[int | None, list[str]]:
    """A sheet's header row, and a header for each of its columns, blank if it has none."""
    top = layout.header_row(sheet, spec)
    if top is None:
        return None, [""] * max(map(len, sheet.rows))
    return top, layout.header_cells(sheet, top)


def chosen_table(sheet: Sheet, kinds: Sequence[Kind], choices: Choices) -> tuple[str, Table]:
    """The table's name, and its cells under the names that the user gave the columns."""
    specs = {fold(spec.name): spec for kind in kinds for spec in kind.tables}
    if choices.table and fold(choices.table) not in specs:
        remedy = suggestion(choices.table, [spec.name for spec in specs.values()])
        raise StudyError(f"{quote(choices.table)} is no table. {remedy}")
    spec = specs.get(fold(choices.table or ""))
    top, head = preview(sheet, spec or recognise(sheet, kinds))
    for source, name in choices.columns.items():
        at = _column_at(head, source)
        head[at] = _renamed(head[at], name)
    meant = Sheet(sheet.name, [head]) if choices.columns else sheet
    if (spec := spec or recognise(meant, kinds)) is None:
        raise which_columns(meant)
    for name in filter(None, choices.columns.values()):
        if not spec.matrix and not headers.identify(name, spec):
            remedy = suggestion(name, spec.by_name)
            raise StudyError(f"{quote(name)} is no column of {spec.name}. {remedy}")
    return spec.name, layout.find_table(sheet, spec, top, head)


def _column_at(head: Sequence[str], source: str | int) -> int:
    names = [fold(header) for header in head]
    if isinstance(source, str) and fold(source) and fold(source) in names:
        return head.index(source) if source in head else names.index(fold(source))
    if re.fullmatch(r"\d{1,6}", str(source), re.ASCII) and 1 <= int(source) <= len(head):
        return int(source) - 1
    remedy = suggestion(str(source), head) if any(head) else f"Use a number from 1 to {len(head)}."
    raise StudyError(f"There is no column {quote(str(source))}. {remedy}")


def _renamed(header: str, name: str) -> str:
    """A header keeps its unit under its new name. With no name, its column is set aside."""
    if not name:
        return f"# {header}".strip()
    if units.split_header(name)[1]:
        return name
    rest, unit = units.split_header(header)
    if _MULTIPLIER.search(units.plain_signs(rest)):  # refused as a unit, where it would be lost
        return f"{name} ({re.sub(r'[()]', '', header)})"
    return f"{name} ({unit})" if units.is_unit(unit) else name
