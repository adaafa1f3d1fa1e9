"""The tables of a block-diagram result."""

from dataclasses import astuple

from relcore.formulas.hazard import CERTAIN, Probability
from relcore.kinds.structure.result import StructureResult
from relcore.results.display import ResultTable


def blocks(result: StructureResult) -> ResultTable:
    """A leaf has P(t) = exp(−λt) with λ = 1/MTBF, or a Weibull law of that mean, or a fixed
    probability. Series: Π P_i. Hot redundancy: 1 − Π (1 − P_i). At least k of n: the exact sum
    over the children's states. Shared items are counted once. A group's rate is the mean rate
    −ln P(t)/t. MTTF = ∫P dt. Availability is the same diagram over MTBF/(MTBF + MTTR).
    System P(t) = hardware × software.
    """
    data, rates = result.data, result.laws.rate[:, 0].tolist()
    table, time, rows = data["blocks"], data.settings["time"], []
    for row, hazard in enumerate(result.ranking.hazard.tolist()):
        chance = Probability.of(hazard)
        if result.diagram.is_leaf[row]:
            rate, source = rates[row] or None, result.source(row)
        else:
            rate = hazard / time if hazard < CERTAIN else None
            source = f"{result.diagram.need[row]} of {result.diagram.total[row]} needed"
        rows.append(
            (table["block"][row], table["parent"][row], rate, chance, chance.complement, source)
        )
    headers = "block", "parent", f"rate ({result.units.rate})", "P(t)", "1 − P(t)", "source"
    return ResultTable("Rates and probabilities, for one copy of each block", headers, rows)


def weakest(result: StructureResult) -> ResultTable:
    """Birnbaum importance is ∂P/∂P_i for the hardware at time t. Criticality is
    Birnbaum·(1 − P_i)/(1 − P): given that the hardware is down, the chance that mending this one
    item would bring it back. Rows are ranked by the criticality of all their copies together.
    """
    found, labels = result.ranking, result.data["blocks"].unique_labels
    copies = result.diagram.copies()
    rows = [
        (labels[row], copies[row], found.birnbaum[row], found.criticality[row], share)
        for row, share in result.weakest
    ]
    headers = "block", "copies", "Birnbaum", "criticality", "of all copies"
    return ResultTable("The weakest blocks", headers, rows)


def software(result: StructureResult) -> ResultTable | None:
    """With N tests and n_i errors in an interval Δt: intensity n_i/((N − all earlier errors)·Δt),
    density n_i/(N·Δt), P = 1 − errors so far/N. P is interpolated inside an interval, and goes on
    at the mean hazard past the last. The interval on P is the exact binomial (Clopper–Pearson).
    """
    if result.software is None:
        return None
    time, rate, level = result.units
    headers = f"from ({time})", f"to ({time})", "errors", f"intensity ({rate})", f"density ({rate})"
    covered = f"{level} interval"
    return ResultTable(
        "Software tests", (*headers, "P", covered), list(map(astuple, result.software.intervals))
    )


ALL = blocks, weakest, software
