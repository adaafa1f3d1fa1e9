"""The baseline: one grid, one chart, a data frame and a plotly figure, and nothing of relcore's
but the two JavaScript libraries.
"""

import json
from importlib.util import find_spec
from pathlib import Path

import anywidget
import pandas as pd
from plotly import graph_objects

LIBRARIES = [
    Path(find_spec(package).origin).parent / file
    for package, file in (
        ("relcore", "ui/static/grid.js"),
        ("plotly", "package_data/plotly.min.js"),
    )
]


class Bare(anywidget.AnyWidget):
    _esm = Path(__file__).with_suffix(".js")

    def __init__(self) -> None:
        super().__init__()
        self.frame = pd.DataFrame({"x": range(20), "y": 1.0})
        self.on_msg(self.receive)

    def receive(self, _: object, edit: dict[str, str], __: object) -> None:
        if edit:
            self.frame.loc[edit["row"], "y"] = float(edit["text"])
        figure = graph_objects.Figure(graph_objects.Scatter(x=self.frame["x"], y=self.frame["y"]))
        libraries = [] if edit else [path.read_bytes() for path in LIBRARIES]
        self.send(json.loads(figure.to_json()), libraries)
