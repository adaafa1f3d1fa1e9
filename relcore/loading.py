"""A study from files."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from relcore.files import Sheet
from relcore.files.choices import ChoiceNeededError, Choices, Offer
from relcore.files.interpretation import interpret
from relcore.files.reading import assemble, is_settings
from relcore.files.sheets import files_at, read_sheets
from relcore.kinds import KINDS
from relcore.study import Study, assess
from relcore.tables.faults import StudyError

_CELLS_TRIED = 20_000
"""Up to this size, a question's offers are tried before they are made."""


def load(
    path: str | os.PathLike[str],
    *,
    kind: str | None = None,
    sheet: str | None = None,
    table: str | None = None,
    columns: Mapping[str | int, str] | None = None,
    encoding: str | None = None,
    units: Mapping[str | int, str] | None = None,
    failed: str | None = None,
    part: int | None = None,
    header_row: int | None = None,
    separator: str | None = None,
) -> Study:
    """Read a folder of CSV files, a workbook, or a lone table whose columns show its kind.

    Cells are kept as written, and judged by ``assess``. The options are for files that do not
    speak for themselves: the ``sheet`` to read, which ``part`` of it, its ``header_row``, which
    ``table`` it is, which of its ``columns`` is which, such as ``{1: "interval"}`` or
    ``{"Ресурс": "mtbf"}``, their ``units``, and which status means ``failed``.
    """
    choices = Choices(
        kind,
        sheet,
        table,
        columns or {},
        units or {},
        failed,
        part,
        header_row,
        separator,
        encoding,
    )
    return from_sheets(read_sheets(files_at(Path(path)), encoding, separator), choices)


def kind_of(files: Mapping[str, bytes]) -> str:
    """The kind of study that these files most likely hold. Its app reports what is wrong."""
    try:
        sheets = read_sheets(files)
        try:
            return _study(sheets, Choices()).kind
        except ChoiceNeededError:
            readings = [interpret(sheet, list(KINDS.values()), Choices()) for sheet in sheets]
    except StudyError:
        return "failures"
    proposal = max(readings, key=lambda reading: reading.basis).proposal
    holders = [kind for kind in KINDS.values() if proposal and proposal.spec.name in kind.table]
    return min(holders, key=lambda kind: len(kind.tables)).name if holders else "failures"


def from_sheets(sheets: Sequence[Sheet], choices: Choices) -> Study:
    """The study that these sheets make. A question offers only answers that lead somewhere."""
    try:
        return _study(sheets, choices)
    except ChoiceNeededError as question:
        if sum(len(row) for sheet in sheets for row in sheet.rows) > _CELLS_TRIED:
            raise
        working = [offer for offer in question.offers if _works(sheets, choices, offer)]
        raise ChoiceNeededError(question.reason, working or question.offers) from None


def opened(sheets: Sequence[Sheet], choices: Choices, current: Study) -> tuple[Study, bool]:
    """The study for an app to show in place of its ``current`` one, and whether it is a new one.

    Tables that make no study by themselves, such as users or a life cycle's log, join the
    current study in place of its own.
    """
    study, has_settings = from_sheets(sheets, choices), any(map(is_settings, sheets))
    kind = study.declaration
    names = [name for name in kind.table if name in study.tables]
    if _rates_for_the_panel(study, current):
        names.remove("experts")
    is_whole = all(spec.name in names for spec in kind.tables if spec.required)
    if study.kind != current.kind or (names and (is_whole or has_settings)):
        if has_settings:
            return study, True
        return study.with_settings(title=choices.sheet or sheets[0].name), True
    own = {"kind"} if has_settings else {"kind", "time_unit"}
    settings = {name: text for name, text in study.settings.items() if name not in own}
    notes = list(study.notes)
    if "events" in names and "observed" not in settings and current.settings.get("observed"):
        settings["observed"] = ""
        notes.append("The time observed belonged to the earlier log, and is cleared.")
    tables = dict(current.with_settings(**settings).tables)
    tables |= {name: study.tables[name] for name in names}
    sources = {**current.sources, **study.sources}
    return Study(tables.pop("settings"), tables, notes=notes, sources=sources), False


def _rates_for_the_panel(study: Study, current: Study) -> bool:
    """Whether estimates came without weights, from experts whom the current study has weighed."""
    if study.kind != current.kind or study.sources.keys() & {"estimates", "experts"} != {
        "estimates"
    }:
        return False
    if "experts" not in study.tables:
        return False
    theirs, ours = study.read()["experts"], current.read()["experts"]
    return not theirs.has("weight") and theirs.names.keys() <= ours.names.keys()


def _study(sheets: Sequence[Sheet], choices: Choices) -> Study:
    found = assemble(sheets, choices)
    return Study(found.settings, found.tables, notes=found.notes, sources=found.sources)


def _works(sheets: Sequence[Sheet], choices: Choices, offer: Offer) -> bool:
    try:
        assess(_study(sheets, choices.updated(offer.choices)))
    except ChoiceNeededError as question:
        return bool(question.offers)
    except StudyError:
        return False
    return True
