"""Opening a workbook of 360 × 600 cells, beside openpyxl reading the same cells."""

import tempfile
from pathlib import Path

import openpyxl

import relcore
from benchmarks import inputs
from benchmarks.timing import medians, print_table, verdict


def cells_by_openpyxl(path: Path) -> object:
    """Values and number formats alone, in openpyxl's fastest mode: no text, tables or study."""
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    cells = [(cell.value, cell.number_format) for page in book for row in page for cell in row]
    book.close()
    return cells


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "company.xlsx"
        relcore.Study({"kind": "lifecycle"}, inputs.company(360, 600)).save(path)
        ours, theirs = medians(lambda: relcore.load(path), lambda: cells_by_openpyxl(path))
    row = "Opening 360 × 600 cells", ours, theirs, ours / theirs, 0.5, verdict(ours <= theirs / 2)
    print_table(["Work", "relcore, ms", "openpyxl's cells alone, ms", "Ratio", "Target", ""], [row])
