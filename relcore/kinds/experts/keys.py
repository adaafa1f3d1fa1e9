"""A panel's result under the keys of its JSON."""

from dataclasses import asdict
from typing import Any

from relcore.kinds.experts.result import ExpertsResult


def figures(result: ExpertsResult) -> dict[str, Any]:
    """The kind's own part of ``to_dict``."""
    components = {}
    for row, (name, view) in enumerate(result.components.items()):
        without = dict(zip(result.experts, result.without_each[row], strict=True))
        components[name] = asdict(view) | {"mtbf": 1 / view.rate, "without": without}
    return {"experts": result.experts, "components": components, "agreement": result.agreement}
