"""Writes tables.md from the declarations: make docs."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from relcore.kinds import KINDS
from relcore.tables.common import SETTINGS, UNCERTAINTY
from relcore.tables.schema import Column, TableSpec

PAGE = Path(__file__).with_name("tables.md")
INTRODUCTION = """# Tables and settings

`make docs` writes this page from the declarations that the reader and the grids use.
[Files](files.md) says how cells are read. A column in **bold** must be filled in. Times and rates
are in the study's `time_unit`, unless a header or a cell gives another.
"""


def values(column: Column) -> str:
    if column.type == "choice":
        return ", ".join(f"`{choice}`" for choice in column.choices)
    if column.type in ("name", "text"):
        return f"a name in `{column.refers}`" if column.refers else "text"
    what = {"whole": "whole number", "moment": "timestamp or time"}.get(column.type, column.type)
    parts = [column.unit if what == "number" and column.unit in ("time", "rate") else what]
    parts += ["> 0"] * column.positive + [f"≥ {column.low:g}"] * bool(column.low)
    parts += [f"≤ {column.high:,.12g}"] * (column.high < 1e30)
    return ", ".join([" ".join(parts), *(f"`{word}`" for word in column.words)])


def listed(columns: Iterable[Column], what: str) -> Iterator[str]:
    yield f"| {what} | Values | If blank | Meaning | Also written |\n|---|---|---|---|---|"
    for column in columns:
        name = f"**`{column.name}`**" if column.required else f"`{column.name}`"
        blank = {value: word for word, value in column.words.items()}.get(
            column.default, column.default
        )
        blank = f"{blank:g}" if isinstance(blank, float) else "" if blank is None else str(blank)
        cells = name, values(column), blank, column.help, column.aliases.replace("|", ", ")
        yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def described(table: TableSpec) -> Iterator[str]:
    needed, aliases = " Required." * table.required, table.aliases.replace("|", ", ")
    yield f"\n### `{table.name}`\n\n{table.help}{needed} Also called {aliases}.\n"
    yield from listed(table.columns, "Column")
    if table.matrix:
        yield f"\nThen a column for each name in `{table.matrix.refers}`. {table.matrix.help}"


def lines() -> Iterator[str]:
    yield f"{INTRODUCTION}\n## Common\n\nEvery kind has these settings.\n"
    yield from listed(SETTINGS, "Setting")
    yield from described(UNCERTAINTY)
    for kind in KINDS.values():
        yield f"\n## `{kind.name}`"
        if own := [setting for setting in kind.settings if setting not in SETTINGS]:
            yield ""
            yield from listed(own, "Setting")
        elsewhere = {"uncertainty", "experts", "estimates"} if kind.name != "experts" else set()
        if shared := [f"`{table.name}`" for table in kind.tables if table.name in elsewhere]:
            yield f"\nIt may also hold {', '.join(shared)}."
        if kind.indices:
            yield f"\nIndices: {', '.join(f'`{index.key}`' for index in kind.indices)}."
        for table in kind.tables:
            yield from described(table) if table.name not in elsewhere else ()


def page() -> str:
    return "\n".join(lines()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
