"""Adjustments: by hand, against an edited register, and against one valuation for each step."""

import random
from itertools import pairwise

import pytest

import valuation
from tests.cases import (
    random_settings,
    scenario,
    valued,
    with_later_rules,
    with_replaced_rows,
    write,
)
from valuation import InputError
from valuation.appraisal import adjustments
from valuation.appraisal.adjustments import adjusted
from valuation.appraisal.appraisal import appraise
from valuation.importers.adjustments import read_adjustments
from valuation.settings.adjustment import AdjustmentsTable

REGISTER = """id,description,category,year,amount,life,subsidy,restwaarde
1001,Main,primary_pipes,2020,4000,40,800,
1002,Branch,secondary_pipes,2020,1000,20,200,100
1003,Sets,delivery_set,2020,300,5,,
1003,More sets,delivery_set,2025,500,10,,
"""
# At the end of 2030: 3,200 × 30/40, then 700 × 10/20 + 100, nothing, and 500 × 5/10.
AS_READ = 2400 + 450 + 250


@pytest.fixture
def file(tmp_path):
    def make(*listed, regulation=None, register=REGISTER, **changes):
        (tmp_path / "r.csv").write_text(register)
        return write(
            tmp_path / "s.toml",
            assets=[],
            register={"file": "r.csv"},
            regulation={"wacc": 0.06, "residual_values": True} | (regulation or {}),
            adjustments=[{"reason": "Inspected"} | each for each in listed],
            **changes,
        )

    return make


@pytest.mark.parametrize(
    ("adjustment", "effect"),
    [
        ({"id": "1002", "exclude": True}, -450),
        ({"id": "1002", "category": "source"}, -450),
        ({"id": "1002", "category": "primary_pipes"}, 0),
        ({"id": "1002", "retired": 2029}, -450),
        ({"id": "1002", "life": 40}, 700 * 30 / 40 - 350),
        ({"id": "1002", "amount": 1400}, 200),
        ({"line": 5, "kind": "subsidy"}, -500),
        ({"line": 5, "kind": "bak"}, -500),
        ({"id": "1003", "all_matches": True, "life": 20}, 150 + 125),
    ],
)
def test_an_adjustment_holds_for_all_rows_of_its_line(cli, file, adjustment, effect):
    found = cli("value", file(adjustment), "--json").json
    assert found["value_before_adjustments"] == pytest.approx(AS_READ)
    assert found["value"] == pytest.approx(AS_READ + effect)
    assert [each["effect"] for each in found["adjustments"]] == pytest.approx([effect])
    books = found["register"]
    assert books["amount"] == books["included_amount"] + books["excluded_amount"] == 6800


def test_old_and_new_figures_are_shown(cli, file):
    path = file({"id": "1001", "life": 50}, {"id": "1001", "amount": 4500})
    first, second = cli("value", path, "--json").json["adjustments"]
    assert first["changes"] == [{"field": "life", "old": 40, "new": 50}]
    assert (first["effect"], second["effect"]) == pytest.approx((160, 400))
    out = " ".join(cli("value", path).out.split())
    assert "from 40 to 50" in out and "Inspected" in out


def test_a_standard_life_gives_way_also_when_it_is_drawn(cli, file):
    path = file(
        {"line": 5, "life": 25},
        regulation={"lives": {"delivery_set": 8}},
        uncertainty={"regulation.lives.delivery_set": {"uniform": [6, 9]}},
    )
    found = cli("value", path, "--json").json
    assert found["value"] == pytest.approx(2850 + 400)
    assert found["adjustments"][0]["changes"][0]["old"] == 8
    drawn = valuation.simulate(valuation.load(path), draws=20)
    assert drawn.draws["value"].to_numpy() == pytest.approx(3250)


def test_a_longer_life_warns_of_the_gaw_that_it_revives(file):
    def warned(life):
        result = valuation.value(valuation.load(file({"line": 4, "life": life})))
        return [warning for warning in result.warnings if "revives" in warning]

    assert "r.csv, line 4: a longer life revives EUR 150 of GAW" in warned(20)[0]
    assert not warned(4) and not warned(10)


def test_an_adjustment_supplies_a_missing_life(cli, file):
    path = file({"id": "9", "life": 20}, register=REGISTER + "9,Valve,substation,2020,80,,,\n")
    found = cli("value", path, "--json").json
    assert (found["value"], found["adjustments"][0]["effect"]) == pytest.approx((AS_READ + 40, 40))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("new", [60, -60])
def test_a_subsidy_stays_received(sign, new):
    grant = {"year": 2030, "life": 10, "kind": "subsidy"}
    rows = [{"year": 2030, "amount": 1000, "life": 10}, grant | {"amount": sign * 10}]
    rows.append(grant | {"amount": sign * 100, "id": "S"})
    result = valued(assets=rows, adjustments=[{"id": "S", "amount": new, "reason": "Settled"}])
    assert result.value == pytest.approx(930)


def test_a_row_moves_to_another_kavel(file):
    register = "id,kavel,year,amount,life\n1,A,2030,10,9\n2,A,2030,20,9\n3,B,2030,40,9\n"
    path = file({"id": "2", "kavel": "b"}, register=register)
    assert list(valuation.kavels(valuation.load(path))["value"]) == pytest.approx([10, 60])


@pytest.mark.parametrize(
    ("listed", "words"),
    [
        ([{"id": "77", "exclude": True}], r'adjustments\[1\]: no row has id "77"'),
        ([{"id": "1001", "line": 3, "life": 1}], 'no row has id "1001", line 3'),
        ([{"id": "1003", "exclude": True}], "several rows: r.csv, lines 4, 5"),
        (
            [{"id": "1001", "life": 9}, {"line": 2, "life": 8}],
            r"\[1\] already gives adjustments.life",
        ),
        ([{"id": "1001", "retired": 2019}], "before 2020"),
        ([{"id": "1001", "kavel": "Zuid"}], 'no row belongs to kavel "Zuid"'),
    ],
)
def test_refusals(file, listed, words):
    with pytest.raises(InputError, match=words):
        valuation.value(valuation.load(file(*listed)))


def test_a_table_follows_the_inline_ones_and_is_read_once(file, tmp_path):
    table = tmp_path / "a.csv"
    table.write_text(
        "Id;Uitsluiten;Bedrag;Termijn;Reden\n1002;ja;;;Van de gemeente\n;;;;\n"
        "1001;;4.400,00;;Factuur\n"
    )
    settings = valuation.load(file({"line": 5, "life": 20}, adjustments_table={"file": "a.csv"}))
    appraisal = appraise(settings, valuation.appraisal.appraisal.register_for(settings, None))
    assert [line.effect for line in adjusted(appraisal).lines] == pytest.approx([125, -450, 300])
    assert adjusted(appraisal).lines[2].place == "a.csv, line 4"
    assert "a.csv" in [source.path.name for source in appraisal.sources]
    table.unlink()
    assert appraisal.with_changes({"regulation.wacc": 0.04}).gaw == pytest.approx(AS_READ - 25)


def test_a_table_may_have_row_numbers_and_dutch_names(tmp_path):
    (path := tmp_path / "a.csv").write_text(",id,soort,categorie,reden\n0,7,subsidie,grond,x\n")
    (entry,) = read_adjustments(AdjustmentsTable(file=path)).entries
    assert entry.adjustment.changes == {"category": "land", "kind": "subsidy"}


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("id;life;reason\n1001;30;\n", "line 2.*needs a reason"),
        ("id;life;reason\n1001;long;x\n", "line 2.*expected a number"),
        ("id;amount;reason\n1001;1.250;x\n", r"\[adjustments_table\]: decimal"),
        ("id;exclude;reason\n1001;maybe;x\n", "yes or no"),
        ("id;life;year;reason\n1001;30;2019;x\n", 'column "year" is not known'),
        ("id;life\n1001;30\n", 'expected a column "Reason"'),
        ("id;life;reason\n5;30;x\n", "a.csv, line 2: no row has"),
    ],
)
def test_a_bad_table_names_the_place(file, tmp_path, table, words):
    (tmp_path / "a.csv").write_text(table)
    with pytest.raises(InputError, match=words):
        valuation.value(valuation.load(file(adjustments_table={"file": "a.csv"})))


@pytest.mark.parametrize("seed", range(40))
def test_each_effect_is_the_step_between_two_edited_registers(seed):
    rng = random.Random(seed)
    settings = random_settings(rng)
    if seed % 5 == 4:
        settings = with_replaced_rows(settings, rng)
    if seed % 3 == 1:
        settings = with_later_rules(settings, rng)
    year = settings["transfer_year"]
    if seed % 2:
        settings["transfer_date"] = f"{rng.randint(1, 28)}-{rng.randint(1, 12)}-{year}"
    rows = [*settings["assets"], *({"year": year - n, "amount": 9e5, "life": 30} for n in (3, 9))]
    rows = [row | {"id": str(at)} for at, row in enumerate(rows)]
    assets = [
        at for at, row in enumerate(rows[:-1]) if row.get("kind", "investment") == "investment"
    ]
    options = [
        (at, change)
        for at in assets
        for change in (
            {"life": rng.choice([0, 7.5, 80])},
            {"amount": rng.uniform(1e4, 1e6)},
            {"retired": max(rows[at]["year"], year - 1)},
            {"exclude": True},
        )
    ]
    chosen = rng.sample(options, min(6, len(options)))
    listed = [{"id": str(at), "reason": "x"} | change for at, change in chosen]
    appraisal = appraise(scenario(settings, assets=rows, adjustments=listed))

    values = []
    for at, change in [(0, {}), *chosen]:
        rows[at] = rows[at] | change
        if "life" in change and rows[at].get("category") in settings["regulation"].get("lives", ()):
            rows[at]["category"] = ""  # Else its standard life would win.
        kept = [row for row in rows if "exclude" not in row]
        values.append(appraise(scenario(settings, assets=kept)).bridge()["value"])
    effects = [new - old for old, new in pairwise(values)]
    assert [line.effect for line in adjusted(appraisal).lines] == pytest.approx(effects, abs=0.005)
    if seed % 5 != 4:
        assert adjustments._values_quickly(appraisal) == pytest.approx(values, abs=0.005)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"id": "1", "category": "primary_pipes"}, ["a longer life revives EUR 100"]),
        ({"id": "2", "retired": 2040}, ["a later retirement revives EUR 400"]),
        ({"id": "2", "retired": 2028}, []),
        (
            {"id": "2", "retired": 2040, "life": 40},
            ["a longer life revives EUR 200", "a later retirement revives EUR 400"],
        ),
    ],
)
def test_a_category_or_a_retirement_warns_of_revived_gaw_too(file, change, expected):
    register = "id,category,year,amount,life,retired\n1,substation,2020,400,20,\n"
    register += "2,substation,2020,800,20,2025\n"
    path = file(change, register=register, regulation={"lives": {"primary_pipes": 40}})
    warnings = valuation.value(valuation.load(path)).warnings
    assert [w.split(": ")[1].split(" of GAW")[0] for w in warnings if "revives" in w] == expected
