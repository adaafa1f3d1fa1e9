"""Two calculations of a repaired system that share no code with relcore."""

import itertools
import math
import random
from dataclasses import dataclass

import numpy as np
from scipy import linalg


@dataclass
class Pool:
    """Units that are followed one by one, each with a clock of its own."""

    need: int
    total: int
    mtbf: float
    mttr: float
    standby: float = 1
    switch: float = 1
    crews: int = 99
    common_cause: float = 0

    def outages(self, chance, horizon):
        """The spans in which the pool is down, in the order of their starts."""
        spans = self._own_outages(chance, horizon)
        now = 0
        while self.common_cause and now < horizon:
            start = now + chance.expovariate(self.common_cause / self.mtbf)
            now = start + chance.expovariate(1 / self.mttr)
            spans.append((start, now))
        return sorted(spans)

    def _own_outages(self, chance, horizon):
        rate, spans, now, since = (1 - self.common_cause) / self.mtbf, [], 0, None
        role, due, queue = {}, {}, []

        def give(unit, task):
            speed = {"work": rate, "wait": self.standby * rate, "mend": 1 / self.mttr, "queue": 0}
            role[unit] = task
            due[unit] = now + chance.expovariate(speed[task]) if speed[task] else math.inf

        def having(task):
            return [unit for unit in role if role[unit] == task]

        for unit in range(self.total):
            give(unit, "work" if unit < self.need else "wait")
        while now < horizon:
            unit = min(due, key=due.get)
            now, spares = due[unit], having("wait")
            if role[unit] == "mend":
                give(unit, "work" if len(having("work")) < self.need else "wait")
                if queue:
                    give(queue.pop(0), "mend")
            elif role[unit] == "work" and spares and chance.random() > self.switch:
                pause = chance.expovariate(1 / self.mttr)
                spans.append((now, now + pause))
                now, due = now + pause, {other: time + pause for other, time in due.items()}
                give(unit, "work")
            else:
                if role[unit] == "work" and spares:
                    give(spares[0], "work")
                give(unit, "mend" if len(having("mend")) < self.crews else "queue")
                queue += [unit] if role[unit] == "queue" else []
            short = len(having("work")) < self.need
            if short and since is None:
                since = now
            elif not short and since is not None:
                spans, since = [*spans, (since, now)], None
        return spans if since is None else [*spans, (since, math.inf)]


def simulate(pools, works, horizon, chance):
    """The spans in which a system is down. ``works`` takes whether each pool is up."""
    changes = [
        (moment, at, step)
        for at, pool in enumerate(pools)
        for span in pool.outages(chance, horizon)
        for moment, step in zip(span, (1, -1), strict=True)
    ]
    causes, spans, since = [0] * len(pools), [], None
    for moment, at, step in sorted(changes):
        causes[at] += step
        up = works(*(not cause for cause in causes))
        if not up and since is None:
            since = moment
        elif up and since is not None:
            spans.append((since, min(moment, horizon)))
            since = None
    return [span for span in spans if span[0] < horizon]


def simulated_figures(pools, works, time, runs, seed):
    """Each figure's mean and standard error, over runs that start with everything up."""
    chance, horizon, samples = random.Random(seed), 20 * time, []
    for _ in range(runs):
        spans = simulate(pools, works, horizon, chance)
        settled = horizon / 2
        down = sum(max(end - max(start, settled), 0) for start, end in spans)
        samples.append(
            {
                "unavailability": down / settled,
                "outage_rate": sum(start > settled for start, _ in spans) / settled,
                "point_unavailability": any(start <= time < end for start, end in spans),
                "unreliability": any(start <= time for start, _ in spans),
                "mean_time_to_first_failure": spans[0][0] if spans else horizon,
                "operational_availability": not any(
                    start < settled + time and end > settled for start, end in spans
                ),
            }
        )
    columns = {key: np.array([sample[key] for sample in samples], float) for key in samples[0]}
    return {key: (v.mean(), v.std() / math.sqrt(runs)) for key, v in columns.items()}


def exact_figures(parts, works, time):
    """From the chain over every state of independent parts, each an MTBF and an MTTR."""
    states = list(itertools.product([True, False], repeat=len(parts)))
    rates = np.zeros((len(states), len(states)))
    for at, state in enumerate(states):
        for part, (mtbf, mttr) in enumerate(parts):
            rates[at, at ^ 1 << len(parts) - 1 - part] = 1 / (mtbf if state[part] else mttr)
    rates -= np.diag(rates.sum(axis=1))
    up = np.array([bool(works(*state)) for state in states])
    steady = np.array(
        [
            math.prod(pair[not is_up] / sum(pair) for pair, is_up in zip(parts, state, strict=True))
            for state in states
        ]
    )
    inside = rates[np.ix_(up, up)]
    lasting = linalg.expm(inside * time).sum(axis=1)
    return {
        "unavailability": steady[~up].sum(),
        "outage_rate": steady[up] @ rates[np.ix_(up, ~up)].sum(axis=1),
        "point_unavailability": linalg.expm(rates * time)[0, ~up].sum(),
        "unreliability": 1 - lasting[0],
        "mean_time_to_first_failure": np.linalg.solve(-inside, np.ones(up.sum()))[0],
        "operational_availability": steady[up] @ lasting,
    }
