"""Failure rates from a panel of experts."""

from relcore.kinds.experts import cards, keys, tables
from relcore.kinds.experts.declaration import KIND
from relcore.kinds.experts.result import ExpertsResult
from relcore.results.result import Views
from relcore.tables.data import Data

__all__ = ["KIND", "assess"]


def assess(data: Data) -> ExpertsResult:
    """The result, with the functions that present it."""
    return ExpertsResult(data, Views(cards.headlines, tables.ALL, keys.figures, cards.answer))
