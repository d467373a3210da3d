"""A maintenance plan as the source of the technical correction."""

import numpy as np
import pytest

import valuation
from tests.cases import write
from valuation.appraisal.appraisal import appraise
from valuation.appraisal.plan_values import plan_values
from valuation.base.limits import FIRST_YEAR
from valuation.engine.case import Draws, lengthened, with_draws

PLAN = """Omschrijving;Kosten;Startjaar;Cyclus;Soort
Inspectie;10;2026;4;onderhoud
Isolatie;50;2028;;achterstallig
Put;30;2045;;achterstallig
Afleversets;900;2033;15;investering
"""


@pytest.fixture
def file(tmp_path):
    def make(maintenance=None, **changes):
        (tmp_path / "mjop.csv").write_text(PLAN)
        table = {"allowance": 4, "plan": "mjop.csv"} | (maintenance or {})
        return write(tmp_path / "s.toml", maintenance=table, **changes)

    return make


def test_each_line_by_hand(cli, file):
    found = cli("value", file(), "--json").json
    lines = [-10 / 1.06**4 - 10 / 1.06**8, -50 / 1.06, -30 / 1.06**15, 0]
    allowance = 4 * (1 - 1.06**-8) / 0.06
    assert [line["effect"] for line in found["maintenance_plan"]] == pytest.approx(lines)
    assert found["technical_parts"]["allowance"] == pytest.approx(allowance)
    assert found["technical_correction"] == pytest.approx(allowance + sum(lines))
    # Up to the handover the allowance was just enough, so the balancing item is the GAW.
    assert found["methods"]["npv_a"]["price"] == pytest.approx(found["gaw"])
    assert not [warning for warning in found["warnings"] if "maintenance." in warning]


def test_on_30_june_maintenance_counts_for_its_share_and_backlog_whole(cli, file):
    found = cli("value", file(transfer_date="30-06-2030"), "--json").json
    rest = 184 / 365
    lines = [-10 * (rest + 1.06**-4 + 1.06**-8), -50, -30 / 1.06**15, 0]
    effects = [line["effect"] for line in found["maintenance_plan"]]
    assert effects == pytest.approx([line / 1.06**rest for line in lines])


@pytest.mark.parametrize("date", ["31-12-2030", "14-03-2030"])
def test_the_parts_add_up_beside_own_amounts_and_indexed(cli, file, date):
    own = {"expected": 3, "backlog": {2032: 7}, "price_year": 2025}
    assets = [
        {"year": 2023, "amount": 1000, "life": 15},
        {"year": 2020, "amount": 500, "life": 12.5},
    ]
    found = cli("value", file(own, transfer_date=date, assets=assets), "--json").json
    assert sum(found["technical_parts"].values()) == pytest.approx(found["technical_correction"])
    assert any("come on top of maintenance.expected" in w for w in found["warnings"])


def test_studies_see_the_plan(file):
    certain = {"lives": {"uniform": [1, 1]}, "maintenance.expected": {"uniform": [3, 3]}}
    settings = valuation.load(file({"expected": 3}, uncertainty=certain))
    value = valuation.value(settings).value
    assert valuation.simulate(settings, draws=5).draws["value"].to_numpy() == pytest.approx(value)


def test_the_plan_is_a_source_and_is_read_once(file, tmp_path):
    appraisal = appraise(valuation.load(file()))
    assert "mjop.csv" in [source.path.name for source in appraisal.sources]
    (tmp_path / "mjop.csv").unlink()
    later = appraisal.with_changes({"transfer_year": 2036})
    assert [line.effect for line in plan_values(later).lines][:2] == pytest.approx(
        [-10 / 1.06**2, -50 / 1.06]
    )


@pytest.mark.parametrize("language", ["nl", "en"])
def test_the_starter_uses_its_plan(cli, tmp_path, language):
    cli("init", tmp_path, "--lang", language)
    found = cli("value", tmp_path / "scenario.toml", "--json").json
    kinds = [line["kind"] for line in found["maintenance_plan"]]
    assert kinds == [*["maintenance"] * 4, "backlog", "investment"]
    assert found["technical_parts"]["plan_backlog"] == pytest.approx(-50_000 / 1.065)


def test_a_lengthened_case_keeps_its_draws_and_its_plan(file):
    case = appraise(valuation.load(file())).case
    drawn = with_draws(case, Draws({"regulation.wacc": {FIRST_YEAR: np.array([0.03, 0.09])}}))
    longer = lengthened(drawn, 2050)
    assert longer.wacc[:, -1] == pytest.approx([0.03, 0.09])
    assert (longer.expected_maintenance[0, -1], longer.backlog.sum()) == (10, 80)


@pytest.mark.parametrize(
    ("year", "kind", "share", "is_asked", "is_told"),
    [
        ("2029", "", 0, True, False),
        ("2029", "onderhoud", 0, False, False),
        ("2029", "achterstallig", 1, False, False),
        ("2030", "", 184 / 365, False, False),
        ("15-03-2030", "", 184 / 365, False, True),
        ("15-03-2031", "", 1 / 1.06, False, False),
    ],
)
def test_one_off_work_around_the_handover(cli, file, year, kind, share, is_asked, is_told):
    path = file(transfer_date="30-06-2030")
    plan = f"{PLAN.splitlines()[0]}\nPut;150;{year};;{kind}\nRonde;1;2031;1;\n"
    path.with_name("mjop.csv").write_text(plan)
    found = cli("value", path, "--json").json
    effect = found["maintenance_plan"][0]["effect"]
    assert effect == pytest.approx(-150 * share / 1.06 ** (184 / 365))
    assert any("without a kind (EUR 150)" in w for w in found["warnings"]) == is_asked
    assert any("only the year is used" in w for w in found["warnings"]) == is_told
