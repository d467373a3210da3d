import io
import sys
import threading

import pytest

from valuation.reading.progress import progress

EXPORT = """Verzonnen register
Activaklasse;Jaar;Bedrag;Levensduur (mnd);Boekwaarde
Afleversets;2019;16.000;180;9
Warmtebron;2020;4.000;240;3
Pompen \x1b[31m;2020;500;240;3
Totaal;;20.500;;15
"""


@pytest.fixture
def export(tmp_path):
    (tmp_path / "export.csv").write_text(EXPORT)
    return tmp_path / "export.csv"


def test_an_option_settles_an_ambiguity(cli, export):
    refused = cli("register", export)
    assert (refused.code, refused.out) == (2, "") and "ambiguous" in refused.err
    out = cli("register", export, "--decimal", ",").out
    assert "5 = 3 with an asset + 2 skipped" in out and "EUR 20,500.00" in out
    assert "\x1b" not in out and max(map(len, out.splitlines())) <= 80


def test_json_through_a_scenario(cli, export):
    scenario = export.with_name("s.toml")
    scenario.write_text(
        'transfer_year = 2030\nregulation.wacc = 0.06\n[register]\nfile = "export.csv"\n'
        'decimal = ","\n'
    )
    found = cli("register", scenario, "--json", "--category", "afleversets=other").json
    assert [(c["amount"], c["handed_over"]) for c in found["categories"]] == [
        (4000, False),
        (16000, False),
        (500, None),
    ]
    assert [(line["line"], line["amount"]) for line in found["skipped"]] == [(1, None), (6, 20500)]
    assert (found["header_line"], found["ignored_columns"]) == (2, [])
    assert found["columns"]["book_value"] == "Boekwaarde"


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--column", "x", "two names"),
        ("--decimal", ";", "expected"),
        ("--column", "amont=x", "amount"),
    ],
)
def test_a_bad_option(cli, export, option, value, message):
    run = cli("register", export, option, value)
    assert run.code == 2 and message in run.err


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.halfway = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "50%" in text:
            self.halfway.set()
        return super().write(text)


def test_progress_shows_on_a_terminal_and_is_erased(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress("Quick", delay=60):
        pass
    assert terminal.getvalue() == ""
    with progress("Drawing", total=4, delay=0) as advance:
        advance(2)
        assert terminal.halfway.wait(60)
    assert terminal.getvalue().endswith(" \r")


def test_progress_stays_out_of_a_pipe(capsys):
    with progress("Drawing", delay=0):
        threading.Event().wait(0.05)
    assert capsys.readouterr().err == ""
