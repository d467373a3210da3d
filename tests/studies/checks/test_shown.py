"""Every figure that the terminal, the memo, its chart, a notebook and JSON show of a verdict."""

import html
import re
import tomllib

import numpy as np
import pytest

import valuation
from tests import cases
from valuation.reports.charts.draw import figures_of
from valuation.reports.jobs import JOBS

# Invented, so that passes, failures and checks without cases all occur, in unlike numbers.
DRAFT = {
    "method": "indexed_asset_value",
    "corrections": ["technical"],
    "designation": 25,
    "start_gaw": "none",
    "regulation": {"wacc": 0.065, "index": 0.015, "tariff": "annuity", "tariff_growth": 0.004},
    "transfer_costs": {"cap": 27_000, "life": 4},
    "tolerances": {"irr_points": 0.07, "tariff": 0.02, "price": 0.03},
    "grid": {"lives": [15, 60], "years_left": [1, 7, 12]},
}
TITLES = {
    "both_earn_wacc": "Both earn the WACC",
    "tariff_shock": "Tariff shock",
    "late_investment": "Late investment",
    "index": "Index",
    "leegloop": "Leegloop",
    "neglect": "Neglect",
    "contributions": "Contributions",
    "long_lives": "Long lives",
    "wacc_change": "WACC change",
    "start_gaw": "Start-GAW",
    "transfer_costs": "Transfer costs",
}
RESULTS = {True: "pass", False: "FAIL", None: "n/a"}
ENGLISH = re.compile(r"\b(the|and|with|fails|expected|years?|points|Wrote|Warning)\b", re.I)


@pytest.fixture(scope="module")
def verdict():
    return valuation.check(valuation.Rules(**DRAFT))


@pytest.fixture
def draft(tmp_path):
    return cases.write(tmp_path / "draft.toml", DRAFT)


@pytest.fixture(scope="module")
def memo(verdict, tmp_path_factory):
    path = tmp_path_factory.mktemp("memo") / "memo.html"
    valuation.report(verdict, path, "en")
    return path.read_text(encoding="utf-8")


def words(markup):
    markup = re.sub(r"(?s)<(style|svg).*?</\1>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def rows(page):
    """Each row's cells, without the remark under the first."""
    page = re.sub(r"<small>[^<]*</small></th>", "</th>", page)
    found = re.findall(r"(?s)<tr.*?</tr>", page)
    return [[words(cell) for cell in re.findall(r"(?s)<t[hd]\b.*?</t[hd]>", row)] for row in found]


def gap(unit, worst):
    if worst is None:
        return ""
    written = {"points": f"{worst:z.2f} points", "share": f"{worst:z.1%}"}
    return written.get(unit, f"EUR {abs(worst):,.0f}")


def row_of(key, finding):
    result, bearer = RESULTS[finding.passed], (finding.borne_by or "").capitalize()
    return [TITLES[key], result, gap(finding.unit, finding.worst), bearer]


def assert_tells_each_failure(text, verdict, *, with_lines):
    results = [finding.passed for finding in verdict.checks.values()]
    passed, failed, left = map(results.count, (True, False, None))
    assert len({passed, failed, left}) == 3
    assert f"Fails {failed} of {passed + failed} checks" in text
    assert f"{passed} passed, {failed} failed, {left} not applicable" in text
    assert "WACC 6.50%. Tried on single assets with lives of 15 and 60 years and 3 years" in text
    text = text.replace("- Worst", "Worst").replace("- Passes", "Passes")
    for key, f in verdict.checks.items():
        if f.passed is False:
            lines = [f" ({fix.line})" if with_lines else "" for fix in f.fixes]
            pairs = zip(f.fixes, lines, strict=True)
            fixes = "".join(f" Passes: {fix.description}{line}." for fix, line in pairs)
            assert (
                f"{TITLES[key]} fails in {f.failures} of {f.cases} cases, by up to EUR"
                f" {f.euros:,.0f} Worst: {f.explanation}{fixes}"
            ) in text


def test_the_terminal(cli, draft, verdict):
    out = cli("check", draft).out
    text = " ".join(out.split())
    assert_tells_each_failure(text, verdict, with_lines=True)
    for key, finding in verdict.checks.items():
        assert " ".join(filter(None, row_of(key, finding))) in text
    assert "Start-GAW does not apply." in text
    assert max(map(len, out.splitlines())) <= 80


def test_the_memo_and_the_notebook(verdict, memo):
    for page in (memo, verdict._repr_html_()):
        assert_tells_each_failure(words(page), verdict, with_lines=False)
        for key, finding in verdict.checks.items():
            assert [*row_of(key, finding), finding.criterion] in rows(page)


def test_the_memo_says_what_the_draft_says(memo):
    table = memo.partition("What the draft says")[2]
    assert [row[1] for row in rows(table) if len(row) == 2] == [
        "Indexed asset value; only the technical correction",
        "Annuity",
        "0.4%",
        "6.5%",
        "The current year",
        "The WACC",
        "1.5%",
        "None: from the next year",
        "Each asset's first year",
        "Standard",
        "25 years",
        "None",
        "Recovered by both parties in 4 years, up to EUR 27,000",
        "0.07 points",
        "2%",
        "3%",
    ]
    assert ["Tolerance of the tariff", "2%"] in rows(memo)


def test_the_chart(verdict, memo):
    figure = figures_of(JOBS["check"].document(verdict), "en")["late_investment"]
    short, long, *_, wacc = figure.axes[0].lines
    legend = [text.get_text() for text in figure.legends[0].get_texts()]
    assert legend == ["Life 15 years", "Life 60 years", "WACC"]
    for line, life in ((short, 15), (long, 60)):
        assert list(line.get_xdata()) == [1, 7, 12]
        assert list(line.get_ydata()) == list(verdict.late_investment[life])
    assert list(wacc.get_ydata()) == [0.065, 0.065]
    irrs, neutral = verdict.late_investment.to_numpy(), verdict.neutral_index.values()
    assert f"IRR runs from {np.min(irrs):.2%} to {np.max(irrs):.2%}; the WACC is 6.50%" in memo
    assert f"it runs from {min(neutral):.2%} to {max(neutral):.2%}" in words(memo)


def test_json(cli, draft, verdict):
    checks = cli("check", draft, "--json").json["checks"]
    assert [shown["name"] for shown in checks] == list(TITLES)
    for shown in checks:
        finding = verdict.checks[shown.pop("name")]
        assert shown == vars(finding) | {
            "fixes": [vars(fix) for fix in finding.fixes],
            "counterexamples": [vars(example) for example in finding.counterexamples],
        }


def test_drafts_side_by_side_and_every_method(cli, draft, verdict, tmp_path):
    other = cases.write(tmp_path / "other.toml", DRAFT, method="npv_a")
    page = tmp_path / "memo.html"
    text = " ".join(cli("check", draft, other, "--methods", "-o", page, "--lang", "en").out.split())
    on_page = rows(page.read_text(encoding="utf-8"))
    second = valuation.check(valuation.load_rules(other))
    for key, title in TITLES.items():
        cells = [
            f"FAIL ({gap(f.unit, f.worst)})" if f.passed is False else RESULTS[f.passed]
            for f in (verdict.checks[key], second.checks[key])
        ]
        assert " ".join([title, *cells]) in text
        assert [title, *(re.sub("[()]", "", cell) for cell in cells)] in on_page

    table = valuation.check_methods(verdict.rules)
    expected = [
        [
            *(
                f"{row[f'{c}_passed']}/{row[f'{c}_checks']}"
                for c in ("continuity", "fairness", "fit")
            ),
            gap("points", row["irr_gap_points"]),
            gap("share", row["tariff_shock"]),
        ]
        for row in table.to_dict("records")
    ]
    scored = [row for row in on_page if re.fullmatch(r"\d/\d", row[1])]
    assert [row[1:] for row in scored] == expected
    assert [row[0] for row in scored[2::6]] == ["Historical cost"] * 3
    assert re.findall(r"\d/\d \d/\d \d/\d \S+ points \S+", text) == [" ".join(r) for r in expected]
    assert re.findall(r"(\w+) tariff Works", text) == ["Linear", "Annuity", "Indexed"]
    assert [row[1:] for row in on_page[-6:-3]] == [["no", "yes"], ["no", "no"], ["yes", "yes"]]


@pytest.mark.parametrize(
    ("name", "changes", "sentence"),
    [
        # 1000 over 60 years, 20 of them gone: see the hand calculations in test_checks.py.
        ("neglect", {"corrections": []}, "The transferor gains EUR 50 by putting it off."),
        (
            "contributions",
            {"contributions": {"subsidy": "added_back"}},
            "subsidy of 30%. The price falls by EUR 0; the unamortised part is EUR 200.",
        ),
        (
            "long_lives",
            {"horizon_limit": 30},
            # Land is worst: 1000 × (1 − 1.06^−30) = 826, and 826 × (1 + 1.06^−30) = 970.
            "The price is EUR 826; the next designation's tariffs and a second handover are worth"
            " EUR 970.",
        ),
        (
            "start_gaw",
            {"start_gaw": "per_company"},
            "The price is EUR 140; under the kavel's own life it is EUR 0.",
        ),
        (
            "transfer_costs",
            {"transfer_costs": {"cap": 100, "recovered_by": []}},
            "costs of EUR 200. The transferor bears EUR 200 of it, and should bear EUR 100.",
        ),
    ],
)
def test_a_sentence_has_each_figure_in_its_place(name, changes, sentence):
    grid = {"lives": [60], "years_left": [20], "amount": 1000}
    rules = valuation.Rules(method="npv_b", regulation={"wacc": 0.06}, grid=grid, **changes)
    assert valuation.check(rules).checks[name].explanation.endswith(sentence)


def test_a_sentence_on_returns_names_the_case_first_and_its_reference_second(verdict):
    def irrs(name):
        finding = verdict.checks[name]
        return finding.explanation, *(f"{e.value:.2%}" for e in finding.counterexamples)

    sentence, shocked, before = irrs("index")
    assert f"moves from {before} to {shocked}." in sentence
    sentence, late, early = irrs("late_investment")
    assert f"is {late}, against {early} on" in sentence
    sentence, irr = irrs("both_earn_wacc")
    assert f"is {irr}; the WACC is 6.50%." in sentence
    sentence, irr = irrs("wacc_change")
    assert f"is {irr}; the draft's tariffs allow" in sentence


def test_in_dutch(cli, tmp_path):
    rates = {"wacc": {"2020": 0.05, "2050": 0.07}, "discount_rate": 0.08, "tariff": "linear"}
    draft = cases.write(tmp_path / "concept.toml", DRAFT, method="comparison", regulation=rates)
    page, folder = tmp_path / "memo.html", tmp_path / "gevallen"
    run = cli("check", draft, "-o", page, "--counterexamples", folder, "--lang", "nl")
    assert "Voldoet niet aan" in run.out and '"WACC, nominaal' in run.err
    example = (folder / "leegloop.toml").read_text(encoding="utf-8")
    assert tomllib.loads(example)["name"] == "Leegloop: tegenvoorbeeld"
    said = [run.out, run.err.replace(str(tmp_path), ""), words(page.read_text(encoding="utf-8"))]
    said += [example.partition("format =")[0], cli("check", "--help", "--lang", "nl").out]
    assert not ENGLISH.findall(" ".join(said))


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"grid": {"index_shock": 0.5}}, "grid.index_shock"),
        ({"grid": {"lives": []}}, "grid.lives"),
        ({"grid": {"years_left": []}}, "grid.years_left"),
        ({"grid": {"amount": 5}}, "grid.amount"),
        ({"grid": {"comparable_price": 11}}, "grid.comparable_price"),
        ({"grid": {"transfer_year": 2299}}, "grid.transfer_year"),
        ({"corrections": [], "horizon_limit": 30}, "horizon_limit"),
    ],
)
def test_an_error_has_its_key_as_data_and_speaks_dutch(cli, tmp_path, changes, key):
    draft = cases.write(tmp_path / "concept.toml", DRAFT, **changes)
    with pytest.raises(valuation.InputError) as caught:
        valuation.load_rules(draft)
    assert caught.value.problems[0].place["key"] == key
    run = cli("check", draft, "--lang", "nl")
    assert run.code == 2 and f'" ({key})' in run.err
    assert not ENGLISH.findall(run.err.replace(str(tmp_path), ""))
