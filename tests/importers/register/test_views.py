"""Questions, the tie-out and retired assets, as each command and file shows them."""

import html
import re
from datetime import date

import openpyxl
import pytest

from tests.importers.register.files import book_values, network, write_xlsx

SCENARIO = """transfer_year = 2026
regulation.wacc = 0.06
register.file = "activa.xlsx"
uncertainty."regulation.wacc" = { uniform = [0.05, 0.07] }
"""


@pytest.fixture
def scenario(tmp_path):
    books = [900_000, *book_values()[1:]]
    rows = network(Verrekend=[250_000], Verkoopdatum=[None, date(2024, 1, 9)], Boekwaarde=books)
    write_xlsx(tmp_path / "activa", [*rows, [8, "Oost", "In aanbouw", None, 700_000]])
    (tmp_path / "s.toml").write_text(SCENARIO)
    return tmp_path / "s.toml"


@pytest.mark.parametrize(
    "command",
    ["value", "register", "gaw", "kavels", "start-gaw --year 2025", "curve", "business-case",
     "sensitivity", "simulate --draws 50"],
)  # fmt: skip
def test_every_command_asks_before_its_details(cli, scenario, command):
    name, *options = command.split()
    first = "The business case leaves out" if name == "business-case" else "The book values"
    questions = cli(name, scenario, *options).out.split("\n\n")[1]
    assert "Question: The book values" in questions
    assert questions.startswith(f"Question: {first}")
    found = cli(name, scenario, *options, "--json").json
    asked = {question["about"]: question["euros"] for question in found["questions"]}
    own = {"left_out": 1_500_000} if name == "business-case" else {}
    assert asked == {"Boekwaarde": pytest.approx(660_000), "Verrekend": 250_000, **own}
    assert all(question["text"] in found["warnings"] for question in found["questions"])


def test_the_register_command_shows_the_tie_out_and_each_fate(cli, scenario):
    out = " ".join(cli("register", scenario).out.split())
    assert "Line 2 (1001) 900,000.00 1,560,000.00 -660,000.00" in out
    assert "Verrekend ignored not read: see the question" in out
    assert "under construction (in aanbouw) 700,000.00" in out


def page(cli, scenario):
    cli("report", scenario, "-o", path := scenario.with_name("r.html"), "--lang", "nl")
    body = path.read_text("utf-8").partition("</style>")[2]
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", body)).split())


def test_a_report_is_a_draft_until_every_question_is_closed(cli, scenario):
    text = page(cli, scenario)
    assert "Concept" in text[: text.index("Inhoud")]
    assert "900.000,00 1.560.000,00 -660.000,00" in text
    assert re.search(r"1002 Leiding fase 2.{0,12} 2018 2024 850\.000 ", text)
    scenario.write_text(
        SCENARIO + '[accept]\nVerrekend = "Leges <b>"\nBoekwaarde = "Afwaardering"\n'
        '"register.books" = "Geen"\n"regulation.wacc" = "Afgesproken"\n[engagement]\n'
        'appraiser = "A"\nclient = "B"\npurpose = "C"\nindependence = "D"'
    )
    text = page(cli, scenario)
    assert "Concept" not in text and "Leges <b>" in text and "Afwaardering" in text


def test_the_workbook_has_the_tie_out(cli, scenario):
    cli("report", scenario, "-o", path := scenario.with_name("r.xlsx"), "--lang", "en")
    book = openpyxl.load_workbook(path, data_only=True)
    rows = [row[:4] for row in book["Tie-out"].iter_rows(values_only=True)]
    assert ("1001", 900_000, pytest.approx(1_560_000), pytest.approx(-660_000)) in rows
    assert any("Draft" in str(row[0]) for row in book["Summary"].iter_rows(values_only=True))
