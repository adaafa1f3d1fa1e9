"""The one widget: it shows a tree of panels, and sends the browser only what has changed."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import anywidget

from relcore.editing import edits, pasting
from relcore.tables import limits
from relcore.tables.table import Table
from relcore.ui import mirror
from relcore.ui.panels import Panel
from relcore.ui.panels.layout import Content, Stack, Tabs
from relcore.ui.report import PLOTLY
from relcore.ui.session import Session
from relcore.ui.style import STYLE

STATIC = Path(__file__).parent / "static"
LIBRARIES = {"grid": STATIC / "grid.js", "plotly": PLOTLY}
EDITS: dict[str, Callable[..., edits.Edited]] = {
    edit.__name__: edit
    for edit in (
        edits.set_settings,
        edits.set_cells,
        edits.clear,
        edits.insert_row,
        edits.remove_rows,
        edits.add_column,
        edits.rename_column,
        edits.remove_column,
        pasting.paste,
    )
}
_MAX_VIEWS = 8


@dataclass
class _View:
    """What one rendering of the page in a browser has been sent."""

    tabs: dict[int, int] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)
    versions: dict[int, tuple[int, int]] = field(default_factory=dict)
    states: dict[int, dict[str, Any]] = field(default_factory=dict)
    handled: int = 0


class Page(anywidget.AnyWidget):
    """Panels and widgets, one under another, that show and edit a session."""

    _esm = STATIC / "page.js"
    _css = STYLE

    def __init__(self, session: Session, *panels: Content) -> None:
        super().__init__()
        self._session, self._root = session, Stack(*panels)
        self._panels = list(self._root.walk())
        self._numbers = {id(panel): number for number, panel in enumerate(self._panels)}
        self._views: dict[str, _View] = {}
        self._parts: list[str] = []
        self._described = self._describe(self._root)
        session.listeners.append(self._update)
        self.on_msg(self._receive)

    def _describe(self, panel: Panel) -> dict[str, Any]:
        children = [self._describe(child) for child in panel.children]
        return {"id": self._numbers[id(panel)], "children": children} | panel.describe(
            self._session
        )

    def _receive(self, _: object, content: dict[str, Any], __: object) -> None:
        """Long messages come in parts, since a Jupyter server drops any over 10 MiB."""
        self._parts = [*self._parts[: content["part"]], content["text"]]
        if sum(map(len, self._parts)) > 3 * limits.FILE_BYTES:
            self._parts = []
        elif content["last"]:
            with self._session.updating(), self._session.reporting():
                text, self._parts = "".join(self._parts), []
                self._handle(**json.loads(text))

    def _handle(self, view: str, number: int, action: str, arguments: list[Any]) -> None:
        session = self._session
        if action == "hello":
            self._views = dict(list(self._views.items())[1 - _MAX_VIEWS :]) | {view: _View()}
            self.send({"view": view, "layout": self._described, "kind": session.study.kind})
        elif action == "library":
            self.send({"library": arguments[0]}, [LIBRARIES[arguments[0]].read_bytes()])
        if view not in self._views:
            return
        self._views[view].handled = number
        if action == "bye":
            del self._views[view]
        elif action == "tab":
            self._views[view].tabs[arguments[0]] = arguments[1]
        elif action == "panel":
            panel, name, *values = arguments
            handler = getattr(self._panels[panel], f"on_{name}")
            handler(session, lambda reply: self.send({"view": view} | reply), *values)
        elif action == "edit":
            gesture, name, *values = arguments
            study, remark = EDITS[name](session.study, *values)
            session.change(study, gesture=gesture)
            session.tell(remark)
        elif action in ("undo", "redo"):
            (session.undo if action == "undo" else session.redo)()

    def _visible(self, panel: Panel, view: _View) -> Iterator[Panel]:
        yield panel
        chosen = view.tabs.get(self._numbers[id(panel)], 0)
        for child in (
            panel.children[chosen : chosen + 1] if isinstance(panel, Tabs) else panel.children
        ):
            yield from self._visible(child, view)

    def _update(self) -> None:
        session = self._session
        for name, view in self._views.items():
            changes = {}
            for panel in self._visible(self._root, view):
                number = self._numbers[id(panel)]
                version = session.version, panel.version
                if view.versions.get(number) != version:
                    view.versions[number], state = version, dict(panel.fallback)
                    with session.reporting():
                        state = panel.state(session)
                    sent, view.states[number] = view.states.get(number, {}), state
                    changes[number] = {
                        k: v for k, v in state.items() if k not in sent or sent[k] != v
                    }
            self.send(
                {
                    "view": name,
                    "handled": view.handled,
                    "tables": mirror.patches(view.tables, session.study.tables),
                    "panels": {str(number): change for number, change in changes.items() if change},
                    "stale": bool(session.faults and session.result),
                    "unsaved": id(session.study) not in session.safe,
                    "opening": session.opening,
                    "notice": session.notice,
                }
            )
            view.tables = session.study.tables
