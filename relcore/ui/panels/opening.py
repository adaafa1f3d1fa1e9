"""Opening uploaded files, and asking which sheet and column is which when that is not clear."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from relcore.files import Sheet, recognition
from relcore.files.choices import Choices, preview
from relcore.files.recognition import ChoiceNeededError
from relcore.files.sheets import read_sheets
from relcore.loading import from_sheets
from relcore.study import Study
from relcore.tables.faults import StudyError, shorten
from relcore.tables.parsing import headers
from relcore.ui.session import Session

_SHOWN_COLUMNS = 60


class Opener:
    """Opens uploaded files in a session, by way of a dialog where they need one."""

    def __init__(self) -> None:
        self._question: Question | None = None

    def state(self) -> dict[str, Any] | None:
        """The dialog, while it is open."""
        return self._question.state() if self._question else None

    def upload(self, session: Session, files: Mapping[str, bytes]) -> None:
        """Open these files, or begin the dialog."""
        sheets = read_sheets(files)
        try:
            _open(session, sheets, Choices(session.study.kind))
        except ChoiceNeededError as error:
            self._question = Question(sheets, session.study, error)

    def answer(self, session: Session, name: str, value: str) -> None:
        """Take one answer, or the click that ends the dialog."""
        if (question := self._question) is None or name == "cancel":
            self._question = None
        elif name != "open":
            question.answer(name, value)
        else:
            try:
                _open(session, question.sheets, question.choices())
                self._question = None
            except StudyError as error:
                question.problem = str(error)


def _open(session: Session, sheets: Sequence[Sheet], choices: Choices) -> None:
    study, is_new = opened(sheets, choices, session.study)
    if is_new:
        session.open(study)
    else:
        session.change(study)


def opened(sheets: Sequence[Sheet], choices: Choices, current: Study) -> tuple[Study, bool]:
    """The study to show, and whether it is a new one.

    Tables that make no study by themselves, such as users, replace the current study's own.
    """
    study = from_sheets(sheets, choices)
    has_settings = any(map(recognition.is_settings, sheets))
    specs = [spec for spec in study.declaration.tables if spec.name in study.tables]
    whole = specs and all(spec in specs for spec in study.declaration.tables if spec.required)
    if study.kind != current.kind or whole or (has_settings and specs):
        named = study.settings.get("title") or has_settings
        return study if named else study.with_settings(title=choices.sheet or sheets[0].name), True
    settings = {name: text for name, text in study.settings.items() if name != "kind"}
    tables = dict(current.with_settings(**settings).tables)
    tables |= {spec.name: study.tables[spec.name] for spec in specs}
    return Study(tables.pop("settings"), tables, notes=study.notes), False


class Question:
    """The state of the dialog in which the user says what a file holds."""

    def __init__(self, sheets: Sequence[Sheet], current: Study, error: ChoiceNeededError) -> None:
        self.sheets, self._kind, self._reason = sheets, current.declaration, error.reason
        self._choose_sheet(sheets[0].name)

    def answer(self, name: str, value: str) -> None:
        """Take one answer."""
        self.problem = ""
        if name == "sheet":
            self._choose_sheet(value)
        elif name == "table":
            self._choose_table(value)
        else:
            self._columns[int(name)] = value

    def choices(self) -> Choices:
        """The answers, if they are enough to read the table."""
        spec, chosen = self._spec, [name for name in self._columns.values() if name]
        if len(set(chosen)) < len(chosen):
            raise StudyError("Two columns have the same meaning. Change one.")
        if not chosen or (spec.signs and not spec.is_shown_by(chosen)):
            needs = " or ".join(" and ".join(sign.split()) for sign in spec.signs) or spec.key[0]
            raise StudyError(f"Say which column is {needs}.")
        columns: dict[str | int, str] = {
            at + 1: name
            for at, name in self._columns.items()
            if name or headers.identify(self._head[at], spec)
        }
        return Choices(self._kind.name, self._sheet.name, spec.name, columns)

    def state(self) -> dict[str, Any]:
        """The dialog's text and fields."""

        def menu(name: str, label: str, value: str, options: Sequence[Any], help: str = "") -> Any:
            return {"name": name, "label": label, "value": value, "options": options, "help": help}

        spec = self._spec
        fields = [
            menu("sheet", "sheet", self._sheet.name, [sheet.name for sheet in self.sheets]),
            menu("table", "is the table", spec.name, list(self._kind.table), spec.help),
        ]
        below = self._sheet.rows[0 if self._top is None else self._top + 1 :]
        rows = list(islice(filter(None, below), 4))
        meanings = [
            ("", "(not used)"),
            *((c.name, f"{c.name}: {shorten(c.help)}") for c in spec.columns),
        ]
        for at, name in self._columns.items():
            sample = "; ".join(shorten(row[at]) for row in rows if at < len(row))
            label = shorten(self._head[at]) or f"column {at + 1}"
            fields.append(menu(str(at), label, name, meanings, f"{sample} …"))
        return {"text": self._reason, "problem": self.problem, "fields": fields}

    def _choose_sheet(self, name: str) -> None:
        self._sheet, self.problem = next(s for s in self.sheets if s.name == name), ""
        likeliest = recognition.recognise(self._sheet, [self._kind]) or self._kind.tables[0]
        self._choose_table(likeliest.name)

    def _choose_table(self, name: str) -> None:
        self._spec = self._kind.table[name]
        self._top, self._head = preview(self._sheet, self._spec)
        known = (headers.identify(header, self._spec) for header in self._head[:_SHOWN_COLUMNS])
        self._columns = {at: found[0] if found else "" for at, found in enumerate(known)}
