"""No default moves the price unseen: invented scenarios in which release 2 let one do so."""

import pytest

import valuation
from tests import cases

PIPES = {"year": 2025, "amount": 20_000_000, "life": 40, "category": "primary_pipes"}
NETWORK = {"transfer_year": 2030, "assets": [PIPES], "regulation": {"wacc": 0.06}}
UPKEEP = {"allowance": 300_000, "price_year": 2030}
HEADER = "Omschrijving;Soort;Kosten;Startjaar;Cyclus;Eindjaar\n"
FLAT = HEADER + "Jaarlijks;onderhoud;300000;2031;1;\n"
YEARS = range(2031, 2041)
ONE_OFF = (
    f"Omschrijving;Soort;Cyclus;{';'.join(map(str, YEARS))}\n"
    f"Correctief;onderhoud;{';300000' * 10}\nVerleggen;onderhoud;;1500000{';' * 9}\n"
)


def row(year, millions, life, category="", **more):
    return {"year": year, "amount": millions * 1e6, "life": life, "category": category} | more


def valued(folder, plan=None, **changes):
    settings = cases.changed(NETWORK, **changes)
    if plan:
        (folder / "plan.csv").write_text(plan)
        settings["maintenance"] = settings.get("maintenance", {}) | {"plan": folder / "plan.csv"}
    return valuation.value(valuation.Scenario(**settings))


def euro(amount):
    return pytest.approx(amount, abs=0.5)


def asked(result):
    return {question.about: question for question in result.questions}


@pytest.mark.parametrize(
    ("plan", "value"),
    [
        (HEADER + "Natte isolatie;achterstallig;1000000;2030;;\n", 17_500_000 - 1_020_000 / 1.06),
        (HEADER + "".join(f"Werk {y};onderhoud;300000;{y};;\n" for y in YEARS), 17_500_000),
        (HEADER + "Jaarlijks;onderhoud;300000;2031;1;2040\n", 17_500_000),
    ],
)
def test_a_silent_plan_gives_no_gain(tmp_path, plan, value):
    result = valued(tmp_path, plan, maintenance=UPKEEP)
    assert (result.value, result.questions) == (euro(value), ())


def test_a_list_of_work_can_go_on_at_its_mean(tmp_path):
    plan = HEADER + "A;onderhoud;400000;2031;;\nB;onderhoud;200000;2032;;\n"
    result = valued(tmp_path, plan, maintenance={"allowance": 300_000, "after_plan": "mean"})
    assert result.technical_correction == euro(-100_000 / 1.06 + 100_000 / 1.06**2)


def test_planned_rows_fall_on_31_december():
    plan = valuation.load(cases.ROOT / "scenarios" / "business-case" / "scenario.toml")
    before, after = (
        valuation.value(plan.with_changes({"transfer_date": day})).value
        for day in ("31-12-2057", "1-1-2058")
    )
    assert before == euro(3_233_996)
    assert after == pytest.approx(before, rel=0.001)


CASES = {
    "standard lives": (
        {
            "assets": [
                row(1998, 10, 30, "primary_pipes"),
                row(2020, 10, 30, "secondary_pipes"),
                row(2020, 4, 30, kind="bak"),
            ],
            "regulation": {"lives": {"primary_pipes": 50, "secondary_pipes": 50}},
        },
        ("regulation.from_year", 8_933_333, 5_151_515),
    ),
    "indexed": (
        {"assets": [row(2005, 20, 50)], "regulation": {"tariff": "indexed"}},
        ("regulation.from_year", 16_406_060, 10_824_322),
    ),
    "the buyer's extension": (
        {
            "assets": [row(2020, 10, 40), row(2033, 6, 40)],
            "connections": {"planned": 1000, "actual": {2020: 1000, 2034: 1600}},
            "maintenance": {"allowance": 150_000, "expected": 150_000},
        },
        ("connections.max_ratio", 11_898_722, 7_500_000),
    ),
    "an extension paid twice": (
        {
            "assets": [row(2020, 10, 40), row(2028, 9, 40)],
            "connections": {"planned": 1000, "actual": 1900},
        },
        ("connections.max_ratio", 30_495_000, 16_050_000),
    ),
    "one-off work in the mean": (
        {"plan": ONE_OFF, "maintenance": UPKEEP},
        ("maintenance.after_plan", 14_448_252, 16_056_604),
    ),
    "no price year": (
        {"plan": FLAT, "maintenance": {"allowance": 200_000}},
        ("maintenance.price_year", 16_050_175, 15_613_500),
    ),
    "an overhaul that runs off": (
        {
            "plan": FLAT.replace("300000", "200000") + "Renovatie;onderhoud;1000000;2033;;\n",
            "assets": [row(2002, 15, 30), row(2020, 5, 40)],
            "maintenance": {"allowance": 200_000},
        },
        ("maintenance.run_off", 4_540_095, 3_910_381),
    ),
    "backlog of the transfer year": (
        {"maintenance": {"backlog": {2030: 1_000_000}}},
        ("maintenance.backlog_done", 17_500_000, 16_556_604),
    ),
    "a plan beside expected": (
        {"plan": FLAT, "maintenance": UPKEEP | {"expected": 300_000}},
        ("maintenance.expected", 11_840_500, 17_500_000),
    ),
    "a subsidy on an excluded pipe": (
        {
            "assets": [
                row(2020, 10, 40, "primary_pipes"),
                row(2020, 5, 40, "source"),
                row(2020, 2, 40, "source", kind="subsidy"),
                row(2020, 4, 40, "secondary_pipes", id="d"),
                row(2020, 3, 40, "secondary_pipes", kind="subsidy"),
            ],
            "adjustments": [{"id": "d", "exclude": True, "reason": "Not owned"}],
        },
        ("contributions_without_asset", 5_250_000, 7_500_000),
    ),
    "a subsidy on a retired pipe": (
        {"assets": [PIPES, row(2020, 4, 40, retired=2028), row(2020, 3, 40, kind="subsidy")]},
        ("contributions_without_asset", 15_250_000, 17_500_000),
    ),
    # On the pipes' 25 years, 800,000 of the subsidy is left, against 600,000 of assets.
    "a subsidy that outlasts its assets": (
        {
            "transfer_year": 2040,
            "assets": [row(2020, 3, 15), row(2020, 3, 25), row(2020, 4, 40, kind="subsidy")],
            "connections": {"planned": 1000, "actual": 600},
        },
        ("contributions_outlast_assets", -840_000, -120_000),
    ),
    "a BAK on its old life": (
        {
            "assets": [row(2027, 10, 30, "secondary_pipes"), row(2027, 6, 10, kind="bak")],
            "regulation": {"lives": {"secondary_pipes": 50}},
        },
        ("contributions_on_old_life", 9_400_000 - 4_200_000, 4_000_000 * 47 / 50),
    ),
    # 44/50 of the pipe's ten million is in the start-GAW, of which 20/34 is left.
    "an excluded row in a start-GAW": (
        {
            "transfer_year": 2040,
            "assets": [
                row(2020, 10, 50, id="p"),
                row(2024, 5, 15),
                row(2026, 13.6, 34, kind="start_gaw"),
            ],
            "regulation": {"start_gaw_replaces": True},
            "adjustments": [{"id": "p", "exclude": True, "reason": "Not owned"}],
        },
        ("left_in_start_gaw", 8_000_000, 4_800_000 * 20 / 34),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_it_is_asked_and_every_answer_closes_it(tmp_path, name):
    changes, (about, value, other) = CASES[name]
    result = valued(tmp_path, **changes)
    question = asked(result)[about]
    assert (result.value, result.value + question.answers[0].effect) == (euro(value), euro(other))
    assert question.sentence.to("nl") != question.sentence
    for answer in question.answers:
        after = valuation.value(result.scenario.with_changes(answer.changes))
        assert after.value == euro(result.value + answer.effect)
        assert about not in asked(after)
        assert not [warning for warning in after.warnings if "closes no question" in warning]


def test_a_negative_value_is_a_question(tmp_path):
    assert "negative_value" in asked(valued(tmp_path, maintenance={"backlog": {2031: 3e7}}))


def test_a_choice_that_does_not_matter_is_listed_and_not_asked(tmp_path, cli):
    path = cases.write(tmp_path / "s.toml", NETWORK, maintenance={"backlog": {2030: 106_000}})
    data = cli("value", path, "--json").json
    assert data["questions"] == []
    assert data["open_choices"] == [
        {"about": "maintenance.backlog_done", "other": False, "effect": euro(-100_000)},
        {"about": "regulation.first_year", "other": "half", "effect": euro(-250_000)},
    ]
    assert "still to be done (maintenance.backlog_done)" in " ".join(cli("value", path).out.split())


def test_choices_that_matter_together_ask_the_largest(tmp_path):
    # Each is under 2% of 17,500,000: 300,000 of backlog, and 175,000 from 1% more connections.
    result = valued(
        tmp_path,
        maintenance={"backlog": {2030: 318_000}},
        connections={"planned": 1000, "actual": 1010},
    )
    assert list(asked(result)) == ["maintenance.backlog_done"]


def test_faktons_conventions_ask_about_no_choice(tmp_path):
    result = valued(tmp_path, conventions="fakton-2023", **CASES["indexed"][0])
    assert not result.questions
    assert any("revive GAW" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("changes", "step"),
    [
        ({"regulation": {"discount_rate": 0.05}}, "discount_rate"),
        ({"maintenance": UPKEEP | {"expected": 200_000}}, "maintenance"),
        ({"connections": {"planned": 1000, "actual": 1100, "max_ratio": 2}}, "connections"),
        ({"connections": {"planned": 1000, "actual": {2025: 800, 2033: 1000}}}, "growth"),
        (
            {
                "assets": [PIPES, row(2026, 25, 39, kind="start_gaw")],
                "regulation": {"start_gaw_replaces": True},
            },
            "start_gaw",
        ),
    ],
)
def test_a_gain_is_asked_until_it_is_accepted(tmp_path, changes, step):
    result = valued(tmp_path, sources={"regulation": "A source", "maintenance": "Too"}, **changes)
    assert list(asked(result)) == [step]
    assert asked(result)[step].euros == dict(result.build_up)[step]
    assert not valued(tmp_path, accept={step: "Meant"}, **changes).questions


def test_a_plan_of_extra_work_is_settled_by_one_answer(tmp_path):
    result = valued(tmp_path, FLAT.replace("300000", "10000"), maintenance=UPKEEP)
    (answer,) = asked(result)["maintenance"].answers
    after = valuation.value(result.scenario.with_changes(answer.changes))
    cost = sum(10_000 * (1.02 / 1.06) ** n for n in range(1, 36))
    assert (after.value, after.questions) == (euro(17_500_000 - cost), ())


def test_plain_modest_corrections_raise_no_question(tmp_path):
    result = valued(
        tmp_path,
        assets=[PIPES, row(2025, 2, 30, kind="bak"), row(2026, 1, 15, "delivery_set")],
        connections={"planned": 1000, "actual": 970, "leegloop": 0.003, "leegloop_from": 2030},
        maintenance={"allowance": 150_000, "expected": 160_000, "backlog": {2032: 100_000}},
    )
    assert result.questions == ()


@pytest.mark.parametrize(
    "settings",
    [
        {"categories": {"Warmtebron": "substation"}},
        {"kinds": {"Subsidie": "investment"}},
        {"statuses": {"Verkocht": "in_service"}},
        {"amount_unit": 1.05},
    ],
)
def test_a_setting_that_overrules_the_register_is_asked(tmp_path, settings):
    (tmp_path / "a.csv").write_text(
        "category,kind,status,year,amount,life\nsubstation,,Actief,2020,900000,20\n"
        "Warmtebron,,Actief,2020,200000,20\nsubstation,Subsidie,Actief,2020,100000,20\n"
        "substation,,Verkocht,2021,300000,20\n"
    )
    result = valued(tmp_path, assets=[], register={"file": tmp_path / "a.csv"} | settings)
    (answer,) = asked(result)[f"register.{next(iter(settings))}"].answers
    assert result.value + answer.effect == euro(400_000)


def test_the_book_value_names_what_the_register_does_not_hold(tmp_path, cli):
    (tmp_path / "a.csv").write_text("year,amount,life,Deel\n2020,1000,20,A\n2020,700,20,B\n")
    path = cases.write(
        tmp_path / "s.toml",
        assets=[{"year": 2020, "amount": 400, "life": 20}],
        register={"file": "a.csv", "where": {"Deel": "A"}},
        business_case={"subsidy": 300, "subsidy_year": 2020},
    )
    shown = " ".join(cli("value", path).out.split())
    assert "beside the register: EUR 200.00." in shown
    assert "the business case plans: EUR -200.00." in shown
    assert "Not in the book value: EUR 700 at cost" in shown


@pytest.mark.parametrize(
    "path",
    [
        p
        for p in sorted(cases.ROOT.glob("scenarios/*/*.toml"))
        if "transfer_" in p.read_text("utf-8") and p.parent.name not in ("rules", "company")
    ],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_a_shipped_example_raises_no_question(path):
    assert valuation.value(valuation.load(path)).questions == ()
