"""The tables of a life-cycle result."""

from __future__ import annotations

from typing import TYPE_CHECKING

from relcore.formulas.hazard import Probability
from relcore.formulas.rates import runs_to_demonstrate
from relcore.study.display import ResultTable, level
from relcore.study.faults import listing

if TYPE_CHECKING:
    from relcore.study.kinds.lifecycle.result import LifecycleResult


def stages(result: LifecycleResult) -> ResultTable:
    """R_i = [Σ_j PU_ij·R_j·equipment·internet]·os·hardware·network·dbms·room·platform.
    Static model: R_i(t) = exp(−t·(1 − R_i)/dt_i). Dynamic model: R_i with each input to the
    power t/t0. R(t) = Π R_i(t), and the static R = Σ R_i·dt_i/Σ dt_i. Then y = −ln R(t)/t,
    T2 = 1/y and S = (T2 − T1)/T2. The relative sd is the sample standard deviation over the
    stages, divided by the mean.
    """
    unit, spread = result._data.unit, list(result.relative_sd.values())
    rows: list[tuple[object, ...]] = []
    for name, s in result.stages.items():
        missed = [target.removeprefix("min_") for target, met in s.targets_met.items() if not met]
        verdict = f"✗ {', '.join(missed)}" if missed else "✓ pass" if s.targets_met else ""
        indices = s.static_reliability, s.reliability, s.availability, s.steady_availability
        rows.append((name, *indices, s.failure_rate, s.mtbf, verdict))
    if len(rows) > 1:
        rows.append(("relative sd", *spread, None, None, None, ""))
    headers = "stage", "R", "R(t)", "S", "1/(1+y·T1)", f"y ({unit('rate')})", f"T2 ({unit('time')})"
    return ResultTable("Indices by stage", (*headers, "targets"), rows)


def sites(result: LifecycleResult) -> ResultTable:
    """R(t) of a site is the product of its users' R_i(t)."""
    names = dict.fromkeys(site for stage in result.stages.values() for site in stage.sites)
    rows = [(site, *(stage.sites.get(site) for stage in result.stages.values())) for site in names]
    return ResultTable("R(t) by site", ("site", *result.stages), rows)


def users(result: LifecycleResult) -> ResultTable:
    """R_i is the chance that one of the user's runs succeeds, and λ_i = −ln R_i(t)/t. A measured
    R_i replaces the computed one; later changes scale its 1 − R_i as they scale the computed one.
    """
    state, time = result._states[result.stage], result._data.settings["time"]
    sites, measured = result._sites(result.stage), set(state.measured.tolist())
    failures, rates = state.run_failure[:, 0].tolist(), (state.user_hazard[:, 0] / time).tolist()
    rows = [
        (
            user,
            sites[i],
            Probability(1 - failures[i], failures[i]),
            lasting,
            rates[i],
            "measured" if i in measured else "computed",
        )
        for i, (user, lasting) in enumerate(result.stages[result.stage].users.items())
    ]
    headers = "user", "site", "R_i", "R_i(t)", f"λ_i ({result._data.unit('rate')})", "source"
    return ResultTable(f"Users at the {result.stage} stage", headers, rows)


def modules(result: LifecycleResult) -> ResultTable:
    """Design: V = (2 + η)·log₂(2 + η), B = V²/(3000·language level), R_j = 1 − l·c·B·X.
    Coding: c = Σ branches, and counted errors replace B. Testing and operation: Nelson's
    1 − failures/runs or, in the dynamic model, Jelinski–Moranda's exp(−φ·(N − n)·t0).
    """
    shown, sources = result.stages[result.stage], result._states[result.stage].module_source
    below = set(shown.modules_below_minimum)
    rows = [
        (
            name,
            *(s.modules[name] for s in result.stages.values()),
            source,
            "✗ below" * (name in below),
        )
        for name, source in zip(shown.modules, sources, strict=True)
    ]
    rows.sort(key=lambda row: shown.modules[str(row[0])])
    remark = " ".join(
        f"Below the minimum at {name}: {listing(stage.modules_below_minimum)}."
        for name, stage in result.stages.items()
        if stage.modules_below_minimum
    )
    headers = "component", *result.stages, f"source at {result.stage}", "minimum"
    return ResultTable("Module reliability, weakest first", headers, rows, remark)


def causes(result: LifecycleResult) -> ResultTable:
    """Each user's failure rate is divided among its causes in proportion to their chances of
    failing a run: PU_ij·(1 − R_j) for a component, 1 − p for a factor. The parts add up to y.
    """
    total = result.stages[result.stage].failure_rate
    rows = [(*cause, 100 * cause[2] / total) for cause in result.causes]
    headers = "cause", "type", f"failures ({result._data.unit('rate')})", "share (%)"
    return ResultTable("What costs the most failures", headers, rows)


def demonstration(result: LifecycleResult) -> ResultTable | None:
    """The fewest further runs, all without failure, after which the one-sided Clopper–Pearson
    lower bound on R_j reaches the minimum. The runs behind the module's present figure count.
    """
    data, state = result._data, result._states[result.stage]
    minimum, alpha = data.settings["min_module_reliability"], data.settings["alpha"]
    if minimum is None:
        return None
    counts = {}
    for table in ("testing", "operation"):
        runs, failures = (state.cases.column(table, name)[:, 0] for name in ("runs", "failures"))
        for row, j in enumerate(data.positions(table, "component").tolist()):
            if state.module_source[j] == f"{table}, Nelson":
                counts[j] = int(failures[row]), int(runs[row])
    further = {
        seen: runs_to_demonstrate(minimum, *seen, alpha) for seen in {(0, 0), *counts.values()}
    }
    rows = [
        (name, state.module_source[j], *(seen := counts.get(j, (0, 0)))[::-1], further[seen])
        for j, name in enumerate(data["components"]["component"])
    ]
    return ResultTable(
        f"Runs to demonstrate Rj ≥ {minimum:.12g} with {level(alpha)} confidence",
        ("component", "present figure", "runs", "failures", "further failure-free runs"),
        sorted(rows, key=lambda row: (not row[2], -(row[4] or 0))),
    )


ALL = {table.__name__: table for table in (stages, sites, users, modules, causes, demonstration)}
