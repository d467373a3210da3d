"""What a valuation asks about figures that are unlikely together, and what it leaves alone."""

import pytest

import valuation
from tests.cases import MIXED, ROOT, SIMPLE, changed, valued
from valuation.appraisal.findings import warnings_of
from valuation.appraisal.result import appraisal_of

PIPES = {"year": 2020, "amount": 6000, "life": 30}
SETS = {"year": 2010, "amount": 4000, "life": 15}
AGED = changed(SIMPLE, assets=[PIPES, SETS], maintenance={"allowance": 100, "expected": 200})
TOO_MANY = {"planned": 100, "actual": 250}


def asked(base=SIMPLE, **changes):
    return {question.about: question for question in valued(base, **changes).questions}


def strays(base, **changes):
    warnings = warnings_of(appraisal_of(valued(base, **changes)))
    return [warning for warning in warnings if "closes no question" in warning]


def test_written_off_assets_are_asked_about_with_the_value_both_ways():
    question, upkeep = asked(AGED)["written_off_assets"], 100 * (1 - 1.06**-20) / 0.06
    assert f"EUR {4000 - 0.6 * upkeep:,.0f}" in question
    assert f"EUR {4000 - upkeep:,.0f}" in question
    assert question.euros == pytest.approx(-0.4 * upkeep)
    retired = valued(AGED, assets=[PIPES, SETS | {"retired": 2026}])
    assert (retired.value, retired.questions) == (pytest.approx(4000 - upkeep), ())


@pytest.mark.parametrize(
    ("changes", "about"),
    [
        ({"maintenance": {"allowance": 101, "expected": 101}}, {"maintenance_level"}),
        (
            {"maintenance": {"allowance": 9, "expected": {2024: 9, 2035: 150}}},
            {"maintenance_level"},
        ),
        ({"maintenance": {"backlog": {2031: 600}}}, {"technical_correction", "negative_value"}),
        ({"connections": {"planned": 1000, "actual": 12}}, {"connection_ratio"}),
        ({"assets": [PIPES | {"life": 0}]}, {"not_depreciated"}),
        ({"assets": [PIPES | {"life": 180}]}, {"long_lives"}),
        ({"assets": [PIPES | {"category": "Kunstwerk hal"}]}, {"Kunstwerk hal"}),
        (
            {"assets": [PIPES, *(PIPES | {"kind": "bak", "amount": x} for x in (90, -10))]},
            {"bak_refunds"},
        ),
        ({"connections": TOO_MANY}, {"connection_ratio", "functional_correction"}),
    ],
)
def test_unlikely_figures_are_a_question(changes, about):
    assert set(asked(**changes)) == about
    assert not asked(**changes, accept=dict.fromkeys(about, "Checked"))


@pytest.mark.parametrize(
    "settings",
    [
        changed(
            MIXED,
            regulation={"from_year": 2010},
            connections={"max_ratio": 1},
            maintenance={"price_year": 2040, "run_off": True},
        ),
        changed(AGED, maintenance={"expected": 100}),
        changed(AGED, assets=[PIPES, SETS | {"amount": 1400}]),
        changed(SIMPLE, maintenance={"allowance": 99, "expected": 99, "price_year": 2030}),
        changed(SIMPLE, connections={"planned": 1000, "actual": {2023: 10, 2029: 800}}),
        changed(SIMPLE, transfer_year=2050),
    ],
)
def test_ordinary_figures_are_not(settings):
    assert not asked(settings)


def test_the_shipped_examples_raise_no_question():
    for folder in ("example", "business-case"):
        scenario = valuation.load(ROOT / "scenarios" / folder / "scenario.toml")
        assert not valuation.value(scenario).questions


@pytest.mark.parametrize(("price", "warns"), [(900, True), (600, False), (300, True)])
def test_a_comparison_far_from_the_gaw_is_warned_of(price, warns):
    deals = [{"year": 2030, "price": price, "units": 1}]
    warnings = valued(comparison={"units": 1, "deals": deals}).warnings
    assert any("ignores a network's age" in warning for warning in warnings) == warns


def test_residual_values_without_a_column_are_warned_of():
    (warning,) = valued(regulation={"residual_values": True}).warnings
    assert "residual_values has no effect" in warning


def test_a_misspelt_acceptance_gets_a_suggestion():
    (warning,) = strays(AGED, accept={"writen_off": "Still in use"})
    assert 'Did you mean "written_off_assets"?' in warning
    assert not strays(AGED, accept={"written_off_assets": "Still in use"})
    assert strays(SIMPLE, accept={"written_off_assets": "Still in use"})


def test_an_acceptance_may_be_for_another_kavel():
    rows = [PIPES | {"kavel": "A"}, PIPES | {"kavel": "B"}]
    company = changed(SIMPLE, assets=rows, register={"kavel": "A"})
    assert not strays(
        company, kavels={"B": {"connections": TOO_MANY}}, accept={"connection_ratio": "Grown"}
    )
    assert strays(company, accept={"nonsense": "Grown"})
