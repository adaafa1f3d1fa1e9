"""The roles in a log of failures or outages, and in counts of failures."""

from itertools import permutations

from relcore.files.choices import Choices, Offer
from relcore.files.content import Form, is_time_unit
from relcore.files.roles import words
from relcore.files.roles.lifetimes import outcomes
from relcore.files.roles.proposal import Basis, Field, Proposal, offer
from relcore.files.sentence import UNIT_WORDS, time_unit_named

_RIGHTLY_NAMED = ("interval", "time"), ("interval", None), (None, "time")
_MONITOR_STATES = {"up", "down", "started", "paused", "resumed"}
_COMPARED = 30
"""How many columns are searched for a running sum."""


def events(log: Proposal) -> None:
    """Times or intervals as numbers; or else outages, by their dates and clock times."""
    for role in ("time", "interval"):
        column = log.column(role)
        if column and (column.content.is_dated or _is_time_of_day(column, log)):
            log.release(column)
    if (date := log.column("date")) and not date.content.is_dated:
        log.set_aside(date)
    if not log.column("start"):
        _numeric_log(log)
    if log.column("time", "interval") and not log.column("start"):
        for role in ("date", "duration"):
            log.set_aside(log.column(role))
    else:
        _dated_log(log)
        _length_of_outages(log)
    log.is_complete = bool(log.column("time", "interval", "start", "date"))
    for column in log.free(lambda f: log.is_complete and f.content.form is Form.TEXT):
        states = {text.casefold() for text in column.content.distinct}
        if {"up", "down"} <= states <= _MONITOR_STATES:
            cells = enumerate(column.content.texts)
            log.rows = [row for row, state in cells if state.casefold() == "down"]
            log.notes.append(f"Only the rows in which {column} is Down are read as outages.")
        if {"failed", "running"} <= set(outcomes(column, in_words=True).values()):
            log.notes.append(f"{column} is not used, so every row counts as a failure.")


def _is_time_of_day(column: Field, log: Proposal) -> bool:
    return column.content.form is Form.CLOCK and any(f.content.is_dated for f in log.fields)


def _numeric_log(log: Proposal) -> None:
    usable = [f for f in log.fields if f.is_open and f.is_figure and not _counts_failures(f)]
    for gaps, total in permutations(usable[:_COMPARED], 2):
        if not total.content.is_running_sum_of(gaps.content):
            continue
        if (log.roles.get(gaps), log.roles.get(total)) in _RIGHTLY_NAMED:
            return
        timed = any(f in log.roles or _is_timed(f) or f.says(words.INTERVAL) for f in (gaps, total))
        if (timed or not gaps.content.is_whole) and not any(f.role for f in log.roles):
            log.give(gaps, "interval", Basis.WORDS if timed else Basis.CONTENT)
            log.evidence[total] = Basis.WORDS
            log.units[gaps] = words.unit_in(gaps.header) or words.unit_in(total.header)
            log.set_aside(total)
            log.notes.append(f"{total} is the running sum of {gaps}, which is read as intervals.")
            return
    if not log.column("time", "interval"):
        log.fill("interval", lambda f: f in usable and f.says(words.INTERVAL), Basis.WORDS)
    if not log.column("time", "interval"):
        log.fill("time", lambda f: f in usable and _is_time_of_failure(f), Basis.WORDS)


def _is_timed(column: Field) -> bool:
    return column.says(words.TIME) or is_time_unit(words.unit_in(column.header))


def _is_time_of_failure(column: Field) -> bool:
    hinted = column.says(words.CUMULATIVE) or column.says(words.FAILURES)
    return hinted and _is_timed(column) and not column.says(words.AGE) and column.content.rises


def _side(column: Field, log: Proposal) -> str:
    """Which end of an outage a header speaks of, if any."""
    if log.roles.get(column) in ("start", "end"):
        return log.roles[column]
    if column.role is not None:
        return ""
    return "end" if column.says(words.END) else "start" if column.says(words.START) else ""


def _dated_log(log: Proposal) -> None:
    def usable(column: Field) -> bool:
        if log.roles.get(column) in ("start", "end", "date"):
            return True
        return column.is_open and not column.says(words.OTHER_MOMENT)

    moments = sorted(filter(usable, log.fields), key=lambda f: log.roles.get(f, "date") == "date")
    days = [f for f in moments if f.content.is_dated]
    clocks = [f for f in moments if f.content.form is Form.CLOCK and not _is_a_length(f, log)]
    if not days:
        _numeric_outages(log)
        return
    first, last = _start_and_end(days, log)
    if not first:
        return
    if first.content.form is not Form.DATE:
        clocks = []
    opens, closes = _start_and_end(clocks, log)
    roles = {first: "date" if opens and not last else "start", last: "end"}
    roles |= {opens: "start", closes: "end"} if opens else {}
    bases = {f: _basis(f, log) for f in roles if f}
    for column in [*days, *clocks]:
        if column not in bases and column in log.roles:
            log.set_aside(column)
    for column, basis in bases.items():
        is_day = log.roles.get(column) == "date" and not last
        log.give(column, log.roles[column] if column.role or is_day else roles[column], basis)
    if last and bases[last] is Basis.CONTENT:
        log.notes.append(f"{last} is never before {first}, so they are read as start and end.")
    elif bases[first] is Basis.CONTENT:
        log.notes.append(f"{first} holds dates, so each is read as the moment of a failure.")


def _basis(column: Field, log: Proposal) -> Basis:
    hinted = _side(column, log) or column.content.form is Form.CLOCK
    return log.evidence.get(column, Basis.WORDS if hinted else Basis.CONTENT)


def _start_and_end(columns: list[Field], log: Proposal) -> tuple[Field | None, Field | None]:
    """Headers choose first. Failing that, the end is the one column that is never earlier."""
    sides = {side: [f for f in columns if _side(f, log) == side] for side in ("start", "end", "")}
    start = next(iter(sides["start"] + sides[""]), None)
    if start is None:
        return None, None
    neutral = [f for f in sides[""] if f is not start and f.role is None]
    if start.content.form is Form.CLOCK:
        return start, next(iter(sides["end"] + neutral), None)
    for end in sides["end"]:
        if end in log.roles or end.content.share_not_before(start.content) > 0.5:
            return start, end
    later = [f for f in neutral if f.content.share_not_before(start.content) == 1]
    if not later and not sides["start"] and len(neutral) == 1:
        earlier = start.content.share_not_before(neutral[0].content) == 1
        return (neutral[0], start) if earlier else (start, None)
    if later[1:]:
        offers = (offer(f"{f} is the end", (start, "start"), (f, "end")) for f in later[:5])
        log.ask(f"Several columns could be the end of what begins at {start}.", offers)
    return start, later[0] if later else None


def _numeric_outages(log: Proposal) -> None:
    starts = [f for f in log.fields if f.is_figure and _side(f, log) == "start"]
    ends = [f for f in log.fields if f.is_figure and _side(f, log) == "end"]
    for start, end in ((start, end) for start in starts[:1] for end in ends):
        follows = end.content.share_not_before(start.content) == 1
        if follows and start.content.rises and not log.column("end"):
            log.give(start, "start", log.evidence.get(start, Basis.WORDS))
            log.give(end, "end", Basis.WORDS)


def _is_a_length(column: Field, log: Proposal) -> bool:
    if column in log.roles:
        return log.roles[column] == "duration"
    if column.content.form is Form.CLOCK:
        return column.says(words.DURATION) and not column.says(words.END)
    hinted = column.says(words.DURATION) or is_time_unit(words.unit_in(column.header))
    calendar = words.of(column.header) in words.CALENDAR
    return column.content.form is Form.DURATION or (column.is_figure and hinted and not calendar)


def _length_of_outages(log: Proposal) -> None:
    start, end = log.column("start", "date"), log.column("end")
    length = log.column("duration")
    if length and (length.content.form is Form.TEXT or length.content.is_dated):
        log.set_aside(length)
    elif length and end and (all(end.content.texts) or not log.unit(length)):
        log.set_aside(length)  # it could only fill blank ends
    if not start or end:
        return
    log.fill("duration", lambda f: _is_a_length(f, log) and f.says(words.DURATION), Basis.WORDS)
    is_declared = start.role or (log.evidence[start], log.roles[start]) == (Basis.NAMES, "start")
    if not is_declared:
        log.fill("duration", lambda f: _is_a_length(f, log), Basis.WORDS)
    if length := log.column("duration"):
        bare = length.content.form is Form.NUMBER and not log.unit(length) and length.unit is None
        if length.content.has_short_clocks and not time_unit_named(log.unit(length)):
            cases = {"h": "hours and minutes", "min": "minutes and seconds"}
            log.ask(
                f"{length} could be in hours and minutes, or in minutes and seconds.",
                (Offer(f"it is in {c}", Choices(units={length.key: u})) for u, c in cases.items()),
            )
        elif bare and start.content.form is not Form.NUMBER and length.role is None:
            offers = (
                Offer(f"it is in {UNIT_WORDS[unit]}", Choices(units={length.key: unit}))
                for unit in ("s", "min", "h", "d")
            )
            log.ask(f"{length} holds how long the outages lasted, but names no unit.", offers)
    elif not is_declared and (figures := log.free(_could_be_a_measure)):
        column = figures[0]
        log.ask(
            f"It is not clear what {column} holds beside the dates in {start}.",
            [
                offer("it counts failures", (start, "to"), (column, "failures")),
                offer("it is the outage's length in minutes", (column, "duration (min)")),
                offer("it is the outage's length in hours", (column, "duration (h)")),
                offer("each row is one failure", (start, "start"), table="events"),
            ],
        )


def _could_be_a_measure(column: Field) -> bool:
    return column.is_figure and words.of(column.header) not in words.CALENDAR


def _counts_failures(column: Field) -> bool:
    hinted = column.says(words.FAILURES) and not column.says(words.NOT_A_COUNT)
    timed = column.says(words.INTERVAL) or column.says(words.AGE)
    timed = timed or is_time_unit(words.unit_in(column.header))
    return hinted and not timed and column.is_figure and column.content.is_whole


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
    found = table.free(_counts_failures)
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


def _is_an_axis(column: Field) -> bool:
    """A few lengths of intervals may rise by chance, and look like their ends."""
    values = column.content.known
    from_zero = column.content.is_evenly_spaced and values[1] == 2 * values[0]
    return _is_timed(column) and (len(values) > 3 or from_zero)
