"""The studies that come with relcore."""

from functools import cache

from relcore.loading import load
from relcore.provenance import bundled, bundled_settings
from relcore.study import Study
from relcore.tables.faults import StudyError, quote, suggestion

__all__ = ["bundled", "catalogue", "example", "starter"]


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """The settings of each example, by its name."""
    found = bundled_settings().items()
    return {folder.name: settings for folder, settings in found if folder.parent.name == "data"}


def example(name: str) -> Study:
    """A bundled study. Its ``source`` setting says whether it is published or synthetic."""
    if name not in catalogue():
        raise StudyError(f"There is no example {quote(name)}. {suggestion(name, catalogue())}")
    return load(bundled("data") / name)


def starter(kind: str) -> Study:
    """The small study that New begins with."""
    return load(bundled("data") / "new" / kind)
