"""Figures of a life-cycle result."""

import numpy as np

from relcore.study.kinds.lifecycle.result import LifecycleResult
from relcore.ui.figures.plots import Figure, Plot, at_time, chart, line, ranking, target

__all__ = ["causes", "curves", "indices", "sites", "users"]


@Figure
def curves(result: LifecycleResult) -> Plot:
    """R(t) is the product of every user's R_i(t), computed with each stage's figures. The dotted
    line marks the study's t.
    """
    settings = result.settings
    times = np.linspace(0, 4 * settings["time"], 41)
    traces = [
        line(
            stage,
            times,
            result.stage_curve(stage, times),
            colour,
            width=3 if stage == result.stage else 1.5,
        )
        for stage, colour in zip(result.stages, (5, 1, 2, 3, 0)[-len(result.stages) :], strict=True)
    ]
    traces += target(settings["min_reliability"], times.tolist())
    return chart(
        "R(t) by stage",
        traces,
        f"t ({settings['time_unit']})",
        "R(t)",
        shapes=at_time(settings["time"]),
    )


@Figure
def indices(result: LifecycleResult) -> Plot:
    """Each stage starts from the one before, and replaces what it has better evidence for."""
    names, traces, axes = list(result.stages), [], {}
    panels = [("R(t)", "reliability"), ("S", "availability"), ("static R", "static_reliability")]
    plot = chart(
        "The indices across the stages",
        [],
        {"type": "category", "anchor": "y3"},
        "",
        400,
        showlegend=False,
    )
    for at, (symbol, key) in enumerate(panels):
        values = [getattr(stage, key) for stage in result.stages.values()]
        number = str(at + 1) * bool(at)
        drawn = [line(symbol, names, values, at) | {"mode": "lines+markers"}]
        for rule in target(result.settings.get(f"min_{key}"), names):
            drawn.append(
                rule | {"mode": "lines+text", "text": ["target", ""], "textposition": "top right"}
            )
        traces += [trace | {"yaxis": f"y{number}"} for trace in drawn]
        axes[f"yaxis{number}"] = plot.layout["yaxis"] | {
            "title": {"text": symbol},
            "domain": [0.7 - 0.35 * at, 1 - 0.35 * at],
        }
    return Plot(plot.title, traces, plot.layout | axes)


def _by_failure(title: str, chances: dict[str, float]) -> Plot:
    ranked = sorted(chances, key=chances.__getitem__)
    return ranking(
        title,
        "chance of a failure within t",
        ranked,
        [getattr(chances[n], "complement", 0) for n in ranked],
    )


@Figure
def sites(result: LifecycleResult) -> Plot:
    """1 − R(t) of each site: the chance that any of its users meets a failure within t."""
    return _by_failure(f"Sites at the {result.stage} stage", result.stages[result.stage].sites)


@Figure
def users(result: LifecycleResult) -> Plot:
    """1 − R_i(t) of each user, for the twelve highest."""
    return _by_failure("The users who meet the most failures", result.stages[result.stage].users)


@Figure
def causes(result: LifecycleResult) -> Plot:
    """Each user's failure rate is divided among its causes in proportion to their chances of
    failing a run. The twelve largest are shown.
    """
    names = [
        name if kind == "component" else f"{name} (environment)" for name, kind, _ in result.causes
    ]
    label = f"failures (1/{result.settings['time_unit']})"
    return ranking(
        "The costliest components and factors", label, names, [cause[2] for cause in result.causes]
    )
