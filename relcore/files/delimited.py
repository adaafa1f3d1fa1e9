"""Text as rows of cells and back: commas, semicolons, tabs or aligned spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any

from relcore.files import Sheet, too_large
from relcore.tables import limits
from relcore.tables.faults import StudyError
from relcore.tables.parsing import moments, numbers, units
from relcore.tables.table import cell_text

_ALIGNED, _SPACE, _NONE = "  ", " ", "\0"
_SEPARATORS = ("\t", ";", _NONE, ",", "|", _ALIGNED, _SPACE)
_SAMPLE_LINES = 60
_WORD = re.compile(r"\S+(?:[ \xa0\u202f]\S+)*")
# A spreadsheet may run what follows the start of a cell, or anything that it might split at.
_RUNNABLE = re.compile(r"""(?:^|(?<=[;,\t\n]))(?='*[ "]{0,9}[=+\-@])""")
_DEFUSED = re.compile(r"""(?:^|(?<=[;,\t\n]))'(?='*[ "]{0,9}[=+\-@])""")
_NOT_PARTED_BY_SPACE = re.compile(r"[;\t]|[^\d],|,[^\d]|\d \d\d?:\d\d")
_SIGNED_NUMBER = re.compile(r"[+-]\d[\d.]*(?:e[+-]?\d+)?")

Known = Callable[[Sequence[str]], int]
"""Counts the cells of a row that are known headers, which show the separator."""


def read(text: str, name: str, known: Known) -> Sheet:
    """The rows of a text, parted by the separator that it declares or shows."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*(?=\n|$)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        lines = islice(filter(str.strip, io.StringIO(text[:400_000])), _SAMPLE_LINES)
        separator = _separator("".join(line[:4000].rstrip("\n") + "\n" for line in lines), known)
    return Sheet(name, split(text, separator, name, known), separator)


def split(
    text: str, separator: str, name: str, known: Known, strict: bool = True
) -> list[list[str]]:
    """Clean cells, without the blank ones at the end of each row."""
    gaps = (
        len(re.split("  +", text, maxsplit=limits.CELLS + 1))
        if separator == _ALIGNED
        else text.count(separator)
    )
    if gaps + text.count("\n") > limits.CELLS:
        raise too_large(name)
    rows: list[list[str]] = []
    try:
        if separator == _ALIGNED:
            raw: Iterable[list[str]] = _aligned(text.split("\n"), known)
        else:
            # The mark comes back as a row of its own unless a quotation mark is left open.
            source = io.StringIO(text + "\n\ue000" * strict)
            raw = csv.reader(source, delimiter=separator, skipinitialspace=True)
        widest = 0
        for cells in raw:
            widest = max(widest, len(cells))
            if widest * len(rows) > limits.CELLS:
                raise too_large(name)
            if len(cells) > limits.COLUMNS and any(cells[limits.COLUMNS :]):
                raise too_large(name, f"{limits.COLUMNS:,} columns")
            rows.append(trimmed([cell_text(_DEFUSED.sub("", c) if "'" in c else c) for c in cells]))
        if strict and separator != _ALIGNED and rows.pop() != ["\ue000"]:
            raise csv.Error
    except StudyError:
        raise
    except (csv.Error, ValueError):
        raise StudyError(
            f"{name}, line {len(rows) + 1}: a quotation mark is never closed, or a cell is far "
            "too long. Correct that line."
        ) from None
    return rows


def trimmed(cells: list[str]) -> list[str]:
    """The row up to its last filled cell."""
    while cells and not cells[-1]:
        cells.pop()
    return cells


def write(rows: Iterable[Sequence[Any]]) -> str:
    """CSV text. An apostrophe goes before anything a spreadsheet would run; ``read`` removes it."""
    lines = []
    for row in rows:
        cells = [
            text if _SIGNED_NUMBER.fullmatch(text) else _RUNNABLE.sub("'", text)
            for text in map(cell_text, row)
        ]
        quoted = (
            '"' + c.replace('"', '""') + '"' if re.search(r'[",;\t\n|]', c) else c for c in cells
        )
        lines.append(",".join(quoted) + "\r\n")
    return "".join(lines)


def _separator(sample: str, known: Known) -> str:
    """The one that gives the most known headers, and then the most rows of one width."""
    return max(_SEPARATORS, key=lambda separator: _merit(sample, separator, known))


def _merit(sample: str, separator: str, known: Known) -> tuple[int, bool, float]:
    """Known headers, whether the separator is plausible at all, and how regular the rows are."""
    useless = -1, False, 0.0
    try:
        rows = [row for row in split(sample, separator, "", known, strict=False) if row]
    except StudyError:
        return useless
    if not rows:
        return useless
    header = max(rows, key=known)
    if separator == _NONE:  # a lone column, perhaps of decimal commas
        values = sum(_is_value(row[0]) for row in rows) / len(rows)
        return known(header), values >= 0.5, values
    width, count = Counter(map(len, rows)).most_common(1)[0]
    regular = count / len(rows)
    if separator in (",", _SPACE, _ALIGNED) and len(header) == 2 and units.is_unit(header[1]):
        return useless  # time, h
    if separator == _SPACE:
        fits = (
            len(header) == width > 1 and regular > 0.7 and not _NOT_PARTED_BY_SPACE.search(sample)
        )
        return (known(header), False, regular) if fits else useless
    trailing = all(line.endswith(separator) for line in sample.splitlines())
    if (len(header) if known(header) else width) == 1 and not trailing:
        return useless
    return known(header), True, 1 if known(header) else regular - 0.3 * (separator == ",")


def _is_value(text: str) -> bool:
    try:
        unit = numbers.read(text).unit
    except ValueError:
        return moments.is_moment(text)
    return not unit or units.is_unit(unit)


def _aligned(lines: list[str], known: Known) -> list[list[str]]:
    """Cells parted by two or more spaces. In a row with blanks, each goes under its header."""

    def words(line: str) -> list[re.Match[str]]:
        return list(_WORD.finditer(line.expandtabs()))

    top = max(
        map(words, lines[:_SAMPLE_LINES]), key=lambda row: (known([w[0] for w in row]), len(row))
    )

    def place(word: re.Match[str]) -> int:
        overlaps = [min(word.end(), head.end()) - max(word.start(), head.start()) for head in top]
        return overlaps.index(max(overlaps))

    rows = []
    for row in map(words, lines):
        cells = [word[0] for word in row]
        if len(row) < len(top) <= 100 and len(set(places := list(map(place, row)))) == len(row):
            cells = [cells[places.index(at)] if at in places else "" for at in range(len(top))]
        rows.append(cells)
    return rows
