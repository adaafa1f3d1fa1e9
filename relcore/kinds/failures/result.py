"""The assessment of a failure log."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relcore.formulas import Array, distributions, goodness, growth, rates
from relcore.formulas.distributions import Fit
from relcore.formulas.growth import Growth
from relcore.formulas.hazard import Probability
from relcore.kinds.failures import rate_check, selection
from relcore.kinds.failures.log import Counts, Times, check_events, read_counts, read_events
from relcore.results.result import Result, Views
from relcore.tables.data import Data
from relcore.tables.faults import StudyError

_MAX_GROUPS = 1000


@dataclass(frozen=True)
class Outages:
    """The figures of an outage log."""

    count: int
    downtime: float
    mtbf: float
    mttr: float
    availability: float
    operational_availability: float


class FailuresResult(Result):
    """``log`` is None in a study that has only summaries or field data."""

    def __init__(self, data: Data, views: Views) -> None:
        super().__init__(data, views)
        events, counts = data["events"], data["counts"]
        check_events(data)
        keep = selection.kept(data)
        self._groups = selection.groups(data, keep)
        if len(self._groups) > _MAX_GROUPS:
            data.setting_fault(
                "group_by", f"makes more than {_MAX_GROUPS} groups. Choose another column."
            )
        if len(events) and len(counts):
            counts.table_fault("has rows, and so has events. Keep one of the two logs.")
        if not any(map(len, data.tables.values())) and data.settings["observed"] is None:
            events.table_fault("has no rows. Enter failures, or set observed if there were none.")
        self.log: Times | Counts | None = read_counts(data) if len(counts) else None
        data.raise_faults()
        if len(events) or not any(map(len, data.tables.values())):
            self.log = read_events(data, keep)
            if not self.log.exposure:
                events.table_fault("spans no up time. Add later failures, or set observed.")
        data.raise_faults()
        if self.log:
            data.warnings += self._notes(int(keep.sum()))

    @property
    def count(self) -> int:
        """The number of failures; for an outage log, of merged outages."""
        return getattr(self._log, "outages", None) or self._log.count

    @property
    def rate(self) -> float:
        """n/T."""
        return self._log.count / self._log.exposure

    @property
    def rate_interval(self) -> tuple[float, float]:
        """The exact χ² interval."""
        log = self._log
        return rates.rate_interval(log.count, log.exposure, self.alpha, log.ends_at_failure)

    @cached_property
    def outages(self) -> Outages | None:
        """MTBF, MTTR, availability and K_OG(t), if the log has repairs."""
        return self.outages_of(self.log) if isinstance(self.log, Times) else None

    @cached_property
    def samples(self) -> dict[str, Array]:
        """The ``gaps`` and ``repairs``, where the log has them."""
        found = {name: getattr(self.log, name, None) for name in ("gaps", "repairs")}
        return {
            name: values for name, values in found.items() if values is not None and len(values)
        }

    @cached_property
    def laplace(self) -> rates.Trend | None:
        """The test for trend."""
        if isinstance(log := self._log, Counts):
            return rates.laplace_grouped(log.start, log.end, log.failures)
        return rates.laplace(log.times[:-1] if log.ends_at_failure else log.times, log.observed)

    @cached_property
    def histogram(self) -> rate_check.Histogram:
        """Equal bins for times. Counts keep their intervals, joined if bins asks for fewer."""
        return rate_check.histogram(self._log, self.data.settings["bins"])

    @cached_property
    def chi_square(self) -> dict[str, goodness.ChiSquare]:
        """The ``published`` and the ``poisson`` test of a constant rate."""
        return rate_check.chi_square(self.histogram, self.data.settings["rate"], self.alpha)

    @cached_property
    def kolmogorov_smirnov(self) -> goodness.KolmogorovSmirnov | None:
        """The test of exponential gaps."""
        gaps = self.samples.get("gaps", np.zeros(0))
        return goodness.kolmogorov_smirnov(gaps, self.data.settings["rate"], self.alpha)

    @cached_property
    def distributions(self) -> dict[str, dict[str, Fit]]:
        """The laws fitted to each sample, lowest AIC first."""
        return {
            name: distributions.fit_all(values, self.alpha) for name, values in self.samples.items()
        }

    @cached_property
    def growth(self) -> dict[str, Growth | None]:
        """Every model, lowest AIC first; None for one that has no finite estimate."""
        log, fits = self._log, {"jelinski_moranda": self.jelinski_moranda}
        for name, process in (growth.PROCESSES | {"constant_rate": growth.CONSTANT}).items():
            if isinstance(log, Times):
                fits[name] = growth.fit_times(process, log.times, log.observed)
            else:
                fits[name] = growth.fit_counts(process, log.start, log.end, log.failures)
        return dict(sorted(fits.items(), key=lambda entry: entry[1].aic if entry[1] else math.inf))

    @cached_property
    def jelinski_moranda(self) -> Growth | None:
        log = self._log
        return growth.jelinski_moranda(log.times, log.observed) if isinstance(log, Times) else None

    @property
    def _log(self) -> Times | Counts:
        if self.log is None:
            raise StudyError("This study has no events and no counts. Enter one or the other.")
        return self.log

    @property
    def alpha(self) -> float:
        return self.data.settings["alpha"]

    @property
    def trend(self) -> str:
        if self.laplace is None:
            return "too few failures"
        if self.laplace.p_value >= self.alpha:
            return "no clear trend"
        return (
            "failures are thinning out"
            if self.laplace.statistic < 0
            else "failures are coming faster"
        )

    def sample_name(self, sample: str) -> str:
        return "up times" if sample == "gaps" and self.outages else sample

    def outages_of(self, log: Times) -> Outages | None:
        if log.repairs is None:
            return None
        mtbf, mttr = log.exposure / log.count if log.count else math.nan, float(log.repairs.mean())
        down = math.log1p(mttr / mtbf)
        chances = map(Probability.of, (down, down + self.data.settings["time"] / mtbf))
        return Outages(len(log.repairs), float(log.repairs.sum()), mtbf, mttr, *chances)

    def group_logs(self) -> dict[str, Times]:
        return {name: read_events(self.data, rows) for name, rows in sorted(self._groups.items())}

    def _notes(self, rows: int) -> list[str]:
        log, notes = self._log, []
        source = self.data["events" if isinstance(log, Times) else "counts"]
        own_units = any(
            unit or source.parsed[name].zoned for name, (_, unit) in source.headers.declared.items()
        )
        if "time_unit" not in self.data.read_settings.parsed and not own_units:
            notes.append("time_unit is not set, so times without a unit are taken as hours.")
        if isinstance(log, Times) and log.outages:
            if log.outages < rows:
                notes.append(
                    f"Outages that overlap or touch are merged: {rows} rows make {log.outages}."
                )
            if log.outages > log.count:
                notes.append(
                    f"The log begins with a failure, so the rate rests on the {log.count} later "
                    "ones. Set observed_from if watching began earlier."
                )
        for name, values in self.samples.items():
            if zeros := int((values == 0).sum()):
                notes.append(
                    f"{name.capitalize()} of zero length: {zeros}. The fitted laws leave them out."
                )
        if not log.count:
            return [*notes, "No failures were seen, so only the rate's upper bound means anything."]
        if self.chi_square["published"].statistic is None:
            notes.append("The paper's χ² is undefined: a bin expects no failure. Use fewer bins.")
        if self.chi_square["poisson"].expected.min() < 5 - 1e-9:
            notes.append("Some bins expect fewer than 5 failures, so the χ² p-values are rough.")
        return notes
