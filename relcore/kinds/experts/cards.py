"""The headline figures of a panel's result."""

from relcore.kinds.experts.result import ExpertsResult
from relcore.results.display import Headline, show


def headlines(result: ExpertsResult) -> list[Headline]:
    """The panel's agreement, and the component that it trusts least."""
    found, units = result.agreement, result.units
    worst, view = max(result.components.items(), key=lambda entry: entry[1].rate)
    rated = f"components: {len(result.components)}"
    chance = f"chance level 1/m = {show(found.chance, 3)}" if found.chance else "undefined"
    p_value = "undefined" if found.p_value is None else f"p = {show(found.p_value, 2)}"
    return [
        Headline("experts", "m", "Experts", len(result.experts), note=rated),
        Headline("e", "E", "Mean correlation", found.e, note=chance),
        Headline("kendall_w", "W", "Kendall's concordance", found.kendall_w, note=p_value),
        Headline("rate", "max λ", "Highest rate", view.rate, units.rate, worst),
        Headline("mtbf", "min MTBF", "Shortest mean life", 1 / view.rate, units.time, worst),
    ]
