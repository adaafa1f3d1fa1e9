"""Panels that arrange other panels."""

from collections.abc import Mapping, Sequence
from typing import Any

from relcore.ui.panels import Panel
from relcore.ui.session import Session


class Stack(Panel):
    """Panels one under another."""

    _type = "stack"

    def __init__(self, *panels: Panel) -> None:
        self.children = panels


class Columns(Panel):
    """Inputs on the left and results on the right; one column on a narrow screen."""

    _type = "columns"

    def __init__(self, left: Panel | Sequence[Panel], right: Panel | Sequence[Panel]) -> None:
        self.children = _stacked(left), _stacked(right)


class Tabs(Panel):
    """One panel, or list of panels, at a time. A hidden one is not computed."""

    _type = "tabs"

    def __init__(self, tabs: Mapping[str, Panel | Sequence[Panel]]) -> None:
        self._titles, self.children = list(tabs), list(map(_stacked, tabs.values()))

    def describe(self, session: Session) -> dict[str, Any]:
        return super().describe(session) | {"titles": self._titles}


def _stacked(content: Panel | Sequence[Panel]) -> Stack:
    return Stack(content) if isinstance(content, Panel) else Stack(*content)
