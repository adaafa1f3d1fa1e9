"""From a file's table and its roles to the tables of a study."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from relcore.files.content import MIDNIGHT, RANGE, Form, is_missing, is_rate_unit
from relcore.files.roles.proposal import Field, Proposal
from relcore.tables.faults import StudyError, quote, suggestion
from relcore.tables.parsing import headers, moments, numbers, units
from relcore.tables.table import Cells, Table


@dataclass
class Built:
    """The tables, and what each header of the first of them was in the file."""

    tables: dict[str, Table]
    sources: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def build(table: Table, proposal: Proposal) -> Built:
    """Cells stay as written. A header changes only if it would not be read as its role."""
    if proposal.spec.name == "estimates":
        return _panel(table, proposal)
    built, columns = Built({}), list[tuple[str, Cells]]()
    for column in proposal.fields:
        cells = table.columns[column.position]
        if column.header or not cells.blank:
            columns.append((_header(column, proposal), cells))
        if column in proposal.roles:
            built.sources[columns[-1][0] if columns else ""] = str(column)
    for role in dict.fromkeys(proposal.roles.values()):
        holders = _holders(proposal, role)
        for header, texts in _derived(proposal, role, holders).items():
            columns.append((header, Cells(tuple(texts))))
            built.sources[header] = " and ".join(map(str, holders))
    names, cells_of_all = zip(*columns, strict=True) if columns else ((), ())
    built.tables[proposal.spec.name] = Table(names, cells_of_all, table.lines)
    return built


def _holders(proposal: Proposal, role: str) -> list[Field]:
    given = [f for f, own in proposal.roles.items() if own == role]
    return [f for f in given if f.content.form is not Form.BLANK] or given[:1]


def _is_derived(proposal: Proposal, role: str) -> bool:
    holders = _holders(proposal, role)
    is_range = role == "to" and holders[0].content.form is Form.RANGE
    return len(holders) > 1 or is_range or (role == "status" and proposal.failed is not None)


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
        return column.header if is_plain_rival else aside
    return column.header


def _derived(proposal: Proposal, role: str, holders: Sequence[Field]) -> dict[str, list[str]]:
    """Columns that are made from the file's: a timestamp, a status, or the ends of ranges."""
    if not _is_derived(proposal, role):
        return {}
    unit, texts = proposal.unit(holders[-1]), holders[0].content.texts
    if len(holders) > 1:
        return {_with_unit(role, unit): _timestamps(role, holders)}
    if role == "status":
        return {role: _statuses(holders[0], proposal.failed or "")}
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


def _statuses(flag: Field, failed: str) -> list[str]:
    codes = {code.strip().casefold() for code in failed.split("|")}
    for code in codes.difference(text.casefold() for text in flag.content.distinct):
        remedy = suggestion(code, flag.content.distinct)
        raise StudyError(f"No unit has {quote(code)} in {flag}. {remedy}")
    return [
        "" if is_missing(text) else "failed" if text.casefold() in codes else "running"
        for text in flag.content.texts
    ]


def _panel(table: Table, proposal: Proposal) -> Built:
    """Estimates with a row for each component, and the experts that they name."""
    rated = [column for column in proposal.fields if proposal.roles.get(column) == "estimate"]
    by_expert, names = proposal.column("expert"), proposal.column("component", "expert")
    if names is None:
        raise StudyError("Say which column names the components, or the experts.")
    labels, answers = [], []
    for column in rated:
        label, unit = _name_and_unit(column)
        labels.append(label)
        answers.append([numbers.with_unit(text, unit) for text in column.content.texts])
    others = [f for f in proposal.fields if f not in proposal.roles and f.content.distinct]
    own = [(f"# {f.header}".strip(), table.columns[f.position]) for f in others]
    if by_expert:
        experts = [("expert", table.columns[names.position]), *own]
        if weight := proposal.column("weight"):
            experts.insert(1, ("weight", table.columns[weight.position]))
        rows = [[label, *cells] for label, cells in zip(labels, answers, strict=True)]
        estimates = Table.from_rows(["component", *names.content.texts], rows)
    else:
        experts = [("expert", Cells(tuple(labels)))]
        columns = [("component", table.columns[names.position])]
        columns += zip(labels, map(Cells, map(tuple, answers)), strict=True)
        estimates = _table_of([*columns, *own], table.lines)
    source = "the headers" if by_expert else str(names)
    return Built({"estimates": estimates, "experts": _table_of(experts)}, {"component": source})


def _name_and_unit(column: Field) -> tuple[str, str]:
    name, unit = units.split_header(column.header)
    if not is_rate_unit(unit):
        name, unit = column.header, ""
    return name, unit if column.unit is None else column.unit


def _table_of(columns: Sequence[tuple[str, Cells]], lines: Sequence[int] | None = None) -> Table:
    return Table(tuple(name for name, _ in columns), tuple(cells for _, cells in columns), lines)
