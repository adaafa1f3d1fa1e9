"""The web shop, typed into New. Its figures are those of the worked case repair-web-shop."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

NAME, COUNT, NEED, MTBF, MTTR = 0, 2, 3, 4, 5
SHOP = [
    {NAME: "load balancer", MTBF: "50000", MTTR: "4"},
    {NAME: "app server", COUNT: "3", NEED: "2", MTBF: "17520", MTTR: "30 min"},
    {NAME: "database", COUNT: "2", NEED: "1", MTBF: "26280", MTTR: "8"},
    {NAME: "switch", MTBF: "200000", MTTR: "24"},
]


def test_the_web_shop_is_down_63_minutes_a_year_and_needs_a_second_switch(app):
    app.open("structure").click("New")
    for row, cells in enumerate(SHOP):
        for column, text in cells.items():
            app.type("blocks", row, column, text)
    expect(app.value("downtime_per_year")).to_have_text("63 min a year")
    expect(app.page.locator('[data-block="switch"][data-row="3"]')).to_contain_text("99.9%")

    app.fill("max_downtime", "10 min").tab("Decide", "Which spares are cheapest?")
    expect(app.card("downtime_per_year")).to_contain_text("✗ fail")
    expect(app.piece("Cheapest redundancy")).to_contain_text("Proven cheapest")
    assert app.rows("Cheapest redundancy") == [["switch", "1"]]
    app.click("Apply to the study")
    expect(app.card("downtime_per_year")).to_contain_text("✓ pass")
