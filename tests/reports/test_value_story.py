"""The report's engagement, sources, sensitivity and annex, on invented networks.

The small one is 1,000,000 over four years at 10%: tariffs of 350,000, 325,000, 300,000 and 275,000.
"""

import datetime
import random

import pytest

import valuation
from tests import cases
from valuation.appraisal.result import appraisal_of
from valuation.base.messages import say
from valuation.reports.content import assumptions, value
from valuation.reports.content import model as m
from valuation.reports.content.cells import written
from valuation.reports.content.value import what_if
from valuation.settings.index import LABELS

PIPE = {"year": 2028, "amount": 1_000_000, "life": 4}
MISSING = "[still to be filled in]"


def report(**changes):
    settings = {"transfer_year": 2030, "assets": [PIPE], "regulation": {"wacc": 0.1}} | changes
    return value.document(valuation.value(valuation.Scenario(**settings)))


def chapter(document, key):
    (found,) = [b for b in document.blocks("page") if isinstance(b, m.Section) and b.key == key]
    return list(m.walk(found.parts))


def tables(document, key):
    found = [written(b, "page") for b in chapter(document, key) if isinstance(b, m.Table)]
    return [[[say(cell.value, "en") for cell in row] for _, row in one.rows] for one in found]


def prose(blocks):
    said = [b.text if isinstance(b, m.Note) else b for b in blocks]
    return " ".join(words for words in said if isinstance(words, str))


def test_the_engagement_shows_what_is_given_and_what_is_missing():
    document = report(engagement={"client": "Gemeente X", "purpose": " "})
    terms = dict(tables(document, "engagement")[0])
    assert (terms["Client"], terms["Valuation date"]) == ("Gemeente X", "31 December 2030")
    assert "article 2.45" in terms["Basis of value"]
    assert terms["Purpose"] == terms["Appraiser"] == MISSING
    assert terms["Date of the report"] == terms["Inspection"] == "Not stated"
    assert document.draft


@pytest.mark.parametrize(("day", "is_forecast"), [("2030-12-30", True), ("2030-12-31", False)])
def test_a_value_ahead_of_the_report_is_a_forecast(day, is_forecast):
    shown = prose(report(engagement={"report_date": day}).blocks("page"))
    assert ("the value is a forecast" in shown) == is_forecast


def test_the_network_is_described_from_what_is_known():
    assets = [PIPE | {"category": "substation"}, {"year": 2020, "amount": 3e6, "life": 20}]
    own = {"description": "By the river."}
    document = report(assets=assets, connections={"planned": 900, "actual": 850}, engagement=own)
    shown = prose(chapter(document, "scope"))
    # A quarter is two years old, and the rest ten. Of the GAW, 1,500,000 stands beside 500,000.
    for words in ("By the river.", "850 connections", "2020 to 2028", "8.0 years", "(75%)"):
        assert words in shown


OTHER_READINGS = {
    "regulation.wacc_basis": "at_investment",
    "regulation.tariff_growth": 0.02,
    "regulation.index": 0.03,
    "regulation.first_year": "half",
    "regulation.from_year": 2027,
    "connections.max_ratio": 1,
    "maintenance.price_year": 2030,
    "maintenance.run_off": False,
}


@pytest.mark.parametrize("seed", range(8))
def test_a_default_that_moves_the_value_is_among_the_assumptions(seed):
    settings = cases.random_settings(random.Random(seed))
    for key in OTHER_READINGS:
        table, name = key.split(".")
        settings.get(table, {}).pop(name, None)
    result = cases.valued(settings)
    table = assumptions.main_parts(appraisal_of(result))[1]
    listed = " ".join(str(row[0]) for row in table.rows).lower()
    for key, other in OTHER_READINGS.items():
        moved = valuation.value(result.scenario.with_changes({key: other})).value
        assert moved == pytest.approx(result.value) or LABELS[key].lower() in listed, key


def test_what_a_business_case_plans_is_among_the_assumptions():
    plan = {"replace_every": {"delivery_set": 1}, "bak": 10}
    assets = [PIPE | {"category": "delivery_set"}]
    shown = str(
        tables(report(assets=assets, connections={"planned": 9}, business_case=plan), "assumptions")
    )
    assert all(
        LABELS[f"business_case.{key}"] in shown for key in ("replacement_inflation", "bak_life")
    )


def test_a_rate_after_a_published_series_is_the_scenario_s_own():
    wacc = {"published": "acm", "then": 0.06}
    (row, *_) = tables(
        report(regulation={"wacc": wacc}, sources={"regulation.wacc": "X"}), "assumptions"
    )[0]
    assert row[2].endswith("from 2029 on, the scenario's own assumption")


def test_a_plan_s_own_settings_and_its_range_of_costs_are_shown(tmp_path):
    (path := tmp_path / "p.csv").write_text("Description,2031,2032\nWork,1210,2420\n")
    document = report(maintenance={"plan": str(path), "plan_settings": {"vat": 0.21}})
    assert "21%" in [row[1] for row in tables(document, "assumptions")[0]]
    (lines,) = [b for b in chapter(document, "plan") if "in the plan" in getattr(b, "caption", "")]
    assert (lines.rows[0][2].value, lines.rows[0][2].remark) == (pytest.approx(1000), "up to 2,000")


def test_a_start_gaw_is_called_that():
    opening = {"year": 2026, "amount": 5e6, "life": 20, "kind": "start_gaw"}
    document = report(assets=[opening, PIPE])
    assert ["Start-GAW", "-", "5,000,000", "4,000,000"] in tables(document, "scope")[0]
    assert "A start-GAW of EUR 5,000,000" in prose(chapter(document, "scope"))


def test_settings_that_played_no_part_are_left_out():
    document = report()
    shown = str(tables(document, "assumptions") + tables(document, "settings"))
    for key in ("regulation.tariff_growth", "maintenance.run_off", "transfer_costs.cap"):
        assert LABELS[key].lower() not in shown.lower()


def test_the_example_lacks_nothing_and_has_no_warning():
    result = valuation.value(valuation.load(cases.ROOT / "scenarios/example/scenario.toml"))
    document = value.document(result)
    assert not result.warnings
    assert MISSING not in str(tables(document, "engagement") + tables(document, "assumptions"))


def test_each_assumption_has_its_own_source():
    sources = {
        "maintenance": "Survey",
        "maintenance.backlog.2031": "Quote",
        "assets[1].life": "Maker",
    }
    document = report(maintenance={"expected": 10, "backlog": {2031: 5}}, sources=sources)
    shown = {row[1]: row[2] for row in tables(document, "assumptions")[0]}
    assert shown["10%"] == MISSING
    assert (shown["EUR 10"], shown["2031: EUR 5"]) == ("Survey", "Survey; 2031: Quote")
    # A default is not taken from its table's source, and no source is lost.
    assert list(shown.values()).count("Survey") == 1 and shown[""] == "Maker"


def test_a_kavel_shows_its_own_source_and_not_another_s():
    rows = [PIPE | {"kavel": "Noord"}, PIPE | {"kavel": "Zuid"}]
    own = {name: {"maintenance": {"expected": 10}} for name in ("Noord", "Zuid")}
    sources = {f"kavels.{name}.maintenance": f"Survey {name}" for name in own}
    document = report(assets=rows, kavels=own, sources=sources, register={"kavel": "Noord"})
    shown = str(tables(document, "assumptions"))
    assert "Survey Noord" in shown and "Zuid" not in shown


def test_the_past_is_called_modelled_wherever_it_shows():
    document = report()
    for blocks in (document.blocks("brief"), *(chapter(document, k) for k in ("gaw", "methods"))):
        assert "modelled, not observed" in prose(blocks)


def test_the_sensitivity_by_hand():
    document = report()
    shown = {row[0]: row[1:] for row in tables(document, "sensitivity")[0]}
    low, high = (300_000 / (1 + r) + 275_000 / (1 + r) ** 2 - 500_000 for r in (0.09, 0.11))
    # After two years, a life of 3.2 leaves 375,000, and one of 4.8 leaves 583,333.
    lost = 300_000 / 1.1 * 0.005 + 275_000 / 1.1**2 * (1 - 0.995**2)
    assert shown == {
        "Actual connections": ["x 0.90", "-50,000", "x 1.10", "50,000"],
        "Leegloop": ["0.00%", "0", "0.50%", f"{-lost:,.0f}"],
        "Lives": ["x 0.80", "-125,000", "x 1.20", "83,333"],
        "Discount rate": ["9.00%", f"{low:,.0f}", "11.00%", f"{high:,.0f}"],
    }
    assert "Without effect here: WACC, index" in prose(chapter(document, "sensitivity"))


def test_the_sensitivity_to_the_allowance_and_the_backlog():
    maintenance = {"allowance": 12_100, "expected": 12_100, "backlog": {2031: 22_000}}
    rows = tables(report(maintenance=maintenance), "sensitivity")[0]
    shown = {row[0]: row[1:] for row in rows}
    assert shown["Maintenance allowance"] == ["10,890", "-2,100", "13,310", "2,100"]
    assert shown["Backlog"] == ["x 0.50", "10,000", "x 1.50", "-10,000"]


def test_a_step_that_cannot_be_does_not_stop_the_report(tmp_path):
    rates = tmp_path / "wacc.csv"
    rates.write_text("year,rate\n" + "".join(f"{year},0.1\n" for year in range(2028, 2033)))
    document = report(regulation={"wacc": {"file": str(rates)}})
    assert "Not calculated for this report: lives." in prose(chapter(document, "sensitivity"))


def test_a_slow_step_is_left_to_the_command(monkeypatch):
    monkeypatch.setattr(what_if, "_MOST_COHORTS", 0)
    assert "Not calculated for this report: lives." in prose(chapter(report(), "sensitivity"))


def test_few_assets_are_listed_one_by_one():
    subsidy = {"year": 2029, "amount": 400, "life": 4, "kind": "subsidy"}
    (valued,) = tables(report(assets=[PIPE, subsidy]), "assets")
    assert [row[1:] for row in valued] == [
        ["2028", "4", "1,000,000", "500,000"],
        ["2029", "4", "-400", "-300"],
        ["", "", "999,600", "499,700"],
    ]


def test_many_assets_go_by_category_and_year():
    pipe = {"amount": 100, "life": 10, "category": "Pipe"}
    rows = [pipe | {"year": 2028}] * 30 + [pipe | {"year": 2025, "retired": 2029}] * 50
    valued, retired = tables(report(assets=rows), "assets")
    assert valued == [
        ["Pipe", "2025", "50", "5,000", "0"],
        ["Pipe", "2028", "30", "3,000", "2,400"],
        ["Total", "", "80", "8,000", "2,400"],
    ]
    assert retired == [["Pipe", "2029", "50", "5,000"], ["Total", "", "50", "5,000"]]


def test_many_years_go_by_five():
    rows = [{"year": year, "amount": 200, "life": 200} for year in range(1900, 2031)]
    (valued,) = tables(report(assets=rows), "assets")
    assert valued[0][1:] == ["1900–1904", "5", "1,000", str(70 + 71 + 72 + 73 + 74)]


@pytest.fixture(scope="module")
def in_spring():
    """14 March closes a fifth of the year."""
    return report(transfer_date=datetime.date(2030, 3, 14), maintenance={"allowance": 1000})


def test_a_split_year_has_a_line_for_each_party(in_spring):
    schedule = {row[0]: row[1:] for row in tables(in_spring, "gaw")[0]}
    assert list(schedule)[1:5] == [
        "2029",
        "Up to and including 14 March 2030",
        "Rest of 2030",
        "2031",
    ]
    assert schedule["Rest of 2030"][0] == "500,000"
    # A fifth of the way from 750,000 to 500,000.
    assert schedule["Up to and including 14 March 2030"][0] == "700,000"
    assert tables(in_spring, "assets")[0][0][-1] == "700,000"
    assert tables(in_spring, "corrections")[0][0][0] == "Rest of 2030"
    assert "splits 2030 by days" in prose(chapter(in_spring, "method"))


def test_the_charts_split_that_year_too(in_spring):
    gaw, tariff = (
        b.drawing
        for b in m.walk(in_spring.parts)
        if getattr(b, "key", "") in ("gaw", "tariff") and isinstance(b, m.Chart)
    )
    (area,) = gaw.series
    assert gaw.marks[0].value == pytest.approx(2029.2) == area.x[3]
    assert area.y[3] == pytest.approx(700_000)
    assert [list(series.x) for series in tariff.series] == [[2028, 2029, 2030], [2030, 2031, 2032]]


def test_an_adjusted_amount_still_ties_to_the_file(tmp_path):
    (path := tmp_path / "r.csv").write_text("id,year,amount,life\nA,2028,1000,4\nB,2028,600,4\n")
    changes = [{"id": "A", "amount": 800, "reason": "Invoice"}]
    document = report(assets=[], register={"file": str(path)}, adjustments=changes)
    (_, adjustments), (reconciliation,) = tables(document, "scope"), tables(document, "register")
    assert [row[2:] for row in reconciliation] == [
        ["1,400.00", "1,400.00"],
        ["200.00", "0.00"],
        ["1,600.00", "1,400.00"],
    ]
    assert [row[-1] for row in adjustments] == ["800", "-100", "700"]


def test_a_single_deal_has_no_range():
    deal = {"year": 2030, "price": 500_000, "units": 10}
    one, two = ([deal], [deal, deal | {"price": 600_000}])
    assert "a range" not in prose(report(comparison={"units": 10, "deals": one}).blocks("brief"))
    shown = prose(report(comparison={"units": 10, "deals": two}).blocks("brief"))
    assert "a range of EUR 500,000 to EUR 600,000" in shown
