"""Long work on a thread of its own, which stands still whenever an edit is being handled."""

import threading
import time
from collections.abc import Callable
from typing import Any

from relcore.analysis.inputs import Progress
from relcore.tables.faults import StudyError
from relcore.ui.session import Session

_REPORT_EVERY = 0.25


class _CancelledError(Exception):
    pass


class Job:
    """Runs ``work``, and calls ``changed`` with the session locked as it goes and when it ends."""

    def __init__(
        self,
        session: Session,
        work: Callable[[Progress], Any],
        changed: Callable[["Job"], None],
        wanted: Callable[["Job"], bool] = lambda job: True,
    ) -> None:
        self.progress: float | None = 0.0
        """None once the job has ended."""
        self.outcome: Any = None
        self.refusal = ""
        self._session, self._work, self._changed, self._wanted = session, work, changed, wanted
        self._reported = time.monotonic()
        threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        failure = None
        try:
            time.sleep(_REPORT_EVERY)  # lets the edit that started this job be painted first
            self._step(0)
            self.outcome = self._work(self._step)
        except _CancelledError:
            return
        except StudyError as error:
            self.refusal = str(error)
        except Exception as error:
            failure, self.refusal = error, "This could not be computed."
        with self._session.lock:
            self.progress = None
            with self._session.reporting():
                self._changed(self)
                if failure:
                    raise failure
            self._session.publish()

    def _step(self, done: float) -> None:
        with self._session.lock:
            if not self._wanted(self):
                raise _CancelledError
            if time.monotonic() - self._reported > _REPORT_EVERY and done:
                self.progress, self._reported = done, time.monotonic()
                self._changed(self)
                self._session.publish()
