"""What every command promises: 80 columns, strict JSON, clean pages, and text that stays text."""

import os
import subprocess
import sys

import pytest

import valuation
from tests import cases
from tests.reports.html.browser import check_page

PLAN = cases.ROOT / "scenarios" / "business-case" / "scenario.toml"
COMPANY = cases.ROOT / "scenarios" / "company" / "scenario.toml"
WITH_PAGE = {
    "curve": ["curve", cases.EXAMPLE],
    "business-case": ["business-case", PLAN],
    "compare": ["compare", PLAN, cases.EXAMPLE],
    "tornado": ["sensitivity", cases.EXAMPLE, "--vary", "wacc=5%,8%"],
    "grid": ["sensitivity", cases.EXAMPLE, "--grid", "wacc", "--grid", "leegloop=0,0.01"],
    "simulate": ["simulate", cases.EXAMPLE, "--draws", 500, "--seed", 1],
}
COMMANDS = WITH_PAGE | {
    "value": ["value", cases.EXAMPLE],
    "gaw": ["gaw", cases.EXAMPLE],
    "gaw-year": ["gaw", cases.EXAMPLE, "--year", 2041],
    "kavel": ["value", COMPANY, "--kavel", "Oud-West"],
    "kavels": ["kavels", COMPANY],
    "start-gaw": ["start-gaw", COMPANY, "--year", 2026],
}


@pytest.mark.parametrize("name", COMMANDS)
def test_output_fits_80_columns_and_json_is_strict(cli, name):
    run = cli(*COMMANDS[name])
    assert run.code == 0
    assert 0 < max(map(len, run.out.splitlines())) <= 80
    assert cli(*COMMANDS[name], "--json").json["format"] == 1


def test_each_study_has_a_page_with_a_chart(cli, tmp_path):
    for name, arguments in WITH_PAGE.items():
        for lang in ("nl", "en"):
            page = tmp_path / f"{name}-{lang}.html"
            assert cli(*arguments, "-o", page, "--lang", lang).code == 0
            assert "<svg" in page.read_text(encoding="utf-8")
    check_page(*tmp_path.iterdir())


def test_json_has_the_fixed_keys(cli, tmp_path):
    path = cases.write(
        tmp_path / "s.toml", uncertainty={"regulation.wacc": {"uniform": [0.05, 0.07]}}
    )
    document = cli("value", path, "--json").json
    assert [document["value"], document["gaw"]] == pytest.approx([533.33] * 2, abs=0.005)
    assert document["register"].items() >= {"rows": 1, "included": 1, "excluded": 0}.items()
    assert document["schedule"][1]["capital_tariff"] == pytest.approx(126.67, abs=0.005)
    assert document["methods"]["npv_b"]["transferor"]["cash_flows"]["2023"] == -1000
    assert document["methods"]["om_niet"]["transferee"]["irr"] is None
    first = cli("curve", path, "--json").json["curve"][0]
    assert (first["transfer_year"], first["value"]) == (2023, pytest.approx(1000))
    simulated = cli("simulate", path, "--draws", 100, "--json").json
    assert all(
        {"mean", "p5", "p50", "p95"} <= set(simulated[k]) for k in ("value", "transferee_irr")
    )


def test_init_writes_a_scenario_that_values_and_overwrites_nothing(cli, tmp_path):
    assert cli("init", tmp_path / "mine").code == 0
    scenario = tmp_path / "mine" / "scenario.toml"
    assert cli("value", scenario, "--json").json["value"] > 0
    scenario.write_text("mine")
    assert (cli("init", tmp_path / "mine").code, scenario.read_text()) == (2, "mine")


def test_a_name_survives_a_windows_pipe_and_controls_no_terminal(tmp_path):
    path = cases.write(tmp_path / "s.toml", name="[bold]Łódź € \x1b[31m")
    command = [sys.executable, "-m", "valuation", "value", path]
    env = os.environ | {"PYTHONIOENCODING": "cp437"}
    out = subprocess.run(command, capture_output=True, check=True, env=env, cwd=cases.ROOT).stdout
    assert out.startswith(b"[bold]") and b"533.33" in out and b"\x1b" not in out


def test_notebooks_show_figures_and_escape_names():
    shown = cases.valued(name="<b>Noord</b>")._repr_html_()
    assert "&lt;b&gt;Noord" in shown and "EUR\xa0533" in shown
    plan = valuation.load(PLAN)
    studies = (
        valuation.business_case(plan),
        valuation.simulate(plan, 10),
        valuation.compare({"a": plan, "b": cases.scenario()}),
        valuation.check(
            valuation.Rules(method="om_niet", regulation={"wacc": 0.06}, designation=2)
        ),
    )
    assert all("<table" in study._repr_html_() for study in studies)


def test_python_users_can_write_the_pages_too(tmp_path):
    plan = valuation.load(PLAN)
    valuation.report(valuation.business_case(plan), tmp_path / "plan.html", "en")
    assert "Funding gap" in (tmp_path / "plan.html").read_text(encoding="utf-8")
    with pytest.raises(valuation.InputError, match="found a Scenario"):
        valuation.report(plan, tmp_path / "plan.html")


def test_the_wrong_kind_of_file_gets_the_right_command(cli, tmp_path):
    (tmp_path / "activa.xlsx").write_bytes(b"PK\x03\x04\0\0\0\xff")
    for table in (cases.EXAMPLE.with_name("register.csv"), tmp_path / "activa.xlsx"):
        run = cli("value", table)
        assert run.code == 2 and "use valuation register" in " ".join(run.err.split())
    (tmp_path / "slip.toml").write_text("name")
    assert "valuation register" not in " ".join(cli("value", tmp_path / "slip.toml").err.split())
    assert "zip file, not a folder" in " ".join(cli("verify", tmp_path).err.split())
