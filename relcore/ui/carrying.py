"""Rates on their way from Experts or Failure log into a block diagram or a readiness study."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import suppress
from statistics import NormalDist
from typing import Any

from relcore.editing import edits, names
from relcore.editing.names import Place
from relcore.kinds.failures.export import sum_of_groups
from relcore.kinds.failures.result import FailuresResult
from relcore.results.result import Result
from relcore.study import Study
from relcore.tables.common import UNCERTAINTY
from relcore.tables.data import Cases
from relcore.tables.faults import StudyError, listing, quote
from relcore.tables.parsing import numbers, units

SOURCES = "experts", "failures"
TARGETS = {"structure": "blocks", "readiness": "stations"}
_FIGURES = "mtbf", "rate", "failures", "exposure", "probability", "shape"

Record = dict[str, str]


def parcel(result: Result) -> dict[str, Any]:
    """The rows to carry, as JSON. A panel's answers go in place of its rates, for their spread."""
    if (table := result.table("export")) is None:
        raise StudyError("This study gives no rate yet, so there is nothing to carry.")
    rows = [dict(zip(table.headers, row, strict=True)) for row in table.rows]
    if isinstance(result, FailuresResult):
        whole = sum_of_groups(result)
        rows = [row for row in rows if row["block"] != whole]
        return {"rows": rows, "factors": _error_factors(result, rows)}
    data = result.data
    experts, matrix = data["experts"]["expert"], Cases(data).matrix("estimates")[:, :, 0].tolist()
    estimates = {
        component: {e: rate for e, rate in zip(experts, rates, strict=True) if not math.isnan(rate)}
        for component, rates in zip(data["estimates"]["component"], matrix, strict=True)
    }
    weights = dict(zip(experts, data["experts"]["weight"].tolist(), strict=True))
    return {
        "rows": [{"block": row["block"], "source": row["source"]} for row in rows],
        "panel": {"weights": weights, "estimates": estimates, "unit": result.units.time},
    }


def carried(study: Study, parcel: Mapping[str, Any]) -> edits.Edited:
    """Update the rows of the same name, and add the others at the end."""
    if "panel" in parcel:
        study = _with_panel(study, **parcel["panel"])
    place = Place(study, TARGETS[study.kind])
    known, groups = _rows_by_name(place), set(place.texts("parent"))
    end = _end(place)
    cells, updated, added, left = dict[tuple[int, int], str](), 0, 0, []
    factors: dict[int, float | None] = {}
    for record in parcel["rows"]:
        name = record["block"]
        if name in groups:
            left.append(quote(name))
            continue
        texts = dict.fromkeys(_FIGURES, "") | {
            c: t for c, t in record.items() if t and c != "block"
        }
        if rows := known.get(name):
            updated += len(rows)
        else:
            rows, added = [end + added], added + 1
            texts |= dict.fromkeys(("block", "station", "part"), name)
        factors |= dict.fromkeys(rows, parcel.get("factors", {}).get(name))
        cells |= {(row, place.at[c]): t for row in rows for c, t in texts.items() if c in place.at}
    study = study.with_tables(**{place.spec.name: place.table.with_cells(cells)})
    study = _with_factors(study, place.spec.name, factors)
    remarks = [f"Rows updated by name: {updated}. Rows added: {added}."]
    if added and study.kind == "readiness":
        remarks.append("Each new part is a station of its own, which counts once a complex has it.")
    elif added:
        remarks.append("The new parts are in series with the rest until you give them a group.")
    if left:
        remarks.append(f"A group takes no rate, so {listing(left)} stayed as before.")
    if "shape" not in place.at and any(record.get("shape") for record in parcel["rows"]):
        remarks.append("This app takes rates as constant, so the Weibull shape is left out.")
    if any(factors.values()):
        remarks.append("The interval of each mean life is kept as an error factor.")
    if "panel" in parcel:
        remarks.append("These rows take their rates, and their spread, from the panel's estimates.")
    return study, " ".join(remarks)


def lacking_repair(study: Study) -> list[int]:
    """The rows of stations that have no repair time."""
    place = Place(study, "stations")
    return [row for row in place.table.used_rows.tolist() if not place.texts("mttr")[row]]


def with_repair_time(study: Study, text: str) -> Study:
    """Give one repair time to every part that has none. A bare number is in the study's unit."""
    place = Place(study, "stations")
    if place.header_units["mttr"]:
        text = numbers.with_unit(text, study.read().unit("time"))
    cells = [(row, place.at["mttr"], text) for row in lacking_repair(study)]
    return edits.set_cells(study, "stations", cells)[0]


def _error_factors(result: FailuresResult, rows: list[Record]) -> dict[str, float]:
    """For each Weibull mean life, the factor whose lognormal law has as wide an interval."""
    normal, factors = NormalDist(), {}
    power = normal.inv_cdf(0.95) / (2 * normal.inv_cdf(1 - result.alpha / 2))
    for name in (row["block"] for row in rows if row.get("shape")):
        lives = result.items.get(name, result.lifetimes)
        if lives and (law := lives.law("weibull")):
            low, high = law.mean().interval
            factor = (high / low) ** power if low > 0 else math.inf
            factors[name] = min(factor, UNCERTAINTY.by_name["error_factor"].high)
    return factors


def _with_factors(study: Study, table: str, factors: Mapping[int, float | None]) -> Study:
    """An error factor that was given for a replaced figure goes with it."""
    data, place = study.read(), Place(study, "uncertainty")
    used, kept = data[table].source.used_rows.tolist(), place.table.used_rows.tolist()
    for row in list(kept):
        with suppress(StudyError):
            at = data.find(*(place.texts(part)[row] for part in ("table", "row", "column")))
            if at.table == table and at.column in _FIGURES and used[at.row] in factors:
                kept.remove(row)
    cells: dict[tuple[int, int], str] = {}
    for new, row in enumerate((row for row in factors if factors[row]), len(kept)):
        label = data[table].unique_labels[used.index(row)]
        texts = table, label, "mtbf", _number(round(factors[row] or 1, 3))
        columns = "table", "row", "column", "error_factor"
        cells |= {(new, place.at[c]): text for c, text in zip(columns, texts, strict=True)}
    return study.with_tables(uncertainty=place.table.take(kept).with_cells(cells))


def _end(place: Place) -> int:
    return int(place.table.used_rows.max(initial=-1)) + 1


def _rows_by_name(place: Place) -> dict[str, list[int]]:
    """A station's part answers to the same names as it does to a panel."""
    found, rows_of = defaultdict(list), Counter(place.names)
    for row, name in enumerate(place.names):
        called = {name}
        if "part" in place.at and (part := place.texts("part")[row]):
            called = {part, f"{name} {part}", f"{name} / {part}"}
            if rows_of[name] == 1:
                called.add(name)
        for each in called:
            found[each].append(row)
    return found


def _with_panel(
    study: Study, weights: dict[str, float], estimates: dict[str, dict[str, float]], unit: str
) -> Study:
    """The study's own panel stays, for the components that this one does not rate."""
    if set(Place(study, "estimates").names) <= {"", *estimates}:
        study = names.complete(study.with_tables(experts={}, estimates={}))
    data = study.read()
    present = dict(zip(data["experts"]["expert"], data["experts"]["weight"].tolist(), strict=True))
    called = {}
    for expert, weight in weights.items():
        name = expert
        while present.get(name, weight) != weight:  # a namesake whose opinions weigh otherwise
            name += "′"
        called[expert] = name
        if name not in present:
            present[name] = weight
            study = _with_row(study, "experts", {"expert": name, "weight": _number(weight)})
    study = names.complete(study)
    per_unit = units.convert(1, data.unit("time"), unit)
    for component, answers in estimates.items():
        texts = {called[expert]: _number(rate * per_unit) for expert, rate in answers.items()}
        study = _with_row(study, "estimates", {"component": component}, texts)
    return study


def _with_row(study: Study, table: str, declared: Record, others: Record | None = None) -> Study:
    """Write a row in place of its namesake, or else at the end."""
    place = Place(study, table)
    name = declared[place.spec.key[0]]
    row = place.names.index(name) if name in place.names else _end(place)
    cells = {(row, place.at[column]): text for column, text in declared.items()}
    if others is not None:
        cells |= {(row, at): others.get(header, "") for at, header in place.others.items()}
    return study.with_tables(**{table: place.table.with_cells(cells)})


def _number(value: float) -> str:
    """Text that no decimal setting can read as thousands."""
    text = f"{value:.12g}"
    return f"{text}0" if numbers.is_unsure(text) else text
