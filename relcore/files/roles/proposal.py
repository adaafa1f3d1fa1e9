"""A sheet's columns, and the roles that they would have in one table."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

from relcore.files import sentence
from relcore.files.choices import ChoiceNeededError, Choices, Offer
from relcore.files.content import Content, Form, is_rate_unit
from relcore.files.roles import words
from relcore.tables.parsing import headers
from relcore.tables.schema import TableSpec
from relcore.tables.table import Table

_VAGUE = "failures", "time"
_QUALIFIERS = re.compile(f"{words.INTERVAL.pattern}|{words.CUMULATIVE.pattern}")
"""Under these, as in a header of two rows, a vague name means something else."""


@dataclass(eq=False)
class Field:
    """A column of a file. ``role`` and ``unit`` are set if the user gave them."""

    position: int
    header: str
    content: Content
    group: str = ""
    """What stands over it in a header of two rows."""
    role: str | None = None
    unit: str | None = None
    key: str | int = 0
    """How an option names it."""

    @cached_property
    def words(self) -> str:
        """Its whole header, as plain words."""
        return words.of(f"{self.group} {self.header}")

    def says(self, hint: re.Pattern[str]) -> bool:
        """Whether its header has one of these words."""
        return bool(hint.search(self.words))

    @property
    def is_open(self) -> bool:
        """Whether its role is for the reader to find."""
        aside = self.header.startswith("#") or self.content.form is Form.BLANK
        return self.role is None and not aside

    @property
    def is_figure(self) -> bool:
        """Whether it holds numbers that are more than labels of the rows."""
        label = self.content.numbers_rows or self.says(words.IDENTIFIER)
        return self.content.is_amount and not label and not headers.is_remark(self.header)

    def __str__(self) -> str:
        named = f"{self.group} {self.header}".strip()
        return sentence.source(named, self.position)


class Basis(IntEnum):
    """What a reading rests on, from the weakest to the firmest."""

    CONTENT = 1
    WORDS = 2
    NAMES = 3


@dataclass(eq=False)
class Proposal:
    """It begins with the user's roles and the declared names, and a rule for its table goes on."""

    spec: TableSpec
    fields: Sequence[Field]
    is_wanted: bool = False
    """Whether the user, or the sheet's name, says that this is the table."""
    failed: str | None = None
    roles: dict[Field, str] = field(default_factory=dict)
    units: dict[Field, str] = field(default_factory=dict)
    aside: set[Field] = field(default_factory=set)
    evidence: dict[Field, Basis] = field(default_factory=dict)
    """The columns that speak for this table, as opposed to those that it merely can use."""
    rows: list[int] | None = None
    """The rows to read, if not all."""
    is_complete: bool = False
    notes: list[str] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    question: ChoiceNeededError | None = None

    def begin(self, table: Table) -> None:
        """Take the roles that need no inference."""
        for column in self.fields:
            if column.role:
                self.give(column, role_in(self.spec, column.role) or "", Basis.NAMES)
        given = [f.position for f in self.fields if f.role is not None]
        others = [f for f in self.fields if f.role is None]
        declared = headers.match(table.without_columns(given), self.spec).declared
        for name, (at, unit) in declared.items():
            is_contradicted = is_rate_unit(unit) and self.spec.by_name[name].unit != "rate"
            is_qualified = bool(_QUALIFIERS.search(words.of(others[at].group))) and name in _VAGUE
            if not (self.column(name) or is_contradicted or is_qualified):
                self.give(others[at], name, Basis.NAMES)

    @property
    def basis(self) -> Basis:
        """That of its weakest evidence, unless the declared names are enough by themselves."""
        named = [self.roles.get(f, "") for f, on in self.evidence.items() if on is Basis.NAMES]
        if self.spec.is_shown_by(named):
            return Basis.NAMES
        return min([Basis.WORDS, *self.evidence.values()])

    def column(self, *roles: str) -> Field | None:
        """The first column that has one of these roles and is not blank."""
        filled = (f for f in self.roles if f.content.form is not Form.BLANK or f.role)
        return next((f for f in filled if self.roles[f] in roles), None)

    def free(self, test: Callable[[Field], object] = bool) -> list[Field]:
        """The columns without a role that pass a test."""
        unused = (f for f in self.fields if f.is_open and f not in self.roles)
        return [column for column in unused if column not in self.aside and test(column)]

    def give(self, column: Field, role: str, basis: Basis | None = None) -> None:
        """Give a column a role. With a ``basis`` it counts as evidence for the table."""
        self.roles[column] = role
        if basis:
            self.evidence[column] = basis

    def fill(self, role: str, test: Callable[[Field], object], basis: Basis | None = None) -> None:
        """Give a role that is still open to the first free column that passes a test."""
        if not self.column(role) and (found := self.free(test)):
            self.give(found[0], role, basis)

    def release(self, column: Field | None) -> None:
        """Take back a role that the content does not bear out, unless the user gave it."""
        if column and column.role is None:
            self.roles.pop(column, None)
            self.evidence.pop(column, None)

    def set_aside(self, column: Field | None) -> None:
        """Keep a column that adds nothing out of the calculation."""
        if column and column.role is None:
            self.roles.pop(column, None)
            self.aside.add(column)

    def unit(self, column: Field) -> str:
        """The unit of a column that has a role; blank for that of the study."""
        role = self.roles[column]
        if column.unit is not None:
            return column.unit
        if given := headers.spelling(column.role or "")[1]:
            return given
        if column in self.units:
            return self.units[column]
        if (declared := headers.identify(column.header, self.spec)) and declared[1]:
            return declared[1]
        if role not in self.spec.by_name or not self.spec.by_name[role].unit:
            return ""
        unit = words.unit_in(column.header) or words.unit_in(column.group)
        if column.content.is_dated or column.content.form is Form.CLOCK:
            return unit if unit.lower() == "utc" else ""
        return "" if unit.lower() == "utc" else unit

    def ask(self, reason: str, offers: Iterable[Offer]) -> None:
        """Two readings remain. The first such question is the one that is asked."""
        self.question = self.question or ChoiceNeededError(reason, list(offers))


def role_in(spec: TableSpec, name: str) -> str | None:
    """The role in a table that the user means by a name."""
    if spec.name == "estimates" and name in PANEL_ROLES:
        return name
    found = headers.identify(name, spec)
    return found[0] if found else None


def offer(case: str, *roles: tuple[Field, str], table: str | None = None) -> Offer:
    """The offer to give columns these roles."""
    return Offer(case, Choices(table=table, columns={column.key: role for column, role in roles}))


PANEL_ROLES = {"expert": "Expert", "weight": "Expert's weight", "estimate": "Estimates"}
"""The roles in a table of estimates beside ``component``, with their captions."""
