"""Every study goes to Excel as numbers, and a business case's NPV and IRR are formulas."""

import openpyxl
import pytest

import valuation
from tests import cases
from tests.reports.workbook.office import beside, recalculate, results, strip, under

SHIPPED = cases.ROOT / "scenarios"
PLAN = SHIPPED / "business-case" / "scenario.toml"
NPV = "NPV at the hurdle rate"


def numbers(item):
    if isinstance(item, dict | list):
        return [
            x for each in (item.values() if isinstance(item, dict) else item) for x in numbers(each)
        ]
    return [item] if isinstance(item, float) else []


@pytest.mark.parametrize(
    "command",
    [
        ["curve", SHIPPED / "fakton-2023" / "delivery-set.toml"],
        ["compare", SHIPPED / "dispute" / "seller.toml", SHIPPED / "dispute" / "buyer.toml"],
        ["sensitivity", PLAN],
        ["simulate", cases.EXAMPLE, "--draws", 100],
        ["check", SHIPPED / "rules" / "historical-cost.toml"],
        ["kavels", SHIPPED / "company" / "scenario.toml"],
        ["start-gaw", SHIPPED / "company" / "scenario.toml", "--year", 2026],
        ["gaw", PLAN],
        ["wacc", "acm:2026"],
        ["return-test", SHIPPED / "wacc" / "return-test.toml"],
        ["register", SHIPPED / "dispute" / "export.csv"],
    ],
    ids=lambda command: command[0],
)
def test_a_study_s_figures_are_numbers_with_a_format(cli, tmp_path, command):
    wanted = numbers(cli(*command, "--json", "-o", tmp_path / "s.xlsx").json)
    cells = [c for sheet in results(tmp_path / "s.xlsx") for row in sheet.iter_rows() for c in row]
    shown = [cell for cell in cells if cell.data_type == "n" and cell.value]
    assert all(cell.number_format != "General" for cell in shown)
    # Unrounded: the digits beyond the format are there too.
    assert {round(cell.value, 6) for cell in shown} & {round(x, 6) for x in wanted if x}
    texts = (cell.value for cell in cells if cell.data_type == "s" and cell.row > 3)  # Not titles.
    figures = [text for text in texts if text.strip("€ \xa0%-").replace(".", "").isdigit()]
    assert figures == ["3"] * (command[0] == "return-test")  # An article.


def test_a_user_s_words_stay_words(tmp_path):
    name = "=1+1 [x]/:*?"
    one, other = (cases.scenario(transfer_year=year) for year in (2030, 2031))
    valuation.report(valuation.compare({name: one, "b": other}), tmp_path / "s.xlsx")
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert name in [cell.value for cell in cells] and "f" not in {cell.data_type for cell in cells}


def test_the_npv_and_the_irr_follow_the_cash_flows(tmp_path):
    def pay_more(book):
        under(book["Cash flows"], "Other flows")[2].value -= 110_250

    plan = valuation.load(PLAN)
    scenarios = {
        "whole": plan.with_changes({"parties.hurdle_rate": 0.05}),
        "split": plan.with_changes(
            {"transfer_date": "2057-03-14", "parties.hurdle_rate": {2020: 0.05, 2040: 0.07}}
        ),
        "fakton": valuation.load(SHIPPED / "fakton-2023" / "three-assets.toml"),
    }
    found, paths = {name: valuation.business_case(each) for name, each in scenarios.items()}, []
    for name, case in found.items():
        valuation.report(case, tmp_path / f"{name}.xlsx", "en")
        paths.append(tmp_path / f"bare-{name}.xlsx")
        strip(tmp_path / f"{name}.xlsx", paths[-1])
    strip(tmp_path / "whole.xlsx", edited := tmp_path / "edited.xlsx", pay_more)
    *books, changed = recalculate([*paths, edited], tmp_path)
    for book, case in zip(books, found.values(), strict=True):
        assert beside(book["Summary"], NPV).value == pytest.approx(case.npv, abs=0.005)
        assert beside(book["Business case"], "IRR").value == pytest.approx(case.irr, abs=1e-7)
    # 110,250 after two years at 5% is 100,000.
    whole = found["whole"]
    assert beside(changed["Summary"], NPV).value == pytest.approx(whole.npv - 100_000, abs=0.005)
    irr, flows = beside(changed["Cash flows"], "IRR").value, whole.cash_flows["cash_flow"].tolist()
    flows[2] -= 110_250
    assert sum(x / (1 + irr) ** t for t, x in enumerate(flows)) == pytest.approx(0, abs=5)
