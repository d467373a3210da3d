"""The WIS preset against articles 4.10.3 and 4.10.4 of its regulation, on invented plans."""

import pytest

import valuation
from tests import cases
from valuation.settings.scenario_file import scenario_toml

PIPES = {"year": 2026, "amount": 10_000_000, "life": 30, "category": "primary_pipes"}
GRANT = {"year": 2026, "amount": 1_000_000, "life": 30, "kind": "subsidy"}
PLAN = {
    "transfer_year": 2046,
    "assets": [PIPES],
    "regulation": {"wacc": 0.06},
    "connections": {"planned": 1000},
    "business_case": {"subsidy_limits": "wis"},
}


def plan(*rows, homes=1000, **settings):
    changes = {"assets": [PIPES, *rows], "connections": {"planned": homes}}
    return valuation.business_case(cases.scenario(PLAN, business_case=settings, **changes))


def limit_and_notes(*rows, **settings):
    gap = plan(*rows, **settings).funding_gap
    return pytest.approx(gap.subsidy_limit), " ".join(gap.notes)


def test_45_percent_of_the_investments():
    assert limit_and_notes()[0] == 4_500_000


def test_at_most_30_million():
    assert limit_and_notes(PIPES | {"amount": 90e6}, homes=10_000)[0] == 30_000_000


@pytest.mark.parametrize(("rented", "each"), [(None, 6000), (1, 6000), (0, 7000), ("40%", 6600)])
def test_6000_for_a_rented_home_and_7000_for_another(rented, each):
    limit, notes = limit_and_notes(homes=300, rented_share=rented)
    assert (limit, "rented_share" in notes) == (300 * each, rented is None)


@pytest.mark.parametrize("category", ["peak_plant", "Warmtebuffer", "Warmteopslag"])
@pytest.mark.parametrize(("storage", "base"), [(None, 10e6), (500_000, 11.5e6), (0, 12e6)])
def test_heat_storage_is_not_in_the_base(category, storage, base):
    buffer = PIPES | {"amount": 2e6, "category": category}
    limit, notes = limit_and_notes(buffer, heat_storage=storage)
    assert (limit, "heat_storage" in notes) == (0.45 * base, storage is None)


@pytest.mark.parametrize(("local", "left"), [(None, 3.5e6), (400_000, 3.9e6), (1e6, 4.5e6)])
def test_municipal_and_provincial_money_is_not_deducted(local, left):
    limit, notes = limit_and_notes(GRANT, cofinancing=local)
    assert (limit, "cofinancing" in notes) == (left, local is None)


def test_only_new_connections_count(cli, tmp_path):
    opening = {"year": 2026, "amount": 20e6, "life": 20, "kind": "start_gaw"}
    path = cases.write(
        tmp_path / "s.toml",
        PLAN,
        assets=[opening, {"year": 2028, "amount": 5e6, "life": 30}],
        connections={"planned": {2026: 5000, 2028: 5100}},
        business_case={"existing_network": True, "bak": 1000, "subsidy": 2e6},
    )
    document = cli("business-case", path, "--json").json
    assert document["subsidy_limit"] == pytest.approx(100 * 6000)
    assert any("above its limit of EUR 600,000" in warning for warning in document["warnings"])


def test_too_much_subsidy_warns_as_a_row_too():
    warnings = plan(GRANT | {"amount": 5e6}).warnings
    assert any("above its limit of EUR 4,500,000" in warning for warning in warnings)


def test_a_scheme_of_ones_own_takes_none_of_these_rules():
    buffer = PIPES | {"amount": 90e6, "category": "peak_plant"}
    assert limit_and_notes(buffer, GRANT, subsidy_limits={"share": 0.5}) == (49e6, "")


@pytest.mark.parametrize("key", ["heat_storage", "cofinancing"])
def test_a_part_above_its_whole_is_refused(key):
    with pytest.raises(valuation.InputError, match=f"{key} is EUR 11,000,000; expected a part"):
        plan(GRANT, **{key: 11e6})


@pytest.mark.parametrize(("granted", "left"), [(1e6, 3.5e6), (4.5e6, 0), (6e6, 0)])
def test_a_granted_subsidy_uses_up_the_limit_and_never_raises_it(granted, left):
    own_scheme = {"share": 0.45}
    assert limit_and_notes(GRANT | {"amount": granted}, subsidy_limits=own_scheme)[0] == left


def test_a_granted_and_a_planned_subsidy_count_together():
    def too_much(subsidy):
        return [w for w in plan(GRANT, subsidy=subsidy).warnings if "above its limit" in w]

    assert too_much(3_500_000) == []
    (warning,) = too_much(3_600_000)
    assert "EUR 4,600,000 in all, is above its limit of EUR 4,500,000" in warning


def under_2026(homes=1000, settings=None, **amounts):
    """Give the limit and its notes, for these millions by category."""
    rows = [PIPES | {"category": key, "amount": 1e6 * amount} for key, amount in amounts.items()]
    scenario = cases.scenario(
        PLAN,
        assets=rows,
        connections={"planned": homes},
        business_case={"subsidy_limits": "wis-2026", **(settings or {})},
    )
    gap = valuation.business_case(scenario).funding_gap
    return pytest.approx(gap.subsidy_limit), " ".join(gap.notes)


@pytest.mark.parametrize(
    ("enterprise", "limit"), [(None, 12e6), ("large", 12e6), ("medium", 16e6), ("small", 20e6)]
)
def test_2026_gives_a_smaller_enterprise_more(enterprise, limit):
    found, notes = under_2026(3000, enterprise and {"enterprise": enterprise}, secondary_pipes=40)
    assert (found, "business_case.enterprise" in notes) == (limit, enterprise is None)


def test_2026_takes_the_lower_of_share_and_cap_for_each_part():
    primary = {"source_interface": 2, "main_distribution": 3, "primary_pipes": 15}
    assert under_2026(**primary, substation=4, delivery_set=6)[0] == 4e6 + 3e6
    assert under_2026(primary_pipes=10, transfer_station=30)[0] == 3e6 + 7e6


def test_2026_is_at_most_30_million():
    assert under_2026(10_000, primary_pipes=60, secondary_pipes=60)[0] == 30e6


@pytest.mark.parametrize(("storage", "primary"), [(None, 3e6), (2e6, 3.6e6), (5e6, 4e6)])
def test_2026_counts_storage_with_the_primary_network_and_no_other_peak_plant(storage, primary):
    settings = {"heat_storage": storage}
    limit, notes = under_2026(1000, settings, primary_pipes=10, peak_plant=5, secondary_pipes=10)
    assert (limit, "heat_storage" in notes) == (primary + 3e6, storage is None)


def test_2026_counts_storage_in_a_category_of_its_own_once():
    limit, _ = under_2026(1000, {"heat_storage": 1e6}, Warmteopslag=1, peak_plant=2, substation=10)
    assert limit == 0.3e6 + 3e6


def test_2026_does_not_deduct_cofinancing():
    assert limit_and_notes(GRANT, subsidy_limits="wis-2026", cofinancing=4e5)[0] == 3e6 - 6e5


def test_the_older_text_asks_whether_the_newer_is_meant(tmp_path):
    scenario = cases.scenario(
        PLAN, assets=[PIPES | {"amount": 40e6}], connections={"planned": 3000}
    )
    (saved := tmp_path / "s.toml").write_text(scenario_toml(scenario, {}))
    for same in (scenario, valuation.load(saved)):
        case = valuation.business_case(same)
        (question,) = case.questions
        assert (case.funding_gap.subsidy_limit, question.euros) == pytest.approx((18e6, -6e6))
        newer = valuation.business_case(same.with_changes(question.answers[0].changes))
        assert (newer.funding_gap.subsidy_limit, newer.questions) == (pytest.approx(12e6), ())
    kept = scenario.with_changes({"accept": {question.about: "Applied for in 2025"}})
    assert valuation.business_case(kept).warnings == valuation.value(kept).warnings == ()
    assert valuation.value(scenario).questions == ()


def test_an_extra_share_needs_a_share():
    with pytest.raises(valuation.InputError, match=r"this needs \S+share"):
        plan(subsidy_limits={"extra_for_small": 0.2})
