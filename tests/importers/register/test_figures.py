"""Every figure that `register`, `kavels` and `start-gaw` show, on an invented company."""

import re

import pytest

import valuation

REGISTER = """Nr;Kavel;Categorie;Soort;Jaar;Bedrag;Levensduur
1;Noord;Primair tracé;investering;2010;2400000;40
2;Noord;Grond;investering;2011;70000;0
3;Noord;Primair tracé;subsidie;2012;-300000;30
4;Zuid;Afleversets;investering;2019;540000;15
5;Zuid;Afleversets;investering;2021;90000;20
6;Zuid;Grond;investering;2018;11000;0
7;Zuid;Afleversets;BAK;2020;-50000;25
8;Zuid;Primair tracé;investering;2017;800000;45
9;Zuid;Warmtebron;investering;2016;1500000;20
Totaal;;;;;5061000;
"""
SCENARIO = """transfer_year = 2030
register.file = "activa.csv"
regulation = { wacc = 0.06, discount_rate = 0.05 }
[kavels.Noord]
maintenance.backlog = { 2031 = 41000 }
connections = { planned = 500, actual = 400, tariff_cap = 300 }
[kavels.Zuid]
maintenance.backlog = { 2031 = 17000 }
connections = { planned = 300, actual = 210, tariff_cap = 350 }
"""
BRIDGE = ["benchmark", "technical_correction", "functional_correction", "value"]


@pytest.fixture
def path(tmp_path):
    (tmp_path / "activa.csv").write_text(REGISTER, "utf-8")
    (tmp_path / "s.toml").write_text(SCENARIO)
    return tmp_path / "s.toml"


def shown(out, label):
    """The figures of each row that starts with this label."""
    rows = re.findall(rf"(?m)^{label}  (.*)", out)
    return [[float(cell.replace(",", "")) for cell in row.split()] for row in rows]


def test_the_register(cli, path):
    out = " ".join(cli("register", path).out.split())
    for words in (
        "Jaar year 2010 to 2021",
        "Levensduur life in years; 0 to 45 years",
        "over Rows Amount",
        "Primair tracé Primary pipes yes 3 2,900,000.00",
        "Afleversets Delivery sets yes 3 580,000.00",
        "Warmtebron Heat source no 1 1,500,000.00",
        "Investment 7 5,411,000.00 Subsidy 1 -300,000.00",
        "Noord 3 2,170,000.00 Zuid 6 2,891,000.00",
        "11 total that matches its rows 5,061,000.00",
        "10 = 9 with an asset + 1 skipped. The assets add up to EUR 5,061,000.00",
    ):
        assert words in out


def test_each_kavel_is_shown_as_it_is_valued_alone(cli, path):
    out, listed = cli("kavels", path).out, cli("kavels", path, "--json").json["kavels"]
    assert "Kavel Year Rows Benchmark Technical Functional Value" in " ".join(out.split())
    bridges = []
    for (name, rows), kavel in zip({"Noord": 3, "Zuid": 5}.items(), listed, strict=True):
        alone = valuation.value(valuation.load(path).with_changes({"register.kavel": name}))
        bridges.append(bridge := [getattr(alone, key) for key in BRIDGE])
        assert len({0, *map(round, bridge)}) == 5
        assert shown(out, name) == [pytest.approx([2030, rows, *bridge], abs=0.5)]
        assert [kavel[key] for key in BRIDGE] == pytest.approx(bridge)
    totals = [one + other for one, other in zip(*bridges, strict=True)]
    assert shown(out, "All kavels") == [pytest.approx(totals, abs=0.5)]


def test_the_start_gaw(cli, path):
    out = cli("start-gaw", path, "--year", 2024).out
    found = cli("start-gaw", path, "--year", 2024, "--json").json
    words = " ".join(out.split())
    assert "Kavel Assets Years left Contributions Years left Land Total" in words
    assert "Kavel Year register own life life Difference" in words
    # 26 of 40 years of 2,400,000, and 18 of 30 years of 300,000.
    assert shown(out, "Noord")[0] == [1_560_000, 26, -180_000, 18, 70_000, 1_450_000]
    table = valuation.start_gaw(valuation.load(path), 2024)
    opening = ["amount", "life", "contributions", "contributions_life", "land", "total"]
    values = ["transfer_year", "value_from_register", "value_own_life", "value_company_life"]
    listed = [*found["kavels"], found["company"]]
    for (name, row), record in zip(table.iterrows(), listed, strict=True):
        expected = [row[opening].tolist(), row[[*values, "difference"]].tolist()]
        assert shown(out, name) == [pytest.approx(each, abs=0.5) for each in expected]
        assert record == pytest.approx(row.to_dict() | {"kavel": name})


@pytest.mark.parametrize("command", [["kavels"], ["start-gaw", "--year", 2024]])
def test_values_of_different_years_have_no_total(cli, path, command):
    path.write_text(SCENARIO + "transfer_year = 2032\n")
    out = cli(command[0], path, *command[1:]).out
    assert "There is no total" in out and "All kavels" not in out.rpartition("Year ")[2]
