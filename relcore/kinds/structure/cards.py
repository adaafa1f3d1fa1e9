"""The headline figures of a block-diagram result."""

import math

from relcore.kinds.structure.result import StructureResult
from relcore.results.display import Headline, show


def headlines(result: StructureResult) -> list[Headline]:
    """Hardware, software and system P(t), MTTF and availability."""
    tested, covered = result.software, result.units.level
    bounds = f"{covered}: {show(tested.reliability_interval, 3)}" if tested else "no tests given"
    lacking = "needs the mttr of every part" if result.availability is None else ""
    return [
        result.headline(
            "hardware_reliability", result.hardware, f"1 − P = {show(result.hardware.complement)}"
        ),
        result.headline("software_reliability", tested.reliability if tested else None, bounds),
        result.headline("reliability", result.reliability),
        result.headline("mttf", result.mttf, "need never fail" * math.isinf(result.mttf)),
        result.headline("availability", result.availability, lacking),
    ]
