"""The bar above every app: links, examples, files, history, the baseline and the report."""

import base64
import re
from typing import Any

from relcore.analysis.comparison import between
from relcore.study import limits
from relcore.study.examples import catalogue, example
from relcore.study.faults import StudyError
from relcore.study.files import writing
from relcore.study.files.choices import Choices
from relcore.study.files.recognition import ChoiceNeededError
from relcore.study.files.sheets import read_sheets
from relcore.study.kinds import KINDS
from relcore.study.study import Study
from relcore.study.table import Table
from relcore.ui import report
from relcore.ui.jobs import Job
from relcore.ui.panels import Panel, Reply
from relcore.ui.panels.opening import Question, opened
from relcore.ui.session import Session


class Toolbar(Panel):
    """Files go between the browser and the kernel's memory, never to the server's disk."""

    _type = "toolbar"

    def __init__(self) -> None:
        self._question: Question | None = None
        self._report: Job | None = None

    def _describe(self, session: Session) -> dict[str, Any]:
        examples = [
            (name, s["title"]) for name, s in catalogue().items() if s["kind"] == session.study.kind
        ]
        apps = [(kind.name, kind.title) for kind in KINDS.values()]
        return super()._describe(session) | {
            "apps": apps,
            "examples": examples,
            "limit": limits.FILE_BYTES,
        }

    def _state(self, session: Session) -> dict[str, Any]:
        settings = session.study.settings
        return {
            "title": settings.get("title") or "Untitled study",
            "source": settings.get("source", ""),
            "undo": bool(session._past),
            "redo": bool(session._future),
            "pinned": session.baseline is not None,
            "question": self._question and self._question.state(),
            "progress": self._report and self._report.progress,
        }

    def _open(self, session: Session, study: Study, is_new: bool = True) -> None:
        session._change(study, opened=is_new)
        if is_new:
            session._mark_saved()

    def _on_example(self, session: Session, reply: Reply, name: str) -> None:
        self._open(session, example(name))

    def _on_new(self, session: Session, reply: Reply) -> None:
        self._open(session, Study({"kind": session.study.kind}))

    def _on_upload(self, session: Session, reply: Reply, files: dict[str, str]) -> None:
        sheets = read_sheets({name: base64.b64decode(content) for name, content in files.items()})
        try:
            self._open(session, *opened(sheets, Choices(session.study.kind), session.study))
        except ChoiceNeededError as error:
            self._question = Question(sheets, session.study, error)
            self._version += 1

    def _on_answer(self, session: Session, reply: Reply, name: str, value: str) -> None:
        self._version += 1
        if (question := self._question) is None or name == "cancel":
            self._question = None
        elif name != "open":
            question.answer(name, value)
        else:
            try:
                self._open(session, *opened(question.sheets, question.choices(), session.study))
                self._question = None
            except StudyError as error:
                question.problem = str(error)

    def _on_restore(self, session: Session, reply: Reply, draft: dict[str, Any]) -> None:
        tables = {
            name: Table.from_rows(table["headers"], list(zip(*table["columns"], strict=True)))
            for name, table in draft.items()
        }
        session._change(Study(tables.pop("settings"), tables), opened=True)

    def _on_save(self, session: Session, reply: Reply, suffix: str) -> None:
        study, tables = session.study, session.study._versioned()
        content = (
            writing.csv_archive(tables)
            if suffix == ".zip"
            else writing.study_workbook(study._kind, tables)
        )
        _download(reply, study, suffix, content)
        session._mark_saved()

    def _on_pin(self, session: Session, reply: Reply) -> None:
        session._pin(None if session.baseline else _current(session))

    def _on_report(self, session: Session, reply: Reply, suffix: str) -> None:
        study, result, write = session.study, _current(session), report.WRITERS[suffix]
        shown = {
            name: pieces
            for name, (of, pieces) in session._analyses.items()
            if of is study and pieces
        }
        if session.baseline:
            found = between(session.baseline, result)
            shown["Compare"] = [found.inputs, found.indices]

        def changed(job: Job) -> None:
            self._version += 1
            session._tell(job.refusal, is_error=True)
            if job.outcome:
                _download(reply, study, f" report{suffix}", job.outcome)

        self._report = Job(
            session,
            lambda progress: write(study, shown, progress),
            changed,
            lambda job: job is self._report,
        )
        self._version += 1


def _current(session: Session) -> Any:
    if session.faults:
        raise StudyError("The study has faults, so it has no current result. Correct them first.")
    return session.result


def _download(reply: Reply, study: Study, ending: str, content: bytes) -> None:
    name = re.sub(r"[^\w\- ]+", "", study.settings.get("title", ""))[:60].strip() or study.kind
    reply({"download": name + ending, "content": base64.b64encode(content).decode()})
