"""Options as a Dutch user types them, and what a mistake is answered with."""

import re
from pathlib import Path

import pytest

from valuation.base.messages import listing
from valuation.cli.app import app

WACC = Path(__file__).parents[2] / "scenarios" / "wacc"
BETA = ("beta", WACC / "prices.csv", "--market", "Invented index")
SCENARIO = """transfer_year = 2040
[regulation]
wacc = 0.05
[uncertainty]
"regulation.wacc" = { uniform = [0.04, 0.06] }
[[assets]]
year = 2030
amount = 1000
life = 30
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "s.toml").write_text(SCENARIO)
    return tmp_path / "s.toml"


@pytest.mark.parametrize(("typed", "meant"), [("1.000", 1000), ("20", 20), ("20.0", 20)])
def test_a_dot_in_a_whole_number_marks_thousands(cli, path, typed, meant):
    found = cli("simulate", path, "--draws", typed, "--seed", "1.000.000", "--json").json
    assert (found["draws"], found["seed"]) == (meant, 1_000_000)


@pytest.mark.parametrize("typed", ["10,000", "1000.000", "10.0000", "2,5"])
def test_other_marks_in_a_whole_number_are_refused(cli, path, typed):
    run = cli("simulate", path, "--draws", typed)
    assert run.code == 2 and f'--draws = "{typed}": expected a whole number, in digits' in run.err


def test_decimal_commas_and_dutch_dates(cli):
    dutch = cli(*BETA, "--from", "01-02-2022", "--vasicek", "0,3", "--prior", "0,8", "--json")
    plain = cli(*BETA, "--from", "2022-02-01", "--vasicek", "0.3", "--prior", "0.8", "--json")
    assert dutch.json == plain.json
    assert '--to = "morgen": expected a date, such as' in cli(*BETA, "--to", "morgen").err


def test_too_few_returns_name_the_file(cli):
    run = cli(*BETA, "--to", "04-01-2022", "--lang", "nl")
    assert "prices.csv" in run.err and "1 dagrendement," in run.err


def test_a_kavel_that_no_inline_asset_names_is_warned_of(cli, path):
    warning = "No row names a kavel, so all rows count as kavel X."
    assert cli("value", path, "--kavel", "X", "--json").json["warnings"].count(warning) == 1
    path.write_text(SCENARIO + 'kavel = "X"')
    assert warning not in cli("value", path, "--kavel", "X", "--json").json["warnings"]


@pytest.mark.parametrize(
    "line",
    [
        "simulate --draws 0",
        "simulate --seed -1",
        "value --wacc hoog",
        "value --wacc 6,5",
        "curve --wacc hoog",
    ],
)
def test_an_error_names_the_option_and_not_the_scenario(cli, path, line):
    command, option, typed = line.split()
    run = cli(command, path, option, typed, "--lang", "nl")
    assert run.err.startswith(f"Fout: {option}") and "s.toml" not in run.err


@pytest.mark.parametrize("language", ["nl", "en"])
def test_a_missing_argument_is_a_usage_error(cli, language):
    """Typer below 0.18 runs the command without it."""
    run = cli("value", "--lang", language)
    assert (run.code, run.out) == (2, "") and "SCENARIO" in run.err.splitlines()[-1].upper()


def test_a_registers_error_names_the_option(cli):
    run = cli("register", "r.csv", "--decimal", "x", "--lang", "nl")
    assert run.err == 'Fout: --decimal = "x": hier hoort "," (komma) of "." (punt).\n'


@pytest.mark.parametrize(
    ("line", "dutch"),
    [
        ('wacc = 0.05\ntariff = "lineair"', '"linear" (lineair), "annuity" (annu'),
        ("wacc = {abc = 0.05}", "s.toml: regulation.wacc.abc is geen bekende sleutel"),
        ('wacc = """0.05', "aan het einde van het bestand"),
        ("x = 30-06-2040", 'tussen aanhalingstekens: "30-06-2040"'),
    ],
)
def test_a_mistake_in_the_file_stays_the_files(cli, path, line, dutch):
    path.write_text(SCENARIO.replace("wacc = 0.05", line))
    run = cli("value", path, "--wacc", "5%", "--lang", "nl")
    assert dutch in run.err and "--wacc" not in run.err


def test_a_wrong_language_is_refused_in_our_own_words(cli, path):
    assert cli("value", path, "--lang", "de").err.endswith("--lang: expected 'nl' or 'en'.\n")


@pytest.mark.parametrize("command", [command.name for command in app.registered_commands])
def test_dutch_help_has_no_english_placeholders(cli, command):
    text = cli(command, "--help", "--lang", "nl").out
    english = r"[{}]|<(path|str|int|float|list)|\[\[|\b(FILES?|FOLDER|EUROS|ORDER|NAME|NUMBER)\b"
    assert text.startswith("Gebruik:") and not re.search(english, text)


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_main_help_gives_whole_sentences(cli, language):
    _, commands = cli("--help", "--lang", language).out.split("\n", 1)
    assert "..." not in commands


def test_a_shortened_list_can_end_a_sentence():
    assert listing([1, 2, 3], 2).to("nl") == "1, 2 en meer"
