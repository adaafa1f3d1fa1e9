"""The kinds of study. Each has a declaration, a result, and its cards, tables and keys."""

from collections.abc import Callable

from relcore.kinds import experts, failures, lifecycle, readiness, structure
from relcore.results.result import Result
from relcore.tables.common import KIND
from relcore.tables.data import Data
from relcore.tables.faults import StudyError, quote, suggestion
from relcore.tables.schema import Kind, fold

_ALL = lifecycle, structure, readiness, failures, experts
KINDS: dict[str, Kind] = {kind.KIND.name: kind.KIND for kind in _ALL}
ASSESSORS: dict[str, Callable[[Data], Result]] = {kind.KIND.name: kind.assess for kind in _ALL}
TABLE_NAMES = frozenset(spelling for kind in KINDS.values() for spelling in kind.table_names)
KIND_IS_MISSING = f"settings: kind is missing. Set it to one of {', '.join(KINDS)}."


def kind_named(text: str) -> Kind:
    """The kind of study that a setting names."""
    if fold(text) not in KIND.keywords:
        raise StudyError(
            f"settings, kind: {quote(text)} is no kind of study. {suggestion(text, KINDS)}"
        )
    return KINDS[KIND.keywords[fold(text)]]
