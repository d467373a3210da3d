import pytest

import valuation
from tests import cases
from tests.reports.html.browser import check_page
from tests.studies.checks.test_checks import ADVICE

SHIPPED = cases.ROOT / "scenarios" / "rules"


@pytest.fixture
def rules(tmp_path):
    return lambda name="rules", **changes: cases.write(
        tmp_path / f"{name}.toml", changes.pop("base", ADVICE), **changes
    )


def test_only_the_method_and_the_wacc_are_required(cli, rules):
    run = cli("check", rules(base={"method": "npv_b", "regulation": {"wacc": "6,5%"}}), "--json")
    passed = {check["name"]: check["passed"] for check in run.json["checks"]}
    assert (run.code, passed["both_earn_wacc"], passed["transfer_costs"]) == (0, True, None)


def test_the_shipped_advice_passes(cli):
    run = cli("check", SHIPPED / "fakton-advice.toml")
    assert (run.code, run.err) == (0, "")
    assert "11 passed" in run.out


def test_a_failure_exits_1_and_writes_its_case(cli, rules, tmp_path):
    run = cli("check", rules(corrections=["technical"]), "--counterexamples", tmp_path / "cases")
    assert run.code == 1
    assert [path.name for path in (tmp_path / "cases").iterdir()] == ["leegloop.toml"]
    shown = cli("value", tmp_path / "cases" / "leegloop.toml").out
    irr = " ".join(run.out.split()).partition("The IRR of the transferee is ")[2].partition(";")[0]
    assert irr in next(line for line in shown.splitlines() if line.startswith("Draft rule"))


def test_drafts_side_by_side(cli, rules):
    run = cli("check", rules("good"), rules("bad", method="om_niet"), "--json")
    assert run.code == 1
    assert [(d["name"], d["passed"]) for d in run.json["drafts"]] == [
        ("good", True),
        ("bad", False),
    ]


def test_memos_open_cleanly_in_both_languages(cli, rules, tmp_path):
    named = rules(base=ADVICE | {"name": "<script>x()</script> & co"}, method="historical_cost")
    others = [rules(f"other-{n}", horizon_limit=20 + n) for n in range(3)]
    cli("check", named, *others, "--methods", "-o", tmp_path / "nl.html")
    valuation.report(valuation.check(valuation.load_rules(named)), tmp_path / "en.html", "en")
    dutch, english = ((tmp_path / f"{n}.html").read_text(encoding="utf-8") for n in ("nl", "en"))
    assert "Niet berekend: het oordeel van Fakton" in dutch
    assert "Fails 2 of 11 checks" in english
    assert "<script" not in dutch + english
    check_page(tmp_path / "nl.html", tmp_path / "en.html")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"method": "npv"}, "expected 'om_niet'"),
        ({"regulation": {"wacc": 6}}, 'write 0.06 or "6%"'),
        ({"tolerances": {"irr": 0.05}}, "irr is not a known key"),
        ({"grid": {"index_shock": 0.5}}, "at most 10%"),
        ({"grid": {"lives": []}}, "1 to 20 lives"),
        ({"grid": {"years_left": [10**9]}}, "from 0 to 100"),
        ({"designation": 300}, "from 1 to 100"),
        ({"method": "historical_cost", "horizon_limit": 30}, "does not look ahead"),
    ],
)
def test_bad_rules_are_refused_with_the_cause(cli, rules, changes, message):
    run = cli("check", rules(**changes))
    assert (run.code, run.out) == (2, "")
    assert message in run.err


def test_a_scenario_with_a_draft_rule_has_a_report_but_no_workbook(tmp_path):
    result = cases.valued(draft={"method": "npv_b", "horizon_limit": 1})
    # One tariff: a fifteenth repaid, and 6% on eight fifteenths.
    assert result.methods["draft"].price == pytest.approx((1000 / 15 + 32) / 1.06)
    valuation.report(result, tmp_path / "report.html")
    assert "Conceptregel" in (tmp_path / "report.html").read_text(encoding="utf-8")
    with pytest.raises(valuation.InputError, match="no formulas for a"):
        valuation.report(result, tmp_path / "book.xlsx")
