"""The roles in a list of parts, and in field data."""

import re

from relcore.files.content import Form, is_rate_unit, is_time_unit
from relcore.files.roles import words
from relcore.files.roles.proposal import Basis, Field, Proposal, offer


def blocks(table: Proposal) -> None:
    """Names, with a mean life, a rate or a probability for each."""
    if not table.column("mtbf", "rate", "probability", "exposure"):
        _find_figure(table)
    if figure := table.column("mtbf", "rate", "probability"):
        _find_names(table, "block")
        if table.evidence[figure] is Basis.NAMES:
            table.fill("block", lambda f: f.says(words.IDENTIFIER) or is_names(f), Basis.WORDS)
        if all(figure.content.texts) and not table.column("exposure"):
            table.set_aside(table.column("failures"))
        if not (figure.role is None and figure.says(words.CUMULATIVE)):
            table.fill("count", lambda f: _is_quantity(f) and not f.says(words.FAILURES))
        _find_redundancy(table)
        table.fill("mttr", _is_repair_time)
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


def _find_redundancy(table: Proposal) -> None:
    """How many copies there are beside how many are needed, which is never more."""

    def found(role: str, hint: re.Pattern[str]) -> Field | None:
        hinted = table.free(lambda f: f.says(hint) and f.content.is_whole)
        return table.column(role) or next(iter(hinted), None)

    count, need = found("count", words.ALL_COPIES), found("need", words.NEEDED)
    if not (count and need) or (need.content.known < 1).any():
        return
    if count.content.share_not_before(need.content) == 1:
        table.give(count, "count")
        table.give(need, "need")


def _is_repair_time(column: Field) -> bool:
    is_bare = words.REPAIR.match(column.words) and is_time_unit(words.unit_in(column.header))
    return column.is_figure and bool(is_bare or column.says(words.MTTR))


def _is_quantity(column: Field) -> bool:
    return column.says(words.QUANTITY) and column.is_figure and column.content.is_whole


def is_names(column: Field) -> bool:
    return column.content.form is Form.TEXT and all(column.content.texts)


def _find_names(table: Proposal, role: str) -> None:
    table.fill(role, lambda f: is_names(f) and f.says(words.NAME), Basis.WORDS)
    table.fill(role, lambda f: is_names(f) and f.content.is_unique, Basis.WORDS)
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
