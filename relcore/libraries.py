"""The JavaScript libraries that pages load: from the server if it has them, or else the kernel."""

import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

STATIC = Path(__file__).parent / "ui" / "static"
_PLOTLY = Path(str(getattr(find_spec("plotly"), "origin", ""))).parent
FILES = {
    "grid": STATIC / "grid.js",
    "charts": STATIC / "charts.js",
    "formulas": STATIC / "formulas.js",
    "plotly": _PLOTLY / "package_data" / "plotly.min.js",
}
"""``charts`` is a third of plotly.js, with the traces that relcore's own figures use."""


@cache
def versions() -> dict[str, str]:
    """A file name for each library, which changes whenever its content does."""
    return {name: f"{name}.{zlib.crc32(file.read_bytes()):08x}.js" for name, file in FILES.items()}
