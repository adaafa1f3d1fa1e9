"""Text as rows of cells and back: commas, semicolons, tabs or aligned spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any

from relcore.study import limits
from relcore.study.faults import StudyError
from relcore.study.files import Sheet, too_large
from relcore.study.parsing import numbers, units
from relcore.study.table import cell_text

_ALIGNED, _SPACE, _NONE = "  ", " ", "\0"
_SEPARATORS = ("\t", ";", _NONE, ",", "|", _ALIGNED, _SPACE)
_SAMPLE_LINES = 60
_WORD = re.compile(r"\S+(?:[ \xa0\u202f]\S+)*")
# A spreadsheet may run what follows the start of a cell, or anything that it might split at.
_RUNNABLE = re.compile(r"""(?:^|(?<=[;,\t\n]))(?='*[ "]{0,9}[=+\-@])""")
_DEFUSED = re.compile(r"""(?:^|(?<=[;,\t\n]))'(?='*[ "]{0,9}[=+\-@])""")
_SIGNED_NUMBER = re.compile(r"[+-]\d[\d.]*(?:e[+-]?\d+)?")


def read(text: str, name: str, known: Callable[[Sequence[str]], int]) -> Sheet:
    """``known`` counts the cells of a row that are known headers, which show the separator."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=(.)"?[ ,;\t]*(?=\n|$)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        lines = islice(filter(str.strip, io.StringIO(text[:400_000])), _SAMPLE_LINES)
        separator = _separator("".join(line[:4000].rstrip("\n") + "\n" for line in lines), known)
    return Sheet(name, split(text, separator, name, known), separator)


def split(
    text: str, separator: str, name: str, known: Callable[[Sequence[str]], int], strict: bool = True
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
            source = io.StringIO(text + "\n\ue000" * strict)
            raw = csv.reader(source, delimiter=separator, skipinitialspace=True)
        for cells in raw:
            if len(cells) > limits.COLUMNS and any(cells[limits.COLUMNS :]):
                raise too_large(name, f"{limits.COLUMNS:,} columns")
            rows.append(trimmed([cell_text(_DEFUSED.sub("", c) if "'" in c else c) for c in cells]))
        if strict and separator != _ALIGNED and rows.pop() != ["\ue000"]:
            raise csv.Error
    except (csv.Error, ValueError) as error:
        if isinstance(error, StudyError):
            raise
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


def _separator(sample: str, known: Callable[[Sequence[str]], int]) -> str:
    """The one that gives the most known headers, and then the most rows of one width.

    A comma is not taken for a separator in a lone column of ``0,3`` or under ``time, h``.
    """

    def merit(separator: str) -> tuple[int, bool, float]:
        try:
            rows = [row for row in split(sample, separator, "", known, strict=False) if row]
        except StudyError:
            rows = []
        if not rows:
            return -1, False, 0
        header = max(rows, key=known)
        width, count = Counter(map(len, rows)).most_common(1)[0]
        if separator == _NONE:
            lone = sum(_is_value(row[0]) for row in rows)
            return known(header), 2 * lone >= len(rows), lone / len(rows)
        if separator in ",  " and len(header) == 2 and units.is_unit(header[1]):
            return -1, False, 0
        several = len(header) > 1 if known(header) else width > 1
        if not several and not (
            separator in ",;" and all(line.endswith(separator) for line in sample.splitlines())
        ):
            return -1, False, 0
        regular = count / len(rows)
        if separator == _SPACE:
            return (known(header) if len(header) == width and regular > 0.7 else -1), False, regular
        return known(header), True, 1 if known(header) else regular - 0.3 * (separator == ",")

    return max(_SEPARATORS, key=merit)


def _is_value(text: str) -> bool:
    try:
        unit = numbers.read(text).unit
    except ValueError:
        return False
    return not unit or units.is_unit(unit)


def _aligned(lines: list[str], known: Callable[[Sequence[str]], int]) -> list[list[str]]:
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
