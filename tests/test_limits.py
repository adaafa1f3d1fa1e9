"""Input past a limit is refused by name, in a process that has a cap on its memory."""

import io
import os
import subprocess
import sys
import zipfile

import pytest

from tests import forms

resource = pytest.importorskip("resource")
CAP = 1_000_000_000


def repacked(book, member, change):
    source, stream = zipfile.ZipFile(io.BytesIO(book)), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, change(content) if name.endswith(member) else content)
    return stream.getvalue()


SMALL = {"events": [["time"], ["5"]]}


def xlsx_with(rows):
    return repacked(
        forms.xlsx(SMALL),
        "sheet1.xml",
        lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"),
    )


def ods_with(repeats):
    return repacked(
        forms.ods(SMALL),
        "content.xml",
        lambda xml: xml.replace(b'office:value="5"', b'office:value="5" ' + repeats),
    )


OVERSIZED = {
    "bytes": (lambda: b"time\n" + b"1.000000000000000000000001\n" * 800_000, "20 MB"),
    "rows": (lambda: b"time\n" + b"1\n" * 5_000_000, "cells"),
    "cells": (lambda: b"time" + b",x" * 99 + b"\n" + (b"1," * 99 + b"1\n") * 15_000, "cells"),
    "columns": (lambda: b"time" + b",x" * 900_000 + b"\n1\n", "columns"),
    "one wide row": (lambda: b"time" + b";x" * 4000 + b"\n" + b"1\n" * 400_000, "cells"),
    "one cell": (lambda: b"time\n" + b"1" * 15_000_000, "too long"),
    "spaces": (lambda: b"time  x\n" + (b"1  " * 60 + b"\n") * 100_000, "cells"),
    "unpacked": (lambda: xlsx_with(b" " * 101_000_000), "100 MB unpacked"),
    "xlsx cells": (
        lambda: xlsx_with((b"<row>" + b"<c><v>1</v></c>" * 100 + b"</row>") * 25_000),
        "cells",
    ),
    "xlsx far corner": (
        lambda: xlsx_with(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
        "limit",
    ),
    "ods repeats": (lambda: ods_with(b'table:number-columns-repeated="999999999"'), "columns"),
    "nesting": (
        lambda: b"block,parent\n0,\n" + b"".join(b"%d,%d\n" % (n + 1, n) for n in range(50_000)),
        "100 levels",
    ),
    "count": (lambda: b"block,parent,count,mtbf\ntop,,,\nu,top,1e12,5\n", "100,000"),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_oversized_input_is_refused(name, tmp_path):
    make, words = OVERSIZED[name]
    (tmp_path / "input").write_bytes(make())
    done = subprocess.run(
        [sys.executable, "-m", "relcore", "run", tmp_path / "input"],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP)),
    )
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr[-500:]
