"""A researcher's notebook that mixes stock widgets with panels, and what must hold on its page."""

import math
import re

import nbformat
from playwright.sync_api import expect

CODE = """
import ipywidgets as w
import plotly.graph_objects as go
import relcore
from relcore import ui
from relcore.ui.figures import structure

blocks = {"block": ["pump"], "mtbf": [1000]}
session = ui.Session(relcore.Study({"time": 100}, {"blocks": blocks}))
slider, label = w.IntSlider(min=100, max=2000, step=100), w.Label("unchanged")
session.link(slider, ("blocks", "pump", "mtbf"))
session.observe(lambda change: setattr(label, "value", f"P {change.new.reliability:.4f}"), "result")
button = w.Button(description="Double t")
button.on_click(lambda _: setattr(session, "study", session.study.with_settings(time=200)))
tabs = ui.Tabs({
    "Stock": [ui.Diagram(structure.diagram), ui.Chart(structure.curves)],
    "Own": [w.HBox([button]), ui.Chart(lambda result: go.Figure(go.Sunburst(
        labels=["all", "pump"], parents=["", "all"])))],
    "Broken": ui.Chart(lambda result: result.nothing),
})
ui.Page(session, label, ui.Cards(), ui.Columns([slider, ui.Grid("blocks")], tabs))
"""


def write(path):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(CODE, metadata={"jupyter": {"source_hidden": True}})]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)


def check(app):
    page, cell = app.page, app.cell("blocks", 0, 1)
    readout, handle = page.locator(".rc .widget-readout"), page.locator(".rc .noUi-handle")

    def all_show(mtbf, time=100):
        expect(cell).to_have_text(str(mtbf))
        expect(app.value("reliability")).to_have_text(f"{math.exp(-time / mtbf):.4f}")
        expect(page.locator(".rc .widget-label", has_text="P ")).to_have_text(
            f"P {math.exp(-time / mtbf):.4f}"
        )

    expect(readout).to_have_text("1000")
    handle.hover()
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 30, box["y"], steps=3)
    expect(cell).not_to_have_text("1000")
    page.wait_for_timeout(1200)  # a pause does not end a drag
    page.mouse.move(box["x"] + 300, box["y"], steps=3)
    page.mouse.up()
    all_show(2000)
    expect(readout).to_have_text("2000")

    cell.click()
    page.keyboard.press("Control+Z")
    all_show(1000)
    expect(readout).to_have_text("1000")

    app.type("blocks", 0, 1, "430")  # between two notches of the slider
    expect(readout).to_have_text(re.compile("^4[03]0$"))
    app.tab("Own").click("Double t")
    all_show(430, time=200)
    expect(page.locator(".rc .sunburstlayer .slice")).to_have_count(2)
    expect(app.tab("Broken").page.locator(".rc-traceback")).to_contain_text("result.nothing")
    expect(app.notice).to_be_hidden()
