"""What a reader should know of how a failure study was taken."""

from collections.abc import Iterator

from relcore.kinds.failures.log import Counts, Times
from relcore.tables.data import Data
from relcore.tables.faults import listing

_NEED_A_LOG = ("observed", "observed_from", "rate", "bins", "target_intensity")


def log_notes(data: Data, log: Times) -> Iterator[str]:
    """What was merged, left out or left open in a log of events."""
    if log.merged_away:
        made = log.seen + log.outside
        rows = made + log.merged_away
        yield f"Outages that overlap or touch are merged: {rows} rows make {made}."
    if log.outside:
        yield f"Failures that began outside the observation, and are not counted: {log.outside}."
    if log.still_open:
        yield (
            f"Outages without an end, taken as still open: {log.still_open}. They count as "
            "failures, and are left out of MTTR and downtime."
        )
    if log.seen > log.count:
        note = f"The log begins with a failure, so the rate rests on the {log.count} later ones."
        if "observed_from" in data.settings:
            note += " If watching began earlier, set the start of observation."
        yield note
    if data["events"].has("start") and log.repairs is None:
        yield "The events have no end or duration, so failures are taken as instants."


def unit_notes(data: Data) -> Iterator[str]:
    """A warning if times were taken as hours and nothing says that they are."""
    for rows in (data["events"], data["counts"], data["lifetimes"]):
        own_units = any(
            unit or rows.parsed[name].zoned for name, (_, unit) in rows.headers.declared.items()
        )
        if len(rows) and not own_units and "time_unit" not in data.read_settings.parsed:
            yield "The time unit is not set, so times without a unit are taken as hours."


def idle_settings(data: Data, log: Times | Counts | None) -> Iterator[str]:
    """Settings that are filled in, and change nothing in this study."""
    given = data.read_settings.parsed
    needless = [] if log else list(_NEED_A_LOG)
    if not log and not len(data["lifetimes"]):
        needless.append("time")
    if idle := [data.kind.setting[name].caption.lower() for name in needless if name in given]:
        yield f"Without events or counts, these settings have no effect: {listing(idle)}."
    if "time_zone" in given and not (log and log.calendar):
        yield "The time zone has no effect, since the study has no dates."
    if isinstance(log, Counts) and (data.settings["bins"] or 0) > len(log.failures):
        yield f"Counts cannot be split, so the bins are their own {len(log.failures)} intervals."
