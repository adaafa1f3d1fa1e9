"""No identifier is on screen, on any tab of any app."""

import re

import pytest

pytestmark = pytest.mark.browser
IDENTIFIER = re.compile(r"\w*[^\W_]_[^\W_]\w*")
EXAMPLES = {
    "lifecycle": ["A trading company: 36 users, 60 components"],
    "structure": ["A web shop that is repaired"],
    "readiness": [],
    "failures": ["Outages of a service", "Lifetimes of disks and fans"],
    "experts": [],
}
ON_SCREEN = """() => {
    const shown = [...document.querySelectorAll(".rc :not(style)")].filter((element) =>
        (element.closest("select, svg, details") ?? element).checkVisibility());
    const own = (element) => [...element.childNodes].map((node) => node.nodeValue ?? " ").join("");
    const said = (element) => [element.title, element.ariaLabel, element.placeholder];
    return shown.flatMap((element) => [own(element), ...said(element)]).join("\\n");
}"""


def pages(app, within):
    """Show every page of every row of tabs and of every drop-down, however deep."""
    for tabs in within.locator(":scope > .rc-tabs:visible, :scope > * > .rc-tabs:visible").all():
        buttons = tabs.locator(":scope > [role=tablist] > [role=tab]")
        for at, page in enumerate(tabs.locator(":scope > .rc-stack").all()):
            if buttons.count():
                buttons.nth(at).click()
            else:
                tabs.locator(":scope > .rc-chooser select").select_option(index=at)
            yield app.settle()
            yield from pages(app, page)


def identifiers(app):
    found, seen = set(), 0
    for column in app.page.locator(".rc-columns > .rc-stack").all():
        for _ in pages(app, column):
            found |= set(IDENTIFIER.findall(app.page.evaluate(ON_SCREEN)))
            seen += 1
    assert seen >= 7
    return found


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_tab_is_in_words(app, name):
    found = identifiers(app.open(name).click("Pin"))
    for example in EXAMPLES[name]:
        found |= identifiers(app.choose("Examples", example))
    assert found == set()
