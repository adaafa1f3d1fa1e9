"""The experts and estimates tables, as the panel's opinion of each component."""

import numpy as np

from relcore.formulas.experts import Opinion, opinion
from relcore.study import limits
from relcore.study.data import Cases, Data
from relcore.study.faults import listing, quote


def opinions(data: Data) -> dict[str, Opinion]:
    """The opinion of every component that has an answer."""
    rows, experts = data["estimates"], data["experts"]
    if len(experts) > limits.EXPERTS:
        experts.table_fault(f"has more than the limit of {limits.EXPERTS} rows. Split the panel.")
        return {}
    if not len(rows):
        return {}
    estimates, weights = Cases(data).matrix("estimates")[:, :, 0], experts["weight"]
    counted = ~np.isnan(estimates) & (weights > 0)
    found = {
        name: opinion(answers, weights, data.settings["alpha"])
        for name, answers, used in zip(rows["component"], estimates, counted, strict=True)
        if used.any()
    }
    if unanswered := [quote(name) for name in rows["component"] if name not in found]:
        data.warnings.append(f"No expert with a weight above 0 rated {listing(unanswered)}.")
    if single := [quote(name) for name, view in found.items() if view.sd is None]:
        data.warnings.append(f"One expert alone rated {listing(single)}: no spread or interval.")
    return found
