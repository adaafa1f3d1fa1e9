"""The readiness of a three-level control system."""

from relcore.kinds.readiness import cards, keys, tables
from relcore.kinds.readiness.declaration import KIND
from relcore.kinds.readiness.result import ReadinessResult
from relcore.results.result import Views
from relcore.tables.data import Data

__all__ = ["KIND", "assess"]


def assess(data: Data) -> ReadinessResult:
    """The result, with the functions that present it."""
    return ReadinessResult(data, Views(cards.headlines, tables.ALL, keys.figures, cards.answer))
