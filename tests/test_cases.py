"""The worked cases, whose expected.json come from an independent 50-digit calculation."""

import json

import pytest

from relcore.cli import main
from tests.helpers import TESTS, close


def assert_contains(found, expected, rtol):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_contains(found[key], value, rtol)
    elif isinstance(expected, list):
        for ours, theirs in zip(found, expected, strict=True):
            assert_contains(ours, theirs, rtol)
    elif expected is None or isinstance(expected, bool):
        assert found is expected
    else:
        assert found == close(expected, rtol)


@pytest.mark.parametrize("folder", sorted((TESTS / "cases").iterdir()), ids=lambda path: path.name)
def test_case(folder, capsys):
    expected = json.loads((folder / "expected.json").read_text())
    study = folder / expected.pop("$file", "")
    status = main(["run", str(study), *expected.pop("$args", []), "--json"])
    output = capsys.readouterr()
    expected.pop("$or_ask", None)
    if "$error" in expected:
        assert status == 2
        assert all(word in output.err for word in expected["$error"])
    else:
        rtol = expected.pop("$rtol", 1e-9)
        found = json.loads(output.out)
        for word in expected.pop("$warns", []):
            assert word.lower() in " ".join(found["warnings"]).lower()
        assert_contains(found, expected, rtol)
