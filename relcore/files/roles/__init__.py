"""The third step of reading: which table the columns make, and the role of each.

A header proposes and the content confirms. Content alone may propose, with a warning. Where two
readings remain, or an unused column could change the answer, the user is asked.
"""

from collections.abc import Callable, Collection, Sequence

from relcore.files.choices import ChoiceNeededError, Offer
from relcore.files.content import Form
from relcore.files.roles import counts, events, lifetimes, panels, parts
from relcore.files.roles.proposal import Basis, Field, Proposal, offer
from relcore.tables.faults import listing, nearest, quote
from relcore.tables.schema import TableSpec
from relcore.tables.table import Table

_RULES: dict[str, Callable[[Proposal], None]] = {
    "events": events.events,
    "counts": counts.counts,
    "lifetimes": lifetimes.lifetimes,
    "blocks": parts.blocks,
    "field": parts.field,
    "estimates": panels.estimates,
}
_MEANINGS = {
    ("events", "interval"): "the intervals between failures",
    ("events", "time"): "the cumulative times of failures",
    ("lifetimes", "age"): "the ages at which units failed",
    ("counts", "failures"): "counts of failures",
    ("blocks", "mtbf"): "the parts' mean times between failures",
    ("blocks", "rate"): "the parts' failure rates",
}
"""What a column of numbers may be, when nothing shows it."""


def is_inferred(spec: TableSpec) -> bool:
    """Whether people keep this table in forms of their own. The others have declared names."""
    return spec.name in _RULES or spec.alone


def propose(
    spec: TableSpec, table: Table, fields: Sequence[Field], wanted: bool, failed: str | None = None
) -> Proposal:
    """The roles that the columns would have in one table."""
    proposal = Proposal(spec, fields, wanted, failed)
    proposal.begin(table)
    if spec.name in _RULES:
        _RULES[spec.name](proposal)
    else:
        proposal.is_complete = spec.is_shown_by(proposal.roles.values())
    return proposal


def likeliest(proposals: Sequence[Proposal], called: Collection[TableSpec]) -> Proposal | None:
    """The reading that most columns speak for. ``called`` are the tables with the sheet's name."""

    def merit(proposal: Proposal) -> tuple[int, ...]:
        spec = proposal.spec
        return (
            len(proposal.evidence),
            proposal.basis,
            spec in called,
            spec.alone,
            -len(spec.columns),
        )

    best = max((p for p in proposals if p.is_complete), key=merit, default=None)
    most_named = max(list(p.evidence.values()).count(Basis.NAMES) for p in proposals)
    # One header such as count proves little among several that belong to another table.
    is_outvoted = best and len(best.evidence) == 1 and most_named > 2
    return None if is_outvoted else best


def question(sheet: str, fields: Sequence[Field], specs: Sequence[TableSpec]) -> ChoiceNeededError:
    """What to ask about columns that make no table."""
    filled = [f for f in fields if f.content.form is not Form.BLANK]
    figures = [f for f in filled if f.is_figure] or [f for f in filled if f.content.is_amount]
    if not filled:
        reason = f"{quote(sheet)} has no rows under its header."
    elif any(f.header for f in filled):
        shown = listing(quote(f.header) for f in filled)
        reason = f"The columns of {quote(sheet)} ({shown}) do not show which table it is."
    else:
        reason = (
            f"{quote(sheet)} has no header, so its numbers could be cumulative times, intervals "
            "between failures, ages or counts."
        )
    amounts = [c.name for spec in specs if is_inferred(spec) for c in spec.columns if c.unit]
    for column in figures[:20]:
        if column.words not in amounts and (near := nearest(column.header, amounts, cutoff=0.8)):
            reason += f" Did you mean {quote(near)} for {quote(column.header)}?"
    tables = {spec.name for spec in specs}
    varied = sorted(figures[:30], key=lambda column: -len(column.content.distinct))
    varied = [
        f for f in varied[:3] if 2 * len(f.content.distinct) > len(varied[0].content.distinct)
    ]
    offers = [found for column in varied for found in _offers(column, filled, tables)]
    return ChoiceNeededError(reason, offers)


def _offers(column: Field, fields: Sequence[Field], tables: Collection[str]) -> list[Offer]:
    names = [f for f in fields if f.content.form is Form.TEXT]
    has_types = bool(names) and 2 * len(names[0].content.distinct) <= len(names[0].content.texts)
    are_parts = bool(names) and not has_types
    possible = {
        "time": column.content.rises,
        "failures": column.content.is_whole,
        "mtbf": are_parts and column.content.known.max(initial=0) >= 1,
        "rate": are_parts and column.content.known.max(initial=0) < 1,
    }
    offers = []
    for (table, role), meaning in _MEANINGS.items():
        if table in tables and possible.get(role, True):
            roles = [(names[0], "block"), (column, role)] if table == "blocks" else [(column, role)]
            if table == "lifetimes" and has_types:
                roles.append((names[0], "item"))
            offers.append(offer(f"{column} holds {meaning}", *roles))
    return offers
