"""An enterprise system from design to maintenance."""

from relcore.kinds.lifecycle import cards, keys, tables
from relcore.kinds.lifecycle.declaration import KIND
from relcore.kinds.lifecycle.result import LifecycleResult
from relcore.results.result import Views
from relcore.tables.data import Data

__all__ = ["KIND", "assess"]


def assess(data: Data) -> LifecycleResult:
    """The result, with the functions that present it."""
    return LifecycleResult(data, Views(cards.headlines, tables.ALL, keys.figures, cards.answer))
