"""Carries what is uncertain in the inputs through to the indices, by seeded simulation."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from relcore.analysis.inputs import Progress, Subject, ignore, variable_inputs
from relcore.formulas import Array, priors
from relcore.formulas.hazard import Probability
from relcore.results.display import ResultTable, level
from relcore.results.model import Evidence
from relcore.study import Study
from relcore.tables.data import Input
from relcore.tables.faults import StudyError

MAX_DRAWS = 200_000
_MAX_NUMBERS = 30_000_000
_SLICES = 20


@dataclass(frozen=True)
class Spread:
    """What the draws say of one index."""

    label: str
    estimate: float
    """The value without uncertainty."""
    median: float
    interval: tuple[float, float]
    target: float | None
    chance_of_target: float | None
    draws: Array
    shares: dict[str, float]
    """The share of the variance that each uncertain input explains by itself, largest first."""


@dataclass(frozen=True)
class Uncertainty:
    """``indices`` holds each index's spread, and ``priors`` the law of each uncertain input."""

    indices: dict[str, Spread]
    priors: dict[str, str]
    exact: list[str]
    """The inputs that were taken as exact."""
    draws: int
    seed: int
    alpha: float

    def table(self) -> ResultTable:
        """A row for each index."""
        rows = [
            (s.label, s.estimate, s.median, s.interval, s.target, s.chance_of_target)
            for s in self.indices.values()
        ]
        headers = (
            "index",
            "estimate",
            "median",
            f"{level(self.alpha)} interval",
            "target",
            "chance to meet it",
        )
        method = (
            "Uncertain inputs are drawn independently, and the study is computed for each draw. "
            "Counts get Jeffreys priors: Beta(f + ½, n − f + ½) for f failures in n runs, and "
            "Gamma(n + ½, T) for n failures in an exposure T. A panel's rate follows the t law of "
            "its interval for the mean. Copies of a row share one draw. Intervals are equal-tailed."
        )
        return ResultTable(
            "Uncertainty", headers, rows, f"{self.draws} draws, seed {self.seed}.", method
        )

    def sources(self, index: str | None = None) -> ResultTable:
        """The uncertain inputs, ranked by their share of an index's variance."""
        spread = self.indices[index or next(iter(self.indices))]
        rows = [
            (name, round(100 * share, 1), self.priors[name])
            for name, share in spread.shares.items()
        ]
        method = (
            f"An input's share is Var(E[index | input])/Var(index), estimated from {_SLICES} equal "
            "slices of its draws. It is the part of the variance that would go if that input were "
            "known exactly. Shares need not add up to 100%."
        )
        remark = f"Taken as exact: {'; '.join(self.exact) or 'nothing'}."
        return ResultTable(
            f"What to measure next, for {spread.label}",
            ("input", "share (%)", "law"),
            rows,
            remark,
            method,
        )


def uncertainty(
    study: Study, draws: int = 10_000, seed: int = 0, *, progress: Progress = ignore
) -> Uncertainty:
    """Intervals on every probability index, and the chance that each target is met."""
    if not 100 <= draws <= MAX_DRAWS or seed < 0:
        raise StudyError(
            f"Use 100 to {MAX_DRAWS:,} draws and a seed from 0 up, not {draws} and {seed}."
        )
    subject, draws, seed = Subject(study), int(draws), int(seed)
    result, settings, sources = subject.result, subject.data.settings, _sources(subject)
    if not sources:
        raise StudyError(
            "Every input is taken as exact. Give runs and failures, failures and exposure, or "
            "experts' estimates, or add error factors in the uncertainty table."
        )
    if draws * (size := sum(len(source.inputs) for source in sources)) > _MAX_NUMBERS:
        raise StudyError(
            f"With {size:,} uncertain inputs, use at most {_MAX_NUMBERS // size:,} draws."
        )
    generator = np.random.default_rng(seed)
    changes, orders = dict[Input, Array](), []
    for done, source in enumerate(sources):
        progress(0.2 * done / len(sources))
        drawn = source.prior.draw(generator, draws)
        changes |= dict(
            zip(source.inputs, np.broadcast_to(drawn, (len(source.inputs), draws)), strict=True)
        )
        orders.append(np.argsort(drawn.sum(axis=0)).astype(np.int32))
    estimates = {
        i: float(result.measure(i.key)[0]) for i in subject.data.kind.indices if not i.unit
    }
    wanted = [index for index, value in estimates.items() if not np.isnan(value)]
    step, alpha, batches = subject.batch(list(changes)), settings["alpha"], []
    for at in range(0, draws, step):
        progress(0.2 + 0.8 * at / draws)
        batch = {name: values[at : at + step] for name, values in changes.items()}
        batches.append(result.measure_each([index.key for index in wanted], batch))
    indices = {}
    for index, values in zip(wanted, np.concatenate(batches, axis=1), strict=True):
        low, median, high = map(
            Probability, np.nanquantile(values, [alpha / 2, 0.5, 1 - alpha / 2])
        )
        shares = zip((source.label for source in sources), _shares(values, orders), strict=True)
        target = settings.get(index.target)
        indices[index.key] = Spread(
            f"{index.symbol}, {index.name.lower()}",
            Probability(estimates[index]),
            median,
            (low, high),
            target,
            None if target is None else float((values >= target).mean()),
            values,
            dict(sorted(shares, key=lambda entry: -entry[1])),
        )
    laws = {source.label: source.prior.law for source in sources}
    return Uncertainty(indices, laws, _exact(subject, sources), draws, seed, alpha)


def _sources(subject: Subject) -> list[Evidence]:
    """The evidence, and then the error factors of inputs that it does not already cover."""
    result, data = subject.result, subject.data
    found = result.evidence()
    covered = {at for source in found for at in (*source.inputs, *source.explains)}
    for at, factor in result.error_factors.items():
        if at not in covered and not result.repeats(at) and factor > 1:
            prior = priors.error_factor(
                data.value(at), factor, data.column_of(at).type == "probability"
            )
            found.append(Evidence(data.label(at), prior, [at]))
    return found


def _exact(subject: Subject, sources: list[Evidence]) -> list[str]:
    data, covered = subject.data, {at for s in sources for at in (*s.inputs, *s.explains)}
    left = [at for at in variable_inputs(subject.result) if at not in covered]
    counts = Counter(
        at.table if at.column in data[at.table].matrix else f"{at.table}, {at.column}"
        for at in left
        if at.table != "settings"
    )
    return [at.column for at in left if at.table == "settings"] + [
        f"{name} ({n})" for name, n in counts.items()
    ]


def _shares(values: Array, orders: list[Array]) -> list[float]:
    """The correlation ratio of each source, less what chance alone would give."""
    centred = np.nan_to_num(values - np.nanmean(values))
    if np.ptp(centred) <= 4e-16:
        return [0.0] * len(orders)
    starts = np.arange(_SLICES) * len(values) // _SLICES
    sizes, total = np.diff(starts, append=len(values)), centred @ centred
    ratios = np.array(
        [(np.add.reduceat(centred[order], starts) ** 2 / sizes).sum() / total for order in orders]
    )
    chance = (_SLICES - 1) / (len(values) - 1)
    return np.maximum((ratios - chance) / (1 - chance), 0).tolist()
