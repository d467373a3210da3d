import json
import sys
from types import SimpleNamespace
from typing import Annotated

import pytest
import typer

from valuation.base.errors import InputError
from valuation.base.messages import Text, euros
from valuation.cli import language
from valuation.cli.deliver import deliver
from valuation.reports.content.model import Document, Headline

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None)


@app.command()
def show(name: str, draws: Annotated[int, typer.Option(help="Warnings")] = 3, all_: bool = False):
    """There are no warnings."""
    print(language.for_terminal(), language.for_files(), language.for_json())


@app.command()
def fail(code: int = 0):
    raise typer.Exit(code) if code else InputError(Text("expected a number."), line=4)


@pytest.fixture
def run(capsys, monkeypatch):
    def run(line, preferred="en", app=app):
        monkeypatch.setenv("VALUATION_LANG", preferred)
        with pytest.raises(SystemExit) as stop:
            language.run(app, line.split())
        return stop.value.code, "".join(capsys.readouterr())

    return run


def test_the_flag_sets_every_language_and_the_preference_only_the_terminals(run):
    assert run("show x --lang nl") == run("--lang=nl show x") == (0, "nl nl nl\n")
    assert run("show x --lang en", "nl") == (0, "en en en\n")
    assert run("show x", "nl") == (0, "nl nl en\n")
    assert run("show x") == (0, "en nl en\n")


def test_exit_codes_and_bad_input(run):
    assert run("fail --code 1") == (1, "")
    assert run("fail") == (2, "Error: line 4: expected a number.\n")
    assert run("fail --lang nl") == (2, "Fout: regel 4: hier hoort een getal.\n")


def test_help_is_dutch(run):
    text = run("show --help --lang nl")[1] + run("--help", "nl")[1] + run("", "nl")[1]
    for dutch in ("Gebruik:", "Er zijn geen", "Waarschuwingen", "[standaard: 3]", "[verplicht]"):
        assert dutch in text
    for english in ("Usage", "Options", "Commands", "There are", "Show this", "The language"):
        assert english not in text
    assert "Show this message" in run("show --help")[1]


@pytest.mark.parametrize(
    ("line", "dutch"),
    [
        ("show", "NAAM ontbreekt."),
        ("show x y", "Te veel argumenten: y."),
        ("show x --draws", "Achter --draws hoort een waarde."),
        ("show x --help=1", "Achter --help hoort geen waarde."),
        ("show x --draws q", "Ongeldige waarde voor --draws: hier hoort een geheel getal."),
        ("show x --lang de", 'Ongeldige waarde voor --lang: hier hoort "nl" of "en".'),
        ("show x --drws 1", 'De optie --drws bestaat niet. Bedoelt u "--draws"?'),
        ("shw", 'De opdracht "shw" bestaat niet. Bedoelt u "show"?'),
        ("--lang nl", "De opdracht is onvolledig."),
    ],
)
def test_usage_errors_are_dutch(run, line, dutch):
    code, text = run(line, "nl")
    assert (code, text.splitlines()[-1]) == (2, f"Fout: {dutch}")


def test_a_job_is_delivered_in_the_language_of_each_output(monkeypatch, capsys, tmp_path):
    warnings = [Text("There are no warnings.")]
    job = SimpleNamespace(
        document=lambda x: Document("Noord", [Headline("GAW", euros(x))], warnings=warnings),
        data=lambda x: {"gaw": x, "irr": float("nan"), "warnings": warnings},
    )
    for kind in ("content", "json"):
        monkeypatch.setitem(sys.modules, f"valuation.reports.{kind}.gaw", job)
    monkeypatch.setenv("VALUATION_LANG", "en")
    deliver("gaw", 1234.5, output=tmp_path / "a.html")
    out, err = capsys.readouterr()
    assert out == "Noord\nGAW: EUR 1,234\n"
    assert err.endswith("Warning: There are no warnings.\n")
    assert "€\xa01.234" in (tmp_path / "a.html").read_text("utf-8")
    monkeypatch.setenv("VALUATION_LANG", "nl")
    deliver("gaw", 1234.5, as_json=True)
    assert json.loads(capsys.readouterr().out) == {
        "format": 1,
        "gaw": 1234.5,
        "irr": None,
        "warnings": ["There are no warnings."],
        "questions": [],
    }
