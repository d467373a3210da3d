"""With `--lang nl` a study says nothing in English, on good input or bad."""

import re

import pytest

import valuation
from tests import cases

ENGLISH = re.compile(
    r"(?<![\w.\[-])(the|and|for|with|expected|value|year|years|no|not|EUR|Error|Warning)(?![\w.])",
    re.IGNORECASE,
)
PLAN = cases.changed(
    cases.SIMPLE,
    assets=[{"year": 2023, "amount": 1000, "life": 15, "category": "primary_pipes"}],
    parties={"hurdle_rate": 0.08},
    connections={"planned": 10},
    business_case={"subsidy_limits": {"at_most": 5}},
    uncertainty={
        "connections.leegloop": {"normal": [0.001, 0.01]},
        "transfer_year": {"discrete": [2029, 2030]},
    },
)
PLAN["connections"]["leegloop_from"] = 2025
LONG = {"assets": [{"year": 2023, "amount": 10, "life": 15}] * 21}


def drawing(key, **distribution):
    return {"uncertainty": {key: distribution}}


def english_in(run):
    return ENGLISH.findall(re.sub(r"`[^`]*`|Kies uit:[^\n]*", "", run.out + run.err))


@pytest.mark.parametrize(
    ("arguments", "changes"),
    [
        (["curve"], {}),
        (["business-case"], {}),
        (["business-case"], {"business_case": {"existing_network": True}}),
        (["sensitivity", "--vary", "connections.planned=5,20"], {}),
        (["sensitivity", "--grid", "wacc", "--grid", "transfer_year"], {}),
        (["simulate", "--draws", 30], {}),
    ],
)
def test_good_input(cli, tmp_path, arguments, changes):
    path = cases.write(tmp_path / "s.toml", PLAN, **changes)
    run = cli(*arguments, path, "--lang", "nl")
    assert (run.code, english_in(run)) == (0, [])


def test_a_comparison(cli, tmp_path):
    paths = [cases.write(tmp_path / f"{x}.toml", **LONG, transfer_year=x) for x in (2030, 2031)]
    longer = cases.write(tmp_path / "c.toml", assets=LONG["assets"] * 2)
    run = cli("compare", *paths, longer, "--lang", "nl")
    assert (run.code, english_in(run)) == (0, [])
    assert "42 regels" in run.out and "Eind 2031" in run.out


@pytest.mark.parametrize(
    ("arguments", "changes", "expected"),
    [
        (["curve", "--method", "npv_c"], {}, "kent deze methode niet"),
        (["compare"], {}, "twee of meer scenario's"),
        (["sensitivity", "--vary", "wac=1%,2%"], {}, "geen invoer die kan variëren"),
        (["sensitivity", "--vary", "wacc=1%"], {}, "twee waarden"),
        (["sensitivity", "--vary", "wacc=laag,hoog"], {}, "hier hoort"),
        (["sensitivity", "--vary", "leegloop=-1%,2%"], {}, "kan niet -0,01 zijn"),
        (["sensitivity", "--vary", "lives=1,900"], {}, "een factor zoals"),
        (["sensitivity", "--vary", "maintenance.backlog=1,2"], {}, "zijn: geen"),
        (["sensitivity", "--vary", "regulation.lives.land=1,2"], {}, "deze categorie"),
        (["sensitivity", "--grid", "wacc"], {}, "twee verschillende"),
        (["simulate", "--draws", 0], {}, "een geheel getal"),
        (["simulate"], {}, "niets te trekken"),
        (["simulate"], drawing("transfer_year", uniform=[2028, 2030]), "(discrete)"),
        (["simulate"], drawing("regulation.wacc", uniform=[0.2, 0.1]), "oplopende volgorde"),
        (["simulate"], drawing("regulation.wacc", normal=[0.1]), "standaardafwijking]"),
        (["simulate"], drawing("regulation.wacc", normal=[0.1, 1]), "te groot"),
        (["simulate"], drawing("lives", discrete=[1], probabilities=[0.5]), "één kans"),
        (["business-case"], {"business_case": {"subsidy_limits": "wiz"}}, "bekende regeling"),
        (["business-case"], {"business_case": {"subsidy_limits": "wis"}}, "nodig"),
        (["business-case"], {"business_case": {"replace_every": {"land": 9}}}, "slijt niet"),
    ],
)
def test_bad_input(cli, tmp_path, arguments, changes, expected):
    run = cli(*arguments, cases.write(tmp_path / "s.toml", **changes), "--lang", "nl")
    assert (run.code, english_in(run)) == (2, [])
    assert expected in " ".join(run.err.split())


def test_an_error_names_its_key_as_data():
    plan = {"existing_network": True, "designation_start": 2031}
    with pytest.raises(valuation.InputError) as refusal:
        valuation.business_case(cases.scenario(business_case=plan))
    assert refusal.value.problems[0].place["key"] == "business_case.designation_start"
