"""The answer and the headline figures of a life-cycle result."""

from collections.abc import Mapping
from dataclasses import replace

from relcore.kinds.lifecycle.causes import caption
from relcore.kinds.lifecycle.declaration import KIND
from relcore.kinds.lifecycle.result import LifecycleResult
from relcore.kinds.lifecycle.tables import prediction_held
from relcore.results.display import Headline, amount, show
from relcore.tables.faults import listing, quote


def answer(result: LifecycleResult) -> str:
    """How often the system fails, the verdict, the largest cause, and what the log says."""
    stage, time = result.stages[result.stage], result.units.time
    if not stage.failure_rate:
        return f"At the {result.stage} stage nothing in the study can fail."
    text = (
        f"At the {result.stage} stage, some user meets a failure every "
        f"{amount(stage.mtbf, time, 3)} if users fail independently{_verdict(stage.targets_met)}."
    )
    for name, kind, rate in result.causes[:1]:
        cause = quote(name) if kind == "component" else f"the {caption(name, kind).lower()}"
        text += f" The largest cause is {cause}, with {rate / stage.failure_rate:.0%}."
    return f"{text} {prediction_held(result)}".rstrip()


def _verdict(targets_met: Mapping[str, bool]) -> str:
    missed = [KIND.setting[name].caption.lower() for name, met in targets_met.items() if not met]
    if missed:
        return f", and the study misses the {' and the '.join(missed)}"
    return ", and every target is met" if targets_met else ""


def headlines(result: LifecycleResult) -> list[Headline]:
    """The indices of the stage shown, and its weakest module."""
    stage = result.stages[result.stage]
    steady = f"1/(1+y·T1) = {show(stage.steady_availability)}"
    if stage.availability is None:
        steady = "needs the downtime T1"
    rate = result.headline("failure_rate", stage.failure_rate)
    return [
        result.headline("reliability", stage.reliability, "no failure for any user"),
        result.headline("availability", stage.availability, steady),
        result.headline("mtbf", stage.mtbf, f"failure rate y = {rate.text}"),
        replace(rate, on_card=False),
        result.headline("static_reliability", stage.static_reliability, "mean over the users"),
        _weakest_module(result),
    ]


def _weakest_module(result: LifecycleResult) -> Headline:
    stage, minimum = result.stages[result.stage], result.settings["min_module_reliability"]
    weakest, below = min(stage.modules, key=stage.modules.__getitem__), stage.modules_below_minimum
    note = f"{len(below)} below: {listing(below, 3)}" if below else weakest
    return Headline(
        "weakest_module",
        "R_j",
        "Weakest module",
        stage.modules[weakest],
        note=note if minimum is None else f"target {minimum:.12g}; {note}",
        passed=stage.targets_met.get("min_module_reliability"),
    )
