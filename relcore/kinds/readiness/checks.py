"""What the complexes table must satisfy beyond its single cells."""

from relcore.tables.data import Data
from relcore.tables.faults import quote


def levels_of_complexes(data: Data) -> dict[str, str]:
    """The level of each complex, which need be given in only one of its rows."""
    rows = data["complexes"]
    rows.fault(
        rows["required"] > rows["installed"],
        "required",
        "is more than installed. Lower it, or install more.",
    )
    pairs = list(zip(rows["complex"], rows["level"], strict=True))
    levels = {name: level for name, level in reversed(pairs) if name and level}
    for row, (name, level) in enumerate(pairs):
        if name and name not in levels and not rows.given("level")[row]:
            rows.fault(row, "level", "is blank. A complex is tactical, operational or strategic.")
        elif name and level and level != levels[name]:
            rows.fault(
                row,
                "level",
                f"differs from {levels[name]}, the level of {quote(name)} above. Use one.",
            )
        elif not name and level and level not in levels.values():
            rows.fault(
                row,
                "level",
                "has no complex for this row to serve. Add one, or name this row's complex.",
            )
    if len(rows) and not any(rows["complex"]):
        rows.table_fault("names no complex. A system needs at least one.", "complex")
    return levels
