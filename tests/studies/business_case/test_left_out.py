"""What a business case says of the things that it does not count. The plans are invented."""

import pytest

import valuation
from tests import cases

PIPES = {"year": 2027, "amount": 10e6, "life": 30, "category": "primary_pipes"}
SOURCE = {"year": 2027, "amount": 50e6, "life": 20, "category": "source"}
PLAN = {
    "transfer_year": 2047,
    "assets": [PIPES],
    "regulation": {"wacc": 0.06},
    "connections": {"planned": 1000},
}
COVERED = "The funding gap is 0 because the tariffs cover everything"


def plan(*rows, **changes):
    return valuation.business_case(cases.scenario(PLAN, assets=[PIPES, *rows], **changes))


def at_stake(case):
    return sum(question.euros for question in case.questions if question.about == "left_out")


def test_a_heat_source_changes_no_figure_and_is_asked_about():
    case = plan(SOURCE)
    assert case.figures() == plan().figures()
    (question,) = case.questions
    assert (question.about, question.euros) == ("left_out", 50e6)
    assert "heat source EUR 50,000,000" in question


def test_accepting_it_raises_no_warning_in_either_command():
    scenario = cases.scenario(PLAN, assets=[PIPES, SOURCE], accept={"left_out": "Not ours"})
    case = valuation.business_case(scenario)
    assert (case.warnings, [each.reason for each in case.accepted]) == ((), ["Not ours"])
    assert valuation.value(scenario).warnings == ()


def test_which_rows_are_asked_about():
    assert at_stake(plan(SOURCE | {"year": 2048})) == 0
    assert at_stake(plan(SOURCE | {"life": None})) == 50e6
    assert at_stake(plan(SOURCE, SOURCE | {"amount": 5e6, "kind": "subsidy"})) == 50e6
    transport = SOURCE | {"category": "transport_network"}
    assert at_stake(plan(transport)) == 50e6
    assert at_stake(plan(transport, legal_ground="transport_network")) == 0
    moved = [{"line": 2, "category": "source", "reason": "A heat pump"}]
    assert at_stake(plan(PIPES | {"amount": 3e6}, adjustments=moved)) == 3e6


def test_what_was_written_off_before_an_existing_networks_case_is_not():
    existing = {"existing_network": True, "designation_start": 2028}
    old = [SOURCE | {"year": 2007}, SOURCE | {"year": 2008, "amount": 2e6}]
    assert at_stake(plan(*old, business_case=existing)) == 2e6


@pytest.mark.parametrize(("allocation", "amount"), [(None, 900), ({"A": 0.4, "B": 0.6}, 360)])
def test_a_shared_source_counts_for_the_kavels_share(tmp_path, allocation, amount):
    (file := tmp_path / "r.csv").write_text(
        "kavel,year,amount,life,category\nA,2027,100,30,primary_pipes\n"
        "B,2027,200,30,primary_pipes\nB,2027,70,20,source\n,2027,900,20,source\n"
    )
    register = {"file": file, "kavel": "A", "allocation": allocation}
    case = valuation.business_case(cases.scenario(PLAN, assets=[], register=register))
    assert at_stake(case) == pytest.approx(amount)


def test_an_excluded_investment_gets_a_note():
    case = plan(PIPES | {"amount": 3e6}, adjustments=[{"line": 2, "exclude": True, "reason": "x"}])
    assert case.questions == ()
    assert any("leave out investments of EUR 3,000,000" in note for note in case.notes)


def test_that_tariffs_cover_everything_is_said_first(cli, tmp_path):
    path = cases.write(tmp_path / "s.toml", PLAN, assets=[PIPES, SOURCE])
    out = " ".join(cli("business-case", path).out.split())
    assert out.count(COVERED) == 1
    assert out.index(COVERED) < out.index("Question:") < out.index("Amounts in euros")
    assert cli("business-case", path, "--json").json["notes"][0].startswith(COVERED)
    assert plan().notes[0].startswith(COVERED)


@pytest.mark.parametrize(
    "changes",
    [
        {"parties": {"hurdle_rate": 0.08}},
        {"parties": {"hurdle_rate": 0.08}, "business_case": {"other_cash_flows": 1e6}},
        {"connections": {"tariff_cap": 900}, "parties": {"hurdle_rate": 0.03}},
    ],
)
def test_it_is_not_said_where_they_do_not(changes):
    assert not any(COVERED in note for note in plan(**changes).notes)


def test_the_example_raises_no_question():
    example = valuation.load(cases.ROOT / "scenarios" / "business-case" / "scenario.toml")
    result, case = valuation.value(example), valuation.business_case(example)
    assert (result.questions, result.open_choices, case.questions) == ((), (), ())
    assert case.funding_gap.subsidy_limit == pytest.approx(0.3 * 23_600_000)
