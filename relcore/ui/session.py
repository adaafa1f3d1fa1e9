"""One visitor's study, with its result and its history."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from weakref import WeakValueDictionary

from relcore.study import names
from relcore.study.faults import Fault, StudyError
from relcore.study.result import Result
from relcore.study.study import Study, assess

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
        self._lock = threading.RLock()
        self._listeners: list[Callable[[], None]] = []
        self._past: deque[tuple[Study, int]] = deque(maxlen=_HISTORY)
        self._future: list[tuple[Study, int]] = []
        self._openings = self._opening = 0
        """Each opened study has a number, so that none gets another's result or draft."""
        self._version = 0
        self._gesture: object = None
        self._notice: dict[str, Any] | None = None
        self._analyses: dict[str, tuple[Study, list[Any]]] = {}
        self._show(names.complete(study), 0)
        self._safe: WeakValueDictionary[int, Study] = WeakValueDictionary()
        self._mark_saved()

    @property
    def study(self) -> Study:
        """The study as it stands, valid or not."""
        return self._study

    @study.setter
    def study(self, study: Study) -> None:
        with self._lock:
            self._change(study)
            self._publish()

    def _change(self, study: Study, *, opened: bool = False, gesture: object = None) -> None:
        """Steps of one ``gesture``, such as the drag of a slider, are undone together."""
        if study.kind != self._study.kind:
            raise StudyError(
                f"This is a {study.kind} study, and this app is for {self._study.kind} studies. "
                f"Open it in the {study._kind.title} app."
            )
        study = names.complete(study)
        if gesture is None or gesture != self._gesture:
            self._past.append((self._study, self._opening))
        self._future.clear()
        self._gesture = gesture
        self._openings += opened
        self._show(study, self._openings if opened else self._opening)

    def _undo(self) -> None:
        if self._past:
            self._future.append((self._study, self._opening))
            self._gesture = None
            self._show(*self._past.pop())

    def _redo(self) -> None:
        if self._future:
            self._past.append((self._study, self._opening))
            self._show(*self._future.pop())

    def _show(self, study: Study, opening: int) -> None:
        if opening != self._opening:
            self.result = None
        self._study, self._opening = study, opening
        self._version += 1
        self.faults = (Fault("The result could not be computed. Undo the last change."),)
        try:
            self.result, self.faults = assess(study), ()
        except StudyError as error:
            self.faults = error.faults

    def _mark_saved(self) -> None:
        """The study as it stands exists in a file, and so needs no draft in the browser."""
        self._safe[id(self._study)] = self._study

    def _pin(self, baseline: Result | None) -> None:
        self.baseline = baseline
        self._version += 1

    def _tell(self, text: str, is_error: bool = False) -> None:
        if text:
            self._notice = {"text": text, "error": is_error}

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """The one wrapper for callbacks, whose exceptions would otherwise appear nowhere."""
        try:
            yield
        except StudyError as error:
            self._tell(str(error), is_error=True)
        except Exception as error:
            logging.getLogger("relcore").exception("A callback failed")
            problem = f"{type(error).__name__}: {error}"
            self._tell(f"Something went wrong in relcore ({problem}). Your study is intact.", True)

    def _publish(self) -> None:
        for listener in self._listeners:
            listener()
        self._notice = None
