"""Panels that edit the study. Their help and their rules come from the declarations."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from relcore.editing.names import Place
from relcore.tables.data import Cases
from relcore.tables.faults import StudyError, quote, suggestion
from relcore.tables.parsing.columns import Locale
from relcore.tables.schema import Column, TableSpec
from relcore.tables.settings import read_settings
from relcore.ui.panels import Panel
from relcore.ui.session import Session

_MARKED = 500


class Grid(Panel):
    """An editable table of the study. A matrix of shares is shaded, and shows its row sums."""

    _type = "grid"

    def __init__(self, table: str) -> None:
        self._table = table

    def describe(self, session: Session) -> dict[str, Any]:
        kind = session.study.declaration
        if self._table not in ("settings", *kind.table):
            raise StudyError(
                f"There is no table {quote(self._table)}. {suggestion(self._table, kind.table)}"
            )
        spec = Place(session.study, self._table).spec
        return super().describe(session) | {
            "table": spec.name,
            "help": spec.help,
            "matrix": bool(spec.matrix),
        }

    def state(self, session: Session) -> dict[str, Any]:
        study = session.study
        place = Place(study, self._table)
        spec, table = place.spec, place.table
        declared = {at: (spec.by_name[c], place.header_units[c]) for c, at in place.at.items()}
        locale = read_settings(study.declaration, study.tables["settings"]).locale
        columns = [
            _column(*declared.get(at, (spec.matrix, "")), locale)
            for at in range(len(table.headers))
        ]
        faults = [
            (
                fault.row,
                table.headers.index(fault.column),
                fault.what if fault.value else f"This {fault.what}",
            )
            for fault in session.faults[:_MARKED]
            if fault.table == spec.name and fault.column in table.headers
        ]
        return {"columns": columns, "faults": faults, "sums": self._sums(session, spec)}

    def _sums(self, session: Session, spec: TableSpec) -> list[float | None] | None:
        if not spec.matrix or spec.matrix.unit != "share":
            return None
        data = session.study.read() if session.faults or not session.result else session.result.data
        sums = np.full(len(data[spec.name].source), np.nan)
        sums[data[spec.name].source.used_rows] = Cases(data).matrix(spec.name).sum(axis=(1, 2))
        return [None if np.isnan(total) else float(f"{total:.9g}") for total in sums]


def _unit(column: Column, locale: Locale) -> str:
    """A column that may hold timestamps is given no unit."""
    return "" if column.type == "moment" else locale.unit(column.unit)


def _column(column: Column | None, header_unit: str, locale: Locale) -> dict[str, Any]:
    if column is None:
        return {"help": "A column of your own. It is kept when the study is saved."}
    blank = "" if column.default is None or column.words else f" Blank is {_text(column.default)}."
    choices = f" One of: {', '.join(column.choices)}." if column.type == "choice" else ""
    unit = "" if header_unit else _unit(column, locale)
    return {"help": column.help + choices + blank, "numeric": column.numeric, "unit": unit}


def _text(value: Any) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


class Controls(Panel):
    """A row of controls for the named settings; with no names, a form of all of them."""

    _type = "controls"

    def __init__(self, *settings: str) -> None:
        self._names: Sequence[str] = settings

    def describe(self, session: Session) -> dict[str, Any]:
        known = session.study.declaration.setting
        for name in set(self._names) - known.keys():
            raise StudyError(f"There is no setting {quote(name)}. {suggestion(name, known)}")
        return super().describe(session) | {"compact": bool(self._names)}

    def state(self, session: Session) -> dict[str, Any]:
        kind = session.study.declaration
        settings = read_settings(kind, session.study.tables["settings"])
        problems = {f.row: f.what for f in session.faults if f.table == "settings"}
        fields = []
        for name in self._names or [
            s.name for s in kind.settings if s.name not in ("kind", "format")
        ]:
            column, row, value = kind.setting[name], settings.row.get(name), settings.values[name]
            text = "" if row is None else settings.written(name)
            problem = (
                "" if row is None else problems.get(int(settings.rows.source.used_rows[row]), "")
            )
            unit = _unit(column, settings.locale)
            symbol = f" {column.symbol}" if column.symbol and column.symbol != name else ""
            field: dict[str, Any] = {
                "name": name,
                "label": name + symbol + (f" ({unit})" if unit else ""),
                "value": text,
                "placeholder": _text(column.default),
                "help": column.help,
                "error": problem,
            }
            if column.type == "choice":
                field |= {
                    "value": text if problem else value,
                    "options": [*column.choices, *[text] * bool(problem)],
                }
            elif self._names and column.numeric and (column.symbol or column.type == "whole"):
                field["slider"] = {
                    "at": value,
                    "low": column.low,
                    "high": column.ceiling,
                    "whole": column.type == "whole",
                }
            fields.append(field)
        return {"fields": fields}
