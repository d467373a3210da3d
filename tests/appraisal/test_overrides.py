"""No way of reading a file moves the price unseen. Every row is half written off in 2030."""

import pytest

import valuation
from tests import cases

REGISTER = """id,category,year,amount,life (years),kind,retired,bak,Inspectie
1,primary_pipes,2015,10000000,30,,,1000000,
2,source,2015,4000000,30,,,,
3,primary_pipes,2015,2000000,30,subsidy,,,
4,substation,2015,3000000,30,,2025,,
5,secondary_pipes,2015,600000,30,,,,
"""
VALUE = (10_000_000 - 1_000_000 - 2_000_000 + 600_000) / 2


def valued(folder, text=REGISTER, scenario=None, **settings):
    (path := folder / "r.csv").write_text(text)
    given = {"transfer_year": 2030, "regulation": {"wacc": 0.06}} | (scenario or {})
    return valuation.value(valuation.Scenario(register={"file": path, **settings}, **given))


def page(result, folder):
    valuation.report(result, folder / "r.html", "en")
    return " ".join((folder / "r.html").read_text("utf-8").split())


@pytest.mark.parametrize(
    ("key", "given", "gain"),
    [
        ("columns", {"category": ""}, 2_000_000),
        ("columns", {"kind": ""}, 2_000_000),
        ("columns", {"retired": ""}, 1_500_000),
        ("columns", {"bak": ""}, 500_000),
        ("categories", {"source": "substation"}, 2_000_000),
        ("kinds", {"subsidy": "investment"}, 2_000_000),
        ("kinds", {"subsidy": "investment", "Subsidy": "investment"}, 2_000_000),
        ("kinds", {f"x{n}": "bak" for n in range(12)} | {"subsidy": "investment"}, 2_000_000),
        ("columns", {"description": "bak", "bak": ""}, 500_000),
        ("amount_unit", 10, 9 * VALUE),
        ("amount_unit", 1.05, 0.05 * VALUE),
        ("life_unit", "months", -VALUE),
    ],
)
def test_a_setting_that_overrules_the_register_is_asked(tmp_path, key, given, gain):
    result = valued(tmp_path, **{key: given})
    (question,) = [q for q in result.questions if q.about == f"register.{key}"]
    assert (result.value, question.answers[0].effect) == pytest.approx((VALUE + gain, -gain))
    plain = valuation.value(result.scenario.with_changes(question.answers[0].changes))
    assert plain.value == pytest.approx(VALUE) and not plain.questions


@pytest.mark.parametrize(
    ("old", "new", "settings", "gain"),
    [
        (
            "source",
            "Warmtebron geothermie",
            {"categories": {"Warmtebron geothermie": "substation"}},
            2e6,
        ),
        ("secondary_pipes,2015", "secondary_pipes,15", {"two_digit_years_from": 2016}, -300_000),
    ],
)
def test_so_is_an_unusual_answer_to_the_reader(tmp_path, old, new, settings, gain):
    result = valued(tmp_path, REGISTER.replace(old, new), **settings)
    asked = {question.about: question.euros for question in result.questions}
    assert asked[f"register.{next(iter(settings))}"] == pytest.approx(-gain)


def test_an_answer_to_the_reader_is_listed_and_not_asked(tmp_path):
    result = valued(tmp_path, REGISTER.replace("bak", "Verrekend"), columns={"bak": "Verrekend"})
    assert not result.questions
    assert "the value would be EUR 4,300,000." in page(result, tmp_path)


def test_a_setting_without_another_reading_is_named(tmp_path):
    text = REGISTER.replace("subsidy", "Ontvangen van provincie")
    shown = page(valued(tmp_path, text, kinds={"Ontvangen van provincie": "investment"}), tmp_path)
    assert "Ontvangen van provincie" in shown.partition("no other reading could be valued")[2][:120]


def test_a_stated_first_year_is_listed(tmp_path):
    result = valued(tmp_path, scenario={"regulation": {"wacc": 0.06, "first_year": "full"}})
    assert result.value == pytest.approx(2 * VALUE * 14 / 30) and not result.questions
    assert "the value would be EUR 3,800,000." in page(result, tmp_path)


def test_a_setting_that_erases_the_plans_backlog_is_asked(tmp_path):
    (plan := tmp_path / "p.csv").write_text(
        "Omschrijving,Kosten,Startjaar,Soort\nHerstel,1060000,2031,achterstallig\n"
    )
    settings = {"kinds": {"achterstallig": "investment"}}
    maintenance = {"allowance": 0, "plan": plan, "plan_settings": settings}
    asked = {
        q.about: q.euros for q in valued(tmp_path, scenario={"maintenance": maintenance}).questions
    }
    assert asked["maintenance.plan_settings.kinds"] == pytest.approx(-1_000_000)


@pytest.mark.parametrize(
    ("text", "adjustments"),
    [
        (REGISTER.replace("3,primary_pipes", "2,"), []),
        (REGISTER, [{"id": "1", "amount": 1, "reason": "Invented"}]),
    ],
)
def test_a_subsidy_of_a_source_or_of_an_asset_adjusted_away(tmp_path, text, adjustments):
    result = valued(tmp_path, text, {"adjustments": adjustments})
    assert "contributions_without_asset" in [question.about for question in result.questions]


def test_small_gains_are_asked_when_they_matter_together():
    def asked(**more):
        assets = [{"year": 2030, "amount": 1_000_000, "life": 1}]
        settings = {"transfer_year": 2030, "assets": assets, "regulation": {"wacc": 0.06}}
        return [question.about for question in cases.valued(settings | more).questions]

    # Each is worth about 1.5% of the GAW.
    rate = {"regulation": {"wacc": 0.06, "discount_rate": 0.045}}
    customers = {"connections": {"planned": 1000, "actual": 1016, "max_ratio": 2}}
    assert (asked(**rate), asked(**customers)) == ([], [])
    assert asked(**rate, **customers) == ["connections"]
