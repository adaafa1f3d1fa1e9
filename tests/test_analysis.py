"""Sweeps, tornadoes, uncertainty and targets, against closed forms, simulation and enumeration."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy import stats

import relcore
from relcore.analysis.inputs import Subject, variable_inputs
from relcore.formulas import redundancy
from tests.helpers import close, refusal, study

PAIR = study({"time": 100}, blocks="block,parent,mtbf|top|a,top,1000|b,top,4000")
A = ("blocks", "a", "mtbf")


def one_module(failures, runs, **settings):
    """R(1) = exp(−(1 − R_j)/dt), and the static R is R_j itself."""
    return study(
        {"downtime": 0.5} | settings,
        users="user,run_interval|u,0.1",
        components="component,reliability|m,0.5",
        usage="user,m|u,1",
        testing=f"component,runs,failures|m,{runs},{failures}",
    )


def test_a_sweep_of_one_input_and_of_two():
    assert relcore.sweep(PAIR, {"time": [8, 80]}).values == close(np.exp([-0.01, -0.1]))
    found = relcore.sweep(PAIR, {A: [100, 200, 400], "time": [10, 20]})
    expected = np.exp(-np.outer(1 / np.array([100, 200, 400]) + 1 / 4000, [10, 20]))
    assert found.values == close(expected)
    assert relcore.sweep(PAIR, {A: [4000]}, "mttf").values == close([2000], 1e-9)


def test_a_sweep_is_in_the_studys_unit_whatever_the_header_says():
    in_years = study({"time": 100}, blocks={"block": ["a"], "MTBF (years)": [2]})
    assert relcore.sweep(in_years, {A: [50]}).values == close([math.exp(-2)])


def test_a_sweep_leaves_out_invalid_points_and_says_why():
    vote = study(blocks="block,parent,need,count,probability|top,,2|u,top,,3,0.9")
    found = relcore.sweep(vote, {("blocks", "u", "count"): [1, 2, 3]})
    assert np.isnan(found.values[0])
    assert found.values[1:] == close([0.81, 0.972])
    assert "need" in found.refusal


def test_sweeping_a_shared_item_moves_all_its_rows():
    twice = study(blocks="block,parent,probability,shared|top|a,top,0.9,x|b,top,0.9,x")
    for row in "ab":
        assert relcore.sweep(twice, {("blocks", row, "probability"): [0.5]}).values == close([0.5])


def test_unknown_inputs_and_indices_get_suggestions():
    assert '"mtbf"' in refusal(lambda: relcore.sweep(PAIR, {("blocks", "a", "mtfb"): [1]}))
    assert '"mttf"' in refusal(lambda: relcore.sweep(PAIR, {"time": [1]}, "mtff"))
    assert "no inputs to vary" in refusal(lambda: relcore.tornado(relcore.example("expert-panel")))


def test_a_tornado_ranks_inputs_by_their_swing():
    swings = relcore.tornado(PAIR).swings
    assert [swing.input for swing in swings] == [
        "time (h)",
        "blocks: a, mtbf (h)",
        "blocks: b, mtbf (h)",
    ]
    assert (swings[1].at_low, swings[1].at_high) == close(
        tuple(np.exp([-1 / 8 - 0.025, -1 / 12 - 0.025]))
    )


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("shop", {}),
        ("shop", {"model": "dynamic", "time": 3}),
        ("expro", {}),
        ("bridge", {}),
        ("control-system", {}),
    ],
)
def test_varying_in_a_batch_equals_editing_the_study(name, settings):
    subject = Subject(relcore.example(name).with_settings(**settings))
    data = subject.data
    for at in variable_inputs(subject.result):
        value = data.value(at) + 1 if data.column_of(at).type == "whole" else data.value(at) * 0.999
        edited = relcore.assess(subject.changed({at: value}))
        for index in data.kind.indices:
            batch = subject.result.measure(index.key, {at: np.array([data.value(at), value])})
            expected = [subject.result.measure(index.key)[0], edited.measure(index.key)[0]]
            assert batch == pytest.approx(expected, rel=1e-11, nan_ok=True), (at, index)


def test_runs_and_failures_give_a_beta_law():
    found = relcore.uncertainty(one_module(3, 200, min_reliability=0.8), 100_000).indices
    law = stats.beta(3.5, 197.5)
    worst, best = law.ppf([0.975, 0.025])
    assert found["reliability"].interval == close(
        (math.exp(-10 * worst), math.exp(-10 * best)), 4e-3
    )
    assert found["availability"].interval == close((1 - 5 * worst, 1 - 5 * best), 3e-3)
    assert found["reliability"].chance_of_target == close(law.cdf(-math.log(0.8) / 10), 6e-3)


@pytest.mark.parametrize("failures", [0, 5])
def test_failures_and_exposure_give_a_gamma_law(failures):
    pc = study(
        {"time": 50},
        stations=f"station,mttr,failures,exposure|pc,2,{failures},1000",
        complexes="complex,level,station,installed|a,tactical,pc,1",
    )
    rates = stats.gamma(failures + 0.5, scale=1e-3).ppf([0.975, 0.025])
    found = relcore.uncertainty(pc, 100_000).indices["operational_availability"]
    assert found.interval == close(tuple(np.exp(-50 * rates) / (1 + 2 * rates)), 5e-3)


def test_software_tests_give_a_beta_law():
    found = relcore.uncertainty(relcore.example("expro"), 100_000)
    assert found.indices["software_reliability"].interval == close(
        stats.beta(119.5, 9.5).interval(0.95), 1e-3
    )
    assert "blocks, mtbf (23)" in found.exact


def test_a_panels_rate_has_its_interval_for_the_mean_and_one_draw_for_all_its_rows():
    rated = study(
        {"time": 1},
        blocks="block,parent|top|os,top|os,top",
        experts="expert|A|B|C|D|E",
        estimates="component,A,B,C,D,E|os,0.08,0.09,0.1,0.11,0.12",
    )
    low, high = stats.t(4, 0.1, stats.sem([0.08, 0.09, 0.1, 0.11, 0.12])).interval(0.95)
    found = relcore.uncertainty(rated, 100_000).indices["reliability"]
    assert found.interval == close((math.exp(-2 * high), math.exp(-2 * low)), 2e-3)


def test_error_factors_and_their_shares_of_the_spread():
    factors = "table,row,column,error_factor|blocks,,mtbf,1.5"
    unsure = study({"time": 1, "alpha": 0.1}, blocks=PAIR.frame("blocks"), uncertainty=factors)
    shares = relcore.uncertainty(unsure, 50_000).indices["reliability"].shares
    assert list(shares) == ["blocks: a, mtbf", "blocks: b, mtbf"]
    assert list(shares.values()) == pytest.approx([16 / 17, 1 / 17], abs=0.04)
    one = study(
        {"alpha": 0.1},
        blocks="block,probability|a,0.9",
        uncertainty="table,column,error_factor|blocks,probability,3",
    )
    assert relcore.uncertainty(one, 100_000).indices["reliability"].interval == close(
        (3 / 4, 27 / 28), 4e-3
    )


def test_a_seed_repeats_its_draws():
    first, again, other = (
        relcore.uncertainty(one_module(3, 200), 500, seed).indices["reliability"]
        for seed in (1, 1, 2)
    )
    assert first.interval == again.interval != other.interval


def test_intervals_cover_the_truth_95_percent_of_the_time():
    chance, trials, covered = np.random.default_rng(0), 400, np.zeros(2)
    truth = math.exp(-0.1) * (1 - (1 - math.exp(-0.4)) ** 2), math.exp(-10 * 0.02)
    for seed in range(trials):
        a, b = chance.poisson([8, 12])
        rows = f"top|a,top,,,{a},8000|g,top,1|b,g,,2,{b},3000"
        blocks = f"block,parent,need,count,failures,exposure|{rows}"
        for at, seen in enumerate(
            (study({"time": 100}, blocks=blocks), one_module(chance.binomial(600, 0.02), 600))
        ):
            low, high = relcore.uncertainty(seen, 2000, seed).indices["reliability"].interval
            covered[at] += low <= truth[at] <= high
    assert covered / trials == pytest.approx([0.95, 0.95], abs=0.035)


def test_the_longest_time_and_the_value_of_an_input_just_meet_the_target():
    longest = relcore.solve(PAIR, target=0.9)
    assert longest.value == close(-800 * math.log(0.9), 1e-5)
    needed = relcore.solve(PAIR, A, 0.95)
    assert needed.value == close(1 / (-math.log(0.95) / 100 - 1 / 4000), 1e-5)
    assert relcore.assess(longest.study).reliability >= 0.9
    assert relcore.assess(needed.study).reliability >= 0.95
    assert "Out of reach" in relcore.solve(PAIR, A, 0.99).verdict


def test_solving_for_a_count_a_probability_and_a_rate():
    bank = study(blocks="block,parent,need,count,probability|top,,1|u,top,,1,0.9")
    assert relcore.solve(bank, ("blocks", "u", "count"), 0.99995).value == 5
    assert relcore.solve(bank, ("blocks", "u", "probability"), 0.9999).value == close(0.9999, 1e-9)
    failures = ("testing", "m", "failures")
    assert relcore.solve(one_module(0, 1000), failures, 0.125, "failure_rate").value == 12


def exhaustive(chances, prices, target):
    """The cheapest spares for parts in series, among all plans."""
    plans = np.array(list(itertools.product(range(redundancy.MAX_EACH + 1), repeat=len(prices))))
    reached = (1 - (1 - np.array(chances)) ** (plans + 1)).prod(axis=1) >= target
    return (plans[reached] @ prices).min()


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_for_a_structure_is_as_cheap_as_exhaustive_search_finds(seed):
    chance = random.Random(seed)
    chances = [round(chance.uniform(0.6, 0.98), 2) for _ in range(4)]
    prices, target = [chance.randint(1, 9) for _ in range(4)], chance.uniform(0.85, 0.99)
    rows = "|".join(
        f"u{at},top,{p},{c}" for at, (p, c) in enumerate(zip(chances, prices, strict=True))
    )
    plan = relcore.plan_redundancy(
        study(blocks=f"block,parent,probability,cost|top|{rows}"), target
    )
    assert (plan.cost, plan.proven) == (exhaustive(chances, prices, target), True)
    expected = math.prod(
        1 - (1 - p) ** (1 + plan.spares.get(f"u{at}", 0)) for at, p in enumerate(chances)
    )
    assert relcore.assess(plan.study).reliability == close(expected)


def test_the_plan_for_readiness_is_as_cheap_as_exhaustive_search_finds():
    chain = study(
        {"min_availability": 0.99},
        stations="station,mtbf,mttr|a,9,1|b,4,1|c,19,1",
        complexes="complex,level,station,installed,cost|x,tactical,a,1,5|x,,b,1,2|,,c,1,7",
    )
    plan = relcore.plan_redundancy(chain, index="availability")
    assert plan.cost == exhaustive([0.9, 0.8, 0.95], [5, 2, 7], 0.99)


def test_a_spare_inside_a_copied_group_is_paid_for_each_copy():
    nodes = study(blocks="block,parent,count,probability,cost|top|node,top,3|fan,node,2,0.9,10")
    plan = relcore.plan_redundancy(nodes, 0.9)
    assert (plan.spares, plan.cost, plan.achieved) == ({"fan": 1}, 30, close(0.972**3))


def test_a_plan_says_when_it_is_out_of_reach_or_not_proven(monkeypatch):
    assert "Out of reach" in relcore.plan_redundancy(relcore.example("expro"), 0.95).verdict
    monkeypatch.setattr(redundancy, "MAX_TRIALS", 1)
    plan = relcore.plan_redundancy(relcore.example("control-system"), 0.999)
    assert (plan.reached, plan.proven) == (True, False)
    assert "Not proven cheapest" in plan.verdict


def test_a_comparison_matches_rows_by_name():
    blocks = "block,parent,mtbf|top|c,top,9|b,top,4 000|a,top,2000"
    found = relcore.compare(PAIR, study({"time": 50}, blocks=blocks))
    assert sorted(found.inputs.rows) == [
        ("blocks", "a / top", "mtbf", "1000", "2000"),
        ("blocks", "c / top", "", "absent", "added"),
        ("settings", "", "time", "100", "50"),
    ]
    assert found.indices.rows[0][-1] == close(math.exp(-50 * (1 / 9 + 0.00075)) - math.exp(-0.125))


@pytest.mark.parametrize("label", ["b", "b / top", "#3"])
def test_an_error_factor_follows_its_block_into_a_plan(label):
    unsure = study(
        {"time": 100},
        blocks=PAIR.frame("blocks"),
        uncertainty=f"table,row,column,ef|blocks,{label},mtbf,3",
    )
    planned = relcore.plan_redundancy(unsure, 0.99).study
    assert list(relcore.uncertainty(planned, 100).priors) == ["blocks: b, mtbf"]


def test_an_analysis_refuses_what_it_cannot_start_from():
    assert relcore.sweep(PAIR, {"time": ["1 d"]}).values == close([math.exp(-0.03)])
    assert "no value" in refusal(lambda: relcore.sweep(PAIR, {"time": [math.nan, 1]}))
    assert "no number" in refusal(lambda: relcore.solve(PAIR, ("blocks", "top", "need"), 0.9))
    assert "No row can" in refusal(lambda: relcore.plan_redundancy(relcore.example("bridge")))


def test_a_baseline_in_another_unit_of_time_is_converted():
    log = relcore.example("outage-log").with_settings(time="1 d")
    rows = relcore.compare(log, log.with_settings(time_unit="d")).indices.rows
    assert [row[-1] for row in rows] == pytest.approx([0] * 6, abs=1e-12)
