"""A handover within a year, as the user gives it and sees it."""

import pytest

from tests.cases import valued, write

JUNE = {"transfer_date": "30-06-2030"}
OLD = {"year": 2023, "amount": 1000, "life": 15}
RISKS = {
    "connections": {"leegloop": 0.01, "leegloop_from": 2023},
    "maintenance": {"allowance": 20, "expected": 25, "backlog": {2031: 50}},
}


def said(result, words):
    return [warning for warning in result.warnings if words in warning]


@pytest.mark.parametrize(
    ("changes", "figures"),
    [
        ({}, (566.94, 0, 0)),
        ({"regulation": {"wacc": 0.06, "tariff": "annuity"}}, (670.10, 0, 0)),
        (RISKS, (566.94, -78.40, -70.67)),
    ],
)
def test_the_worked_cases_on_30_june(cli, tmp_path, changes, figures):
    path = write(tmp_path / "s.toml", **JUNE, **changes)
    found = cli("value", path, "--json").json
    keys = ("benchmark", "technical_correction", "functional_correction")
    assert [found[key] for key in keys] == pytest.approx(figures, abs=0.005)
    assert found["transfer_date"] == "2030-06-30"
    assert f"30 June 2030 the GAW is EUR {figures[0]:.2f}" in cli("gaw", path).out
    assert f"30 June 2030: EUR {found['value']:.2f}" in cli("value", path).out


def test_a_registers_dates_decide_before_rows_need_a_kavel(cli, tmp_path):
    (tmp_path / "r.csv").write_text(
        "kavel,year,amount,life,retired\n"
        "Noord,15-03-2023,1000,15,01-07-2030\n"  # Still there on 30 June.
        "Noord,15-03-2023,7000,15,30-06-2030\n"
        "Noord,30-06-2030,200,10,\n"
        ",01-07-2030,9000,10,\n"
    )
    path = write(tmp_path / "s.toml", **JUNE, assets=[], register={"file": "r.csv"})
    found = cli("value", path, "--json").json
    assert found["value"] == pytest.approx(566.94 + 200, abs=0.005)
    assert found["register"]["left_out_lines"] == {"after_transfer": [5]}
    assert not [w for w in found["warnings"] if "without a date" in w]


def test_a_bare_year_counts_as_before_with_a_warning():
    rows = [OLD, {"year": 2030, "amount": 200, "life": 10}, OLD | {"retired": 2030}]
    result = valued(assets=rows, **JUNE)
    assert result.value == pytest.approx(766.94, abs=0.005)
    assert said(result, "assets[2]: in service in 2030") and said(result, "assets[3]: retired in")
    assert not said(valued(assets=rows), "without a date")


def test_backlog_of_the_year_is_split_with_a_warning():
    result = valued(maintenance={"backlog": {2030: 365}}, **JUNE)
    assert result.technical_correction == pytest.approx(-184 / 1.06 ** (184 / 365))
    assert said(result, "only 50.4% of it") and not said(result, "falls before the handover")
