from collections import Counter
from dataclasses import replace

import numpy_financial as npf
import pytest

from valuation.studies.reproduction import compare, slips, tables

TARIFF = npf.pmt(0.06, 15, -1000)
BOOK = 1000 * 8 / 15
INDEXED = BOOK / 0.98**7


@pytest.fixture(scope="module")
def cells():
    return {
        (c.table, c.row, c.column): c for c in compare.compare_tables() + compare.compare_text()
    }


def test_711_cells_match_and_11_are_slips():
    assert Counter(cell.status for cell in compare.compare_tables()) == {"match": 711, "slip": 11}


def seller(tariff, price, late):
    return [-1000, *[tariff] * 6, *([tariff, price] if late else [tariff + price])]


def break_even(price, year):
    return npf.pmt(0.06, 7, -1000 + price / 1.06**year)


@pytest.mark.parametrize(
    ("key", "right", "with_the_slip"),
    [
        (
            ("28", "NCW", ""),
            npf.npv(0.06, seller(TARIFF, BOOK, late=False)) / 1.06,
            npf.npv(0.06, seller(TARIFF, BOOK, late=True)) / 1.06,
        ),
        (
            ("28", "IRR", ""),
            100 * npf.irr(seller(TARIFF, BOOK, late=False)),
            100 * npf.irr(seller(TARIFF, BOOK, late=True)),
        ),
        *[
            (("29", "Kasstroom", str(year)), break_even(BOOK, 7), break_even(BOOK, 8))
            for year in range(1, 8)
        ],
        (
            ("33-text", "Tarief overdragende partij", ""),
            break_even(INDEXED, 7),
            break_even(INDEXED, 8),
        ),
        *[
            (
                (table, "IRR", ""),
                100 * npf.irr([-price, *[TARIFF] * 8]),
                100 * npf.irr([-price, *[103] * 8]),
            )
            for table, price in (("30", BOOK), ("34", INDEXED))
        ],
    ],
)
def test_each_slip_has_its_cause(cells, key, right, with_the_slip):
    cell = cells[key]
    assert cell.status == "slip"
    assert cell.computed == pytest.approx(right)
    assert slips.SLIPS[key].remake() == pytest.approx(with_the_slip)
    assert compare.prints_as(with_the_slip, cell.printed)
    assert not compare.prints_as(right, cell.printed)


def test_the_command_sums_up(cli):
    run = cli("reproduce")
    assert run.code == 0
    assert "722 cells: 711 match" in run.out
    assert max(map(len, run.out.splitlines())) <= 80


def test_the_command_shows_one_table(cli):
    run = cli("reproduce", "28")
    assert "-66.53" in run.out
    assert "year 8" in run.out
    assert len(cli("reproduce", "5", "--json").json["cells"]) == 11
    assert cli("reproduce", "37").code == 2


def test_a_wrong_figure_fails_the_command(cli, monkeypatch):
    monkeypatch.setitem(tables.TABLES, "5", tables.TABLES["10"])
    run = cli("reproduce", "5")
    assert run.code == 1
    assert "mismatch" in run.out


def test_a_slip_whose_cause_does_not_hold_fails_the_command(cli, monkeypatch):
    key = ("28", "NCW", "")
    monkeypatch.setitem(slips.SLIPS, key, replace(slips.SLIPS[key], remake=lambda: -70))
    assert cli("reproduce", "28").code == 1
