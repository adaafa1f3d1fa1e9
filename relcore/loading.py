"""A study from files."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from relcore.files import Sheet
from relcore.files.choices import Choices
from relcore.files.reading import assemble
from relcore.files.sheets import files_at, read_sheets
from relcore.study import Study
from relcore.tables.faults import StudyError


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
    return from_sheets(sheets, Choices(kind, sheet, table, columns or {}))


def kind_of(files: Mapping[str, bytes]) -> str:
    """The kind of study that these files most likely hold. Its app reports what is wrong."""
    try:
        return from_sheets(read_sheets(files), Choices()).kind
    except StudyError:
        return "failures"


def from_sheets(sheets: Sequence[Sheet], choices: Choices) -> Study:
    """The study that these sheets make."""
    found = assemble(sheets, choices)
    return Study(found.settings, found.tables, notes=found.notes)
