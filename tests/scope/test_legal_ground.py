"""The act's three grounds for a handover, on invented networks."""

import pytest

import valuation
from tests import cases


def row(category, amount, life=20):
    return {"year": 2020, "amount": amount, "life": life, "category": category}


# After ten years 6,000,000, 500,000, 100,000 and 50,000 are left. The source never counts.
ROWS = [
    row("transport_network", 8e6, 40),
    row("transfer_station", 1e6),
    row("buildings", 2e5),
    row("land", 5e4, 0),
    row("source", 5e6),
]
KAVEL = {"transfer_year": 2030, "assets": ROWS, "regulation": {"wacc": 0.06}}
TRANSPORT = KAVEL | {"legal_ground": "transport_network"}
ARTICLES = {"kavel": "2.45", "small_system": "3.12", "transport_network": "5.15"}


def with_register(tmp_path, text, ground="transport_network", **changes):
    (file := tmp_path / "r.csv").write_text(text)
    return cases.scenario(KAVEL, assets=[], legal_ground=ground, register={"file": file}, **changes)


@pytest.mark.parametrize(
    ("ground", "value"), [("kavel", 65e4), ("small_system", 65e4), ("transport_network", 665e4)]
)
def test_only_article_5_15_hands_over_the_transport_network(ground, value):
    result = cases.valued(KAVEL, legal_ground=ground)
    assert (result.value, result.questions) == (pytest.approx(value), ())
    steps = dict(result.build_up)
    assert (steps["book_value"], steps["demarcation"]) == pytest.approx((915e4, value - 915e4))
    assert any("written only for" in w for w in result.warnings) == (ground != "kavel")


@pytest.mark.parametrize("language", ["en", "nl"])
@pytest.mark.parametrize("command", ["report", "business-case"])
@pytest.mark.parametrize("ground", ARTICLES)
def test_a_page_cites_its_own_article_and_no_other(cli, tmp_path, ground, command, language):
    path, page = cases.write(tmp_path / "s.toml", KAVEL, legal_ground=ground), tmp_path / "p.html"
    assert cli(command, path, "-o", page, "--lang", language).code == 0
    text = page.read_text("utf-8").lower()
    word = {"en": "article", "nl": "artikel"}[language]
    assert [each for each in ARTICLES.values() if f"{word} {each}" in text] == [ARTICLES[ground]]


def test_distribution_assets_are_asked_about():
    scenario = cases.scenario(TRANSPORT, assets=[*ROWS, row("secondary_pipes", 4e5)])
    (question,) = valuation.value(scenario).questions
    assert (question.about, question.euros) == ("distribution_assets", 4e5)
    assert [answer.effect for answer in question.answers] == pytest.approx([-2e5, -6e6])
    for changes in [*(a.changes for a in question.answers), {"accept": {question.about: "Ours"}}]:
        assert valuation.value(scenario.with_changes(changes)).questions == ()


def test_many_distribution_rows_are_left_out_by_their_category(tmp_path):
    sets = "".join(f"2020;{1000 + 2 * n};20;Afleversets\n" for n in range(21))
    text = f"Jaar;Aanschafwaarde;Levensduur;Categorie\n2020;8000000;40;Transportnet\n{sets}"
    (question,) = valuation.value(with_register(tmp_path, text)).questions
    assert question.answers[0].changes == {"register.categories.Afleversets": "other"}
    assert question.answers[0].effect == pytest.approx(-21 * 1020 / 2)


def test_distribution_assets_behind_a_start_gaw_are_asked_about():
    opening = {"year": 2026, "amount": 7e6, "life": 30, "kind": "start_gaw"}
    result = cases.valued(
        TRANSPORT,
        assets=[*ROWS, row("secondary_pipes", 4e5), opening],
        regulation={"start_gaw_replaces": True},
    )
    assert "distribution_assets" in [question.about for question in result.questions]


def test_a_refusal_offers_the_ground_that_has_something_to_value():
    scenario = cases.scenario(KAVEL, assets=ROWS[:1])
    with pytest.raises(valuation.InputError) as refusal:
        valuation.value(scenario)
    (answer,) = refusal.value.answers
    assert valuation.value(scenario.with_changes(answer.changes)).value == pytest.approx(6e6)


RESIDUAL = """Nummer;Jaar;Aanschafwaarde;Levensduur;Categorie;Restwaarde
T1;2020;8000000;40;Transportnet;400000
S1;2020;1000000;20;WOS;0
"""


@pytest.mark.parametrize(("ground", "counts"), [("kavel", False), ("transport_network", True)])
def test_the_reader_follows_the_ground(tmp_path, ground, counts):
    reading = valuation.read_register(with_register(tmp_path, RESIDUAL, ground))
    handed_over = {each["category"]: each["handed_over"] for each in reading.summary["categories"]}
    assert handed_over == {"transfer_station": True, "transport_network": counts}
    assert [question.about for question in reading.questions] == ["Restwaarde"] * counts


@pytest.mark.parametrize(
    ("ground", "description", "asks"),
    [
        ("kavel", "Transportnet", True),
        ("transport_network", "Transportnet", False),
        ("transport_network", "Warmtepomp", True),
    ],
)
def test_a_description_is_held_against_the_ground(tmp_path, ground, description, asks):
    text = f"Omschrijving;Jaar;Aanschafwaarde;Levensduur\n{description};2020;1000;20\n"
    assert bool(valuation.value(with_register(tmp_path, text, ground)).questions) == asks


def test_a_residual_value_stays_land_when_its_asset_becomes_transport(tmp_path):
    scenario = with_register(
        tmp_path,
        RESIDUAL.replace("Transportnet", "WOS"),
        regulation={"residual_values": True},
        adjustments=[{"id": "T1", "category": "transport_network", "reason": "It is a pipe"}],
    )
    result = valuation.value(scenario)
    assert result.rows.query("part == 'residual'")["category"].tolist() == ["land"]
    assert result.value == pytest.approx(7.6e6 * 0.75 + 4e5 + 5e5)


def test_a_bridge_names_the_ground(cli, tmp_path):
    first = cases.write(tmp_path / "a.toml", KAVEL)
    second = cases.write(tmp_path / "b.toml", TRANSPORT, regulation={"wacc": 0.05})
    effects = {
        s["input"]: s["effect"] for s in cli("compare", first, second, "--json").json["bridge"]
    }
    assert effects == pytest.approx({"legal_ground": 6e6, "regulation.wacc": 0}, abs=1e-6)
