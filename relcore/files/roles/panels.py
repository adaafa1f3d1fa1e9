"""The roles in a panel's estimates, and the two tables that they make."""

from collections.abc import Sequence

from relcore.files.content import Form, is_rate_unit
from relcore.files.roles import words
from relcore.files.roles.parts import is_names
from relcore.files.roles.proposal import Basis, Field, Proposal, offer
from relcore.tables.faults import StudyError, quote
from relcore.tables.parsing import headers, numbers, units
from relcore.tables.table import Cells, Table, check_size

_HIGHEST_RATE = 0.1
"""Unnamed columns of numbers below this could well be failure rates."""


def estimates(table: Proposal) -> None:
    """A row for each component, for each expert, or for each of their answers."""
    if (corner := table.column("component")) and corner.says(words.EXPERT):
        table.release(corner)
    table.fill("expert", lambda f: f.says(words.EXPERT) and _is_labels(f), Basis.NAMES)
    if table.column("expert"):
        table.fill("weight", lambda f: f.content.is_amount and f.says(words.WEIGHT), Basis.NAMES)
    rated = table.free(_is_estimate)
    if table.column("expert") and table.column("component"):
        hinted = [column for column in rated if column.says(words.RATE)]
        rated = [] if table.column("estimate") else hinted or rated
    are_rates = bool(rated) and all(map(_could_be_rates, rated))
    stamps = table.free(lambda f: f.content.form is Form.TIMESTAMP)
    if stamps and are_rates and rated[1:] and not table.column("component"):  # a survey form
        table.fill("expert", lambda f: is_names(f) and f.content.is_unique, Basis.CONTENT)
        table.fill("expert", lambda f: f is stamps[0], Basis.CONTENT)
    has_own_columns = any(f.says(words.EXPERT) for f in rated)
    is_named = bool(has_own_columns or table.column("expert"))
    is_meant = table.is_wanted or any(f.role for f in table.roles)
    is_likely = (are_rates or not table.column("weight")) if is_named else (are_rates and rated[2:])
    if not (is_meant or is_likely):
        return
    for column in rated:
        table.give(column, "estimate", Basis.WORDS if is_named else None)
    if not table.column("component", "expert") and (names := table.free(is_names)):
        table.give(names[0], "component", Basis.CONTENT)
        if not has_own_columns:
            table.ask(
                f"The names in {names[0]} could be components or experts.",
                (offer(f"they are {role}s", (names[0], role)) for role in ("component", "expert")),
            )
    table.is_complete = bool(table.column("component", "expert") and table.column("estimate"))
    if rated and not is_meant and not (is_named and are_rates):
        others = (offer(f"{f} holds the parts' failure rates", (f, "rate")) for f in rated[:3])
        table.ask(
            "The columns of numbers may be failure rates as experts have estimated them.",
            [offer("they are", table="estimates"), *others],
        )


def _is_labels(column: Field) -> bool:
    return not column.content.is_amount or column.content.numbers_rows


def _is_estimate(column: Field) -> bool:
    remark = headers.is_total(column.header) or headers.is_remark(column.header)
    numbered = column.content.numbers_rows and column.position == 0
    return column.content.form is Form.NUMBER and bool(column.header) and not (remark or numbered)


def _could_be_rates(column: Field) -> bool:
    values = column.content.known
    is_small = bool(((values > 0) & (values < _HIGHEST_RATE)).all())
    return is_small or is_rate_unit(words.unit_in(column.header))


def build(table: Table, proposal: Proposal) -> tuple[dict[str, Table], str]:
    """The estimates with a row for each component, their experts, and what named the components."""
    rated = [column for column in proposal.fields if proposal.roles.get(column) == "estimate"]
    answers = [_answers(column) for column in rated]
    labels = [_name_and_unit(column)[0] for column in rated]
    component, expert, weight = map(proposal.column, ("component", "expert", "weight"))
    others = [f for f in proposal.fields if f not in proposal.roles and f.content.distinct]
    own = {f"# {f.header or f.position + 1}": f.content.texts for f in others}
    weights = {"weight": weight.content.texts} if weight else {}
    if expert and component:
        if len(rated) != 1:
            raise StudyError("With a row for each answer, give one column the role estimate.")
        estimates = _crossed(component, expert, answers[0])
        listed = Table.of({"expert": expert.content.texts} | weights)
        experts = Table.from_rows(listed.headers, list(dict.fromkeys(listed.rows())))
    elif expert:
        rows = [[label, *cells] for label, cells in zip(labels, answers, strict=True)]
        estimates = Table.from_rows(["component", *expert.content.texts], rows)
        experts = Table.of({"expert": expert.content.texts} | weights | own)
    else:
        assert component
        columns = [component.content.texts, *answers, *own.values()]
        cells = tuple(Cells(tuple(texts)) for texts in columns)
        estimates = Table(("component", *labels, *own), cells, table.lines)
        experts = Table.of({"expert": labels})
    return {"estimates": estimates, "experts": experts}, str(component or "the headers")


def _crossed(component: Field, expert: Field, answers: Sequence[str]) -> Table:
    given: dict[tuple[str, str], str] = {}
    names, panel = component.content.texts, expert.content.texts
    for name, who, answer in zip(names, panel, answers, strict=True):
        if given.setdefault((name, who), answer) != answer:
            raise StudyError(f"{quote(who)} rates {quote(name)} twice. Remove one of the rows.")
    names, panel = list(dict.fromkeys(names)), list(dict.fromkeys(panel))
    check_size(len(names), len(panel))
    rows = [[name, *(given.get((name, who), "") for who in panel)] for name in names]
    return Table.from_rows(["component", *panel], rows)


def _answers(column: Field) -> list[str]:
    unit = _name_and_unit(column)[1]
    return [numbers.with_unit(text, unit) for text in column.content.texts]


def _name_and_unit(column: Field) -> tuple[str, str]:
    name, unit = units.split_header(column.header)
    if not is_rate_unit(unit):
        name, unit = column.header, column.header if is_rate_unit(column.header) else ""
    return name, unit if column.unit is None else column.unit
