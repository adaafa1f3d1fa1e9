"""The cards, sentences, tables and JSON of the figures with repair."""

from dataclasses import dataclass, replace
from typing import Any

from relcore.kinds.common.repair import RepairModel
from relcore.results.display import Headline, ResultTable, amount, show
from relcore.tables.faults import quote
from relcore.tables.parsing.units import convert

_READABLE = {"year": 2, "d": 3, "h": 2, "min": 1}
"""Each unit, and how many of it a time must reach to be shown in it."""


def readable(time: float, unit: str, digits: int = 2) -> str:
    """A time in the unit in which people would say it.

    >>> readable(1.052, "h"), readable(0.0056, "h"), readable(200, "h")
    ('63 min', '20 s', '8.3 d')
    """
    fitting = (name for name, least in _READABLE.items() if convert(time, unit, name) >= least)
    chosen = next(fitting, "s")
    number = show(convert(time, unit, chosen), digits)
    return f"{number} years" if chosen == "year" else f"{number} {chosen}"


def percent(share: float) -> str:
    """A share that is not the whole never shows as 100%."""
    return "over 99.9%" if 0.9995 <= share < 1 - 1e-12 else f"{show(100 * share, 3)}%"


def study_time(result: RepairModel) -> str:
    """The study's t, with its unit."""
    return f"{show(result.data.settings['time'], 6)} {result.units.time}"


def verdict(result: RepairModel, key: str, value: float) -> str:
    """The clause that ends a sentence on a figure, if it has a target."""
    if (goal := result.goal(key)) is None:
        return ""
    unit = result.data.unit(goal.index.unit)
    target = amount(goal.target, unit) if unit else f"{goal.target:.12g}"
    return f", which {'meets' if goal.met_by(value) else 'misses'} the target of {target}"


def noted(card: Headline, note: str) -> Headline:
    """A card with a further note, if there is one."""
    return replace(card, note="; ".join(filter(None, [card.note, note])))


@dataclass(frozen=True)
class Downtime(Headline):
    """Its value stays in the study's unit, and its text is in a readable one."""

    @property
    def text(self) -> str:
        return f"{readable(self.value or 0, self.unit, self.digits)} a year"


def downtime_card(result: RepairModel) -> Headline:
    """The downtime, with enough digits to tell it from its target."""
    yearly, most = result.steady("downtime_per_year"), result.data.settings["max_downtime"]
    card = result.headline("downtime_per_year", yearly, "with repair")
    close = most and abs(yearly / most - 1) < 0.05
    card = replace(card, symbol="", digits=4 if close else 2)
    return Downtime(**vars(card))


def outages_card(result: RepairModel) -> Headline:
    """How often the system is down, and for how long."""
    yearly, unit, note = result.steady("outages_per_year"), result.units.time, "with repair"
    if yearly:
        every, lasting = (readable(result.steady(f"mean_{s}_time"), unit) for s in ("up", "down"))
        note = f"with repair; one in {every}, lasting {lasting}"
    return replace(result.headline("outages_per_year", yearly, note), symbol="")


def no_outage_card(result: RepairModel) -> Headline:
    """P(t) with repair."""
    assert result.repair
    found, first = result.repair, result.repair.mean_time_to_first_failure
    note = f"first outage after {show(first)} {result.units.time} on average"
    note = f"approximate; {note}" if found.approximate else note
    return result.headline("repair_reliability", found.reliability, "" if first is None else note)


def downtime_sentences(result: RepairModel, subject: str) -> str:
    """The downtime, its verdict and its chief cause."""
    card, worst = downtime_card(result), result.blame[0]
    judged = verdict(result, card.key, card.value or 0)
    text = f"With failed parts repaired, {subject} is down {card.text}{judged}."
    if len(result.blame) > 1 and worst.downtime_share:
        share = percent(worst.downtime_share)
        text += f" The largest cause is {quote(worst.name)}, with {share} of the downtime."
    return text


def figures(result: RepairModel) -> dict[str, Any] | None:
    """The JSON's ``repair``."""
    return vars(result.repair) | {"shares": result.blame} if result.repair else None


def repair(result: RepairModel) -> ResultTable | None:
    """Every part is mended in its MTTR. The rate of outages is ν = Σ B_i·ν_i, where B_i is a part's
    Birnbaum importance over availabilities and ν_i = 1/(MTBF + MTTR). With the availability A, the
    mean up time is A/ν and the mean down time (1 − A)/ν. The figures at t take failures and repairs
    as exponential. The first outage is exact, from a Markov chain, for parts and pools in series;
    for other groups it is Vesely's approximation exp(−∫ w/A dt), w being the rate of outages.
    """
    if (found := result.repair) is None:
        return None
    time, rate, at = result.units.time, result.units.rate, study_time(result)
    first = "approximate" if found.approximate else "exact"
    rows = [
        ("downtime a year", found.downtime_per_year, time, "exact"),
        ("outages a year", found.outages_per_year, "", "exact"),
        ("rate of outages", found.outage_rate, rate, "exact"),
        ("mean up time", found.mean_up_time, time, "exact"),
        ("mean down time", found.mean_down_time, time, "exact"),
        (f"down at {at}, 1 − A(t)", found.point_unavailability, "", "exact"),
        (f"no outage within {at}, P(t)", found.reliability, "", first),
        (f"an outage within {at}, 1 − P(t)", found.unreliability, "", first),
        ("mean time to the first outage", found.mean_time_to_first_failure, time, first),
        (
            f"up at a random moment and for {at} more, K_OG",
            found.operational_availability,
            "",
            first,
        ),
    ]
    given = [row for row in rows if row[1] is not None]
    return ResultTable("Figures with repair", ("figure", "value", "unit", "method"), given)


def downtime(result: RepairModel) -> ResultTable | None:
    """The downtime is split so that the shares add up to 100%: parts that must be down together to
    stop the system share that time evenly (the Aumann–Shapley value). An outage is charged to the
    part whose failure begins it. A row counts with all its copies.
    """
    if (found := result.repair) is None:
        return None
    rows = [
        (
            entry.name,
            100 * entry.downtime_share,
            entry.downtime_share * found.downtime_per_year,
            100 * entry.outage_share,
        )
        for entry in result.blame
    ]
    yearly = f"downtime a year ({result.units.time})"
    headers = "part", "share of downtime (%)", yearly, "share of outages (%)"
    return ResultTable("What causes the downtime, with repair", headers, rows)
