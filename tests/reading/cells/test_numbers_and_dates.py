from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from valuation.reading.cells.column import Column
from valuation.reading.cells.dates import parse_dates, parse_years
from valuation.reading.cells.numbers import parse_numbers
from valuation.reading.frame import frame_table


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.250.000", 1250000), ("1,250,000.5", 1250000.5), ("1 250,5", 1250.5), ("1'250", 1250),
        ("€ 75.000,-", 75000), ("75.000,--", 75000), ("-€ 7,-", -7), ("€ -7,5", -7.5),
        ("(€ 12,50)", -12.5), ("€ (12.50)", -12.5), ("12,50-", -12.5), ("−3", -3), ("-/- 3", -3),
        ("3 CR", -3), ("+3", 3), ("0.125", 0.125), ("0,125", 0.125), ("1250.125", 1250.125),
        (",5", 0.5), ("1,25E+06", 1250000), ("-2e-3", -0.002), ("7 euro", 7),
    ],
)  # fmt: skip
def test_a_number_with_one_reading(cell, value):
    assert parse_numbers(Column.of([cell])).values.tolist() == [value]


@pytest.mark.parametrize(
    "cell",
    ["1.25.000", "1,2,3", "01.02.2020", "12O0", "$ 5", "5%", "--5", "(5", "-5-", "1 25", "nan",
     "inf", "12k", "٣", "5 € 6", "1.250,00,00", "9" * 100],
)  # fmt: skip
def test_not_a_number(cell):
    found = parse_numbers(Column.of([cell]))
    assert found.bad[0] and np.isnan(found.values[0])


@given(st.lists(st.floats(-1e18, 1e18), min_size=1, max_size=20))
def test_numbers_are_rounded_as_python_rounds_them(values):
    assert parse_numbers(Column.of([repr(v) for v in values]), ".").values.tolist() == values


@given(st.lists(st.text("0129.,-€ ()eE/mrt:\xa0²", max_size=12), max_size=8))
def test_every_cell_has_exactly_one_outcome(cells):
    column = Column.of(cells)
    n, y = parse_numbers(column), parse_years(column)
    assert (sum([~np.isnan(n.values), n.blank, n.dash, n.bad, n.ambiguous]) == 1).all()
    assert (sum([y.values > 0, y.blank, y.bad, y.placeholder]) == 1).all()


def test_evidence_at_the_end_of_a_long_column_settles_its_start():
    found = parse_numbers(Column.of(["1.250"] * 9000 + ["", "2,5"]))
    assert found.values[0] == 1250 and found.values[-1] == 2.5 and found.blank.sum() == 1


def test_contradicting_evidence_settles_nothing():
    assert parse_numbers(Column.of(["1.250", "2,5", "2.5"])).ambiguous[0]
    assert parse_numbers(Column.of(["1.250", "2,5"]), ".").ambiguous[0]


@pytest.mark.parametrize(
    "cell",
    ["2019", "2019.0", "2.019", "01/02/2019", "12/31/2019", "2019-02-01T10:00:00+01:00", "20190201",
     "01022019", "201902", "2019-02", "02-2019", "1 februari 2019", "vrijdag 1 februari 2019",
     "Feb 1st, 2019", "01-FEB-2019", "01feb2019", "okt. 2019", "Q1 2019", "43497", "43497,5",
     "1/2/2019 3:04 PM", "2019 mrt 3"],
)  # fmt: skip
def test_the_year_of_a_date(cell):
    assert parse_years(Column.of([cell])).values.tolist() == [2019]


@pytest.mark.parametrize(
    "cell", ["29-02-2019", "13-13-2019", "2019/2020", "15 mrt", "soon", "-2019", "1-2-19", "2019,5"]
)
def test_not_a_year(cell):
    assert parse_years(Column.of([cell])).bad[0]


def test_the_column_decides_the_order_of_day_and_month():
    def first(*cells, order=None):
        return parse_dates(Column.of(cells), order).values.tolist()[0]

    assert first("01/02/2019", "13/02/2019") == date(2019, 2, 1)
    assert first("01/02/2019", "02/13/2019") == date(2019, 1, 2)
    assert first("01/02/2019", order="mdy") == date(2019, 1, 2)
    assert first("01/02/2019", "2019-02-13") is None
    assert first("01/02/2019", "13/02/2019", "02/13/2019") is None
    assert first("2019") is None


@pytest.mark.parametrize(
    ("cell", "year", "changed"),
    [
        ("2019-12-31T23:00:00.000Z", 2020, True),
        ("2019-12-31T22:59:59Z", 2019, False),
        ("31-12-2019 11:30 PM UTC", 2020, True),
        ("12/31/2019 18:00 -0500", 2020, True),
        ("2020-01-01 00:30:00+02", 2019, True),
        ("2020-01-01T00:00:00+01:00", 2020, False),
        ("2019-12-31 23:30 GMT+1", 2019, False),
        ("2019-12-31 23:30 CET", 2019, False),
        ("2019-12-31 23:30", 2019, False),
        ("2019-12-30T23:30Z", 2019, False),
        ("9999-12-31T23:59:59Z", 0, False),
    ],
)
def test_a_time_stamp_counts_in_dutch_time(cell, year, changed):
    years = parse_years(Column.of(["2001"] * 1000 + [cell]))
    assert (years.values[-1], years.from_utc[-1], years.bad[-1]) == (year, changed, False)
    assert parse_years(Column.of([cell])).values[0] == year


def test_a_dutch_day_follows_summer_time_but_an_exchanges_midnight_stays():
    cells = ["2020-06-30T22:00Z", "2020-01-30T22:00Z", "2020-01-30 00:00:00+09:00"]
    days = parse_dates(Column.of(cells)).values.astype(str).tolist()
    assert days == ["2020-07-01", "2020-01-30", "2020-01-30"]


@pytest.mark.parametrize("dtype", [None, object])
@pytest.mark.parametrize("zone", ["UTC", "America/New_York", "Europe/Amsterdam"])
def test_a_frames_time_stamps_count_in_dutch_time(zone, dtype):
    stamps = pd.to_datetime(["2019-12-31 23:00", "2019-12-31 22:00", None], utc=True)
    frame = pd.DataFrame({"date": pd.Series(stamps.tz_convert(zone), dtype=dtype)})
    years = parse_years(frame_table(frame, lambda cells: 1).columns[0])
    assert years.values.tolist() == [2020, 2019, 0] and years.blank[2]
    assert years.from_utc.tolist() == [zone != "Europe/Amsterdam", False, False]
