"""Panels: the parts of a page. Each has a twin in js/ that draws its state."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, ClassVar

from relcore.ui.session import Session

Reply = Callable[[dict[str, Any]], None]
"""Sends a message to the browser that asked."""


class Panel:
    """The browser can call a method ``on_name(session, reply, ...)``, and nothing else."""

    _type: ClassVar[str]
    fallback: ClassVar[Mapping[str, Any]] = {}
    """The state to show if computing it fails, so that no old figure stays on screen."""
    children: Sequence[Panel] = ()
    version = 0
    """Raised when the state changes although the session has not."""

    def describe(self, session: Session) -> dict[str, Any]:
        """What never changes."""
        return {"type": self._type}

    def state(self, session: Session) -> dict[str, Any]:
        """What does. It is asked for only while the panel is visible."""
        return {}

    def walk(self) -> Iterator[Panel]:
        yield self
        for child in self.children:
            yield from child.walk()
