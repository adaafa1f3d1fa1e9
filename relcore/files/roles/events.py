"""The roles in a log of failures or outages."""

from itertools import permutations

from relcore.files.choices import Choices, Offer
from relcore.files.content import Form, is_time_unit
from relcore.files.roles import words
from relcore.files.roles.counts import counts_failures, is_timed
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
    usable = [f for f in log.fields if f.is_open and f.is_figure and not counts_failures(f)]
    for gaps, total in permutations(usable[:_COMPARED], 2):
        if not total.content.is_running_sum_of(gaps.content):
            continue
        if (log.roles.get(gaps), log.roles.get(total)) in _RIGHTLY_NAMED:
            return
        timed = any(f in log.roles or is_timed(f) or f.says(words.INTERVAL) for f in (gaps, total))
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


def _is_time_of_failure(column: Field) -> bool:
    hinted = column.says(words.CUMULATIVE) or column.says(words.FAILURES)
    return hinted and is_timed(column) and not column.says(words.AGE) and column.content.rises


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
    installed = [f for f in days if f.says(words.INSTALLED) and all(f.content.texts)]
    if installed and not all(first.content.texts):
        log.ask(
            f"Units with a date in {installed[0]} and none in {first} seem still to be running. "
            "Write there the day on which each was last seen, and add a column status that says "
            "failed or running.",
            [],
        )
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
    if log.roles.get(column) == "date" and not column.role:
        return Basis.WORDS  # sheets of every sort have dates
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
