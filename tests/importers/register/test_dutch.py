"""The register's commands in Dutch, and bad cells with their place as data."""

import re

import pytest

import valuation
from tests.importers.register.files import (
    HEADER,
    book_values,
    network,
    valued,
    write_csv,
    write_xlsx,
)

ENGLISH = re.compile(r"\b(the|and|with|expected|lines?|rows?|column|not|read|file|to)\b", re.I)
SCENARIO = 'transfer_year = 2026\nregulation.wacc = 0.06\nregister.file = "activa.xlsx"\n'
TOP = "Nr;Jaar;Bedrag;Levensduur\n"


def english_in(run, folder):
    # The keys that [accept] takes are English.
    return ENGLISH.findall(
        re.sub(r'"duplicate\s+rows"', "", (run.out + run.err).replace(str(folder), ""))
    )


@pytest.mark.parametrize("command", ["register", "kavels", "start-gaw --year 2025"])
def test_a_result_with_questions(cli, tmp_path, command):
    rows = network(Verrekend=[250_000], Subsidie=[0, 9000], Boekwaarde=[1, *book_values()[1:]])
    write_xlsx(tmp_path / "activa", [*rows, rows[3], [8, "Oost", "In aanbouw", None, 700_000]])
    (tmp_path / "s.toml").write_text(SCENARIO)
    name, *options = command.split()
    run = cli(name, tmp_path / "s.toml", *options, "--lang", "nl")
    assert run.code == 0 and "€\xa0250.000" in run.out and not english_in(run, tmp_path)


@pytest.mark.parametrize(
    ("name", "content", "dutch"),
    [
        ("a.csv", TOP + "1;2020;veel;10\n2;ooit;5;-1", 'regel 2, kolom "Bedrag": "veel": hier'),
        ("a.csv", TOP + "1;2020;1.250;10", "1250 bij een decimale komma, of 1,25"),
        ("a.csv", TOP + "1;2020;5;10\nTotaal;;9;", "Hier zijn het opties"),
        ("a.csv", TOP + "1;2020;5;10;9\n2;2020;5;10", "meer cellen dan kolomkoppen"),
        ("a.csv", "Jaar;Boekwaarde\n2020;5", "geen kolom voor aanschafwaarde of afschrijvings"),
        ("a.csv", "", "het bestand is leeg"),
        ("a.xlsx", "PK\x03\x04", "de werkmap is beschadigd"),
        ("a.toml", "transfer_year = 2026\nname = Noord", "regel 2: "),
        ("a.toml", SCENARIO + 'register.kinds.SDE = "gift"', '"gift" is geen soort'),
        ("a.toml", SCENARIO + "maintenance.allowance = 1.200", "zou worden gelezen als 1,2"),
        ("a.toml", SCENARIO, "dit bestand bestaat niet"),
    ],
)
def test_a_refusal(cli, tmp_path, name, content, dutch):
    (tmp_path / name).write_text(content)
    run = cli("register", tmp_path / name, "--lang", "nl")
    assert run.code == 2 and dutch in run.err and not english_in(run, tmp_path)


def test_bad_cells_carry_their_place(tmp_path):
    rows = network()
    rows[2][4], rows[1][5] = "veel", -3
    with pytest.raises(valuation.InputError) as error:
        valued(write_xlsx(tmp_path / "activa", {"Net": rows}))
    sheet = {"file": "activa.xlsx", "sheet": "Net"}
    assert [problem.place for problem in error.value.problems] == [
        sheet | {"line": 2, "column": "Levensduur", "found": "-3"},
        sheet | {"line": 3, "column": "Aanschafwaarde", "found": "veel"},
    ]


def test_an_invented_name_is_dutch_but_its_key_stays(cli, tmp_path):
    _, *rows = network(**{"": [250_000]})
    path = write_csv(tmp_path / "activa", [[*HEADER, ""], ["Wij"], *rows[:2], ["Zij"], *rows[2:]])
    found = cli("register", path, "--json", "--lang", "nl").json
    asked = {question["about"]: question["text"] for question in found["questions"]}
    assert asked["column G"].startswith("Kolom G ") and 'subsidy = "column G"' in asked["column G"]
    assert asked["heading"].startswith('Kolom "tussenkop"') and ": heading = " in asked["heading"]
    assert found["ignored_columns"] == ["column G", "heading"]
