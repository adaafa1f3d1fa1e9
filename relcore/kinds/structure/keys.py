"""A block-diagram result under the keys of its JSON."""

from typing import Any

import numpy as np

from relcore.formulas.hazard import Probability
from relcore.kinds.structure.result import StructureResult


def figures(result: StructureResult) -> dict[str, Any]:
    """The kind's own part of ``to_dict``."""
    rows, found, is_leaf = result.data["blocks"], result.ranking, result.diagram.is_leaf

    def chances(row: int) -> dict[str, float]:
        chance = Probability.of(found.hazard[row])
        return {"reliability": chance, "unreliability": chance.complement}

    def leaf(row: int) -> dict[str, Any]:
        return {
            "block": rows["block"][row],
            "parent": rows["parent"][row],
            "rate": result.laws.rate[row, 0] or None,
            "source": result.source(row),
            **chances(row),
            "birnbaum": found.birnbaum[row],
            "criticality": found.criticality[row],
        }

    return {
        "time": result.data.settings["time"],
        "reliability": result.reliability,
        "hardware": chances(result.diagram.root)
        | {"mttf": result.mttf, "availability": result.availability},
        "software": result.software,
        "groups": {rows["block"][row]: chances(row) for row in np.flatnonzero(~is_leaf).tolist()},
        "leaves": [leaf(row) for row in np.flatnonzero(is_leaf).tolist()],
    }
