"""Panels that arrange other panels."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from ipywidgets import DOMWidget

from relcore.ui.panels import Panel, Reply
from relcore.ui.session import Session

Content: TypeAlias = Panel | DOMWidget
"""Any Jupyter widget can stand where a panel can."""


class Stack(Panel):
    """Panels one under another."""

    _type = "stack"

    def __init__(self, *panels: Content) -> None:
        self.children = list(map(_as_panel, panels))


class Columns(Panel):
    """Inputs on the left and results on the right; one column on a narrow screen."""

    _type = "columns"

    def __init__(
        self, left: Content | Sequence[Content], right: Content | Sequence[Content]
    ) -> None:
        self.children = _stacked(left), _stacked(right)


class Tabs(Panel):
    """One panel, or list of panels, at a time. A hidden one is not computed."""

    _type = "tabs"

    def __init__(self, tabs: Mapping[str, Content | Sequence[Content]]) -> None:
        self._titles, self.children = list(tabs), list(map(_stacked, tabs.values()))

    def describe(self, session: Session) -> dict[str, Any]:
        return super().describe(session) | {"titles": self._titles}


class Menu(Tabs):
    """The same as ``Tabs``, chosen from a drop-down list: for many entries, or long titles."""

    def __init__(
        self, tabs: Mapping[str, Content | Sequence[Content]], label: str = "Show"
    ) -> None:
        super().__init__(tabs)
        self._label = label

    def describe(self, session: Session) -> dict[str, Any]:
        return super().describe(session) | {"menu": self._label}


class _Widget(Panel):
    _type = "widget"

    def __init__(self, widget: DOMWidget) -> None:
        self._widget = widget

    def describe(self, session: Session) -> dict[str, Any]:
        return super().describe(session) | {"model": self._widget.model_id}

    def on_press(self, session: Session, reply: Reply) -> None:
        session.drags.press()

    def on_release(self, session: Session, reply: Reply) -> None:
        session.drags.release()


def _as_panel(content: Content) -> Panel:
    if isinstance(content, DOMWidget):
        return _Widget(content)
    if not isinstance(content, Panel):
        raise TypeError(
            f"A page holds panels and Jupyter widgets, not {type(content).__name__}. Show a "
            "plotly figure with Chart or FigureWidget, and anything else in an ipywidgets.Output."
        )
    return content


def _stacked(content: Content | Sequence[Content]) -> Stack:
    return Stack(*content) if isinstance(content, Sequence) else Stack(content)
