"""Which table a sheet is, by its name or its columns; and what to ask if that is unclear."""

from collections.abc import Sequence

from relcore.files import Sheet, layout
from relcore.files.folders import SETTINGS_NAMES
from relcore.files.sheets import SPECS, known_headers
from relcore.tables.common import SETTINGS_TABLE
from relcore.tables.faults import StudyError, listing, nearest, quote
from relcore.tables.schema import Kind, TableSpec, fold


class ChoiceNeededError(StudyError):
    """The files can be read once the user says which sheet or column is which."""

    def __init__(self, reason: str, options: str) -> None:
        """``options`` tells the remedy on the command line; an app asks in a dialog."""
        super().__init__(f"{reason} {options}")
        self.reason = reason


def is_settings(sheet: Sheet) -> bool:
    """Whether a sheet has the name of the settings, or their header."""
    named = layout.columns_in(next(filter(None, sheet.rows)), SETTINGS_TABLE)
    return fold(sheet.name) in SETTINGS_NAMES or named >= {"setting", "value"}


def is_called(sheet: Sheet, kind: Kind, table: str) -> bool:
    """Whether a sheet has a table's name."""
    return kind.table_names.get(fold(sheet.name)) == table


def recognise(sheet: Sheet, kinds: Sequence[Kind], trust_names: bool = False) -> TableSpec | None:
    """The table that a sheet is. A leading # sets a sheet aside.

    A name alone is trusted in a study that has settings. Elsewhere events.csv may hold anything,
    and its columns decide.
    """
    if sheet.name.startswith("#"):
        return None
    tops = [at for at, row in enumerate(sheet.rows[:200]) if known_headers(row)][:20]
    rows = [layout.header_cells(sheet, at) for at in tops]
    merits, most_named = {}, 0
    for kind in kinds:
        for spec in kind.tables:
            named = [layout.columns_in(row, spec) for row in rows]
            signed = max(
                (len(columns) for columns in named if spec.is_shown_by(columns)), default=0
            )
            most_named = max([most_named, *map(len, named)])
            called = is_called(sheet, kind, spec.name)
            trusted = called and (trust_names or not spec.alone)
            if signed or trusted:
                merits[spec] = trusted, signed, called, spec.alone, -len(spec.columns)
    best = max(merits, key=merits.__getitem__, default=None)
    # One header such as count proves little among several that belong to another table.
    return None if best and merits[best][:2] == (False, 1) and most_named > 2 else best


def smallest(kinds: Sequence[Kind]) -> Kind:
    """Of several kinds that would hold some tables, the one that they come closest to filling."""
    return min(kinds, key=lambda kind: len(kind.tables))


def which_sheet(sheets: Sequence[Sheet]) -> ChoiceNeededError:
    """The question for several candidates."""
    names = listing((quote(sheet.name) for sheet in sheets), 20)
    reason = f"It is not clear which sheet to read: {names}."
    return ChoiceNeededError(reason, "Choose one with --sheet NAME.")


def which_columns(sheet: Sheet) -> ChoiceNeededError:
    """The question for a sheet that is not recognised."""
    top = layout.header_row(sheet, None)
    if top is None:
        return ChoiceNeededError(
            f"{quote(sheet.name)} has no header, so its numbers could be cumulative times, "
            "intervals between failures or counts.",
            "Say which with --column 1=time, --column 1=interval or --column 1=failures.",
        )
    head = sheet.rows[top]
    declared = [column.name for spec in SPECS[1:] for column in spec.columns]
    shown = listing(map(quote, head))
    reason = f"The columns of {quote(sheet.name)} ({shown}) do not show which table it is."
    for header in head[:20]:
        if not known_headers([header]) and (near := nearest(header, declared, cutoff=0.75)):
            reason += f" Did you mean {quote(near)} for {quote(header)}?"
    return ChoiceNeededError(
        reason,
        "Say which column is which with --column HEADER=NAME, using names such as time, "
        "interval, start and end, or block, parent and mtbf.",
    )
