"""Decides which sheet is which table, and asks where that cannot be told."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from relcore.study import settings
from relcore.study.common import SETTINGS_TABLE
from relcore.study.faults import StudyError, listing, quote, suggestion
from relcore.study.files import Sheet, layout
from relcore.study.files.folders import SETTINGS_NAMES
from relcore.study.files.sheets import SPECS, files_at, known_headers, read_sheets
from relcore.study.kinds import KINDS
from relcore.study.parsing import headers, numbers, units
from relcore.study.schema import Kind, TableSpec, fold
from relcore.study.study import Study, kind_named
from relcore.study.table import Table


class ChoiceNeededError(StudyError):
    """The files can be read once the user says which sheet or column is which."""

    def __init__(self, reason: str, options: str) -> None:
        """``options`` tells the remedy on the command line; an app asks in a dialog."""
        super().__init__(f"{reason} {options}")
        self.reason = reason


@dataclass(frozen=True)
class Choices:
    """What the user has said. ``columns`` maps a header, or a number from 1, to a column's name."""

    kind: str | None = None
    sheet: str | None = None
    table: str | None = None
    columns: Mapping[str | int, str] = field(default_factory=dict)


def load(
    path: str | os.PathLike[str],
    *,
    kind: str | None = None,
    sheet: str | None = None,
    table: str | None = None,
    columns: Mapping[str | int, str] | None = None,
    encoding: str | None = None,
) -> Study:
    """Read a folder of CSV files, a workbook, or a lone table whose columns show its kind.

    Cells are kept as written, and judged by ``assess``. The options are for files that do not
    speak for themselves: the ``sheet`` to read, which ``table`` it is, and which of its
    ``columns`` is which, such as ``{1: "interval"}`` or ``{"Ресурс": "mtbf"}``.
    """
    sheets = read_sheets(files_at(Path(path)), encoding)
    return assemble(sheets, Choices(kind, sheet, table, columns or {}))


def assemble(sheets: Sequence[Sheet], choices: Choices) -> Study:
    """The study that these sheets make."""
    sheets = [Sheet(s.name, s.rows, s.separator, list(s.notes)) for s in sheets]
    front = next((s for s in sheets if _is_settings(s)), None)
    given = (
        layout.find_table(front, SETTINGS_TABLE, _settings_top(front), _settings_names(front))
        if front
        else settings.EMPTY
    )
    named = settings.identity(given) or choices.kind
    kinds = [kind_named(named)] if named else list(KINDS.values())
    rest = [sheet for sheet in sheets if sheet is not front]
    if choices.sheet or choices.table or choices.columns:
        chosen = _chosen_sheet(rest, choices.sheet)
        kind, tables = _as_chosen(chosen, kinds, choices)
        sheets = [chosen, *filter(None, [front])]
    else:
        kind, tables = _as_found(rest, kinds, trust_names=bool(settings.identity(given)))
    notes = [note for sheet in sheets for note in sheet.notes]
    if "blocks" in tables:
        tables["blocks"] = _rooted(
            tables["blocks"], kind.table["blocks"], notes, lone=front is None
        )
    study = Study(
        given if settings.identity(given) else settings.changed(given, kind, {"kind": kind.name}),
        tables,
        notes=notes,
    )
    doubtful = not study.settings.get("decimal") and any(map(_marks_in_doubt, sheets))
    return study.with_settings(decimal="ask") if doubtful else study


def has_settings(sheets: Sequence[Sheet]) -> bool:
    """Whether the sheets bring settings of their own."""
    return any(map(_is_settings, sheets))


def _is_settings(sheet: Sheet) -> bool:
    first = next(filter(None, sheet.rows))
    return fold(sheet.name) in SETTINGS_NAMES or layout.columns_in(first, SETTINGS_TABLE) >= {
        "setting",
        "value",
    }


def _settings_top(sheet: Sheet) -> int | None:
    rows = enumerate(sheet.rows[:100])
    return next(
        (
            at
            for at, row in rows
            if "value" in layout.columns_in(row, SETTINGS_TABLE) and len(row) > 1
        ),
        None,
    )


def _settings_names(sheet: Sheet) -> Sequence[str]:
    return settings.EMPTY.headers if _settings_top(sheet) is None else ()


def _signed(row: Sequence[str], spec: TableSpec) -> int:
    """How many columns a header names, if they include a set that identifies the table."""
    named = layout.columns_in(row, spec)
    return len(named) if any(named.issuperset(sign.split()) for sign in spec.signs) else 0


def recognise(sheet: Sheet, kinds: Sequence[Kind], trust_names: bool) -> str | None:
    """The table that a sheet is, by its name or by its columns."""
    rows = [row for row in sheet.rows[:200] if known_headers(row)][:20]
    merits = {}
    for kind in kinds:
        for spec in kind.tables:
            called = kind.table_names.get(fold(sheet.name)) == spec.name
            signed = max((_signed(row, spec) for row in rows), default=0)
            if signed or (called and (trust_names or not spec.alone)):
                merits[spec.name] = (
                    called and (trust_names or not spec.alone),
                    signed,
                    called,
                    -len(spec.columns),
                )
    return None if sheet.name[:1] == "#" else max(merits, key=merits.__getitem__, default=None)


def _as_found(
    sheets: Sequence[Sheet], kinds: Sequence[Kind], trust_names: bool
) -> tuple[Kind, dict[str, Table]]:
    claims: dict[str, list[Sheet]] = {}
    for sheet in sheets:
        if name := recognise(sheet, kinds, trust_names):
            claims.setdefault(name, []).append(sheet)
    fitting = [kind for kind in kinds if claims.keys() <= kind.table.keys()]
    if not claims and not trust_names:
        raise _unrecognised(sheets)
    if not fitting:
        raise _which_sheet([sheet for rivals in claims.values() for sheet in rivals])
    kind, tables, used = min(fitting, key=lambda each: len(each.tables)), {}, []
    for name, rivals in claims.items():
        called = [sheet for sheet in rivals if kind.table_names.get(fold(sheet.name)) == name]
        if len(rivals := called or rivals) > 1:
            raise _which_sheet(rivals)
        spec, sheet = kind.table[name], rivals[0]
        tables[name] = layout.find_table(sheet, spec, layout.header_row(sheet, spec))
        used.append(id(sheet))
        if not called and len(sheets) > 1:
            sheet.notes.append(f"The sheet {quote(sheet.name)} is read as {name}.")
    for sheet in (sheet for sheet in sheets if id(sheet) not in used):
        head, *rows = filter(None, sheet.rows)
        name = (
            f"# {sheet.name}"
            if fold(sheet.name) in kind.table_names and sheet.name[0] != "#"
            else sheet.name
        )
        while name in tables:
            name += "_"
        tables[name] = Table.from_rows(head, rows)
    return kind, tables


def _which_sheet(sheets: Sequence[Sheet]) -> ChoiceNeededError:
    names = listing((quote(sheet.name) for sheet in sheets), 20)
    return ChoiceNeededError(
        f"It is not clear which sheet to read: {names}.", "Choose one with --sheet NAME."
    )


def _unrecognised(sheets: Sequence[Sheet]) -> StudyError:
    if len(sheets) != 1:
        return _which_sheet(sheets) if sheets else StudyError("settings: kind is missing. Add it.")
    sheet = sheets[0]
    top = layout.header_row(sheet, None)
    if top is None:
        return ChoiceNeededError(
            f"{sheet.name} has no header, so its numbers could be cumulative times, intervals "
            "between failures or counts.",
            "Say which with --column 1=time, --column 1=interval or --column 1=failures.",
        )
    declared = [column.name for spec in SPECS[1:] for column in spec.columns]
    unknown = [header for header in sheet.rows[top][:20] if header and not known_headers([header])]
    hints = [
        f"{quote(h)}: {hint}"
        for h in unknown
        if (hint := suggestion(h, declared)).startswith("Did")
    ]
    return ChoiceNeededError(
        f"The columns of {sheet.name} ({listing(map(quote, sheet.rows[top]))}) do not show which "
        f"table it is. {' '.join(hints)}".strip(),
        "Say which column is which with --column HEADER=NAME, using names such as time, "
        "interval, start and end, or block, parent and mtbf.",
    )


def _chosen_sheet(sheets: Sequence[Sheet], name: str | None) -> Sheet:
    found = [sheet for sheet in sheets if sheet.name == name] or [
        s for s in sheets if name is None or fold(s.name) == fold(name)
    ]
    if not found:
        remedy = suggestion(name or "", [sheet.name for sheet in sheets])
        raise StudyError(f"There is no sheet {quote(name or '')}. {remedy}")
    if len(found) > 1:
        raise _which_sheet(found)
    return found[0]


def preview(sheet: Sheet, spec: TableSpec | None) -> tuple[int | None, list[str]]:
    """A sheet's header row, and a header for each of its columns, blank if it has none."""
    top = layout.header_row(sheet, spec)
    head = [] if top is None else sheet.rows[top]
    return top, head + [""] * (max(map(len, sheet.rows[top or 0 :])) - len(head))


def _as_chosen(
    sheet: Sheet, kinds: Sequence[Kind], choices: Choices
) -> tuple[Kind, dict[str, Table]]:
    specs = {spec.name: spec for kind in kinds for spec in kind.tables}
    if choices.table and fold(choices.table) not in map(fold, specs):
        raise StudyError(f"{quote(choices.table)} is no table. {suggestion(choices.table, specs)}")
    spec = next((s for name, s in specs.items() if fold(name) == fold(choices.table or "")), None)
    found = recognise(sheet, kinds, trust_names=False)
    top, head = preview(sheet, spec or (specs[found] if found else None))
    for source, name in choices.columns.items():
        at = _column_at(head, source)
        unit = units.split_header(head[at])[1]
        keeps_unit = units.is_unit(unit) and not units.split_header(name)[1]
        head[at] = (f"{name} ({unit})" if keeps_unit else name) if name else f"# {head[at]}".strip()
    if spec is None:
        if not (found := recognise(Sheet(sheet.name, [head]), kinds, trust_names=False)):
            raise _unrecognised([Sheet(sheet.name, [head]) if choices.columns else sheet])
        spec = specs[found]
    for name in filter(None, choices.columns.values()):
        if not spec.matrix and not headers.identify(name, spec):
            raise StudyError(
                f"{quote(name)} is no column of {spec.name}. {suggestion(name, spec.by_name)}"
            )
    kind = min((k for k in kinds if spec.name in k.table), key=lambda each: len(each.tables))
    width = max(at for at, header in enumerate(["x", *head]) if header)
    return kind, {
        spec.name: layout.find_table(
            sheet, spec, top, head[:width] if top is not None else [h or "#" for h in head]
        )
    }


def _column_at(head: Sequence[str], source: str | int) -> int:
    names = [fold(header) for header in head]
    if isinstance(source, str) and fold(source) and fold(source) in names:
        return head.index(source) if source in head else names.index(fold(source))
    if re.fullmatch(r"\d{1,6}", str(source), re.ASCII) and 1 <= int(source) <= len(head):
        return int(source) - 1
    remedy = suggestion(str(source), head) if any(head) else f"Use a number from 1 to {len(head)}."
    raise StudyError(f"There is no column {quote(str(source))}. {remedy}")


def _rooted(blocks: Table, spec: TableSpec, notes: list[str], lone: bool) -> Table:
    """A lone list of parts, with no parent column, is put in series under a new top row."""
    declared = headers.match(blocks, spec).declared
    if not lone or "parent" in declared or "block" not in declared or len(blocks) < 2:
        return blocks
    root = "system"
    while root in blocks.columns[declared["block"][0]].texts:
        root += "′"
    notes.append(f"blocks has no parent column, so its rows are put in series under {quote(root)}.")
    table = blocks.take([*range(len(blocks)), -1]).with_columns(["parent"])
    cells = {(row, len(blocks.headers)): root for row in range(len(blocks))}
    return table.with_cells(cells | {(len(blocks), declared["block"][0]): root})


def _marks_in_doubt(sheet: Sheet) -> bool:
    """Whether 1.234 stands in a file of the decimal-comma world, or 1,234 is text in a workbook."""
    cells = {cell for row in sheet.rows for cell in row if len(cell) < 20}
    if not sheet.separator:
        return any(numbers.is_unsure(cell, ",") for cell in cells if "," in cell)
    commas = sheet.separator == ";" or (
        sheet.separator != "," and any(re.fullmatch(r"\d+,\d+", c) for c in cells)
    )
    return commas and any(numbers.is_unsure(cell) for cell in cells)
