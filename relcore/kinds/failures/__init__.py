"""Failure logs, outage logs, grouped counts, lifetimes and field data."""

from relcore.kinds.failures import answers, cards, keys, tables
from relcore.kinds.failures.declaration import KIND
from relcore.kinds.failures.result import FailuresResult
from relcore.results.result import Views
from relcore.tables.data import Data

__all__ = ["KIND", "assess"]


def assess(data: Data) -> FailuresResult:
    """The result, with the functions that present it."""
    return FailuresResult(data, Views(cards.headlines, tables.ALL, keys.figures, answers.answer))
