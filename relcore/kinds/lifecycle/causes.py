"""Divides the system's failure rate among the components and factors that cause it."""

import numpy as np

from relcore.formulas.hazard import failure
from relcore.kinds.lifecycle.declaration import ENVIRONMENT, LINKS
from relcore.kinds.lifecycle.stages import State, factor


def causes(state: State) -> list[tuple[str, str, float]]:
    """Each user's rate is shared out in proportion to each cause's chance of failing a run."""
    profile, cases = state.profile, state.cases
    use = profile.usage[:, :, 0]
    factors = {c.name: failure(factor(cases, "users", c.name))[:, 0] for c in ENVIRONMENT}
    factors["platform"] = failure(factor(cases, "settings", "platform")).repeat(len(use))
    linked_use = use[profile.link_user, profile.link_component]
    for column in LINKS:
        lost = linked_use * failure(factor(cases, "links", column.name))[:, 0]
        factors[column.name] = np.bincount(profile.link_user, lost, len(use))
    chances = np.column_stack([use * state.module_failure[:, 0], *factors.values()])
    chances = np.column_stack([chances, ~chances.any(axis=1)])

    user_rates = state.user_hazard[:, 0] / cases.setting("time")
    rates = (user_rates @ (chances / chances.sum(axis=1, keepdims=True))).tolist()
    names = [(name, "component") for name in cases.data["components"]["component"]]
    names += [(name, "environment") for name in (*factors, "measured, with no known cause")]
    found = [(name, kind, rate) for (name, kind), rate in zip(names, rates, strict=True)]
    return sorted((cause for cause in found if cause[2] > 0), key=lambda cause: -cause[2])
