"""The headline figures of a life-cycle result."""

from relcore.kinds.lifecycle.result import LifecycleResult
from relcore.results.display import Headline, show
from relcore.tables.faults import listing


def headlines(result: LifecycleResult) -> list[Headline]:
    """The indices of the stage shown, and its weakest module."""
    stage, minimum = result.stages[result.stage], result.data.settings["min_module_reliability"]
    steady = f"1/(1+y·T1) = {show(stage.steady_availability)}"
    steady = "needs the downtime T1" if stage.availability is None else steady
    weakest = min(stage.modules, key=stage.modules.__getitem__)
    below = stage.modules_below_minimum
    note = f"{len(below)} below: {listing(below, 3)}" if below else weakest
    return [
        result.headline("static_reliability", stage.static_reliability, f"{result.stage} stage"),
        result.headline("reliability", stage.reliability),
        result.headline("failure_rate", stage.failure_rate),
        result.headline("mtbf", stage.mtbf),
        result.headline("availability", stage.availability, steady),
        Headline(
            "weakest_module",
            "min R_j",
            "Weakest module",
            stage.modules[weakest],
            note=note if minimum is None else f"target {minimum:.12g}; {note}",
            passed=stage.targets_met.get("min_module_reliability"),
        ),
    ]
