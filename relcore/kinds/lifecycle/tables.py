"""The tables of a life-cycle result."""

from collections.abc import Mapping
from functools import cache

from relcore.formulas.hazard import Probability
from relcore.formulas.rates import runs_to_demonstrate
from relcore.kinds.lifecycle.result import LifecycleResult
from relcore.results.display import ResultTable
from relcore.tables.faults import listing


def stages(result: LifecycleResult) -> ResultTable:
    """R_i = [Σ_j PU_ij·R_j·equipment·internet]·os·hardware·network·dbms·room·platform.
    Static model: R_i(t) = exp(−t·(1 − R_i)/dt_i). Dynamic model: R_i with each input to the
    power t/t0. R(t) = Π R_i(t), and the static R = Σ R_i·dt_i/Σ dt_i. Then y = −ln R(t)/t,
    T2 = 1/y and S = (T2 − T1)/T2. The relative sd is the sample standard deviation over the
    stages, divided by the mean.
    """
    records = [
        {
            "stage": name,
            "R": stage.static_reliability,
            "R(t)": stage.reliability,
            "S": stage.availability,
            "1/(1+y·T1)": stage.steady_availability,
            f"y ({result.units.rate})": stage.failure_rate,
            f"T2 ({result.units.time})": stage.mtbf,
            "targets": _verdict(stage.targets_met),
        }
        for name, stage in result.stages.items()
    ]
    if len(records) > 1:
        spread = dict(zip(("R", "R(t)", "S"), result.relative_sd.values(), strict=True))
        records.append(dict.fromkeys(records[0]) | {"stage": "relative sd", "targets": ""} | spread)
    return ResultTable.of("Indices by stage", records)


def _verdict(targets_met: Mapping[str, bool]) -> str:
    missed = [target.removeprefix("min_") for target, met in targets_met.items() if not met]
    return f"✗ {', '.join(missed)}" if missed else "✓ pass" * bool(targets_met)


def sites(result: LifecycleResult) -> ResultTable:
    """R(t) of a site is the product of its users' R_i(t)."""
    names = dict.fromkeys(site for stage in result.stages.values() for site in stage.sites)
    rows = [(site, *(stage.sites.get(site) for stage in result.stages.values())) for site in names]
    return ResultTable("R(t) by site", ("site", *result.stages), rows)


def users(result: LifecycleResult) -> ResultTable:
    """R_i is the chance that one of the user's runs succeeds, and λ_i = −ln R_i(t)/t. A measured
    R_i replaces the computed one; later changes scale its 1 − R_i as they scale the computed one.
    """
    state, sites = result.states[result.stage], result.sites(result.stage)
    failure, rate = state.run_failure[:, 0], state.user_hazard[:, 0] / result.settings["time"]
    records = [
        {
            "user": user,
            "site": sites[i],
            "R_i": Probability(1 - failure[i], failure[i]),
            "R_i(t)": lasting,
            f"λ_i ({result.units.rate})": rate[i],
            "source": "measured" if i in state.measured else "computed",
        }
        for i, (user, lasting) in enumerate(result.stages[result.stage].users.items())
    ]
    return ResultTable.of(f"Users at the {result.stage} stage", records)


def modules(result: LifecycleResult) -> ResultTable:
    """Design: V = (2 + η)·log₂(2 + η), B = V²/(3000·language level), R_j = 1 − l·c·B·X.
    Coding: c = Σ branches, and counted errors replace B. Testing and operation: Nelson's
    1 − failures/runs or, in the dynamic model, Jelinski–Moranda's exp(−φ·(N − n)·t0).
    """
    shown, sources = result.stages[result.stage], result.states[result.stage].module_source
    below = set(shown.modules_below_minimum)
    source_of = dict(zip(shown.modules, sources, strict=True))
    records = [
        {
            "component": name,
            **{stage: found.modules[name] for stage, found in result.stages.items()},
            f"source at {result.stage}": source_of[name],
            "minimum": "✗ below" if name in below else "",
        }
        for name in sorted(shown.modules, key=shown.modules.__getitem__)
    ]
    remark = " ".join(
        f"Below the minimum at {name}: {listing(stage.modules_below_minimum)}."
        for name, stage in result.stages.items()
        if stage.modules_below_minimum
    )
    return ResultTable.of("Module reliability, weakest first", records, remark)


def causes(result: LifecycleResult) -> ResultTable:
    """Each user's failure rate is divided among its causes in proportion to their chances of
    failing a run: PU_ij·(1 − R_j) for a component, 1 − p for a factor. The parts add up to y.
    """
    total = result.stages[result.stage].failure_rate
    rows = [(*cause, 100 * cause[2] / total) for cause in result.causes]
    headers = "cause", "type", f"failures ({result.units.rate})", "share (%)"
    return ResultTable("What costs the most failures", headers, rows)


def demonstration(result: LifecycleResult) -> ResultTable | None:
    """The fewest further runs, all without failure, after which the one-sided Clopper–Pearson
    lower bound on R_j reaches the minimum. The runs behind the module's present figure count.
    """
    minimum, alpha = result.settings["min_module_reliability"], result.settings["alpha"]
    if minimum is None:
        return None
    state = result.states[result.stage]
    counts = {count.component: (int(count.failures), int(count.runs)) for count in state.counts()}
    further = cache(lambda failures, runs: runs_to_demonstrate(minimum, failures, runs, alpha))
    rows = []
    for j, name in enumerate(result.data["components"]["component"]):
        failures, runs = counts.get(j, (0, 0))
        rows.append((name, state.module_source[j], runs, failures, further(failures, runs)))
    rows.sort(key=lambda row: (not row[2], -(row[4] or 0)))
    title = f"Runs to demonstrate R_j ≥ {minimum:.12g} with {result.units.level} confidence"
    headers = "component", "present figure", "runs", "failures", "further failure-free runs"
    return ResultTable(title, headers, rows)


ALL = stages, sites, users, modules, causes, demonstration
