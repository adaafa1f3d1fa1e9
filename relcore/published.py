"""Every figure that the papers publish, computed again beside the printed value."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from relcore import formulas
from relcore.examples import example
from relcore.kinds.experts.tables import PUBLISHED
from relcore.results.display import ResultTable, show
from relcore.study import assess

_STAGES = {
    "design": ("0.9975", "0.6412", "0.96444"),
    "coding": ("0.9981", "0.7065", "0.97222"),
    "testing": ("0.9974", "0.6268", "0.96262"),
    "operation": ("0.9975", "0.6337", "0.96347"),
}
_DOWNTIME = 0.08
_AGREES, _DIFFERS, _UNKNOWN = "✓ agrees", "≠ differs", "∅ cannot be recomputed"
_MEANINGS = {
    _AGREES: "Ours rounds to the printed digits.",
    _DIFFERS: "Ours does not, and the row says why.",
    _UNKNOWN: "The inputs were never published.",
}


@dataclass(frozen=True)
class Check:
    """A printed figure, and ours if its inputs were published."""

    figure: str
    printed: str
    ours: float | None
    why: str = ""
    """Shown if the two differ, or if there is nothing to compute from."""

    @property
    def agrees(self) -> bool:
        """Whether ours rounds to the printed digits."""
        half = 0.5 * 10.0 ** int(Decimal(self.printed).as_tuple().exponent)
        return self.ours is not None and abs(self.ours - float(self.printed)) <= half

    @property
    def verdict(self) -> str:
        """One of three, each with a sign of its own."""
        if self.ours is None:
            return _UNKNOWN
        return _AGREES if self.agrees else _DIFFERS

    def row(self) -> tuple[str, ...]:
        """The figure, both values, their difference, the verdict and its reason."""
        ours, difference = "–", "–"
        if self.ours is not None:
            ours = show(self.ours, 6)
            difference = f"{round(self.ours - float(self.printed), 15):.2g}"
        why = "" if self.agrees else self.why
        return self.figure, self.printed, ours, difference, self.verdict, why


def _result(name: str) -> dict[str, Any]:
    return assess(example(name)).to_dict()


def _life_cycle() -> Iterator[Check]:
    unpublished = "The case's 36 users and 60 components were never published."
    rounding = "Slightly: R(1 h) is printed to four digits, and T1 is our inference."
    for stage, (static, lasting, available) in _STAGES.items():
        ours = formulas.system_availability(formulas.failure_rate(float(lasting)), _DOWNTIME)
        yield Check(f"{stage}: static R", static, None, unpublished)
        yield Check(f"{stage}: R(1 h)", lasting, None, unpublished)
        yield Check(
            f"{stage}: S, from that R(1 h) and T1 = 0.08 h", available, float(ours), rounding
        )


def _failure_log() -> Iterator[Check]:
    log = _result("trade-system-log")
    test = log["chi_square"]["published"]
    yield Check("χ² of the 20 failures", "6.83", test["statistic"])
    yield Check("its critical value", "16.9", test["critical"])
    why = (
        "The paper does not say where its λ is from. It fits the operation stage's R, not the log."
    )
    yield Check("the λ that is tested, as −ln 0.6337", "0.45624", -math.log(0.6337), why)


def _complex() -> Iterator[Check]:
    expro = _result("expro")
    hardware, rounded = expro["hardware"]["reliability"], "The paper rounds its rates first."
    for group, printed in (
        ("main channel", "0.9833"),
        ("spare channel", "0.9832"),
        ("stations", "0.9997"),
    ):
        yield Check(f"{group}, P(100 h)", printed, expro["groups"][group]["reliability"], rounded)
    yield Check("hardware", "0.998", hardware)
    yield Check(
        "hardware, where the text gives four digits",
        "0.9982",
        hardware,
        "A slip: the paper's own four factors multiply to 0.9980.",
    )
    blocks = example("expro-power").frame("blocks")
    powered = example("expro").with_tables(blocks=blocks[blocks["block"] != "switch-over unit"])
    why = "The UPS is in the paper's Table 1, and missing from its diagram."
    yield Check(
        "hardware, with the UPS in series",
        "0.998",
        assess(powered).to_dict()["hardware"]["reliability"],
        why,
    )
    yield Check("software", "0.93", expro["software"]["reliability"])
    yield Check("system", "0.928", expro["reliability"])
    printed_intensities = "0.000625", "0.000952", "0.00065", "0.00066"
    for printed, row in zip(printed_intensities, expro["software"]["intervals"], strict=True):
        yield Check(
            f"software intensity, {row['start']:g} to {row['end']:g} h", printed, row["intensity"]
        )


def _summaries_and_panel() -> Iterator[Check]:
    printed_rates = "1.62", "0.17", "0.24", "0.15", "0.86", "0.11", "0.10", "0.97"
    why = "The printed mean is rounded: 1/1.62 is 0.617."
    for printed, row in zip(printed_rates, _result("five-systems")["summaries"], strict=True):
        mean = f"{row['system']}: 1/{row['mean']:g}, per day"
        yield Check(
            mean,
            printed,
            row["intensity"],
            why if printed == "1.62" else "The paper cuts the digits off.",
        )
    unpublished = "The twelve experts' answers were never published."
    for name, (rate, sd) in PUBLISHED.items():
        yield Check(f"{name}: rate per hour", f"{rate:.2e}", None, unpublished)
        yield Check(f"{name}: sd", f"{sd:.2e}", None, unpublished)
    yield Check("agreement E", "0.0543", None, f"{unpublished} It is below the chance level, 1/12.")


def checks() -> dict[str, list[Check]]:
    """The checks of each paper."""
    return {
        "Kulyagin: the life cycle of a trading system": list(_life_cycle()),
        "Kulyagin: its failure log": list(_failure_log()),
        "Galeev, Maiorov, Sementsov and Semionov: the EXPRO complex": list(_complex()),
        "The paper on expert estimates": list(_summaries_and_panel()),
    }


def tables() -> list[ResultTable]:
    """A table for each paper."""
    headers = "figure", "published", "ours", "difference", "verdict", "why"
    return [
        ResultTable(paper, headers, [c.row() for c in found]) for paper, found in checks().items()
    ]


def tally() -> ResultTable:
    """How many figures have each verdict."""
    counts = Counter(check.verdict for paper in checks().values() for check in paper)
    rows = [(verdict, counts[verdict], meaning) for verdict, meaning in _MEANINGS.items()]
    return ResultTable(
        f"Of {counts.total()} published figures", ("verdict", "figures", "meaning"), rows
    )
