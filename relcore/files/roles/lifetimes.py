"""The roles in a table of units, some of which failed and some of which are still running."""

from relcore.files.choices import Choices, Offer
from relcore.files.content import Form, is_time_unit
from relcore.files.roles import words
from relcore.files.roles.proposal import Basis, Field, Proposal, offer
from relcore.kinds.failures.declaration import LIFETIMES
from relcore.tables.faults import listing, quote
from relcore.tables.schema import fold

_STATUS, _RUNNING = (LIFETIMES.by_name[name].keywords for name in ("status", "running"))
_MOST_CODES = 12


def outcomes(column: Field, in_words: bool = False) -> dict[str, str]:
    """What each value of a flag would mean as a status: failed, running, or blank if unknown.

    With ``in_words``, only values that say it themselves count: F and S, but not 1 and yes.
    """
    if len(column.content.distinct) > _MOST_CODES:
        return {}
    found = {}
    for text in column.content.distinct:
        plain = fold(text.removesuffix(".0"))
        meaning = _STATUS.get(plain, "") if text[0] != "-" else ""
        is_a_word = (meaning == "running") == (_RUNNING.get(plain) == "yes")
        found[text] = meaning if is_a_word or not in_words else ""
    return found


def lifetimes(table: Proposal) -> None:
    """An age for each unit, and a flag that says whether it failed."""
    declared = table.column("status", "running")
    is_own_form = bool(declared) and {"age", "status"} <= {f.words for f in table.roles}
    for role in ("status", "running"):
        table.release(table.column(role))
    if (age := table.column("age")) and not age.content.is_amount:
        table.release(age)
    flag = table.column("status", "running") or next(iter(_flags(table)), None)
    ages = table.free(lambda f: f is not flag and f.is_figure and not f.says(words.QUANTITY))
    if not flag:
        ages = [column for column in ages if not column.says(words.INTERVAL)]
    table.fill("age", lambda f: f in ages and f.says(words.AGE), Basis.WORDS)
    if flag:
        table.fill("age", lambda f: f in ages and _is_a_length_of_time(f), Basis.WORDS)
        _ages_from_dates(table, flag)
        table.fill("age", lambda f: ages == [f], Basis.CONTENT)
    if not (age := table.column("age")):
        return
    is_a_parts_list = table.free(lambda f: f.is_figure and f.says(words.MTBF))
    if not table.is_wanted and (is_a_parts_list or (flag and _is_a_log(age, flag))):
        return
    if flag:
        _read_flag(table, flag, is_own_form)
    table.fill(
        "count",
        lambda f: f.says(words.QUANTITY) and f.is_figure and f.content.is_whole,
        Basis.WORDS,
    )
    unused = table.free(lambda f: f.is_figure)
    if flag and len(unused) == 1 and _could_be_count(unused[0]) and not table.column("count"):
        table.ask(
            f"{unused[0]} may say how many units each row stands for.",
            [offer("it does", (unused[0], "count")), offer("it does not", (unused[0], ""))],
        )
    if (item := table.column("item")) and item.content.is_unique and len(item.content.texts) > 1:
        table.set_aside(item)
    table.is_complete = bool(flag) or _all_failed(table, age)
    if (measure := words.NOT_TIME.search(age.words)) and not is_time_unit(table.unit(age)):
        table.units[age] = ""
        table.notes.append(
            f"{age} is not in a unit of time. Where results say hours, read {quote(measure[0])}."
        )


def _ages_from_dates(table: Proposal, flag: Field) -> None:
    """Units may be listed by when they were installed, and when they failed or were last seen."""
    dates = table.free(lambda f: f.content.is_dated)
    in_words = {"failed", "running"} <= set(outcomes(flag, in_words=True).values())
    if len(dates) != 2 or table.column("age") or not (in_words or table.is_wanted):
        return
    if dates[1].content.share_not_before(dates[0].content) == 1:
        for column in dates:
            table.give(column, "age", Basis.WORDS)


def _could_be_count(column: Field) -> bool:
    return column.content.is_whole and column.content.known.min() == 1 < column.content.known.max()


def _is_a_length_of_time(column: Field) -> bool:
    hinted = any(map(column.says, (words.TIME, words.DURATION, words.INTERVAL, words.EXPOSURE)))
    return hinted or is_time_unit(words.unit_in(column.header))


def _flags(table: Proposal) -> list[Field]:
    """The columns that could tell failed units from running ones, the likeliest first."""
    ranked = []
    for column in table.free():
        meanings, said = outcomes(column), set(outcomes(column, in_words=True).values())
        hinted = any(map(column.says, (words.FLAG, words.FAILED, words.RUNNING)))
        both = {"failed", "running"}
        censored = any(words.CENSORED.match(text.casefold()) for text in meanings)
        if both <= said or ((hinted or censored) and "running" in said):
            ranked.append((0, column))
        elif hinted and meanings and all(meanings.values()):
            ranked.append((1, column))
        elif column.says(words.FLAG) and column.content.is_whole and 1 < len(meanings) <= 4:
            ranked.append((2, column))
        elif column.content.is_binary and (table.column("age") or len(table.fields) == 2):
            ranked.append((3, column))
    return [column for _, column in sorted(ranked, key=lambda pair: pair[0])]


def _is_a_log(age: Field, flag: Field) -> bool:
    """Times in order may be a log's, with a group for each failure or a count of 0 or 1."""
    is_constant = set(outcomes(flag).values()) == {"failed"}
    is_a_group = flag.says(words.GROUP) and not any(outcomes(flag, in_words=True).values())
    if not flag.role and (is_constant or is_a_group):
        return age.content.rises or age.says(words.INTERVAL)
    if flag.role or flag.says(words.FLAG) or flag.content.form is not Form.NUMBER:
        return False
    if flag.says(words.FAILED) or flag.says(words.RUNNING):
        return age.content.is_evenly_spaced and len(age.content.texts) > 2
    counted = flag.says(words.FAILURES) or flag.says(words.QUANTITY) or flag.words == "fc"
    return counted and age.content.rises


def _read_flag(table: Proposal, flag: Field, is_own_form: bool) -> None:
    meanings, said = outcomes(flag), outcomes(flag, in_words=True)
    role = table.roles.get(flag) or ("running" if flag.says(words.RUNNING) else "status")
    unknown = [text for text, meaning in said.items() if not meaning]
    by_name = flag.role or flag.words in ("status", "running", "failed", "censored")
    table.give(flag, role, Basis.NAMES if by_name else Basis.WORDS)
    if table.failed is not None:
        table.give(flag, "status")
    elif "running" in said.values() and unknown and not any(map(_is_doubtful, unknown)):
        table.give(flag, "status")
        table.failed = "|".join(text for text, meaning in said.items() if meaning != "running")
        shown = listing(map(quote, table.failed.split("|")))
        table.notes.append(f"In {flag}, these are read as failures: {shown}.")
    elif not all(meanings.values()):
        codes = list(meanings)
        sets = codes + ["|".join(c for c in codes if c != code) for code in codes if codes[2:]]
        offers = [
            Offer(f"{code} means failed", Choices(columns={flag.key: "status"}, failed=code))
            for code in sets[:8]
        ]
        table.ask(_question(flag), [*offers, offer("every unit failed", (flag, ""))])
    elif not all(said.values()) and not (
        flag.role or is_own_form or flag.says(words.FAILED) or flag.says(words.RUNNING)
    ):
        yes = next((text for text in meanings if meanings[text] == "failed"), "1")
        offers = [
            offer(f"{yes} means failed", (flag, "status")),
            offer(f"{yes} means still running", (flag, "running")),
            offer("it is something else, and every row is a failure", (flag, "")),
        ]
        table.ask(_question(flag), offers)


def _is_doubtful(code: str) -> bool:
    """A word beside Censored is a failure's mode, unless it may be another kind of censoring."""
    return bool(words.OTHER_CENSORING.match(code.casefold()))


def _question(flag: Field) -> str:
    return (
        f"{flag} may tell failed units from those still running, but does not say which is which."
    )


def _all_failed(table: Proposal, age: Field) -> bool:
    """Without a flag, only a header such as Life shows that the numbers are ages."""
    if not age.says(words.AGE) and age.role != "age":
        return False
    if age.role or table.is_wanted:
        return True
    others = table.free(lambda f: f.is_figure or f.content.is_dated)
    could_be_parts = table.free(lambda f: f.content.form is Form.TEXT and f.content.is_unique)
    return not (others or could_be_parts or age.content.rises or age.says(words.MTBF))
