"""What those who import the package rely on: its types, and a report of any result."""

import inspect
import re
import subprocess
import sys

import pandas as pd
import pytest

import valuation
from tests import api_page, cases
from valuation import wacc

SCENARIOS = cases.ROOT / "scenarios"
PROGRAM = """
import valuation
from valuation import Scenario, wacc

scenario = Scenario(
    transfer_date="30-06-2030",
    assets=[{"year": 2023, "amount": 1000, "life": 15}],
    regulation={"wacc": "6%"},
)
again = Scenario(transfer_year=2030, assets=scenario.assets, regulation=scenario.regulation)
rules = valuation.Rules(method="npv_b", regulation={"wacc": 0.06})
wacc.Parameters(risk_free="2%", market_risk_premium=0.05, gearing=0.4, tax_rate="25%")
question: valuation.Question = valuation.value(scenario).questions[0]
effect: float | None = question.answers[0].effect
party: valuation.Party = valuation.value(scenario).methods["npv_b"].transferee
reading: valuation.RegisterReading = valuation.read_register("a.csv", sheet="Activa")
agrees: bool = valuation.verify("a.zip").agrees
Scenario(transfer_yaer=2030, regulation={})  # type: ignore[call-arg]
valuation.value(scenario).valeu  # type: ignore[attr-defined]
"""


def test_a_users_program_passes_mypy(tmp_path):
    """Strict mode also fails if one of the two mistakes goes unnoticed."""
    (program := tmp_path / "program.py").write_text(PROGRAM)
    # Only the names matter here, and the libraries' own types take half a minute to check.
    skipped = "numpy pandas matplotlib rich starlette typer docx jinja2 scipy pyarrow lxml"
    sections = "".join(
        f"[mypy-{name}.*]\nfollow_imports = skip\nfollow_imports_for_stubs = True\n"
        for name in skipped.split()
    )
    (config := tmp_path / "mypy.ini").write_text(
        f"[mypy]\nstrict = True\nfollow_imports = silent\n{sections}"
    )
    command = ["mypy", "--config-file", config, "--cache-dir", tmp_path / "cache", program]
    run = subprocess.run(
        [sys.executable, "-m", *command], cwd=cases.ROOT, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize(
    "model", [valuation.Scenario, valuation.Rules, wacc.Parameters, wacc.Accounts]
)
def test_a_constructor_declares_every_key(model):
    (declared,) = re.findall(r"def __init__\((.*?)\) -> None", inspect.getsource(model), re.DOTALL)
    assert set(re.findall(r"(\w+):", declared)) == set(model.model_fields)


def test_every_class_that_a_public_name_hands_out_is_public():
    public = {name: getattr(m, name) for m in (valuation, wacc) for name in m.__all__}
    missing = set()
    for item in public.values():
        if inspect.isfunction(item):
            kinds = [api_page.plain(api_page.source_of(item).returns)]
        else:
            kinds = [kind for _, kind, _ in api_page.members(item)] if inspect.isclass(item) else []
        for name in set(re.findall(r"\w+", " ".join(kinds))) - public.keys():
            found = vars(sys.modules[item.__module__]).get(name)
            if api_page.is_ours(found) and not issubclass(found, dict):
                missing.add(name)
    assert missing == set()


def test_the_reference_shows_no_private_type():
    assert not re.search(r"\b_[A-Z]\w+", api_page.page())


def company():
    return valuation.load(SCENARIOS / "company" / "scenario.toml")


@pytest.mark.parametrize(
    ("study", "shown"),
    [
        # 1,000 less seven of its fifteen years.
        (lambda: valuation.curve(cases.scenario()), "533"),
        (lambda: valuation.sensitivity(cases.scenario()), "533"),
        (
            lambda: valuation.sensitivity_grid(cases.scenario(), {"wacc": None, "lives": None}),
            "533",
        ),
        (lambda: valuation.kavels(cases.scenario()), "533"),
        (lambda: valuation.start_gaw(cases.scenario(), 2026), "800"),
        (lambda: valuation.read_register(SCENARIOS / "example" / "register.csv"), "register.csv"),
        (lambda: valuation.verify(cases.ROOT / "tests/promises/release-2-dossier.zip"), "agrees"),
        (lambda: wacc.run_return_test(SCENARIOS / "wacc" / "return-test.toml"), "Excess return"),
    ],
)
def test_any_result_can_be_a_report(tmp_path, study, shown):
    result = study()
    valuation.report(result, tmp_path / "a.html", "en")
    valuation.report(result, tmp_path / "a.docx")
    text = re.sub(r"<(style|svg).*?</\1>", "", (tmp_path / "a.html").read_text("utf-8"), flags=re.S)
    assert shown in text
    assert "Warnings" in text


def test_every_method_can_be_a_report(tmp_path):
    small = {"lives": [15], "years_left": [5]}
    table = valuation.check_methods(
        valuation.Rules(method="npv_b", regulation={"wacc": 0.06}, grid=small)
    )
    valuation.report(table, tmp_path / "a.html", "en")
    assert "Indexed asset value" in (tmp_path / "a.html").read_text("utf-8")


def test_a_changed_table_is_not_reported_as_the_study(tmp_path):
    table = valuation.kavels(company())
    assert type(table) is pd.DataFrame
    with pytest.raises(valuation.InputError, match="changed or copied"):
        valuation.report(table.head(1), tmp_path / "a.html")
    table["value"] *= 2
    with pytest.raises(valuation.InputError, match="changed or copied"):
        valuation.report(table, tmp_path / "a.html")


def test_a_register_is_read_with_settings_and_from_a_dataframe(tmp_path):
    (path := tmp_path / "a.csv").write_text("Jaar;Bedrag;Termijn\n2020;1.200;180\n2021;300;240\n")
    (question,) = valuation.read_register(path, decimal=",").questions
    assert [answer.changes for answer in question.answers] == [
        {"register.life_unit": "months"},
        {"register.life_unit": "years"},
    ]
    rows = valuation.read_register(path, decimal=",", life_unit="months").rows
    assert rows[["line", "amount", "life"]].to_numpy().tolist() == [[2, 1200, 15], [3, 300, 20]]
    again = valuation.read_register(rows[["year", "amount", "life"]])
    assert (again.summary["amount"], again.questions) == (1500, ())
