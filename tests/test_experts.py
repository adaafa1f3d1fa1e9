"""Expert panels beyond the worked case. Expected values are closed forms, or come from scipy."""

import json

import numpy as np
from scipy import stats

from tests.helpers import close, refusal, result, study, warned

WEIGHTS = "expert,weight|A,1|B,3|C,4"


def test_a_blank_answer_is_left_out_and_not_read_as_zero():
    found = result(experts=WEIGHTS, estimates="component,A,B,C|x,2,6,|y,1,2,3|z,5,9,4")
    assert found.components["x"].rate == 5
    assert found.components["x"].sd == close(3**0.5)
    assert found.components["x"].published_interval[1] == close(
        5 + stats.t.ppf(0.975, 1) * 3**0.5, 1e-9
    )
    assert found.agreement.correlation[0, 2] == close(1)
    assert found.without_each[0].tolist() == close([6, 2, 5])


def test_kendalls_w_with_ties_matches_friedmans_test():
    estimates = np.random.default_rng(2).integers(1, 5, (6, 3))
    columns = {"component": list("uvwxyz")} | dict(zip("ABC", estimates.T, strict=True))
    found, friedman = (
        result(experts=WEIGHTS, estimates=columns),
        stats.friedmanchisquare(*estimates),
    )
    assert found.agreement.kendall_w == close(friedman.statistic / (3 * 5))
    assert found.agreement.p_value == close(friedman.pvalue)
    assert found.agreement.e == close(np.corrcoef(estimates.T).mean())
    assert found.agreement.chance == 1 / 3


def test_an_expert_with_one_value_throughout_gets_a_note():
    found = result(experts=WEIGHTS, estimates="component,A,B,C|x,0.1,1,2|y,0.1,2,4|z,0.1,3,6")
    assert (found.agreement.e, found.agreement.chance) == close((1, 0.5))
    assert warned(found, '"A" gave one value throughout')


def test_a_panel_of_one_gets_a_note_and_no_nan():
    found = result(experts="expert|A", estimates="component,A|x,1e-4|y,2e-4")
    figures = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert (figures["components"]["x"]["mtbf"], figures["agreement"]["e"]) == (1e4, None)
    assert warned(found, "panel of one")
    assert not any("nan" in str(table).lower() for table in found.tables().values())


def test_a_zero_rate_and_an_unknown_expert_are_refused():
    message = refusal(study(experts="expert|Anna|Boris", estimates="component,Anna,Borys|x,0,1"))
    assert "must be above 0" in message
    assert 'Did you mean "Boris"' in message
