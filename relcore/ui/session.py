"""One visitor's study, with its result and its history."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from weakref import WeakValueDictionary

from relcore.editing import names
from relcore.results.result import Result
from relcore.study import Study, assess
from relcore.tables.faults import Fault, StudyError

_HISTORY = 200


class Session:
    """Holds the ``study`` that panels edit and the ``result`` that they show.

    While the study has ``faults``, ``result`` is the last valid one and is shown as out of date.
    Assigning to ``study`` changes every page of the session, and can be undone.
    """

    def __init__(self, study: Study) -> None:
        self.result: Result | None = None
        self.baseline: Result | None = None
        self.faults: tuple[Fault, ...] = ()
        self.lock = threading.RLock()
        self.listeners: list[Callable[[], None]] = []
        self.past: deque[tuple[Study, int]] = deque(maxlen=_HISTORY)
        self.future: list[tuple[Study, int]] = []
        self._openings = self.opening = 0
        """Each opened study has a number, so that none gets another's result or draft."""
        self.version = 0
        self._gesture: object = None
        self.notice: dict[str, Any] | None = None
        self.analyses: dict[str, tuple[Study, list[Any]]] = {}
        self._show(names.complete(study), 0)
        self.safe: WeakValueDictionary[int, Study] = WeakValueDictionary()
        self.mark_saved()

    @property
    def study(self) -> Study:
        """The study as it stands, valid or not."""
        return self._study

    @study.setter
    def study(self, study: Study) -> None:
        with self.lock:
            self.change(study)
            self.publish()

    def change(self, study: Study, *, opened: bool = False, gesture: object = None) -> None:
        """Steps of one ``gesture``, such as the drag of a slider, are undone together."""
        if study.kind != self._study.kind:
            raise StudyError(
                f"This is a {study.kind} study, and this app is for {self._study.kind} studies. "
                f"Open it in the {study.declaration.title} app."
            )
        study = names.complete(study)
        if gesture is None or gesture != self._gesture:
            self.past.append((self._study, self.opening))
        self.future.clear()
        self._gesture = gesture
        self._openings += opened
        self._show(study, self._openings if opened else self.opening)

    def open(self, study: Study) -> None:
        """Show another study, which exists in a file as it is."""
        self.change(study, opened=True)
        self.mark_saved()

    def undo(self) -> None:
        if self.past:
            self.future.append((self._study, self.opening))
            self._gesture = None
            self._show(*self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append((self._study, self.opening))
            self._show(*self.future.pop())

    def _show(self, study: Study, opening: int) -> None:
        if opening != self.opening:
            self.result = None
        self._study, self.opening = study, opening
        self.version += 1
        self.faults = (Fault("The result could not be computed. Undo the last change."),)
        try:
            self.result, self.faults = assess(study), ()
        except StudyError as error:
            self.faults = error.faults

    def mark_saved(self) -> None:
        """The study as it stands exists in a file, and so needs no draft in the browser."""
        self.safe[id(self._study)] = self._study

    def pin(self, baseline: Result | None) -> None:
        self.baseline = baseline
        self.version += 1

    def tell(self, text: str, is_error: bool = False) -> None:
        if text:
            self.notice = {"text": text, "error": is_error}

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """The one wrapper for callbacks, whose exceptions would otherwise appear nowhere."""
        try:
            yield
        except StudyError as error:
            self.tell(str(error), is_error=True)
        except Exception as error:
            logging.getLogger("relcore").exception("A callback failed")
            problem = f"{type(error).__name__}: {error}"
            self.tell(f"Something went wrong in relcore ({problem}). Your study is intact.", True)

    def publish(self) -> None:
        for listener in self.listeners:
            listener()
        self.notice = None
