"""A register's full dates, in the year of the handover."""

import pandas as pd
import pytest

import valuation
from valuation.importers.register.read import read_register
from valuation.settings.register import RegisterSettings


def frame(dates, **others):
    return pd.DataFrame({"Datum ingebruikname": dates, "Bedrag": 1000, "Levensduur": 10} | others)


def valued(rows, date="30-06-2030", **register):
    scenario = valuation.Scenario(transfer_date=date, regulation={"wacc": 0.06}, register=register)
    return valuation.value(scenario, rows)


@pytest.mark.parametrize(
    ("dates", "order", "days"),
    [
        (["01-07-2030", "30-06-2019"], None, [701, 630]),
        (["01/07/2030", "06/30/2019"], None, [107, 630]),
        (["01/07/2030", "2030-01-07"], "month_first", [107, 107]),
        (["01-07-2030", "13-01-2019"], "month_first", [701, 113]),
        (["2030", "3 mrt 2030", "20300704", "47665"], None, [0, 303, 704, 701]),
        (["Q3 2030", "jun 2030"], "month_first", [700, 600]),
        (["2030-06-30T22:30:00Z", "2030-12-31T23:30:00Z"], None, [701, 101]),
    ],
)
def test_the_column_decides_before_the_setting(dates, order, days):
    rows = read_register(frame(dates), RegisterSettings(date_order=order)).rows
    assert rows["day"].tolist() == days


def test_the_order_is_asked_only_where_it_matters():
    rows = frame(["01-01-2025", "01-07-2030"])
    (question,) = valued(rows).questions
    assert (question.about, question.euros) == ("register.date_order", 1000)
    assert not valued(rows, "31-07-2030").questions
    assert not valued(rows, "30-06-2031").questions
    settled = valued(rows, date_order="month_first")
    assert not settled.questions
    old = 1000 - 100 * (4 + 181 / 365)
    assert (valued(rows).value, settled.value) == pytest.approx((old, old + 1000))


def test_a_month_that_holds_the_handover_is_warned_of():
    rows = frame(["2025", "jun 2030"])
    assert any("only the month" in w for w in valued(rows, "15-06-2030").warnings)
    assert not any("only the month" in w for w in valued(rows, "30-06-2030").warnings)


def test_a_subsidy_column_follows_its_rows_retirement():
    rows = frame(["13-01-2025"] * 2, Desinvesteringsdatum=["30-06-2030", "01-07-2030"])
    result = valued(rows.assign(Subsidie=[100, 200]))
    assert result.value == pytest.approx(800 * (1 - (4 + 181 / 365) / 10))


def test_a_disposal_row_starts_with_its_asset_and_ends_on_its_own_day():
    rows = frame(["13-01-2025", "15-08-2030"], Activanummer="A1", Soort=["", "desinvestering"])
    read = read_register(rows.assign(Bedrag=[1000, -300])).rows
    assert read[["day", "retired_day"]].to_numpy().tolist() == [[113, 0], [113, 815]]


def test_a_sheet_of_subsidies_keeps_its_dates_and_follows_its_assets(tmp_path):
    assets = frame(["13-01-2025"], Activanummer="A1", Desinvesteringsdatum="15-08-2030")
    with pd.ExcelWriter(tmp_path / "r.xlsx", engine="openpyxl") as book:
        assets.to_excel(book, sheet_name="Activa", index=False)
        subsidy = pd.DataFrame({"Activanummer": ["A1"], "Datum": "20-05-2026", "Bedrag": 100})
        subsidy.to_excel(book, sheet_name="Subsidies", index=False)
    read = read_register(tmp_path / "r.xlsx").rows
    assert read[["day", "retired_day"]].to_numpy().tolist() == [[113, 815], [520, 815]]
