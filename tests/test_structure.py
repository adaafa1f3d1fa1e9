"""Block-diagram studies: their faults, their software, and where their rates come from."""

import math

import pytest
from scipy import stats

import relcore
from tests.helpers import close, refusal, result, study, table, warned

HEAD = "block,parent,need,count,mtbf,rate,shared"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("top|u,top,,,9|a,b|b,a", ["row 3", "row 4", "loop", '"a", "b"']),
        ("top|a,a,,,9", ["row 2", "loop"]),
        ("system|u,sistem,,,9", ["row 2", '"sistem"', 'Did you mean "system"']),
        ("top|g,top|g,top|u,g,,,9", ["row 2", "row 3", "ambiguous"]),
        ("a,,,,9|b,,,,9", ["row 2", "only one row may have no parent"]),
        ("top,,3|u,top,,2,9", ["row 1", "need", "number of children, 2"]),
        ("top|u,top,,,9,0.1", ["row 2", "rate", "mtbf"]),
        ("top|u,top,,,9,,x|v,top,,,8,,x", ["row 3", "shared", "row 2", "different"]),
        ("top,,,,9|u,top,,,9", ["row 1", "mtbf", "group"]),
        ("top|u,top", ["row 2", "no other figure"]),
        ("top|g,top,1", ["row 2", "without children"]),
        ("top|u,top,,100001,9", ["row 2", "count", "100,000"]),
        ("top,,3|u,top,,9000,9|v,top,,9000,8", ["row 1", "5,000"]),
        ("top,,most|u,top,,,9", ["row 1", '"most"', "all"]),
        ("top,,2000|u,top,,2000,9|v,top,,2000,8", ["row 1", "600,000"]),
    ],
)
def test_a_fault_in_blocks_is_named_with_its_row(rows, words):
    message = refusal(study(blocks=f"{HEAD}|{rows}"))
    assert all(word in message for word in words), message


def test_nesting_is_limited():
    def nested(depth):
        groups = "|".join(f"g{n + 1},g{n}" for n in range(depth - 1))
        return study(blocks=f"block,parent,count,mtbf,shared|g0|{groups}|u,g{depth - 1},2,5,x")

    assert relcore.assess(nested(100)).mttf == close(5, 1e-9)
    assert "100 levels" in refusal(nested(101))


@pytest.mark.parametrize(
    ("tests", "words"),
    [
        ("0,30,1|25,50,1", ["row 2", "overlaps", "30"]),
        ("0,25,6|25,50,5", ["row 2", "more errors than the 10 tests"]),
        ("5,5,1", ["row 1", "later than from"]),
    ],
)
def test_a_fault_in_tests_is_named_with_its_row(tests, words):
    message = refusal(
        study({"tests": 10}, blocks="block,mtbf|u,9", tests=f"from,to,errors|{tests}")
    )
    assert all(word in message for word in words), message


def test_software_is_interpolated_and_then_extrapolated():
    found = relcore.assess(relcore.example("expro").with_settings(time=200))
    expected = [1 - 1 / 128, 1 - 3.5 / 128, (119 / 128) ** 2]
    assert found.curve([12.5, 37.5, 200], "software_reliability") == close(expected)
    assert warned(found, "extrapolated")


def test_the_interval_on_p_is_the_exact_binomial():
    found = relcore.assess(relcore.example("expro")).software
    assert found.reliability_interval == close(
        tuple(stats.binomtest(119, 128).proportion_ci()), 1e-9
    )


def test_rates_come_from_counts_and_from_the_panel_and_say_so():
    found = result(
        {"time": 1000},
        blocks="""block,parent,mtbf,failures,exposure
            top|disk,top,,102,11616742 d|fan,top,,0,50000|server OS,top|board,top,1e5""",
        experts="expert,weight|A,1|B,3",
        estimates="component,A,B|server OS,1e-5,5e-5",
    )
    leaves = {leaf["block"]: leaf for leaf in found.to_dict()["leaves"]}
    assert round(100 * 8760 * leaves["disk"]["rate"], 2) == 0.32
    assert leaves["fan"]["rate"] == close(stats.chi2.ppf(0.95, 2) / 2 / 50000)
    assert leaves["server OS"]["rate"] == close(4e-5)
    assert [leaf["source"].split()[0] for leaf in leaves.values()] == [
        "102",
        "upper",
        "panel",
        "mtbf",
    ]
    assert warned(found, "upper bound")
    assert found.reliability == close(math.exp(-1000 * sum(x["rate"] for x in leaves.values())))


def test_a_leaf_without_a_figure_is_pointed_to_the_nearest_estimate():
    panel = {"experts": "expert|A", "estimates": "component,A|server OS,1e-5"}
    assert 'Did you mean "server OS"' in refusal(study(blocks="block|server 0S", **panel))


def test_all_faults_are_reported_at_once():
    blocks = table(f"{HEAD}|top|a,top,,,ten|b,tpo,,,9|c,top,,0,9|d,top,,,9,1")
    with pytest.raises(relcore.StudyError) as caught:
        result({"tme": 5}, blocks=blocks)
    places = [(fault.table, fault.row, fault.column) for fault in caught.value.faults]
    assert places == [
        ("settings", 0, "setting"),
        *(
            ("blocks", row, column)
            for row, column in enumerate(["mtbf", "parent", "count", "rate"], 1)
        ),
    ]
