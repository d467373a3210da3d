"""Retirements whose date has two readings, or cannot be right."""

import pytest

import valuation
from tests.cases import write
from valuation import InputError
from valuation.base.findings import questions_among

HEADER = "id;year;amount;life;retired\n"
TWO_ROWS = "1;2020-03-15;400;40;\n2;2020-03-25;400;40;\n"
# One row on 30 June 2030: 300 at the end of the year, and the year's 10 + 6% of 310 for 184 days.
ONE_ROW = pytest.approx((300 + 28.6 * 184 / 365) / 1.06 ** (184 / 365), rel=1e-3)


@pytest.fixture
def valued(tmp_path):
    def run(rows=TWO_ROWS, table=None, order=None, date="30-06-2030", **changes):
        (tmp_path / "r.csv").write_text(HEADER + rows)
        if table:
            (tmp_path / "a.csv").write_text("id;retired;reason\n" + table)
            changes["adjustments_table"] = {"file": "a.csv"}
        register = {"file": "r.csv"} | ({"date_order": order} if order else {})
        path = write(
            tmp_path / "s.toml", assets=[], register=register, transfer_date=date, **changes
        )
        return valuation.value(valuation.load(path))

    return run


def asked(result, about):
    return [q.euros for q in questions_among(result.warnings) if q.about == about]


@pytest.mark.parametrize(
    ("table", "order", "rows_left", "at_stake"),
    [
        ("2;03/09/2030;a", "month_first", 1, []),
        ("2;03/09/2030;a", "day_first", 2, []),
        ("2;03/09/2030;a", None, 2, [400]),
        ("2;03/04/2030;a", None, 1, []),
        ("2;03/09/2030;a\n1;12/25/2030;b", None, 1, []),
        ("2;03/09/2030;a\n1;25/12/2030;b", "month_first", 2, []),
    ],
)
def test_the_column_decides_then_the_setting(valued, table, order, rows_left, at_stake):
    result = valued(table=table, order=order)
    assert result.value / rows_left == ONE_ROW
    assert asked(result, "adjustment_dates") == at_stake
    assert any("contradict" in w for w in result.warnings) == ("25/12" in table)


@pytest.mark.parametrize(
    ("retired", "at_stake"), [("15-02-2030", [90]), ("15-05-2030", []), ("2030", [])]
)
def test_a_row_retired_before_its_service_is_a_question(valued, retired, at_stake):
    result = valued(f"{TWO_ROWS}3;15-05-2030;90;40;{retired}\n", date="31-12-2030")
    assert result.value == pytest.approx(600)
    assert asked(result, "retired_too_early") == at_stake


def test_an_adjustment_cannot_retire_a_row_before_its_service(valued):
    with pytest.raises(InputError, match="before 25 March 2020"):
        valued(table="2;2020-03-24;a")
    assert valued(table="2;2020-03-25;a").value == ONE_ROW
