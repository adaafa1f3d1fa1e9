"""The studies that come with relcore."""

import csv
from functools import cache
from pathlib import Path

from relcore.loading import load
from relcore.study import Study
from relcore.tables.faults import StudyError, quote, suggestion

_PACKAGE = Path(__file__).parent


def bundled(folder: str) -> Path:
    """``data`` or ``notebooks``: inside the installed package, or beside it in a checkout."""
    return _PACKAGE / folder if (_PACKAGE / folder).is_dir() else _PACKAGE.parent / folder


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """The settings of each example, by its name."""
    found = {}
    for file in sorted(bundled("data").glob("*/settings.csv")):
        with file.open(encoding="utf-8-sig", newline="") as stream:
            found[file.parent.name] = {row[0]: row[1] for row in csv.reader(stream)}
    return found


def example(name: str) -> Study:
    """A bundled study. Its ``source`` setting says whether it is published or synthetic."""
    if name not in catalogue():
        raise StudyError(f"There is no example {quote(name)}. {suggestion(name, catalogue())}")
    return load(bundled("data") / name)


def starter(kind: str) -> Study:
    """The small study that New begins with."""
    folder = bundled("data") / "new" / kind
    return load(folder) if folder.is_dir() else Study({"kind": kind})
