"""The scenario's date, adjustments, engagement and sources."""

from datetime import date

import pytest

import valuation
from valuation.settings.scenario_file import scenario_toml

REST = 'assets = [{ year = "15-03-2023", amount = 1000, life = 15 }]\n[regulation]\nwacc = 0.06\n'


@pytest.fixture
def load(tmp_path):
    def load(top="transfer_date = 2030-06-30", tables=""):
        (tmp_path / "s.toml").write_text(f"{top}\n{REST}{tables}")
        return valuation.load(tmp_path / "s.toml")

    return load


@pytest.mark.parametrize("written", ["2030-06-01", '"01-06-2030"', '"1/6/2030"'])
def test_a_date_gives_the_year(load, written):
    scenario = load(f"transfer_date = {written}")
    assert (scenario.transfer_date, scenario.transfer_year) == (date(2030, 6, 1), 2030)


ADJUST = '[[adjustments]]\nreason = "Why"\n'


@pytest.mark.parametrize(
    ("top", "tables", "words"),
    [
        ('transfer_date = "31-06-2030"', "", "transfer_date.*does not exist"),
        ('transfer_date = "06/30/2030"', "", "day stands first.*30-06-2030"),
        ("transfer_date = 2030-02-30", "", "line 1"),
        ("transfer_date = 30-06-2030", "", "between quotes"),
        ("transfer_date = 2030", "", "transfer_date.*expected a date"),
        ("transfer_date = 2030-06-30\ntransfer_year = 2031", "", "transfer_year.*30 June 2030"),
        ("transfer_year = 2030", '[kavels.A]\ntransfer_date = "29-02-2031"', "kavels.A.transfer_d"),
        ("transfer_year = 2030", "[[adjustments]]\nid = 1\nlife = 5", r"\[1\].reason is missing"),
        ("transfer_year = 2030", f"{ADJUST}life = 5", "adjustments.id or its adjustments.line"),
        ("transfer_year = 2030", f"{ADJUST}id = 1", "changes nothing"),
        ("transfer_year = 2030", f"{ADJUST}id = 1\nexclude = true\nlife = 5", "cannot also"),
        ("transfer_year = 2030", '[sources]\nregulation.wac = "x"', "regulation.wacc"),
        ("transfer_year = 2030", '[sources]\nmethod = "x"', "not the path of a setting"),
    ],
)
def test_a_bad_key_is_refused_at_its_place(load, top, tables, words):
    with pytest.raises(valuation.InputError, match=words):
        load(top, tables)


def test_a_change_keeps_year_and_date_together(load):
    scenario = load("transfer_date = 2032-02-29")
    assert scenario.with_changes({"transfer_year": 2035}).transfer_date == date(2035, 2, 28)
    assert scenario.with_changes({"transfer_date": "1-5-2040"}).transfer_year == 2040
    assert scenario.with_changes({"transfer_date": None}).transfer_year == 2032
    with pytest.raises(valuation.InputError, match="not the year"):
        scenario.with_changes({"transfer_date": "1-5-2040", "transfer_year": 2041})


def test_a_changed_setting_loses_its_source(load):
    scenario = load(tables='[sources]\nregulation.wacc = "ACM"\n"assets[1].life" = "Books"')
    assert scenario.sources == {"regulation.wacc": "ACM", "assets[1].life": "Books"}
    assert scenario.with_changes({"regulation.wacc": 0.06}).sources == scenario.sources
    assert scenario.with_changes({"regulation.wacc": 0.07}).sources == {"assets[1].life": "Books"}


def test_the_keys_survive_saving(load, tmp_path):
    tables = f'{ADJUST}id = 7\nretired = "1-2-2029"\n[engagement]\nreport_date = 2030-03-01\n'
    scenario = load(tables=f'{tables}[sources]\nregulation.wacc = "ACM"')
    (tmp_path / "copy.toml").write_text(scenario_toml(scenario, {}))
    assert valuation.load(tmp_path / "copy.toml").model_dump() == scenario.model_dump()
