"""The headline figures of a readiness result."""

from relcore.kinds.readiness.result import ReadinessResult
from relcore.results.display import Headline, show


def headlines(result: ReadinessResult) -> list[Headline]:
    """K_G, P(t) and K_OG(t) of the system, by both rules."""
    published, structural = result.system["published"], result.system["structural"]
    notes = {
        "availability": f"published rule {show(published.availability)}",
        "reliability": f"published rule {show(published.reliability)}",
        "published_operational_availability": "K_G·P(t)",
        "operational_availability": "K_G·P(t)",
        "operational_availability_exact": "over k·p(t)",
    }
    values = vars(structural) | {f"published_{key}": p for key, p in vars(published).items()}
    return [result.headline(key, values[key], note) for key, note in notes.items()]
