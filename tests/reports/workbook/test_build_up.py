"""Rules that start in a year, the build-up, and what may be typed: calculated by LibreOffice."""

import random
from datetime import date

import openpyxl
import pytest

import valuation
from tests import cases
from tests.cases import REGIMES, ROOT, SIMPLE, changed
from tests.reports.workbook.office import (
    assert_matches,
    assert_stored_results,
    beside,
    calculated_books,
    named,
    results,
    set_first,
    set_name,
    under,
)
from valuation.appraisal.build_up import STEPS, build_up
from valuation.appraisal.result import appraisal_of
from valuation.reports.workbook import build, listing
from valuation.reports.workbook.agreement import WorkbookMismatchError

PIPE = SIMPLE["assets"][0] | {"category": "primary_pipes"}


def from_2027(standard=None, **rules):
    lives = {"lives": {"primary_pipes": standard}} if standard else {}
    return changed(SIMPLE, assets=[PIPE], regulation={"from_year": 2027} | lives | rules)


# The tariff of 2027, the value, historical cost and the indexed asset value.
WORKED = {
    "longer": (from_2027(20), (95.06, 611.76, 611.76, 702.73)),
    "over": (from_2027(2), (848.00, 0, 0, 0)),
    "indexed": (from_2027(tariff="indexed"), (100.00, 577.30, 533.33, 612.63)),
    "annuity": (from_2027(tariff="annuity"), (95.42, 592.55, 533.33, 612.63)),
    "half": (from_2027(20, tariff="annuity", first_year="half"), (74.49, 642.01, 580.81, 673.80)),
}
PLANS = {
    "columns": "description,2029,2030,2031,2032\nPumps,10,20,{},40\nValves,5,0,7,8\n",
    "cycles": "description,cost,first_year,cycle,last_year\nPumps,{},2028,2,2034\nTaps,6,2033,,\n",
    "backlog": "description,kind,cost,first_year\nLeak,backlog,{},2029\n",
}
BUYER = ROOT / "scenarios" / "dispute" / "buyer.toml"
JUNE = changed(SIMPLE, transfer_date=date(2030, 6, 30))
BAK = {"year": 2023, "amount": -400, "life": 15, "kind": "bak"}
WITH_BAK = changed(SIMPLE, assets=[BAK, PIPE], connections={"planned": 10, "tariff_cap": 5})
OPENING = {"year": 2025, "amount": 900, "life": 20, "kind": "start_gaw"}
REPLACED = changed(
    SIMPLE,
    assets=[OPENING, PIPE],
    regulation={"start_gaw_replaces": True},
    maintenance={"allowance": 50},
)
# A spreadsheet lets each of these be pasted, or the cell be emptied.
REFUSED = {
    "bak-without-minus": set_first("Amount", 400),
    "no-life": set_first("Life", None),
    "no-cap": set_name("tariff_cap", None),
    "negative-backlog": set_name("backlog", -50),
    "half-a-year": set_name("leegloop_from", 2030.5),
}


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")

    def path(name, amount=30):
        (file := folder / f"{name}-{amount}.csv").write_text(PLANS[name].format(amount))
        return str(file)

    return path


def drawn(seed, plan):
    rng = random.Random(seed)
    settings = changed(cases.random_settings(rng), transfer_costs={"life": 5})
    if seed % 5 == 0:
        settings = cases.with_replaced_rows(settings, rng)
    settings = cases.with_later_rules(settings, rng)
    if seed % 2:
        settings["transfer_date"] = date(settings["transfer_year"], rng.randint(1, 12), 9)
    if seed % 4 < 3:
        after = rng.choice(["mean", "allowance"])
        settings["maintenance"] |= {"plan": plan(rng.choice([*PLANS]), 9e4), "after_plan": after}
    settings["maintenance"]["backlog"] = {2029: 5e4, settings["transfer_year"]: 7e4, 2060: 1e4}
    tariff = REGIMES[seed % len(REGIMES)]
    return changed(settings, regulation={"tariff": tariff, "tariff_growth": 0})


def dearer_pumps(book):
    under(book["Maintenance plan"], "Yearly mean")[0].offset(column=2).value = 130


@pytest.fixture(scope="module")
def edits(plan):
    """By name: the export, what is typed in it, and the scenario with the same fact."""

    def planned(name, amount=30, **more):
        return changed(JUNE, maintenance={"allowance": 20, "plan": plan(name, amount)} | more)

    half, capped = WORKED["half"][0], {"planned": 10, "actual": {2020: 9, 2033: 13}, "max_ratio": 1}
    growing = changed(JUNE, connections=capped)
    undone = changed(JUNE, maintenance={"backlog": {2028: 50}, "backlog_done": False})
    return {
        "from-year": (
            half,
            set_name("rules_from", 2032),
            changed(half, regulation={"from_year": 2032}),
        ),
        "own-life": (half, set_first("Own life", 5), changed(half, assets=[PIPE | {"life": 5}])),
        "only-life": (
            WORKED["indexed"][0],
            set_first("Life", 9),
            changed(WORKED["indexed"][0], assets=[PIPE | {"life": 9}]),
        ),
        "ratio": (
            growing,
            set_name("max_ratio", 1.2),
            changed(growing, connections={"max_ratio": 1.2}),
        ),
        "undone": (
            undone,
            set_name("backlog", 80),
            changed(undone, maintenance={"backlog": {2028: 80}}),
        ),
        "start-gaw": (
            REPLACED,
            set_first("Amount", 5000),
            changed(REPLACED, assets=[OPENING | {"amount": 5000}, PIPE]),
        ),
        "new-step": (
            SIMPLE,
            set_name("backlog", 53),
            changed(SIMPLE, maintenance={"backlog": {2031: 53}}),
        ),
        "mean": (planned("columns"), dearer_pumps, planned("columns", 130)),
        "small-expected": (
            planned("cycles"),
            set_name("expected", 5),
            planned("cycles", expected=5),
        ),
        "large-expected": (
            planned("cycles"),
            set_name("expected", 35),
            planned("cycles", expected=35),
        ),
        "no-lines": (planned("backlog"), set_name("expected", 5), planned("backlog", expected=5)),
    }


@pytest.fixture(scope="module")
def books(plan, edits, tmp_path_factory):
    jobs = {name: (settings, None) for name, (settings, _) in WORKED.items()}
    jobs |= {f"drawn-{seed}": (drawn(seed, plan), None) for seed in range(6)}
    jobs |= {name: (base, edit) for name, (base, edit, _) in edits.items()}
    jobs |= {name: (WITH_BAK, edit) for name, edit in REFUSED.items()}
    jobs |= {"example": (cases.OLDER_NETWORK, None), "buyer": (BUYER, set_name("expected", 20_000))}
    return calculated_books(jobs, tmp_path_factory.mktemp("books"))


def cents(expected):
    return pytest.approx(expected, abs=0.005)


def main_table(book):
    """The summary's lines that show, from the book value to the value."""
    rows = list(book["Summary"].iter_rows(max_col=3, values_only=True))
    labels = [row[0] for row in rows]
    return [r for r in rows[labels.index("Book value") : labels.index("Advised value") + 1] if r[0]]


def assert_steps_match(book, result):
    found = [beside(book["Build-up"], label).value for label in STEPS.values()]
    assert found == cents([step.effect for step in build_up(appraisal_of(result))])
    assert main_table(book)[-1][1] == cents(result.value)


@pytest.mark.parametrize("name", WORKED)
def test_the_worked_cases_of_rules_that_start_in_2027(books, name):
    book = books[name][1]
    years = [cell.value for cell in under(book["Tariffs"], "Year")]
    found = (
        under(book["Tariffs"], "Capital tariff")[years.index(2027)].value,
        named(book, "value").value,
        beside(book["Methods"], "Historical cost").value,
        beside(book["Methods"], "Indexed asset value").value,
    )
    assert found == cents(WORKED[name][1])


def test_the_gaw_is_indexed_only_once_the_rules_start(books):
    indexation = under(books["indexed"][1]["GAW roll-forward"], "Indexation")
    # 2% of the 800 that is left after 2026.
    assert [cell.value for cell in indexation[:5]] == cents([0, 0, 0, 0, 16])


def test_the_summary_builds_the_worked_example_up(books):
    assert main_table(books["example"][1]) == [
        ("Book value", cents(5_500_000), "The register less the fixed steps"),
        ("Not handed over", cents(-1_500_000), "Fixed at export"),
        ("Standard lives", cents(1_151_515.15), None),
        ("Tariff regime and residual values", cents(424_650.52), None),
        ("GAW at the handover", cents(5_576_165.67), None),
        ("Allowance less expected maintenance", cents(-388_108.51), None),
        ("Backlog", cents(-188_679.25), None),
        ("Connections at the handover", cents(-819_152.07), None),
        ("Later change in connections", cents(310_870.38), None),
        ("Later leegloop", cents(-473_545.73), None),
        ("Advised value", cents(4_017_550.50), None),
    ]


def test_a_step_that_was_0_at_export_appears(books):
    assert [line[:2] for line in main_table(books["new-step"][1])] == [
        ("Book value", cents(533.33)),
        ("GAW at the handover", cents(533.33)),
        ("Other steps: see the sheet Build-up", cents(-53 / 1.06)),
        ("Advised value", cents(483.33)),
    ]


def test_the_summary_lists_the_open_choices(books):
    sheet = results(books["new-step"][0])["Summary"]
    # Half a year more of 1000 over 15 years.
    assert beside(sheet, "The year of investment counts for half").value == cents(-1000 / 30)


@pytest.mark.parametrize("seed", range(6))
def test_formulas_match_the_engine(books, plan, seed):
    (path, book), result = books[f"drawn-{seed}"], cases.valued(drawn(seed, plan))
    assert_matches(book, result)
    assert_steps_match(book, result)
    assert beside(book["Summary"], "Checks").value == "As exported"
    assert_stored_results(path, book)


@pytest.mark.parametrize("seed", range(6, 18))
def test_more_scenarios_agree_as_rows_or_as_cohorts(plan, monkeypatch, seed):
    if seed >= 12:
        monkeypatch.setattr(listing, "MOST_ROWS", 0)
    assert build.workbook(cases.valued(drawn(seed, plan)), "en")


def test_what_is_typed_gives_the_engines_figures(books, edits):
    for name, (base, _, edited) in edits.items():
        book, result = books[name][1], cases.valued(edited)
        assert abs(result.value - cases.valued(base).value) > 1, name
        assert_matches(book, result)
        if name != "start-gaw":  # Its step is fixed at export.
            assert_steps_match(book, result)


def test_expected_maintenance_typed_beside_the_buyers_plan(books):
    scenario = valuation.load(BUYER).with_changes({"maintenance.expected": 20_000})
    assert_matches(books["buyer"][1], valuation.value(scenario))


@pytest.mark.parametrize("name", REFUSED)
def test_what_no_scenario_could_hold_gives_no_figure(books, name):
    book = books[name][1]
    summary = book["Summary"]
    shown = [beside(summary, label).value for label in ("Book value", "Historical cost")]
    assert [named(book, "value").value, *shown] == ["#N/A"] * 3
    assert beside(summary, "Checks").value == "A change is refused"


def exported(folder, base=SIMPLE, **changes):
    valuation.report(cases.valued(base, **changes), folder / "book.xlsx", "en")
    return openpyxl.load_workbook(folder / "book.xlsx")


def allowed(cell):
    """The bounds of what may be typed in it; None where it refuses everything."""
    rules = cell.parent.data_validations.dataValidation
    (rule,) = (rule for rule in rules if cell.coordinate in rule.sqref)
    return None if rule.type == "custom" else (float(rule.formula1), float(rule.formula2))


def test_a_contribution_keeps_its_sign(tmp_path):
    subsidy = BAK | {"kind": "subsidy", "amount": 50}
    book = exported(tmp_path, assets=[PIPE, BAK, BAK | {"amount": 10}, subsidy])
    found = [allowed(cell) for cell in under(book["Register"], "Amount")[:4]]
    assert found == [(-1e12, 1e12), (-1e12, 0), None, (0, 1e12)]


def test_what_planned_rows_follow_from_refuses_typing(tmp_path):
    book = exported(
        tmp_path,
        assets=[PIPE | {"category": "delivery_set"}],
        connections={"planned": 10, "actual": 9},
        business_case={"bak": 10, "replace_every": {"delivery_set": 5}},
    )
    row = [under(book["Register"], header)[0] for header in ("Amount", "Life")]
    assert [allowed(cell) for cell in (*row, named(book, "actual"))] == [None] * 3
    assert allowed(named(book, "planned"))[0] > 0


def test_a_plan_takes_no_amount_after_its_end(tmp_path, plan):
    sheet = exported(tmp_path, maintenance={"plan": plan("cycles")})["Maintenance plan"]
    in_2034, in_2035 = (beside(sheet, "Pumps").offset(column=at) for at in (5, 6))
    assert (in_2034.value, allowed(in_2034), allowed(in_2035)) == (30, (0, 1e12), None)


def test_a_cent_in_a_step_is_refused(monkeypatch):
    write = build.write_build_up

    def a_cent_moved(*arguments):
        steps = write(*arguments)
        steps.effects["growth"].values[0] += 0.01
        return steps

    monkeypatch.setattr(build, "write_build_up", a_cent_moved)
    with pytest.raises(WorkbookMismatchError, match="Step: Later change in connections"):
        build.workbook(cases.valued(), "en")
