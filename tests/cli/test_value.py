"""`valuation value`, `gaw` and `report`: another kavel, and Dutch on good and bad input."""

import re

import pytest

from tests import cases

ENGLISH = re.compile(r"\b(the|and|with|expected|value|year|rows?|amounts?|not)\b", re.IGNORECASE)


@pytest.fixture
def company(tmp_path):
    """Invented. Halfway through their lives, Noord has 500 left and Zuid 1,500."""
    rows = "kavel,year,amount,life\nNoord,2025,1000,10\nZuid,2025,3000,10\n"
    (tmp_path / "r.csv").write_text(rows)
    return cases.write(tmp_path / "s.toml", assets=[], register={"file": "r.csv", "kavel": "Noord"})


@pytest.mark.parametrize(
    ("options", "kavel", "value"), [((), "Noord", 500), (("--kavel", "Zuid"), "Zuid", 1500)]
)
def test_switching_kavel(cli, company, options, kavel, value):
    found = cli("value", company, "--json", *options).json
    assert (found["kavel"], found["value"]) == (kavel, pytest.approx(value))
    moved = cli("gaw", company, "--year", 2030, "--json", *options).json["roll_forward"]
    assert [row["closing"] for row in moved] == pytest.approx([value])
    page = company.with_name("r.html")
    assert f"EUR {value:,.2f}" in cli("report", company, "-o", page, *options).out
    assert f"<h1>Kavel {kavel}</h1>" in page.read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "code", "dutch"),
    [
        ("value --left-out", 0, "Geadviseerde waarde op 31 december 2030: € 500,00"),
        ("gaw", 0, "De GAW per jaar"),
        ("gaw --year 2030", 0, "De GAW in 2030"),
        ("gaw --year 1999", 2, "hier hoort een jaar van 2025 tot en met 2035"),
        ("value --kavel West", 2, "West"),
        ("report -o r.html", 0, "Opgeslagen"),
        ("report -o r.pdf", 2, "eindigt op .html"),
        ("report -o weg/r.html", 2, "de map bestaat niet"),
    ],
)
def test_it_speaks_dutch(cli, company, monkeypatch, arguments, code, dutch):
    monkeypatch.chdir(company.parent)
    name, *options = arguments.split()
    run = cli(name, company.name, *options, "--lang", "nl")
    said = " ".join((run.out + run.err).split())
    assert run.code == code and dutch in said
    assert not ENGLISH.findall(said.replace("--year", ""))
