"""The start-GAW, on invented networks that are worked out by hand."""

import numpy_financial as npf
import pytest

import valuation
from tests import cases
from valuation.appraisal.kavels import kavels_study

NETWORK = {
    "transfer_year": 2040,
    "assets": [{"year": 2020, "amount": 1_000_000, "life": 40}],
    "regulation": {"wacc": 0.06},
}
OLD = [{"year": 1996, "amount": 1_000_000, "life": 60}]
VALUES = ["value_from_register", "value_own_life", "value_company_life"]


def derived(year=2026, basis="book", **changes):
    return valuation.start_gaw(cases.scenario(NETWORK, **changes), year, basis=basis).iloc[0]


def test_a_planned_subsidy_comes_off_once(cli, tmp_path):
    plan = {"subsidy": 300_000, "subsidy_life": 40}
    path = cases.write(tmp_path / "s.toml", NETWORK, business_case=plan)
    (kavel,) = cli("start-gaw", path, "--year", 2026, "--json").json["kavels"]
    parts = [kavel[key] for key in ("amount", "life", "contributions", "total")]
    assert parts == pytest.approx([850_000, 34, -255_000, 595_000])
    assert [kavel[key] for key in VALUES] == pytest.approx([700_000 / 2] * 3)


def test_a_subsidy_that_is_still_to_come_keeps_its_year():
    kavel = derived(business_case={"subsidy": 300_000, "subsidy_life": 40, "subsidy_year": 2030})
    assert kavel["contributions"] == 0
    assert kavel[VALUES].tolist() == pytest.approx([500_000 - 225_000] * 3)


@pytest.mark.parametrize("year", [2021, 2024, 2026, 2030])
def test_a_planned_bak_comes_off_once_whenever_the_start_gaw_is(year):
    plan = {"bak": 1000, "bak_life": 20}
    kavel = derived(year, connections={"planned": {2024: 100, 2028: 150}}, business_case=plan)
    # By 2040, 4 of 20 years are left of the first 100,000, and 8 of the next 50,000. Together
    # they have one mean life, which is exact as long as only one of them is in the start-GAW.
    left = 40_000 if year < 2028 else 115_000 * (1 - 10 / ((70 * 14 + 45 * 18) / 115))
    assert kavel["value_own_life"] == pytest.approx(500_000 - left)


@pytest.mark.parametrize(("kind", "amount"), [("bak", 800_000), ("investment", -800_000)])
def test_negative_weights_stretch_no_life(kind, amount):
    rows = [
        {"year": 2026, "amount": 1_000_000, "life": 30},
        {"year": 2026, "amount": amount, "life": 10, "kind": kind},
    ]
    kavel = derived(assets=rows, transfer_year=2056)
    assert kavel[["life", "total"]].tolist() == pytest.approx([30, 200_000])
    assert kavel[VALUES].tolist() == pytest.approx([0, 0, 0], abs=0.005)


def test_a_write_down_is_stated_in_euros(cli, tmp_path):
    rules = {"tariff": "indexed", "from_year": 1996}
    path = cases.write(tmp_path / "s.toml", NETWORK, assets=OLD, regulation=rules)
    at_book = cli("start-gaw", path, "--year", 2026, "--json").json
    assert at_book["company"]["amount"] == pytest.approx(500_000)
    assert at_book["company"]["write_down"] == pytest.approx(500_000 * (1.02**30 - 1))
    assert "write-down of EUR 405,681" in at_book["warnings"][0]
    at_gaw = cli("start-gaw", path, "--year", 2026, "--basis", "gaw")
    assert ("905,681" in at_gaw.out, at_gaw.err) == (True, "")


@pytest.mark.parametrize(
    ("tariff", "gaw"),
    [
        ("linear", 500_000),
        ("indexed", 500_000 * 1.02**30),
        ("annuity", npf.pv(0.06, 30, npf.pmt(0.06, 60, 1_000_000))),
    ],
)
def test_from_the_regimes_gaw_one_asset_keeps_its_value(tariff, gaw):
    kavel = derived(basis="gaw", assets=OLD, regulation={"tariff": tariff})
    assert kavel[["amount", "life", "write_down"]].tolist() == pytest.approx([gaw, 30, 0])
    assert kavel["value_own_life"] == pytest.approx(kavel["value_from_register"])


def test_land_keeps_a_row_of_its_own():
    land = {"year": 2016, "amount": 1000, "category": "land"}
    kavel = derived(basis="gaw", assets=[*OLD, land], regulation={"tariff": "indexed"})
    assert kavel[["life", "land"]].tolist() == pytest.approx([30, 1000 * 1.02**10])


def test_values_of_different_years_get_no_total(cli, tmp_path):
    rows = [NETWORK["assets"][0] | {"kavel": name} for name in "AB"]
    own = {"B": {"transfer_year": 2050}}
    path = cases.write(tmp_path / "s.toml", NETWORK, assets=rows, kavels=own)
    document = cli("start-gaw", path, "--year", 2026, "--json").json
    assert [k["value_own_life"] for k in document["kavels"]] == pytest.approx([500_000, 250_000])
    assert document["company"]["amount"] == pytest.approx(1_700_000)
    assert [document["company"][key] for key in (*VALUES, "difference")] == [None] * 4
    for shown in (cli("start-gaw", path, "--year", 2026).out, cli("kavels", path).out):
        assert "There is no total" in shown and "750,000" not in shown


def test_an_unknown_basis_is_refused():
    with pytest.raises(valuation.InputError, match="Choose from: book, gaw"):
        derived(basis="market")


PIPE = {"year": 2020, "amount": 1_000_000, "life": 20, "category": "primary_pipes"}


@pytest.mark.parametrize("tariff", cases.REGIMES)
@pytest.mark.parametrize("year", [2026, 2027, 2033])
def test_from_the_start_of_the_rules_it_has_the_standard_life(year, tariff):
    rules = {"from_year": 2027, "lives": {"primary_pipes": 50}, "tariff": tariff}
    kavel = derived(year, "gaw", assets=[PIPE], regulation=rules)
    # 700,000 is left at the end of 2026, for 44 years. At the handover, 30 of those remain.
    value = {
        "linear": 700_000 * 30 / 44,
        "indexed": 700_000 * 30 / 44 * 1.02**14,
        "annuity": npf.pv(0.06, 30, npf.pmt(0.06, 44, 700_000)),
    }
    assert kavel["life"] == pytest.approx(2070 - year)
    assert kavel[VALUES].tolist() == pytest.approx([value[tariff]] * 3)


@pytest.mark.parametrize("lives", [{}, {"primary_pipes": 50}])
def test_before_the_rules_start_it_follows_the_books(lives):
    rules = {"from_year": 2027, "lives": lives, "tariff": "indexed"}
    scenario = cases.scenario(NETWORK, transfer_year=2030, assets=[PIPE], regulation=rules)
    table = valuation.start_gaw(scenario, 2024, basis="gaw")
    found = table.iloc[0][["amount", "life", "write_down", "value_own_life"]].tolist()
    assert found == pytest.approx([800_000, 16, 0, 500_000 * 1.02**4])
    assert any("lives of the books" in one for one in table.attrs["warnings"]) == bool(lives)


def test_an_answer_for_one_kavel_goes_under_its_own_table():
    rows = [PIPE | {"kavel": name, "life": 40} for name in "AB"]
    own = {"B": {"maintenance": {"backlog": {2035: 200_000}}}}
    scenario = cases.scenario(NETWORK, assets=rows, kavels=own)
    (question,) = (one for one in kavels_study(scenario).warnings if one.severity == "question")
    answered = valuation.kavels(scenario.with_changes(question.answers[0].changes))
    assert answered["value"].tolist() == pytest.approx([500_000, 500_000 - 200_000 / 1.06])
