"""Numbers as people write them: 0,9995 and 99.95%, 198 000, 5,05·10^-6, 30 min."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from relcore.tables.parsing import UnreadableError
from relcore.tables.parsing.units import is_counter, is_unit, plain_signs, seconds_in

_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)
        (?: 10\^(?=[(+\-\d])(?P<bare>\(?[+-]?\d{1,3}\)?)
          | (?P<digits>[\d.,]+(?:[ '’][\d]{3}(?![\d/])[\d.,]*)*)
            (?: \ ?[eеЕ](?P<e>[+-]?\d{1,3})
              | \ ?[·∙⋅•*×xхХ]\ ?10\ ?(?:(?:\^|\*\*)(?P<power>\(?[+-]?\d{1,3}\)?)|(?P<low>-\d{1,3}))
            )?
        )(?!\d)\ ?(?P<unit>.*)""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_SIMPLE = re.compile(r"(\d*)(?:([.,])(\d*))?")
_GROUPED = re.compile(r"([1-9]\d{0,2}([ '’.,])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?")
_SPACED_FRACTION = re.compile(r"0[.,]\d{3}(?: \d{3})* \d{1,3}(?![\d/^])")
_CLOCK = re.compile(
    r"(?:(\d{1,9}) ?(?:d|days?),? )?(\d{1,9}):([0-5]\d):([0-5]\d(?:\.\d{1,9})?)", re.ASCII
)
_TERM = re.compile(r"([0-9]{1,9}(?:[.,][0-9]{1,2})?) ?([^\W\d]+)\.?,? ?(?:and |и |і |та )?")
_ISO_DURATION = re.compile(r"p(\d+d)?t((?:[\d.]+[hms])+)")
_SHORT_UNITS = {"m": "min", "м": "min", "w": "week"}
"""These are clear only beside another unit, as in 1h 30m."""
_DATE = re.compile(r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}(?:[ T]\d|$)")
_OTHER_MARK = {".": ",", ",": "."}
DASHES = ("-", "–", "—", "−")
"""What spreadsheets and people put for a blank number."""


@dataclass(frozen=True)
class Written:
    """A number as written. ``unsure`` is set if ``mark`` might separate thousands instead."""

    value: Fraction
    unit: str = ""
    mark: str = ""
    """The decimal mark that the text shows or implies."""
    grouped: bool = False
    unsure: bool = False


@lru_cache(maxsize=200_000)
def read(text: str) -> Written:
    """Read one cell, leaving ``1,234`` for its column to decide.

    >>> float(read("1,7∙10-5").value), read("198 000 ч").unit, read("1,234").unsure
    (1.7e-05, 'ч', True)
    """
    clean = " ".join(unicodedata.normalize("NFKC", plain_signs(text[:101])).split())
    if clock := _CLOCK.fullmatch(clean):
        hours = 24 * int(clock[1] or 0) + int(clock[2])
        return Written(3600 * hours + 60 * int(clock[3]) + Fraction(clock[4]), "s")
    if len(text) <= 100 and (seconds := _in_several_units(clean.casefold())) is not None:
        return Written(seconds, "s")
    if re.fullmatch(r"\d+:\d\d", clean):
        raise UnreadableError("could be hours or minutes. Write it like 1:30:00 or 90 min.")
    if spaced := _SPACED_FRACTION.match(clean):
        clean = spaced[0].replace(" ", "") + clean[spaced.end() :]
    if _DATE.match(clean) and not _GROUPED.fullmatch(clean):
        raise UnreadableError(
            "is a date, where a number is needed. If a spreadsheet turned a number into it, "
            "type the number again; timestamps belong in start and end."
        )
    if len(text) > 100 or not (found := _NUMBER.fullmatch(clean)):
        raise _not_a_number()
    digits, unit = found["digits"] or "1", found["unit"]
    power = found["bare"] or found["e"] or found["power"] or found["low"] or ""
    scale = Fraction(10) ** int(power.strip("()") or 0) * (-1 if found["sign"] == "-" else 1)
    if (simple := _SIMPLE.fullmatch(digits)) and (simple[1] or simple[3]):
        value = Fraction(f"0{simple[1]}.{simple[3] or 0}") * scale
        unsure = not power and unit != "%" and bool(_EITHER.fullmatch(digits))
        return Written(value, unit, simple[2] if simple[3] else "", unsure=unsure)
    if grouped := _GROUPED.fullmatch(digits):
        value = Fraction(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}") * scale
        mark = grouped[3] or _OTHER_MARK.get(grouped[2], "")
        return Written(value, unit, mark, grouped=grouped[2] in _OTHER_MARK)
    raise _not_a_number()


def _in_several_units(text: str) -> Fraction | None:
    """The seconds in 1 h 30 min or PT1H30M. The units must run from the largest down."""
    if iso := _ISO_DURATION.fullmatch(text):
        text = (iso[1] or "0d") + iso[2]
    terms = _TERM.findall(text)
    if len(terms) < 2 or _TERM.sub("", text):
        return None
    names = dict(_SHORT_UNITS)
    if "хв" in text:  # beside Ukrainian minutes, год is an hour
        names["год"] = "h"
    total, larger = Fraction(0), None
    for number, name in terms:
        size = seconds_in(names.get(name, name))
        if size is None or (larger is not None and size >= larger):
            return None
        total, larger = total + Fraction(number.replace(",", ".")) * size, size
    return total


def looks_numeric(text: str) -> bool:
    """Whether a cell holds a number or a date, and so is no header."""
    try:
        return len(unit := read(text).unit) <= 2 or is_unit(unit) or is_counter(unit)
    except UnreadableError:
        return bool(_DATE.match(text))


def plain_or_text(text: str) -> float | str:
    """The number in a cell that has no unit and no comma that might group thousands."""
    try:
        found = read(text) if text else None
        if found is None or found.unit or (found.unsure and found.mark == ","):
            return text
        return float(found.value)
    except (UnreadableError, OverflowError):
        return text


def is_unsure(text: str, marks: str = ".,") -> bool:
    """Whether a cell is like 1,234, with one of these marks."""
    try:
        return (
            any(mark in text for mark in marks)
            and (found := read(text)).unsure
            and found.mark in marks
        )
    except UnreadableError:
        return False


def with_unit(text: str, unit: str) -> str:
    """A cell with a unit written into it, if it is a number that has none."""
    try:
        bare = unit and text and not read(text).unit
    except UnreadableError:
        return text
    return f"{text} {'per ' + unit[2:] if unit.startswith('1/') else unit}" if bare else text


def marks_decimals(mark: str, column: Iterable[Written], setting: str) -> bool | None:
    """Whether ``mark`` is decimal in a column's unsure numbers; None if that cannot be told.

    A point alone is taken as decimal, since that is how studies are saved. Decimal commas beside
    it prove nothing more: they may have been typed into a table that came with points.
    """
    if setting in ("point", "comma"):
        return mark == ("." if setting == "point" else ",")
    sure = {(n.mark, n.grouped) for n in column if n.mark and not n.unsure}
    same = any(other == mark for other, _ in sure)
    opposed = any(other != mark for other, _ in sure)
    groups = (_OTHER_MARK[mark], True) in sure
    if same:
        return None if groups or (opposed and mark == ",") else True
    if groups or (opposed and mark == "," and setting == "auto"):
        return False
    return True if mark == "." and not opposed and setting == "auto" else None


def _not_a_number() -> UnreadableError:
    return UnreadableError("is not a number. Write it like 0.25, 0,25 or 5e-6, or leave it blank.")
