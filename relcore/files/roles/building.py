"""From a file's table and its roles to the tables of a study."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from relcore.files.content import MIDNIGHT, RANGE, SHORT_CLOCK, Form, is_missing
from relcore.files.roles import panels, words
from relcore.files.roles.proposal import Field, Proposal
from relcore.files.sentence import NO_TIME, time_unit_named
from relcore.tables.faults import StudyError, quote, suggestion
from relcore.tables.parsing import UnreadableError, headers, moments
from relcore.tables.table import Cells, Table, number_text


@dataclass
class Built:
    """The tables, and what each header of the first of them was in the file."""

    tables: dict[str, Table]
    sources: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def build(table: Table, proposal: Proposal) -> Built:
    """Cells stay as written. A header changes only if it would not be read as its role."""
    if proposal.spec.name == "estimates":
        tables, source = panels.build(table, proposal)
        return Built(tables, {"component": source})
    built, columns = Built({}), list[tuple[str, Cells]]()
    for column in proposal.fields:
        cells = table.columns[column.position]
        if column.header or not cells.blank:
            columns.append((_header(column, proposal), cells))
        if column in proposal.roles:
            built.sources[_header(column, proposal)] = _source(column, proposal)
    for role in dict.fromkeys(proposal.roles.values()):
        holders = _holders(proposal, role)
        for header, texts in _derived(proposal, role, holders).items():
            columns.append((header, Cells(tuple(texts))))
            built.sources[header] = " and ".join(map(str, holders))
    names, cells_of_all = zip(*columns, strict=True) if columns else ((), ())
    table = Table(names, cells_of_all, table.lines)
    if proposal.rows is not None and (lines := table.lines):
        table = replace(table.take(proposal.rows), lines=[lines[row] for row in proposal.rows])
    built.tables[proposal.spec.name] = table
    return built


def _source(column: Field, proposal: Proposal) -> str:
    is_no_time = column.says(words.NOT_TIME) and not proposal.unit(column)
    return f"{column}{NO_TIME}" if is_no_time and proposal.roles[column] == "age" else str(column)


def _holders(proposal: Proposal, role: str) -> list[Field]:
    given = [f for f, own in proposal.roles.items() if own == role]
    return [f for f in given if f.content.form is not Form.BLANK] or given[:1]


def _is_derived(proposal: Proposal, role: str) -> bool:
    holders = _holders(proposal, role)
    is_range = role == "to" and holders[0].content.form is Form.RANGE
    is_coded = role == "status" and proposal.failed is not None
    has_short_clocks = role == "duration" and holders[0].content.has_short_clocks
    is_lengthened = has_short_clocks and time_unit_named(proposal.unit(holders[0])) in ("h", "min")
    return len(holders) > 1 or is_range or is_coded or is_lengthened


def _with_unit(role: str, unit: str) -> str:
    return f"{role} ({unit})" if unit else role


def _keeps_its_header(column: Field, proposal: Proposal) -> bool:
    role = proposal.roles[column]
    same = headers.identify(column.header, proposal.spec) == (role, proposal.unit(column))
    return same and not _is_derived(proposal, role)


def _header(column: Field, proposal: Proposal) -> str:
    aside = column.header if column.header.startswith("#") else f"# {column.header}".strip()
    if role := proposal.roles.get(column):
        if _is_derived(proposal, role) or column not in _holders(proposal, role):
            return aside
        keeps = _keeps_its_header(column, proposal)
        return column.header if keeps else _with_unit(role, proposal.unit(column))
    if column.role == "" or column in proposal.aside:
        return aside
    if declared := headers.identify(column.header, proposal.spec):
        holder = proposal.column(declared[0])
        is_plain_rival = holder and holder.role is None and _keeps_its_header(holder, proposal)
        may_be_own = proposal.spec.by_name[declared[0]].since > 1
        return column.header if is_plain_rival and not may_be_own else aside
    return column.header


def _derived(proposal: Proposal, role: str, holders: Sequence[Field]) -> dict[str, list[str]]:
    """Columns that are made from the file's: a timestamp, a status, or the ends of ranges."""
    if not _is_derived(proposal, role):
        return {}
    unit, texts = proposal.unit(holders[-1]), holders[0].content.texts
    if role == "age" and [column.content.is_dated for column in holders] == [True, True]:
        return {"age (d)": _days_between(*holders)}
    if len(holders) > 1:
        return {_with_unit(role, unit): _timestamps(role, holders)}
    if role == "status":
        return {role: _statuses(holders[0], proposal.failed or "")}
    if role == "duration":
        pattern = "{}:00" if time_unit_named(unit) == "h" else "0:{:0>5}"
        whole = [pattern.format(text) if SHORT_CLOCK.fullmatch(text) else text for text in texts]
        return {_with_unit(role, unit): whole}
    ranges = [(RANGE.fullmatch(text), text) for text in texts]
    return {
        _with_unit(name, unit): [found[at] if found else text for found, text in ranges]
        for at, name in enumerate(("from", "to"), 1)
    }


def _timestamps(role: str, holders: Sequence[Field]) -> list[str]:
    by_form = {column.content.form: column.content.texts for column in holders}
    if len(holders) > 2 or by_form.keys() != {Form.DATE, Form.CLOCK}:
        raise StudyError(
            f"{holders[0]} and {holders[1]} are both given as {role}. Only a date and a time of "
            "day can share a role. Change one."
        )
    joined = []
    for day, clock in zip(by_form[Form.DATE], by_form[Form.CLOCK], strict=True):
        day = f"{day[:4]}-{day[4:6]}-{day[6:]}" if moments.is_compact_date(day) else day
        parts = (part for part in (MIDNIGHT.sub("", day), clock) if not is_missing(part))
        joined.append(" ".join(parts))
    return joined


def _days_between(first: Field, last: Field) -> list[str]:
    day_first = moments.day_first([*first.content.texts, *last.content.texts], "auto")

    def days(text: str, column: Field) -> float:
        if is_missing(text):
            return math.nan
        try:
            return moments.seconds(moments.read(text, day_first), None) / 86400
        except UnreadableError:
            raise StudyError(
                f"{quote(text)} in {column} is no date, or not a clear one. Write it like "
                "2024-03-26, or give each unit's age."
            ) from None

    pairs = zip(first.content.texts, last.content.texts, strict=True)
    return [number_text(round(days(end, last) - days(start, first), 9)) for start, end in pairs]


def _statuses(flag: Field, failed: str) -> list[str]:
    codes = {code.strip().casefold() for code in failed.split("|")}
    for code in codes.difference(text.casefold() for text in flag.content.distinct):
        remedy = suggestion(code, flag.content.distinct)
        raise StudyError(f"No unit has {quote(code)} in {flag}. {remedy}")
    return [
        "" if is_missing(text) else "failed" if text.casefold() in codes else "running"
        for text in flag.content.texts
    ]
