"""Which header is which declared column."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from relcore.tables.parsing import units
from relcore.tables.schema import TableSpec, fold
from relcore.tables.table import Table

_TOTAL = re.compile(
    r"(((grand |sub)?totals?|итого|всего|разом|усього|всього|average|среднее|середнє)\b"
    r"|(sum|mean|сумма|сума|σ):?$)",
    re.IGNORECASE,
)
_REMARK = re.compile(
    r"notes?|comments?|source|description|примечание|комментарий|примітка|коментар|no(пп)?"
)
_FUNCTION = re.compile(r"\w ?\(\w\)")
"""Such as f(t), which is not FT."""
_SYMBOL = re.compile(r"\s+(\((mtbf|mttf|mttr)\)|λ|[tт][0oоcсвр]{0,2})$", re.IGNORECASE)
"""What may follow a column's name, as in Интенсивность отказов λ."""


@dataclass(frozen=True)
class Headers:
    """The position and header unit of each declared column, and the other columns' positions."""

    declared: dict[str, tuple[int, str]]
    repeated: dict[int, str]
    others: list[int]


_MATCHED: WeakKeyDictionary[Table, WeakKeyDictionary[TableSpec, Headers]] = WeakKeyDictionary()
"""An edit leaves most tables as they were, and every panel asks for their headers."""


class _Claim(NamedTuple):
    """Of several headers for one column, a filled one wins, and then the likelier spelling."""

    blank: bool
    rank: int
    position: int
    unit: str


@lru_cache(maxsize=16384)
def spelling(header: str) -> tuple[str, str]:
    """A header's folded name, and its unit. A leading # sets a column aside."""
    if header.startswith("#") or len(header) > 200:
        return "", ""
    name, unit = units.split_header(_SYMBOL.sub("", header))
    return fold(_SYMBOL.sub("", name)), unit


@lru_cache(maxsize=16384)
def identify(header: str, spec: TableSpec) -> tuple[str, str] | None:
    """The declared column that a header names, and its unit."""
    if spec.matrix:  # its corner may name both sides, as in user \ component
        column = spec.headers.get(fold(re.split(r"[\\/]", header)[0]))
        return (column, "") if column and not header.startswith("#") else None
    name, unit = spelling(header)
    known = spec.headers_with_unit | spec.headers if units.is_unit(unit) else spec.headers
    if column := known.get(name):
        return column, unit
    column = spec.headers.get(fold(header)) if name and not _FUNCTION.fullmatch(header) else None
    return (column, "") if column else None


def is_total(text: str) -> bool:
    """Whether a row's label or a column's header says that it sums up the others."""
    return bool(_TOTAL.match(text))


def is_remark(header: str) -> bool:
    """Whether a column is plainly meant for the reader and not for the calculation."""
    return header.startswith("#") or bool(_REMARK.fullmatch(fold(header)))


def match(table: Table, spec: TableSpec) -> Headers:
    """Find the declared columns. Two filled ones of the same spelling are a repeat."""
    known = _MATCHED.setdefault(table, WeakKeyDictionary())
    if spec not in known:
        known[spec] = _match(table, spec)
    return known[spec]


def _match(table: Table, spec: TableSpec) -> Headers:
    claims, ranks = defaultdict[str, list[_Claim]](list), spec.spelling_ranks
    for position, header in enumerate(table.headers):
        if spec.matrix and claims:
            break
        if found := identify(header, spec):
            rank = ranks.get(spelling(header)[0], len(ranks))
            claims[found[0]].append(_Claim(table.columns[position].blank, rank, position, found[1]))
    if spec.matrix and not claims and table.headers[:1] == ("",):
        claims[spec.key[0]].append(_Claim(False, 0, 0, ""))
    declared, repeated = {}, dict[int, str]()
    for name, rivals in claims.items():
        best, *rest = sorted(rivals)
        declared[name] = best.position, best.unit
        repeated |= {r.position: name for r in rest if not r.blank and r.rank == best.rank}
    taken = {position for position, _ in declared.values()} | repeated.keys()
    return Headers(declared, repeated, [at for at in range(len(table.headers)) if at not in taken])
