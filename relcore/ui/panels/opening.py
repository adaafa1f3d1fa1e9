"""Opens uploaded files: a study at once, and any other file by way of a preview."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from relcore.files import Sheet
from relcore.files.choices import ChoiceNeededError, Choices
from relcore.files.reading import is_settings
from relcore.files.sheets import read_sheets
from relcore.loading import opened
from relcore.ui.panels.preview import Preview
from relcore.ui.session import Session


class Opener:
    """Opens uploaded files in a session."""

    def __init__(self) -> None:
        self._preview: Preview | None = None

    def state(self) -> dict[str, Any] | None:
        """The preview, while it is open."""
        return self._preview.state if self._preview else None

    def upload(self, session: Session, files: Mapping[str, bytes]) -> None:
        """Open these files, or show how they would be read."""
        self._preview, sheets = None, read_sheets(files)
        if any(map(is_settings, sheets)):
            with suppress(ChoiceNeededError):
                _open(session, sheets, Choices(session.study.kind))
                return
        self._preview = Preview(files, sheets, session.study)

    def answer(self, session: Session, name: str, value: str) -> None:
        """Take one choice, or the click that ends the preview."""
        if (preview := self._preview) is None or name == "cancel":
            self._preview = None
        elif name != "open":
            preview.choose(name, value)
        elif preview.state["ready"]:
            _open(session, preview.sheets, preview.choices)
            self._preview = None


def _open(session: Session, sheets: Sequence[Sheet], choices: Choices) -> None:
    study, is_new = opened(sheets, choices, session.study)
    if is_new:
        session.open(study)
    else:
        session.change(study)
