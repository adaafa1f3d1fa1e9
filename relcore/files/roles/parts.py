"""The roles in a list of parts, in field data and in a panel's estimates."""

from relcore.files.content import Form, is_rate_unit, is_time_unit
from relcore.files.roles import words
from relcore.files.roles.proposal import Basis, Field, Proposal, offer
from relcore.tables.parsing import headers

_HIGHEST_RATE = 0.1
"""Unnamed columns of numbers below this could well be failure rates."""


def blocks(table: Proposal) -> None:
    """Names, with a mean life, a rate or a probability for each."""
    if not table.column("mtbf", "rate", "probability", "exposure"):
        _find_figure(table)
    if figure := table.column("mtbf", "rate", "probability"):
        _find_names(table, "block")
        if table.evidence[figure] is Basis.NAMES:
            table.fill("block", lambda f: f.says(words.IDENTIFIER) or _is_names(f), Basis.WORDS)
        if all(figure.content.texts) and not table.column("exposure"):
            table.set_aside(table.column("failures"))
        if not (figure.role is None and figure.says(words.CUMULATIVE)):
            table.fill("count", lambda f: _is_quantity(f) and not f.says(words.FAILURES))
        table.fill("mttr", lambda f: f.is_figure and f.says(words.MTTR))
    table.is_complete = table.spec.is_shown_by(table.roles.values())


def _find_figure(table: Proposal) -> None:
    def role_of(column: Field) -> str:
        if column.says(words.MTBF):
            return "mtbf"
        if column.says(words.RATE) or is_rate_unit(words.unit_in(column.header)):
            return "rate"
        return "probability" if column.says(words.PROBABILITY) else ""

    found = table.free(lambda f: f.is_figure and role_of(f))
    own = [f for f in found if not f.says(words.CUMULATIVE)] or found
    if not own:
        return
    table.give(own[0], role_of(own[0]), Basis.WORDS)
    if rivals := [f for f in own[1:] if role_of(f) == role_of(own[0])]:
        offers = (offer(f"{f} is the one to use", (f, role_of(f))) for f in [own[0], *rivals[:5]])
        table.ask("Several columns could give the parts' reliability.", offers)


def _is_quantity(column: Field) -> bool:
    return column.says(words.QUANTITY) and column.is_figure and column.content.is_whole


def _is_names(column: Field) -> bool:
    return column.content.form is Form.TEXT and all(column.content.texts)


def _find_names(table: Proposal, role: str) -> None:
    table.fill(role, lambda f: _is_names(f) and f.says(words.NAME), Basis.WORDS)
    table.fill(role, lambda f: _is_names(f) and f.content.is_unique, Basis.WORDS)
    table.fill(role, lambda f: f.says(words.NAME) and not f.says(words.QUANTITY), Basis.WORDS)


def field(table: Proposal) -> None:
    """For each type of item, its failures and its total time in service."""

    def is_exposure(column: Field) -> bool:
        timed = column.says(words.EXPOSURE) or is_time_unit(words.unit_in(column.header))
        other = (
            any(map(column.says, (words.MTBF, words.DURATION))) or column.words in words.CALENDAR
        )
        return column.is_figure and timed and not other

    table.fill("exposure", is_exposure, Basis.WORDS)
    table.fill(
        "failures",
        lambda f: f.says(words.FAILURES) and not f.says(words.NOT_A_COUNT) and f.content.is_whole,
        Basis.WORDS,
    )
    exposure, failures = table.column("exposure"), table.column("failures")
    if not (exposure and failures):
        return
    _find_names(table, "item")
    item = table.column("item")
    if table.basis is Basis.NAMES or not item:
        table.is_complete = bool(item)
        return
    flagged = len(failures.content.distinct) <= 2 and failures.content.known.max(initial=0) <= 1
    table.is_complete = item.content.is_unique and not flagged
    quantities = table.free(_is_quantity)
    if quantities and exposure.role is None and not exposure.says(words.CUMULATIVE):
        table.ask(
            f"{exposure} may be the time in service of one unit, or of all in {quantities[0]}. "
            "If it is of one, add a column with their product.",
            [offer("it is the time of all the units together", (exposure, "exposure"))],
        )


def estimates(table: Proposal) -> None:
    """A row for each component and a column for each expert, or the other way round."""
    corner = table.column("component")
    if corner and corner.says(words.EXPERT):
        table.release(corner)
    if not table.column("component"):
        table.fill("expert", lambda f: f.says(words.EXPERT) and _is_labels(f), Basis.NAMES)
    is_survey = any(f.content.form is Form.TIMESTAMP for f in table.fields)
    if is_survey and not table.column("component"):
        table.fill("expert", lambda f: _is_names(f) and f.content.is_unique, Basis.CONTENT)
    if table.column("expert"):
        table.fill("weight", lambda f: f.content.is_amount and f.says(words.WEIGHT), Basis.NAMES)
    rated = table.free(_is_estimate)
    for column in rated:
        table.give(column, "estimate")
    by_component = any(f.says(words.EXPERT) for f in rated)
    are_rates = all(map(_could_be_rates, rated))
    is_named = bool(by_component or table.column("expert"))
    is_likely = table.is_wanted or (are_rates and (is_named or len(rated) > 2))
    names = table.free(_is_names)
    if names and not table.column("component", "expert") and is_likely:
        table.give(names[0], "component", Basis.CONTENT)
        if not by_component:
            table.ask(
                f"The names in {names[0]} could be components or experts.",
                (offer(f"they are {role}s", (names[0], role)) for role in ("component", "expert")),
            )
    table.is_complete = bool(table.column("component", "expert") and table.column("estimate"))
    table.is_complete &= is_likely or any(f.role for f in table.roles)
    if table.is_complete and is_named:
        table.evidence |= dict.fromkeys(rated[:2], Basis.WORDS)
    elif table.is_complete and not table.is_wanted:
        table.notes.append("The columns of small numbers are read as experts' failure rates.")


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
