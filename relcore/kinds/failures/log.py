"""The events or counts table in any of its forms, checked and put on one axis of time."""

import re
from dataclasses import dataclass

import numpy as np

from relcore.formulas import Array, outages
from relcore.formulas.goodness import running_sum
from relcore.kinds.failures.declaration import COUNTS
from relcore.tables.data import Data
from relcore.tables.parsing import headers, moments
from relcore.tables.parsing.units import TIME_UNITS
from relcore.tables.rows import Rows

_LOOKS_LIKE_DATES = ((2e4, 8e4), (5e8, 4e9), (5e11, 4e12))
"""Spreadsheets' serial days, and seconds and milliseconds since 1970."""


@dataclass(frozen=True)
class Times:
    """Failures at known times. For outages the axis is up time: it stands still in a repair."""

    times: Array
    gaps: Array
    observed: float
    ends_at_failure: bool
    repairs: Array | None = None
    outages: int | None = None
    """Merged outages. One more than the times, if the log begins with an outage."""

    @property
    def count(self) -> int:
        """The failures within the observation."""
        return len(self.times)

    @property
    def exposure(self) -> float:
        """The time at risk."""
        return self.observed


@dataclass(frozen=True)
class Counts:
    """Failures counted in intervals, in order of time."""

    start: Array
    end: Array
    failures: Array
    ends_at_failure = False

    @property
    def count(self) -> int:
        """All the failures."""
        return int(self.failures.sum())

    @property
    def observed(self) -> float:
        """The end of the last interval."""
        return float(self.end[-1])

    @property
    def exposure(self) -> float:
        """The time that the intervals cover."""
        joined = (self.start[1:] == self.end[:-1]).all()
        return (
            self.observed - float(self.start[0]) if joined else float((self.end - self.start).sum())
        )


def check_events(data: Data) -> None:
    """Every row must be filled in the same form."""
    rows = data["events"]
    if not len(rows):
        return
    used = list(filter(rows.has, ("start", "end")))
    used = used or list(filter(rows.has, ("time", "interval")))[:1]
    if used in ([], ["end"]):
        rows.table_fault("needs a time column, an interval column, or start and end. Name one so.")
    if rows.has("start") and (rows.has("time") or rows.has("interval")):
        rows.table_fault(
            "has start beside time or interval. Keep one form, or put # before a header."
        )
        return
    _check_own_columns(rows, used)
    for column in used:
        rows.fault(~rows.given(column), column, "is blank. Fill it in, or remove the row.")
    if "start" in used:
        _check_outages(data, rows)
    elif rows.has("time") and rows.has("interval"):
        drift = np.abs(np.diff(np.sort(rows["time"]), prepend=0) - rows["interval"])
        if not (drift <= 1e-6 * np.max(rows["time"])).all():
            data.warnings.append("events: time and interval disagree. time is used.")
    elif (np.diff(rows["time"]) < 0).any() and (np.diff(rows["time"]) > 0).any():
        data.warnings.append(
            "events: the times are out of order, and have been sorted. If they are intervals "
            "between failures, name the column interval."
        )


def _check_own_columns(rows: Rows, used: list[str]) -> None:
    """A column of the user's own can show that the declared ones do not mean what they seem to."""
    clock = any(
        re.fullmatch(r"\d\d?:\d\d:\d\d", rows.text(0, name)) for name in used if name != "interval"
    )
    for position in rows.headers.others:
        header, first = rows.table.headers[position], rows.table.columns[position][0]
        counted = (headers.identify(header, COUNTS) or ("",))[0] in ("failures", "cumulative")
        if counted and rows.holds_figures(position) and "start" not in used:
            problem = (
                "seems to count failures, but each row of events is one failure. Put the table "
                "under counts, with the columns to and failures; or put # before this header."
            )
            rows.table_fault(problem, header)
        elif clock and moments.is_moment(first) and not header.startswith("#"):
            problem = (
                "holds dates, and the times of day stand apart from them. Join date and time in "
                "start and end; or, if those are elapsed times, put # before this header."
            )
            rows.table_fault(problem, header)


def _check_outages(data: Data, rows: Rows) -> None:
    opens = data.read_settings.parsed.get("observed_from")
    columns = [rows.parsed[name] for name in ("start", "end") if rows.has(name)]
    if len({bool(parsed.zoned) for parsed in columns}) > 1 and not rows.faults:
        rows.table_fault("start and end must both be timestamps, or both be numbers.")
    elif opens and bool(opens.zoned) != bool(columns[0].zoned):
        data.setting_fault(
            "observed_from", "must be written like the start column: timestamp or number."
        )
    if len(frozenset().union(*(parsed.zoned for parsed in columns))) > 1:
        rows.table_fault(
            "some timestamps name a time zone and some do not. Set time_zone for those."
        )
    rows.fault(rows["end"] < rows["start"], "end", "is before start. Correct one of them.")
    numbers = not columns[0].zoned and not rows.headers.declared["start"][1] and not opens
    if numbers and any(
        low < rows["start"].min() and rows["start"].max() < min(high, 1.5 * rows["start"].min())
        for low, high in _LOOKS_LIKE_DATES
    ):
        rows.table_fault(
            "holds numbers that look like dates. Format them as dates; or add their unit to the "
            "headers, as in start (d), and set observed_from.",
            "start",
        )
    if not rows.has("end"):
        data.warnings.append("events has no end column, so failures are taken as instants.")


def read_events(data: Data, chosen: Array | list[int]) -> Times:
    """The log of some rows of events."""
    rows, observed = data["events"], data.settings["observed"]
    if rows.has("start"):
        return _read_outages(data, chosen)
    every = rows["time"] if rows.has("time") else running_sum(np.nan_to_num(rows["interval"]))
    last, times = float(every.max(initial=0)), np.sort(every[chosen])
    if observed is not None and observed < last:
        data.setting_fault(
            "observed", f"is before the last failure, at {last:.12g}. Raise it, or clear it."
        )
    whole = len(times) == len(every) and not rows.has("time")
    gaps = rows["interval"] if whole else np.diff(times, prepend=0)
    return Times(times, gaps, observed or last, observed is None and times[-1] == last)


def _read_outages(data: Data, chosen: Array | list[int]) -> Times:
    rows = data["events"]
    observed = data.settings["observed"]
    opens = data.settings.get("observed_from")
    start, end = rows["start"], rows["end" if rows.has("end") else "start"]
    dated = bool(rows.parsed["start"].zoned)
    unit = float(TIME_UNITS[data.locale.time_unit][0]) if dated else 1.0
    if opens is None:
        opens = float(start.min()) if dated else 0.0
    elif opens > start.min():
        data.setting_fault("observed_from", "is after the first outage began. Move it back.")
    closes = opens + observed * unit if observed else float(end.max())
    if closes < end.max() * (1 - 1e-15):
        needed = (end.max() - opens) / unit
        data.setting_fault(
            "observed", f"ends before the last outage, at {needed:.12g}. Raise it, or clear it."
        )
    found = outages.merge(start[chosen], end[chosen], opens, max(closes, end.max()))
    times = running_sum(found.up) / unit
    up_time = (times[-1] if len(times) else 0) + found.quiet / unit
    repairs = found.repairs / unit if rows.has("end") else None
    stopped = not observed and not found.quiet
    return Times(times, found.up / unit, float(up_time), stopped, repairs, len(found.start))


def read_counts(data: Data) -> Counts:
    """The counts table, with what it leaves unsaid filled in."""
    rows, observed = data["counts"], data.settings["observed"]
    counted = "cumulative" if rows.has("cumulative") and not rows.has("failures") else "failures"
    for column in (counted, "to")[: 1 + (rows.has("to") or rows.has("from"))]:
        rows.fault(~rows.given(column), column, "is blank. Fill it in, or remove the row.")
    for position in () if rows.has("to") else rows.headers.others:
        if rows.holds_figures(position) and not headers.is_remark(
            header := rows.table.headers[position]
        ):
            problem = (
                "holds numbers or dates, and the intervals are not given. Give each interval's end "
                "as a number in a column named to; or, for unit intervals in this order, put # "
                "before this header. For hours in service by item, use field."
            )
            rows.table_fault(problem, header)
    end = rows["to"] if rows.has("to") else np.arange(1.0, len(rows) + 1)
    start = np.where(rows.given("from"), rows["from"], np.append(0, end[:-1]))
    order = np.argsort(start, kind="stable") if rows.given("from").all() else np.arange(len(rows))
    back = np.argsort(order)
    start, end, failures = start[order], end[order], rows[counted][order]
    rows.fault((end <= start)[back], "to", "must be later than the interval's start.")
    rows.fault(
        np.append(False, start[1:] < end[:-1])[back],
        "from",
        "overlaps the interval before. Start it later.",
    )
    if counted == "cumulative":
        failures = np.diff(failures, prepend=0)
        rows.fault((failures < 0)[back], counted, "is less than the count before it. Correct it.")
    elif rows.has("cumulative") and (np.cumsum(failures) != rows["cumulative"][order]).any():
        data.warnings.append("counts: failures and cumulative disagree. failures is used.")
    elif not rows.has("cumulative") and len(rows) > 3 and (np.diff(failures) > 0).all():
        data.warnings.append(
            "counts: failures rises in every row. If it is a running total, name it cumulative; "
            "if it numbers single failures, use events."
        )
    if observed is not None and observed < end[-1]:
        data.setting_fault(
            "observed",
            f"is before the last interval ends, at {end[-1]:.12g}. Raise it, or clear it.",
        )
    elif observed is not None and observed > end[-1]:
        start = np.append(start, end[-1])
        end = np.append(end, observed)
        failures = np.append(failures, 0)
    return Counts(start, end, failures)
