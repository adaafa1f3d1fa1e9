"""A hardware block diagram, times the system software."""

from relcore.kinds.structure import cards, keys, tables
from relcore.kinds.structure.declaration import KIND
from relcore.kinds.structure.result import StructureResult
from relcore.results.result import Views
from relcore.tables.data import Data

__all__ = ["KIND", "assess"]


def assess(data: Data) -> StructureResult:
    """The result, with the functions that present it."""
    return StructureResult(data, Views(cards.headlines, tables.ALL, keys.figures, cards.answer))
