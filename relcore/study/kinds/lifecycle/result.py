"""The assessment of a life-cycle study."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from relcore.formulas import Array, enterprise, priors
from relcore.formulas.hazard import Probability, failure, survival
from relcore.study import references
from relcore.study.data import Cases, Data, Input
from relcore.study.display import Headline, show
from relcore.study.faults import listing
from relcore.study.kinds.lifecycle import checks, stages, tables
from relcore.study.kinds.lifecycle.declaration import ENVIRONMENT, KIND, LINKS, STAGES
from relcore.study.model import Evidence, Model, meets

_NO_SITE = "(no site)"


@dataclass(frozen=True)
class Stage:
    """The indices at one stage. ``sites`` and ``users`` hold R(t); ``modules`` holds R_j."""

    static_reliability: float
    reliability: float
    failure_rate: float
    mtbf: float
    availability: float | None
    steady_availability: float | None
    """1/(1 + y·T1), which S approximates."""
    sites: dict[str, float]
    users: dict[str, float]
    modules: dict[str, float]
    modules_below_minimum: list[str]
    targets_met: dict[str, bool]


class LifecycleResult(Model):
    """``stages`` holds every stage that has data, and ``stage`` names the one on the cards."""

    _kind, _tables = KIND, tables.ALL

    def __init__(self, data: Data) -> None:
        self._maintenance = references.changes(data, "maintenance")
        super().__init__(data)
        checks.check_tables(data)
        data.raise_faults()
        reported = [stage for stage, used in STAGES.items() if any(len(data[t]) for t in used)]
        self._states = {s: stages.state(Cases(data), s, self._maintenance) for s in reported}
        checks.check_states(data, self._states)
        data.raise_faults()
        if self._maintenance:
            checks.check_changes(data, self._maintenance)
        self.stages = {stage: self._summarise(stage) for stage in reported}
        order = [*STAGES, "latest"]
        self.stage = [s for s in reported if order.index(s) <= order.index(data.settings["stage"])][
            -1
        ]

    @cached_property
    def relative_sd(self) -> dict[str, float | None]:
        """The spread of each index over the stages: sample standard deviation over mean."""
        return {
            key: enterprise.relative_sd(
                np.array([getattr(s, key) for s in self.stages.values()], float)
            )
            for key in ("static_reliability", "reliability", "availability")
        }

    @cached_property
    def causes(self) -> list[tuple[str, str, float]]:
        """(cause, component or environment, its part of the failure rate y), largest first."""
        found = self._states[self.stage]
        profile, cases = found.profile, found.cases
        use, pairs = profile.usage[:, :, 0], (profile.link_user, profile.link_component)
        factors = {c.name: stages.factor(cases, "users", c.name)[:, 0] for c in ENVIRONMENT}
        factors["platform"] = stages.factor(cases, "settings", "platform").repeat(len(use))
        factors = {name: failure(hazard) for name, hazard in factors.items()}
        for column in LINKS:
            lost = use[pairs] * failure(stages.factor(cases, "links", column.name)[:, 0])
            factors[column.name] = np.bincount(profile.link_user, lost, len(use))
        weights = np.column_stack([use * found.module_failure[:, 0], *factors.values()])
        weights = np.column_stack([weights, ~weights.any(axis=1)])
        user_rates = found.user_hazard[:, 0] / self._data.settings["time"]
        rates = user_rates @ (weights / weights.sum(axis=1, keepdims=True))
        names = [(name, "component") for name in self._data["components"]["component"]]
        names += [(name, "environment") for name in (*factors, "measured, with no known cause")]
        found_causes = [
            (name, kind, rate) for (name, kind), rate in zip(names, rates.tolist(), strict=True)
        ]
        return sorted((cause for cause in found_causes if cause[2] > 0), key=lambda c: -c[2])

    def stage_curve(self, stage: str, times: Array) -> Array:
        """R(t) of any reported stage."""
        cases = Cases(self._data, {Input.setting("time"): times})
        with np.errstate(all="ignore"):
            return survival(stages.state(cases, stage, self._maintenance).index("reliability"))

    def headlines(self) -> list[Headline]:
        """The indices of the stage shown, and its weakest module."""
        stage, minimum = self.stages[self.stage], self._data.settings["min_module_reliability"]
        steady = f"1/(1+y·T1) = {show(stage.steady_availability)}"
        weakest = min(stage.modules, key=stage.modules.__getitem__)
        below = stage.modules_below_minimum
        note = f"{len(below)} below: {listing(below, 3)}" if below else weakest
        return [
            self._headline("static_reliability", stage.static_reliability, f"{self.stage} stage"),
            self._headline("reliability", stage.reliability),
            self._headline("failure_rate", stage.failure_rate),
            self._headline("mtbf", stage.mtbf),
            self._headline(
                "availability",
                stage.availability,
                "set T1" if stage.availability is None else steady,
            ),
            Headline(
                "weakest_module",
                "min R_j",
                "Weakest module",
                stage.modules[weakest],
                note=note if minimum is None else f"target {minimum:.12g}; {note}",
                passed=stage.targets_met.get("min_module_reliability"),
            ),
        ]

    def _figures(self) -> dict[str, Any]:
        return {
            "stage": self.stage,
            "stages": self.stages,
            "relative_sd": self.relative_sd,
            "module_sources": dict(
                zip(
                    self.stages[self.stage].modules,
                    self._states[self.stage].module_source,
                    strict=True,
                )
            ),
            "causes": [dict(zip(("cause", "type", "rate"), c, strict=True)) for c in self.causes],
        }

    def _evaluate(self, index: str, cases: Cases) -> Array:
        return stages.state(cases, self.stage, self._maintenance).index(index)

    @np.errstate(all="ignore")
    def _measure_each(self, keys: Sequence[str], changes: Mapping[Input, Array]) -> Array:
        found = stages.state(Cases(self._data, changes), self.stage, self._maintenance)
        size = max(map(len, changes.values()))
        return np.array([np.broadcast_to(survival(found.index(key)), size) for key in keys])

    def _size(self, varied: Collection[Input]) -> int:
        return stages.size_of_case(self._data, [*varied, *self._maintenance])

    def _evidence(self) -> list[Evidence]:
        found, cases = [], self._states[self.stage].cases
        sources = [state.module_source for state in self._states_in_use()]
        holder = {
            at: Input("maintenance", new, "value")
            for at, new in self._maintenance.items()
            if isinstance(new, int) and self.stage == "maintenance"
        }
        for table in ("testing", "operation"):
            runs, failures = (cases.column(table, column)[:, 0] for column in ("runs", "failures"))
            for row, j in enumerate(self._data.positions(table, "component")):
                if any(source[j] == f"{table}, Nelson" for source in sources):
                    drawn, total = Input(table, row, "failures"), Input(table, row, "runs")
                    label = f"{table}: {self._data[table].label(row)}, runs and failures"
                    prior = priors.failed_runs(failures[row], runs[row])
                    found.append(
                        Evidence(
                            label, prior, [holder.get(drawn, drawn)], [holder.get(total, total)]
                        )
                    )
        return found

    def _states_in_use(self) -> list[stages.State]:
        """The stage shown and, where its measurements are carried forward, the one before."""
        carried = self.stage == "maintenance" and len(self._data["operation_users"])
        return [self._states[stage] for stage in [self.stage, "operation"][: 1 + bool(carried)]]

    def _sites(self, stage: str) -> list[str]:
        return [site or _NO_SITE for site in self._states[stage].cases.texts("users", "site")]

    def _summarise(self, stage: str) -> Stage:
        found, data = self._states[stage], self._data
        index = {spec.key: float(found.index(spec.key)[0]) for spec in KIND.indices}
        hazards = found.user_hazard[:, 0].tolist()
        sites = dict.fromkeys(self._sites(stage), 0.0)
        for site, hazard in zip(self._sites(stage), hazards, strict=True):
            sites[site] += hazard
        failures = zip(
            data["components"]["component"], found.module_failure[:, 0].tolist(), strict=True
        )
        modules: dict[str, float] = {name: Probability(1 - q, q) for name, q in failures}
        reliability, availability, steady = Probability.of(index["reliability"]), None, None
        if not math.isnan(downtime := float(found.cases.setting("downtime")[0])):
            down = index["failure_rate"] * downtime if downtime else 0.0
            availability, steady = (
                Probability.of(index["availability"]),
                Probability.of(math.log1p(down)),
            )
            if down > 1:
                data.warnings.append(
                    f"At the {stage} stage T1 is longer than T2, so S is shown as 0."
                )
        judged = {
            "min_module_reliability": min(modules.values()),
            "min_reliability": reliability,
            "min_availability": availability,
        }
        minimum = data.settings["min_module_reliability"] or 0
        return Stage(
            static_reliability=Probability.of(index["static_reliability"]),
            reliability=reliability,
            failure_rate=index["failure_rate"],
            mtbf=index["mtbf"],
            availability=availability,
            steady_availability=steady,
            sites={site: Probability.of(hazard) for site, hazard in sites.items()},
            users=dict(zip(data["users"]["user"], map(Probability.of, hazards), strict=True)),
            modules=modules,
            modules_below_minimum=[name for name, p in modules.items() if not meets(p, minimum)],
            targets_met={
                name: meets(value, data.settings[name])
                for name, value in judged.items()
                if value is not None and data.settings[name] is not None
            },
        )
