"""The roles in a table of failures counted in intervals."""

from relcore.files.content import Form, is_time_unit
from relcore.files.roles import words
from relcore.files.roles.proposal import Basis, Field, Proposal, offer
from relcore.files.sentence import time_unit_named


def counts(table: Proposal) -> None:
    """Failures counted in intervals, which end at numbers, years or dates."""
    counted = table.column("failures")
    if counted and (_numbers_the_failures(counted, table) or not counted.content.is_amount):
        table.release(counted)
    if not table.column("failures", "cumulative"):
        _find_counts(table)
    if not (counted := table.column("failures", "cumulative")):
        return
    for column in table.free(lambda f: f.content.is_running_sum_of(counted.content)):
        table.set_aside(column)
    _find_intervals(table)
    ends = table.column("to", "from")
    inferred = table.evidence[counted] is not Basis.NAMES
    dated = any(f.content.is_dated for f in table.fields)
    table.is_complete = (
        _are_intervals(ends, counted, inferred) if ends else not (inferred and dated)
    )
    if not ends and (others := table.free(lambda f: f.is_figure or f.content.is_dated)):
        offers = [offer(f"{f} gives each interval's end", (f, "to")) for f in others[:3]]
        offers.append(offer("the rows are equal intervals, in order", *((f, "") for f in others)))
        reason = f"{counted} counts failures, but the intervals are not given beside {others[0]}."
        table.ask(reason, offers)


def _numbers_the_failures(counted: Field, table: Proposal) -> bool:
    ends = table.column("to")
    is_long = counted.content.numbers_rows and len(counted.content.texts) > 4
    return bool(is_long and ends and not ends.content.is_evenly_spaced)


def _are_intervals(ends: Field, counted: Field, inferred: bool) -> bool:
    """Uneven rows may be units with a flag, or tickets with a figure of their own."""
    is_regular = ends.content.is_evenly_spaced and len(ends.content.texts) > 2
    if is_regular or ends.role or counted.role:
        return not inferred or _orders_rows(ends)
    if counted.content.is_binary and counted.says(words.FAILED) and not ends.content.is_dated:
        return False
    are_tickets = ends.content.is_dated and ends.says(words.START)
    return not inferred or (_orders_rows(ends) and not are_tickets)


def _find_counts(table: Proposal) -> None:
    found = table.free(counts_failures)
    has_ends = table.column("to") or any(f.content.form is Form.RANGE for f in table.fields)
    if has_ends and not found:
        found = table.free(lambda f: f.says(words.QUANTITY) and f.content.is_whole)
    totals = [
        column
        for column in found
        if (column.says(words.CUMULATIVE) and column.content.rises)
        or any(column.content.is_running_sum_of(other.content) for other in found)
    ]
    own = [column for column in found if column not in totals]
    if found:
        table.give((own or totals)[0], "failures" if own else "cumulative", Basis.WORDS)
    if own[1:]:
        offers = (offer(f"{f} is the one to use", (f, "failures")) for f in own[:6])
        table.ask("Several columns seem to count failures.", offers)


def _orders_rows(column: Field) -> bool:
    content = column.content
    return content.is_unique and (not content.is_amount or content.rises or content.is_years)


def _find_intervals(table: Proposal) -> None:
    def orders(column: Field) -> bool:
        return (column.content.is_dated or column.content.is_amount) and _orders_rows(column)

    if table.free(lambda f: orders(f) and f.says(words.END)):
        table.fill("from", lambda f: orders(f) and f.says(words.START), Basis.WORDS)
        table.fill("to", lambda f: orders(f) and f.says(words.END), Basis.WORDS)
    if not table.column("to"):
        table.fill("from", _begins_intervals, Basis.WORDS)
    if not table.column("from"):
        table.fill("to", lambda f: f.content.form is Form.RANGE, Basis.WORDS)
        table.fill("to", lambda f: f.content.is_dated and f.content.is_unique, Basis.WORDS)
        table.fill("to", lambda f: f.content.is_years and f.content.is_evenly_spaced, Basis.WORDS)
        table.fill("to", lambda f: f.is_figure and orders(f) and _is_an_axis(f), Basis.WORDS)
    ends = table.column("to")
    if ends and ends.content.is_years and ends.says(words.YEAR):
        table.units[ends] = ""
    for column in [ends] if ends else table.free():
        is_declared = column.role is None and table.evidence.get(column) is Basis.NAMES
        unit = "" if is_declared else time_unit_named(column.unit or words.unit_in(column.header))
        if unit and not column.is_figure and not column.content.is_dated:
            table.settings["time_unit"] = unit
            if column.content.numbers_rows and column.content.texts[0] == "1":
                table.give(column, "to", Basis.WORDS)
            return


def _begins_intervals(column: Field) -> bool:
    is_said = column.content.is_dated and column.content.is_unique and column.says(words.BEGINNING)
    return is_said or column.content.is_months


def _is_an_axis(column: Field) -> bool:
    """A few lengths of intervals may rise by chance, and look like their ends."""
    values = column.content.known
    from_zero = column.content.is_evenly_spaced and values[1] == 2 * values[0]
    return is_timed(column) and (len(values) > 3 or from_zero)


def is_timed(column: Field) -> bool:
    """Whether a header speaks of time, or names a unit of it."""
    return column.says(words.TIME) or is_time_unit(words.unit_in(column.header))


def counts_failures(column: Field) -> bool:
    """Whether a column of whole numbers has a header such as Defects."""
    hinted = column.says(words.FAILURES) and not column.says(words.NOT_A_COUNT)
    timed = column.says(words.INTERVAL) or column.says(words.AGE)
    timed = timed or is_time_unit(words.unit_in(column.header))
    return hinted and not timed and column.is_figure and column.content.is_whole
