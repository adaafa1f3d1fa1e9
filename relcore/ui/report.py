"""A study's report: one self-contained HTML file, or a workbook of results."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from markupsafe import Markup

import relcore
from relcore.analysis.inputs import Progress, ignore
from relcore.files.writing import workbook
from relcore.results.display import ResultTable, show
from relcore.results.model import Model
from relcore.results.result import Result
from relcore.study import Study
from relcore.tables.faults import StudyError
from relcore.ui import figures, markup
from relcore.ui.figures import decisions
from relcore.ui.figures.picture import Picture, draw
from relcore.ui.figures.plots import Figure, Plot
from relcore.ui.markup import join, tag
from relcore.ui.style import STYLE

PLOTLY = (
    Path(str(getattr(find_spec("plotly"), "origin", ""))).parent / "package_data" / "plotly.min.js"
)
_ROWS, _COLUMNS = 1000, 12
_DRAW = """for (const node of document.querySelectorAll("[data-spec]")) {
  const { data, layout } = JSON.parse(node.dataset.spec);
  Plotly.newPlot(node, data, { ...layout, width: 680 }, { displaylogo: false, typesetMath: false });
}"""

Analyses = Mapping[str, Sequence[Any]]


def _analyses(study: Study, result: Result, shown: Analyses, progress: Progress) -> Analyses:
    """What the user has on screen, and the uncertainty in any case."""
    if "Uncertainty" in shown or not isinstance(result, Model):
        return shown
    try:
        found = relcore.uncertainty(study, progress=progress)
        pieces: list[Any] = [
            found.table(),
            decisions.spread(next(iter(found.indices.values()))),
            found.sources(),
        ]
    except StudyError as error:
        pieces = [str(error)]
    return {**shown, "Uncertainty": pieces}


def _about(result: Result) -> ResultTable:
    settings = [
        (name, show(value, 12))
        for name, value in result.settings.items()
        if value not in (None, "")
    ]
    rows = [("relcore version", relcore.__version__), ("written on", str(date.today())), *settings]
    if result.read_as:
        rows.append(("read as", result.read_as))
    return ResultTable("Version and settings, defaults included", ("setting", "value"), rows)


def _inputs(study: Study, columns: int | None = None) -> Iterator[ResultTable]:
    """The tables as written. A wide one is cut into strips that each repeat its first column."""
    for name in study.table_names:
        table = study.tables[name].compact()
        filled = [at for at, cells in enumerate(table.columns) if not cells.blank]
        step = columns or len(filled)
        for first in range(1, max(len(filled), 2), step):
            strip = table.select([filled[0], *filled[first : first + step]])
            yield ResultTable(name + ", continued" * (first > 1), strip.headers, list(strip.rows()))


def _charts(result: Result) -> Iterator[Plot | Picture]:
    module = getattr(figures, result.kind, None)
    for name, figure in vars(module).items() if module else ():
        if name in getattr(module, "__all__", ()):
            if not isinstance(figure, Figure):
                yield from draw(figure, result, {})
            elif plot := figure.plot(result):
                yield plot


def _section(piece: Any) -> Markup:
    if isinstance(piece, str):
        return tag("p", piece)
    if isinstance(piece, ResultTable):
        body = markup.table(piece, _ROWS)
    else:
        body = (
            piece.svg
            if isinstance(piece, Picture)
            else tag("div", data_spec=json.dumps(piece.spec()))
        )
    long = isinstance(piece, ResultTable) and len(piece.rows) > 25
    return tag(
        "section",
        tag("h3", piece.title),
        body,
        markup.method(piece.method, unfolded=True),
        class_=None if long else "rc-whole",
    )


def html(study: Study, shown: Analyses | None = None, progress: Progress = ignore) -> bytes:
    """Results with their formulas, charts, warnings and inputs. It needs no network."""
    result = relcore.assess(study)
    title = result.settings["title"] or f"A {study.kind} study"
    warnings = [
        tag("ul", *(tag("li", text) for text in result.warnings)) if result.warnings else "None."
    ]
    chapters: Analyses = {
        "Charts": list(_charts(result)),
        "Results and formulas": list(result.tables().values())[1:],
        **_analyses(study, result, shown or {}, progress),
        "Inputs": [_about(result), *_inputs(study, _COLUMNS)],
    }
    body = tag(
        "body",
        tag("h1", title),
        tag("p", result.settings["source"]),
        *([tag("p", f"Read as: {result.read_as}")] if result.read_as else []),
        markup.cards(result.headlines()),
        tag("h2", "Warnings"),
        *warnings,
        *(join([tag("h2", name), *map(_section, pieces)]) for name, pieces in chapters.items()),
        *(tag("script", Markup(code)) for code in (PLOTLY.read_text(encoding="utf-8"), _DRAW)),
        class_="rc rc-document rc-report",
    )
    head = tag(
        "head",
        Markup('<meta charset="utf-8"><meta name="viewport" content="width=device-width">'),
        Markup('<link rel="icon" href="data:,">'),
        tag("title", title),
        tag("style", Markup(STYLE)),
    )
    return f"<!doctype html>{tag('html', head, body, lang='en')}".encode()


def results_workbook(
    study: Study, shown: Analyses | None = None, progress: Progress = ignore
) -> bytes:
    """A sheet for each table of results, at full precision, and then the inputs."""
    result = relcore.assess(study)
    tables = result.tables() | {
        "warnings": ResultTable("Warnings", ("warning",), [(w,) for w in result.warnings])
    }
    for name, pieces in _analyses(study, result, shown or {}, progress).items():
        found = [piece for piece in pieces if isinstance(piece, ResultTable)]
        tables |= {f"{name.lower()} {at or ''}".strip(): table for at, table in enumerate(found)}
    tables |= {"about": _about(result)} | {
        f"input {table.title}": table for table in _inputs(study)
    }
    return workbook({name: _sheet(table) for name, table in tables.items()})


def _sheet(table: ResultTable) -> list[list[Any]]:
    """The table, and under it what it is and how it was computed."""
    notes = [[" ".join(text.split())] for text in (table.title, table.remark, table.method) if text]
    return [*table.flat(), [], *notes] if table.method else table.flat()


WRITERS: dict[str, Callable[..., bytes]] = {".html": html, ".xlsx": results_workbook}
