"""The tables of a readiness result."""

import numpy as np

from relcore.formulas import voting
from relcore.formulas.hazard import Probability, failure, survival
from relcore.kinds.readiness.result import ReadinessResult
from relcore.results.display import ResultTable
from relcore.tables.data import Cases

_FIGURES = "K_G", "P(t)", "K_OG = K_G·P(t)", "K_OG, exact"


def levels(result: ReadinessResult) -> ResultTable:
    """A complex needs all its rows, and a level any one of its complexes. The structural rule is
    tactical AND (operational OR strategic); the published rule is min(tactical, mean of the upper
    levels). Channels are in series. K_G·P(t) assumes that every spare works at the start, so it
    overstates a redundant system; the exact K_OG evaluates the structure over k·p(t).
    """
    named = {f"system, {rule} rule": found for rule, found in result.system.items()}
    named |= {f"{name} level": found for name, found in result.levels.items()}
    named |= {f"complex {name}": found for name, found in result.complexes.items()}
    rows = [(name, *vars(found).values()) for name, found in named.items()]
    return ResultTable("System, levels and complexes", ("part", *_FIGURES), rows)


def groups(result: ReadinessResult) -> ResultTable:
    """A group works if at least the required number of its stations do: a binomial sum over
    k for K_G, and over p(t) for P(t).
    """
    label = result.data["complexes"].label
    rows = [
        (label(at), f"{row.required} of {row.installed}", *vars(found).values())
        for at, (row, found) in enumerate(zip(result.rows, result.groups, strict=True))
    ]
    return ResultTable("Station groups", ("group", "needs", *_FIGURES), rows)


def stations(result: ReadinessResult) -> ResultTable:
    """A station is its parts in series: k = Π MTBF/(MTBF + MTTR) and p(t) = exp(−t·Σ 1/MTBF)."""
    data, cases = result.data, Cases(result.data)
    parts, rates, time = data["stations"], result.rates(cases)[:, 0], data.settings["time"]
    whole, rows = result.stations(cases), list[tuple[object, ...]]()
    for name, at in result.station_types.items():
        rate, down = whole.rate[at, 0], whole.down[at, 0]
        rows.append(
            (name, "all parts", rate, Probability.of(down), Probability.of(rate * time), "")
        )
        for row in np.flatnonzero(result.type_of_part == at).tolist():
            chances = map(
                Probability.of, (np.log1p(rates[row] * parts["mttr"][row]), rates[row] * time)
            )
            rows.append((name, parts["part"][row], rates[row], *chances, result.rates.source(row)))
    headers = "station", "part", f"rate ({result.units.rate})", "k", "p(t)", "source"
    return ResultTable("Stations and their parts", headers, rows)


def influence(result: ReadinessResult) -> ResultTable:
    """The system's exact K_OG(t) by the structural rule, with one complex lost or perfect. The
    difference between the two is the complex's Birnbaum importance.
    """
    found = result.exact
    up, down, rows = survival(found.hazard), failure(found.hazard), []
    for name, node in result.hierarchy.complexes.items():
        loss, gain = up[node] * found.birnbaum[node], down[node] * found.birnbaum[node]
        lost = Probability(up[0] - loss if up[0] - loss > 1e-14 * up[0] else 0, down[0] + loss)
        perfect = Probability(up[0] + gain, max(down[0] - gain, 0))
        rows.append((name, lost, perfect, found.birnbaum[node], found.criticality[node]))
    headers = "complex", "K_OG if lost", "K_OG if perfect", "Birnbaum", "criticality"
    return ResultTable("Influence of each complex", headers, sorted(rows, key=lambda row: -row[4]))


def gains(result: ReadinessResult) -> ResultTable:
    """The system's exact K_OG(t) by the structural rule, with one more station installed in one
    group, or in every group of that type.
    """
    found, hierarchy, label = result.exact, result.hierarchy, result.data["complexes"].label
    now, rows = Probability.of(found.hazard[0]), []
    for name, station in result.station_types.items():
        places = [at for at, row in enumerate(result.rows) if row.station == station]
        if len(places) > 1:
            better = result.with_more(dict.fromkeys(places, 1), "operational_availability_exact")
            rows.append(
                (f"{name}, in every group", len(places), better, now.complement - better.complement)
            )
    for at, row in enumerate(result.rows):
        one = found.hazard[hierarchy.leaves[at]]
        just_short = voting.decisive_alike(np.array(row.required), np.array(row.installed + 1), one)
        gain = float(found.birnbaum[hierarchy.groups[at]] * just_short * survival(one))
        rows.append((label(at), 1, Probability(now + gain, now.complement - gain), gain))
    headers = "one more", "stations", "K_OG", "gain"
    return ResultTable(
        "What one more station would gain", headers, sorted(rows, key=lambda row: -row[3])
    )


ALL = levels, groups, stations, influence, gains
