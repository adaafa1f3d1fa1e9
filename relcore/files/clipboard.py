"""Cells as spreadsheets copy them: split by tabs alone, with most quotation marks left bare."""

import re

from relcore.files import delimited, too_large
from relcore.tables import limits
from relcore.tables.table import check_size

_CELL = re.compile(
    r"""(?: "(?=[^"\t\n]*+(?:""|[\t\n]))   # quoted only if it holds a mark, tab or line break
            (?![\t\n])                     # a mark by itself is a ditto mark
            (?P<quoted>(?:[^"]|"")++)"
          | (?P<bare>[^\t\n]*+)
        )(?P<after>[\t\n])""",
    re.VERBOSE,
)


def read(text: str, name: str) -> list[list[str]]:
    """Rows of equal length.

    >>> read('switch; 24 ports\\t"\\n19" rack\\t"\\n', "The pasted text")
    [['switch; 24 ports', '"'], ['19" rack', '"']]
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n") + "\n"
    if text.count("\t") + text.count("\n") > limits.CELLS:
        raise too_large(name)
    rows, row = [], []
    for cell in _CELL.finditer(text):
        quoted = cell["quoted"]
        row.append(delimited.clean(quoted.replace('""', '"') if quoted else cell["bare"]))
        if cell["after"] == "\n":
            rows.append(row)
            row = []
    width = max(map(len, rows))
    check_size(len(rows), width)
    return [row + [""] * (width - len(row)) for row in rows]
