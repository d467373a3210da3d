"""The figures here are invented; the shapes are those of StatLine's downloads."""

import pytest

from tests.importers.register.forms import write_workbook
from valuation.base.errors import InputError
from valuation.importers.series import read_series

DOWN = """"Consumentenprijzen; prijsindex 2015=100"
"";"Onderwerp"
"";"CPI";"Jaarmutatie CPI";"Jaarmutatie CPI afgeleid"
"Perioden";"2015 = 100";"%";"%"
"2020";"100,00";"";""
"2021 december";"109,00";"9,0";"8,0"
"2021";"102,00";"2,0";"1,5"
"2022*";"102,102";"0,1";"-0,5"
"2023";".";".";"."
"Bron: CBS"
"""
ACROSS = """"Consumentenprijzen; prijsindex 2015=100"
"";"";"Perioden"
"Onderwerp";"";"2021 december";"2021";"2022**"
"CPI";"2015 = 100";"109,00";"102,00";"102,10"
"Jaarmutatie CPI";"%";"9,0";"2,0";"0,1"
"Bron: CBS"
"""
OPEN_DATA = """"ID";"Bestedingscategorieen";"Perioden";"CPI_1";"JaarmutatieCPI_5"
"0";"T001112";"2021MM12";"  109.00";"     9.0"
"1";"T001112";"2021JJ00";"  102.00";"     2.0"
"2";"T001112";"2022JJ00";"  102.10";"     0.1"
"""
RATES = {2021: 0.02, 2022: 0.001}


@pytest.fixture
def series(tmp_path):
    def run(text, column=None):
        (tmp_path / "series.csv").write_text(text, encoding="utf-8-sig")
        return read_series(tmp_path / "series.csv", column)[0]

    return run


@pytest.mark.parametrize(
    "text",
    [DOWN, ACROSS, OPEN_DATA, "year,rate\n2021,0.02\n2022,0.001", "2021;2%\n2022;0,1%",
     ",year,rate\n0,2021,0.02\n1,2022,0.001", "Unnamed: 0,year,rate\n7,2021,2%\n9,2022,0.1%",
     "Jaar;CPI (%)\n2022;0,1\n2021;2", "Jaar\t2021\t2022\nInflatie in procenten\t2\t0,1"],
)  # fmt: skip
def test_shapes(series, text):
    assert series(text) == RATES


def test_choosing_a_series(series):
    assert series(DOWN, "jaarmutatie cpi afgeleid") == {2021: 0.015, 2022: -0.005}
    assert series(DOWN, "CPI") == pytest.approx(RATES)
    with pytest.raises(InputError, match="Did you mean"):
        series(DOWN, "Jaarmutatie KPI")


def test_a_workbook(tmp_path):
    path = write_workbook(tmp_path / "a.xlsx", {"A": [["Jaar", "CPI"], *map(list, RATES.items())]})
    assert read_series(path)[0] == RATES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,rate\n2021,2.0", "2% as a percentage, or 200% as a fraction"),
        ("year,rate\n2021,0.6\n2022,0.3", "ambiguous"),
        ("Jaar;CPI (%)\n2021;0,02", "ambiguous"),
        ("Jaar;CPI (%)\n2021;104", "price index"),
        ("year,rate\n2021,0,02", "more cells"),
        ("year;a;b\n2021;1%;2%", "several series"),
        ("year;rate\n2021;1%\n2021;2%", "occurs twice"),
        ("year;rate\n2020;1%\n2021;\n2022;2%", "2021: expected a rate"),
        ("year;rate\n2020;1%\n2O21;2%", "expected a year"),
        (DOWN.replace("2022*", "2024").replace('"2023"', '"2025"'), "2022 is missing"),
        ("Perioden;%\n2021 januari;2", "no years"),
    ],
)
def test_refusals(series, text, message):
    with pytest.raises(InputError, match=message):
        series(text)
