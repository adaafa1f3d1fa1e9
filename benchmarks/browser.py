"""From an edit to its repaint in Chromium, beside a bare Voila page with one grid and one chart."""

import statistics
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import relcore
from benchmarks import inputs
from benchmarks.opening import VOILA
from benchmarks.timing import print_table, verdict
from tests.browser.driver import App, Server, launch, serving

ROUNDS, EDITS = 3, 11
PAINTED = (
    "document.querySelector('.ag-cell') && document.querySelector('.js-plotly-plot .main-svg')"
)
WATCH_AN_EDIT = """() => {
  let start;
  addEventListener("keydown", (event) => (start = event.timeStamp), { capture: true, once: true });
  const edge = (plot) => plot.closest(".rc-tabs")?.getBoundingClientRect().bottom ?? innerHeight;
  const inSight = (plot) => plot.offsetParent && plot.getBoundingClientRect().top < edge(plot);
  const redrawn = (plot) => new Promise((done) => plot.once("plotly_react", done));
  const plots = [...document.querySelectorAll(".js-plotly-plot")].filter(inSight);
  window.edited = Promise.all(plots.map(redrawn))
    .then(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))))
    .then(() => performance.now() - start);
}"""


@dataclass(frozen=True)
class Visit:
    """A page, the study to open on it, and the cell whose edits change its chart."""

    notebook: str
    cell: tuple[str, int, int]
    values: tuple[str, str]
    example: str = ""
    tab: str = ""
    file: Path | None = None


BARE = Visit("bare", ("bare", 1, 1), ("2", "3"))
LARGEST = [
    Visit(
        "lifecycle",
        ("usage", 1, 1),
        ("0.2", "0.3"),
        "A trading company: 36 users, 60 components",
        "Usage",
    ),
    Visit("structure", ("blocks", 2, 3), ("9000", "8000"), "EXPRO with power and switch-over"),
    Visit("readiness", ("complexes", 0, 3), ("4", "3")),
    Visit(
        "failures",
        ("events", 0, 1),
        ("2024-01-06 12:00", "2024-01-09 12:00"),
        "Outages of a service",
    ),
    Visit("experts", ("estimates", 1, 1), ("1e-4", "2e-4")),
]
TENFOLD = {
    "lifecycle": (("usage", 1, 1), ("200", "300"), "Usage"),
    "failures": (("events", 1, 0), ("200", "300"), ""),
    "structure": (("blocks", 16, 3), ("0.001", "0.002"), ""),
}


def measure(browser: Browser, server: Server, visit: Visit) -> tuple[float, float, float]:
    """Milliseconds per edit, the kernel's MB, and kB received per edit."""
    app, received, edits = App(browser, server.url), list[int](), []
    app.context.unroute_all()
    app.page.goto(f"{server.url}/voila/render/{visit.notebook}.ipynb")
    app.page.wait_for_function(PAINTED)
    if visit.example:
        app.choose("Examples", visit.example)
    if visit.file:
        app.upload(visit.file)
    if visit.tab:
        app.tab(visit.tab)
    session = app.context.new_cdp_session(app.page)
    session.on(
        "Network.webSocketFrameReceived",
        lambda e: received.append(len(e["response"]["payloadData"])),
    )
    session.send("Network.enable")
    for edit in range(EDITS):
        app.cell(*visit.cell).click()
        app.page.keyboard.type(visit.values[edit % 2])
        app.page.wait_for_timeout(400)
        app.page.evaluate(WATCH_AN_EDIT)
        app.page.keyboard.press("Enter")
        edits.append(app.page.evaluate("window.edited"))
    memory = server.kernel_of(app.page).memory_info().rss / 1e6
    app.close()
    return statistics.median(edits), memory, sum(received) / EDITS / 1000


def beside_the_baseline(browser: Browser, bare: Server, apps: Server) -> Iterator[list[object]]:
    pages = [(bare, BARE), *((apps, visit) for visit in LARGEST)]
    rounds = [[measure(browser, *page)[:2] for page in pages] for _ in range(ROUNDS)]
    base, *rest = (
        [statistics.median(m) for m in zip(*page, strict=True)]
        for page in zip(*rounds, strict=True)
    )
    yield ["bare page", base[0], "", base[1], "", ""]
    for visit, found in zip(LARGEST, rest, strict=True):
        edit, memory = (ours / theirs for ours, theirs in zip(found, base, strict=True))
        met = verdict(edit <= 1.5 and memory <= 1.3)
        yield [visit.notebook, found[0], edit, found[1], memory, met]


def at_ten_times_the_size(browser: Browser, apps: Server) -> Iterator[list[object]]:
    with tempfile.TemporaryDirectory() as folder:
        for kind, (sizes, _, tables) in inputs.SIZES.items():
            relcore.Study({"kind": kind}, tables(10)).save(file := Path(folder, f"{kind}.zip"))
            cell, values, tab = TENFOLD[kind]
            found = measure(browser, apps, Visit(kind, cell, values, tab=tab, file=file))
            yield [sizes.partition(" to ")[2], *found]


def main() -> None:
    same = "--template=relcore", "--VoilaConfiguration.extension_denylist=jupyterlab-plotly"
    with (
        serving("--no-browser", "--port={port}", *same, command=VOILA) as bare,
        serving("app", "--no-browser", "--port={port}") as apps,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        headers = ["Page", "Edit, ms", "× (≤ 1.5)", "Kernel, MB", "× (≤ 1.3)", ""]
        print_table(headers, beside_the_baseline(browser, bare, apps))
        headers = ["Study", "Edit, ms", "Kernel, MB", "Received per edit, kB"]
        print_table(headers, at_ten_times_the_size(browser, apps))
