"""Which header is which declared column."""

from dataclasses import dataclass
from functools import lru_cache

from relcore.study.parsing import units
from relcore.study.schema import TableSpec, fold, spellings
from relcore.study.table import Table

TOTALS = spellings([("total", "totals|sum|grand total|Σ|итого|всего|сумма|разом|усього|всього")])
_REMARKS = spellings(
    [("note", "notes|comment|comments|source|description|примечание|комментарий|примітка|коментар")]
)


@dataclass(frozen=True)
class Headers:
    """The position and header unit of each declared column, and the other columns' positions."""

    declared: dict[str, tuple[int, str]]
    repeated: dict[int, str]
    others: list[int]


@lru_cache(maxsize=16384)
def identify(header: str, spec: TableSpec) -> tuple[str, str] | None:
    """The declared column that a header names, and its unit. A leading # sets a column aside."""
    if header.startswith("#"):
        return None
    name, unit = units.split_header(header)
    column = spec.headers.get(fold(name))
    if column and (not spec.matrix or not unit):
        return column, unit
    if column := spec.headers.get(fold(header)):
        return column, ""
    return None


@lru_cache(maxsize=4096)
def bare_name(header: str) -> str:
    """A header folded, without its unit. What follows a comma must be a unit that is known."""
    name, unit = units.split_header(header[:200])
    unknown = unit and not units.is_unit(unit) and not header.endswith((")", "]"))
    return "" if header.startswith("#") else fold(header[:200] if unknown or "," in name else name)


def is_remark(header: str) -> bool:
    """Whether a column is plainly meant for the reader and not for the calculation."""
    return header.startswith("#") or fold(header) in _REMARKS


def match(table: Table, spec: TableSpec) -> Headers:
    """Where several headers name one column, a filled one wins, and then the column's own name."""
    claims: dict[str, list[tuple[bool, bool, int, str]]] = {}
    for position, header in enumerate(table.headers):
        if spec.matrix and claims:
            break
        if found := identify(header, spec):
            name, unit = found
            is_alias = fold(units.split_header(header)[0]) != fold(name) != fold(header)
            claim = table.columns[position].blank, is_alias, position, unit
            claims.setdefault(name, []).append(claim)
    if spec.matrix and not claims and table.headers[:1] == ("",):
        claims[spec.key[0]] = [(False, False, 0, "")]
    declared, repeated = {}, dict[int, str]()
    for name, rivals in claims.items():
        best, *rest = sorted(rivals)
        declared[name] = best[2:]
        repeated |= {r[2]: name for r in rest if r[:2] == best[:2] and not r[0]}
    taken = {position for position, _ in declared.values()} | repeated.keys()
    return Headers(declared, repeated, [at for at in range(len(table.headers)) if at not in taken])
