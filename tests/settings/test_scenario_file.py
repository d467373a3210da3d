import pytest

import valuation

GOOD = """name = "Tracé Noord"
transfer_year = 2030
assets = [{ year = 2023, amount = 1000, life = 15 }]

[regulation]
wacc = "6,0%"
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_from_notepad_loads(tmp_path, encoding):
    path = tmp_path / "scenario.toml"
    path.write_bytes(GOOD.replace("\n", "\r\n").encode(encoding))
    scenario = valuation.load(path)
    assert (scenario.name, scenario.regulation.wacc) == ("Tracé Noord", 0.06)


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ('"6,0%"', "6", ["regulation.wacc = 6", '"6%"']),
        ('"6,0%"', "6%", ["line 6", "between quotes"]),
        ('"6,0%"', "nan", ["regulation.wacc = nan"]),
        ("wacc =", "wac =", ["regulation.wac is not a known key", 'Did you mean "wacc"']),
        ("2030", "99999", ["transfer_year = 99999", "1800 to 2300"]),
        ("2030", "2020", ["Nothing to value in 2020", "after the handover"]),
        ("life = 15", "life = 1000000000", ["assets[1].life = 1000000000", "0 to 300"]),
        (", life = 15", "", ["assets[1]", "no life"]),
        ("amount = 1000", 'amount = "1.000"', ['assets[1].amount = "1.000"', "without quotes"]),
        (
            "[regulation]",
            "[connections]\nleegloop = 0.01\n[regulation]",
            ["needs connections.leegloop_from"],
        ),
        ("[regulation]", '[register]\nfile = "none.csv"\n[regulation]', ["none.csv: no such file"]),
        (
            "[regulation]",
            '[draft]\nmethod = "comparison"\n[regulation]',
            ["needs comparison.deals"],
        ),
        ("name =", "format = 2\nname =", ["format = 2"]),
    ],
)
def test_bad_input_gets_exit_2_and_its_cause(cli, tmp_path, old, new, parts):
    path = tmp_path / "scenario.toml"
    path.write_text(GOOD.replace(old, new), encoding="utf-8")
    run = cli("value", path)
    assert (run.code, run.out) == (2, "")
    assert [part for part in parts if part not in run.err] == []
    assert ".toml" in run.err or ".csv" in run.err


def test_a_network_from_the_1920s_with_a_life_of_120_years_is_ordinary():
    assets = [{"year": 1923, "amount": 1200, "life": 120}]
    scenario = valuation.Scenario(transfer_year=2030, assets=assets, regulation={"wacc": 0.06})
    assert valuation.value(scenario).value == pytest.approx(130)
