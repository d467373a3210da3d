"""What the two parties get to see."""

import html
import re

import pytest

import valuation
from tests import cases
from tests.studies.bridge.test_bridge import DISPUTE, MIXED, OTHER
from valuation.reports.content import compare
from valuation.reports.content.model import Chart, Table, walk

FILES = [DISPUTE / "seller.toml", DISPUTE / "buyer.toml"]


def words(text):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", text)).replace("−", "-").split())


def test_the_dutch_page_has_each_input_with_its_values_sources_and_effect(cli, tmp_path):
    run = cli("compare", *FILES, "--json", "-o", tmp_path / "brug.html")
    start, end = (valuation.value(valuation.load(path)).value for path in FILES)
    effects = {line["input"]: line["effect"] for line in run.json["bridge"]}
    assert sum(effects.values()) == pytest.approx(end - start, abs=1e-6)
    page = words((tmp_path / "brug.html").read_text("utf-8"))
    wacc = f"{effects['regulation.wacc']:,.0f}".replace(",", ".")
    label = "WACC, nominaal vóór belasting"
    sources = "Tariefbesluit 2030", "Ontwerp-tariefbesluit voor de periode vanaf 2031"
    assert f"{label} 6% {sources[0]} (fictief) 6,5% {sources[1]} (fictief) {wacc}" in page
    assert "1.480" in page and "Eigendom van de gemeente" in page


def test_the_table_and_the_waterfall_add_up():
    sides = {path.stem: valuation.load(path) for path in FILES}
    blocks = list(walk(compare.document(valuation.compare(sides)).parts))
    table = next(block for block in blocks if isinstance(block, Table))
    column = [getattr(row, "cells", row)[-1] for row in table.rows]
    *steps, end = (round(figure) for figure in column if figure != "")
    assert sum(steps) == end == round(valuation.value(sides["buyer"]).value)
    bars = next(block for block in blocks if isinstance(block, Chart)).drawing
    *steps, end = bars.series[0][1]
    assert bars.waterfall and sum(steps) == pytest.approx(end)
    assert steps[0] == valuation.value(sides["seller"]).value


def test_two_days_of_one_year_are_different_dates(cli, tmp_path):
    paths = [cases.write(tmp_path / f"{m}.toml", transfer_date=f"30-{m}-2030") for m in (6, 9)]
    run = cli("compare", *paths)
    assert "euros of different dates" in words(run.out)
    assert "6: 30 June 2030, 9: 30 September 2030" in words(run.err)


def test_every_kind_of_value_is_in_dutch_words(cli, tmp_path):
    extra = {
        "draft": {"method": "npv_a"},
        "comparison": {"units": 5, "deals": [{"year": 2020, "price": 9000, "units": 4}]},
        "parties": {"hurdle_rate": {"published": "acm", "then": 0.065}},
        "business_case": {"subsidy_limits": {"share": 0.3}},
    }
    paths = (
        cases.write(tmp_path / "a.toml", MIXED),
        cases.write(tmp_path / "b.toml", OTHER, **extra),
    )
    assert cli("compare", *paths, "-o", tmp_path / "p.html").code == 0
    page = words((tmp_path / "p.html").read_text("utf-8"))
    for said in ("Annuïtair", "5,5%", "€ 50.000", "Nee", "€ 9.000", "30% van", "gegroepeerd"):
        assert said in page
    assert not re.search(r"0\.055|\bannuity\b|\bfalse\b", page)


def test_rows_are_matched_by_id_wherever_they_stand(cli, tmp_path):
    registers = {
        "a": "A,2020,1000,20\nB,2021,500,30\nC,2022,70,10\nD,2020,5,9\nD,2020,6,9\n,2023,3,8\n",
        "b": "E,2025,900,15\nD,2020,6,9\nC,2022,70,12\nA,2020,1000,20\n,2023,4,8\n",
    }
    for name, rows in registers.items():
        (tmp_path / f"{name}.csv").write_text("id,year,amount,life\n" + rows)
        cases.write(tmp_path / f"{name}.toml", register={"file": f"{name}.csv"})
    paths = [tmp_path / "a.toml", tmp_path / "b.toml"]

    def brief(row):
        return row and (row["amount"], row["life"], row["line"])

    rows = cli("compare", *paths, "--json").json["differing_rows"]
    assert [(row["id"], brief(row["first"]), brief(row["second"])) for row in rows] == [
        ("E", None, (900, 15, 2)),
        ("B", (500, 30, 3), None),
        ("D", (5, 9, 5), None),
        ("", None, (4, 8, 6)),
        ("", (3, 8, 7), None),
        ("C", (70, 10, 4), (70, 12, 4)),
    ]
    shown = words(cli("compare", *paths).out)
    assert "Rows only in a: 3. Only in b: 2. In both, but different: 1." in shown
    assert "C 10 years (line 4) 12 years (line 4)" in shown


@pytest.mark.parametrize(
    ("wacc", "differing"),
    [
        ({2000: "6%"}, []),
        ({2028: 0.06, 2032: 0.06}, []),
        ({2000: 0.06, 2032: 0.07}, ["regulation.wacc"]),
    ],
)
def test_one_rate_written_in_two_ways_is_no_difference(cli, tmp_path, wacc, differing):
    files = [
        cases.write(tmp_path / f"{name}.toml", regulation={"wacc": rate})
        for name, rate in (("a", 0.06), ("b", wacc))
    ]
    assert [line["input"] for line in cli("compare", *files, "--json").json["bridge"]] == differing


def test_one_file_given_twice_is_named(cli):
    assert "given twice" in cli("compare", FILES[0], FILES[0]).err
