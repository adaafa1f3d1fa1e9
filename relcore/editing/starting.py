"""Keeps the invented rows of a new study apart from the user's own."""

from collections.abc import Sequence
from itertools import islice

from relcore.editing import names
from relcore.editing.names import Place
from relcore.study import Study
from relcore.tables.settings import read_settings

_SEARCHED = 1000
"""Synthetic rows stand at the top, and a long log is not worth a search at every edit."""


def began_as(study: Study, starter: Study) -> bool:
    """Whether a study still has the line that New gave it as its source."""
    own, given = (read_settings(s.declaration, s.tables["settings"]) for s in (study, starter))
    return bool(own.values["source"] == given.values["source"])


def invented_rows(study: Study, starter: Study, name: str) -> list[int]:
    """The rows of a table that are still just as New gave them."""
    if name == "settings" or name not in starter.tables or not began_as(study, starter):
        return []
    invented = set(map(_filled, starter.tables[name].rows()))
    rows = islice(study.tables[name].rows(), _SEARCHED)
    return [at for at, row in enumerate(rows) if _filled(row) in invented]


def without_leftovers(study: Study, starter: Study, name: str) -> Study:
    """After a paste took the place of invented rows: drop the names that came only with them."""
    place = Place(study, name)
    gone = set(Place(starter, name).names) - set(place.names)
    matrices = [spec.name for spec in study.declaration.tables if spec.matrix]
    tidied = names.removed(study, name, gone)[0].tables
    study = study.with_tables(**{matrix: tidied[matrix] for matrix in matrices})
    if place.spec.matrix and (owner := Place(study, place.spec.matrix.refers)).spec.implied_by:
        silent = {header for at, header in place.others.items() if place.table.columns[at].blank}
        unused = silent.intersection(Place(starter, owner.spec.name).names)
        kept = [row for row, other in enumerate(owner.names) if other not in unused]
        study = study.with_tables(**{owner.spec.name: owner.table.take(kept)})
        study = names.removed(study, owner.spec.name, unused)[0]
    return study


def _filled(row: Sequence[str]) -> tuple[str, ...]:
    return tuple(filter(None, row))
