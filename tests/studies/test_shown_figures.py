"""Each figure that a study shows, in the terminal, the page, a chart or JSON, is the result's."""

import html
import math
import re

import numpy as np
import pytest

import valuation
from tests import cases
from valuation.reports.content import model
from valuation.reports.jobs import JOBS
from valuation.studies.risk.curve import curve_study
from valuation.studies.risk.sensitivity import grid_study, tornado_study

# Invented, so that no two figures are alike.
PLAN = {
    "transfer_year": 2046,
    "assets": [
        {"year": 2025, "amount": 410_000, "life": 28, "category": "primary_pipes"},
        {"year": 2027, "amount": 93_000, "life": 22},
    ],
    "regulation": {"wacc": 0.061, "index": 0.017, "discount_rate": 0.066},
    "parties": {"hurdle_rate": 0.069},
    "connections": {"planned": 90, "leegloop": 0.003, "leegloop_from": 2035},
    "maintenance": {"allowance": 2100, "expected": 2600, "backlog": {2048: 5300}},
    "transfer_costs": {"transferor": 730},
    "business_case": {
        "other_cash_flows": 2900,
        "bak": 170,
        "bak_life": 21,
        "subsidy_life": 21,
        "subsidy_limits": {"at_most": 9000},
    },
    "uncertainty": {
        "regulation.wacc": {"uniform": [0.04, 0.09]},
        "maintenance.expected": {"normal": [2600, 300]},
    },
}
OTHER = cases.changed(PLAN, transfer_year=2047, regulation={"wacc": 0.0605})
SCENARIO = cases.scenario(PLAN)


def whole(x):
    return "-" if x is None or math.isnan(x) else f"{x:z,.0f}"


def rate(x, decimals=2):
    return "-" if x is None or math.isnan(x) else f"{100 * x:z.{decimals}f}%"


def line(*cells):
    return " " + " ".join(map(str, cells)) + " "


@pytest.fixture
def views(cli, tmp_path):
    """A command's terminal output and page as one line of words each, and its JSON."""

    def run(command, *options):
        arguments = [command, cases.write(tmp_path / "a.toml", PLAN), *options, "--lang", "en"]
        document = cli(*arguments, "--json", "-o", tmp_path / "page.html").json
        page = (tmp_path / "page.html").read_text(encoding="utf-8")
        page = html.unescape(re.sub(r"(?s)<svg.*?</svg>|<[^>]+>", " ", page))
        texts = [re.sub(r"-{5,}|\*", "", text) for text in (cli(*arguments).out, page)]
        return *(line(*text.split()) for text in texts), document

    return run


def drawings(job, result, **options):
    blocks = model.walk(JOBS[job].document(result, **options).parts)
    return {block.key: block.drawing for block in blocks if isinstance(block, model.Chart)}


def assert_series(plot, expected):
    assert [series.label for series in plot.series] == list(expected)
    for series, figures in zip(plot.series, expected.values(), strict=True):
        assert list(series.x) == list(figures.index)
        assert list(series.y) == pytest.approx(figures.astype(float).tolist(), nan_ok=True)


def key_figures(case):
    """By label: its key in JSON, the figure, and how it is written."""
    gap = case.funding_gap
    return {
        "NPV at the hurdle rate": ("npv", case.npv, whole),
        "IRR": ("irr", case.irr, rate),
        "Payback year": ("payback_year", case.payback_year, str),
        "Peak funding need": ("peak_funding", case.peak_funding, whole),
        "Residual value": ("residual_value", case.residual_value, whole),
        "NPV without residual value": ("npv_without_residual", case.npv_without_residual, whole),
        "share of receipts": ("residual_share", case.residual_share, lambda x: rate(x, 1)),
        "Mean tariff per connection": ("mean_tariff", case.mean_tariff, whole),
        "Funding gap": ("funding_gap", gap.amount, whole),
        "BAK per connection that closes it": ("closing_bak", gap.bak, "{:,.2f}".format),
        "Or subsidy that closes it": ("closing_subsidy", gap.subsidy, whole),
    }


def test_business_case(views):
    *texts, document = views("business-case")
    case = valuation.business_case(SCENARIO)
    own, long = key_figures(case), key_figures(case.with_long_lives)
    assert len({figure for _, figure, _ in own.values()} - {None}) == len(own)
    for label, (key, figure, write) in own.items():
        other = long[label][1]
        assert (document[key], document["with_long_lives"][key]) == (figure, other)
        assert all(line(label, *map(write, (figure, other, figure - other))) in t for t in texts)
    gap, flows = case.funding_gap, case.cash_flows
    assert document["subsidy_limit"] == 9000
    assert document["gap_at_subsidy_limit"] == gap.gap_at_subsidy_limit
    assert document["bak_at_subsidy_limit"] == gap.bak_at_subsidy_limit
    assert [row["cash_flow"] for row in document["cash_flows"]] == flows["cash_flow"].tolist()
    for text in texts:
        assert re.search(f"NPV at the hurdle rate:? EUR {whole(case.npv)} At the end of 2025", text)
        assert f"residual value of EUR {whole(case.residual_value)} at the end of 2046" in text
        assert f"gap of EUR {whole(gap.gap_at_subsidy_limit)} remains" in text
        assert f"a BAK of EUR {gap.bak_at_subsidy_limit:,.2f} closes" in text
        for year, row in flows.iterrows():
            net = row.investments + row.contributions
            rest = row.cash_flow - net - row.income
            cells = net, row.income, rest, row.cash_flow, row.cumulative, row.tariff_per_connection
            assert line(year, *map(whole, cells)) in text
    assert "Scenario Long lives Difference" in texts[1]
    assert "Year Invested (net) Income Other flows Cash flow Running total Tariff" in texts[1]

    charts, residual = drawings("business_case", case), flows.residual_value
    bars = {"Cash flow": flows.cash_flow - residual, "Residual value": residual}
    assert_series(charts["cash_flows"], bars | {"Running total": flows.cumulative})
    both = {"Scenario": flows, "Long lives": case.with_long_lives.cash_flows}
    assert_series(charts["tariff"], {k: f.tariff_per_connection.iloc[1:] for k, f in both.items()})


def test_comparison(views, tmp_path):
    *texts, document = views("compare", cases.write(tmp_path / "b.toml", OTHER))
    scenarios = {"a": SCENARIO, "b": cases.scenario(OTHER)}
    expected = {}
    for name, scenario in scenarios.items():
        result, case = valuation.value(scenario), valuation.business_case(scenario)
        expected[name] = key_figures(case) | {
            "Valued at the end of": ("transfer_year", result.transfer_year, str),
            "GAW": ("gaw", result.gaw, whole),
            "Benchmark": ("benchmark", result.benchmark, whole),
            "Technical correction": ("technical_correction", result.technical_correction, whole),
            "Functional correction": ("functional_correction", result.functional_correction, whole),
            "Value": ("value", result.value, whole),
            "NPV dated at the end of": ("npv_year", case.npv_year, str),
        }
        del expected[name]["Residual value"]
    for label, (key, _, write) in expected["a"].items():
        figures = [expected[name][label][1] for name in scenarios]
        assert [document["scenarios"][name][key] for name in scenarios] == figures
        assert all(line(label, *map(write, figures)) in text for text in texts)
    assert all("6.1% 6.05%" in text for text in texts)
    assert document["inputs"]["regulation.wacc"] == {"a": "0.061", "b": "0.0605"}

    charts = drawings("compare", valuation.compare(scenarios))
    assert (charts["value"].labels, charts["npv"].labels) == (["2046: a", "2047: b"], ["a", "b"])
    for key, label in {"value": "Value", "npv": "NPV at the hurdle rate"}.items():
        assert charts[key].series == [("", [expected[name][label][1] for name in scenarios])]


def test_curve(views):
    terminal, page, document = views("curve", "--method", "npv_a")
    assert f"Value at the end of 2046: EUR {whole(valuation.value(SCENARIO).value)}" in terminal
    names = {
        "historical_cost": "Historical cost",
        "indexed_asset_value": "Indexed asset value",
        "npv_a": "NPV option A",
        "npv_b": "NPV option B",
    }
    assert line("Year", *names.values(), "(advised)") in page
    assert "Year Price NPV transferor IRR transferor NPV transferee IRR transferee" in page
    for year in (2030, 2046):
        result = cases.valued(PLAN, transfer_year=year)
        prices = [result.methods[key].price for key in names]
        assert all(line(year, *map(whole, prices)) in text for text in (terminal, page))
        method = result.methods["npv_a"]
        seller, buyer = method.transferor, method.transferee
        returns = whole(seller.npv), rate(seller.irr), whole(buyer.npv), rate(buyer.irr)
        assert line(year, *returns) in terminal
        assert line(year, whole(method.price), *returns) in page
        (point,) = (point for point in document["curve"] if point["transfer_year"] == year)
        for key in ("value", "gaw", "benchmark", "technical_correction", "functional_correction"):
            assert point[key] == pytest.approx(getattr(result, key))
        assert [point["methods"][key]["price"] for key in names] == pytest.approx(prices)
        assert point["methods"]["npv_a"]["transferee"]["npv"] == pytest.approx(buyer.npv)

    curve = curve_study(SCENARIO)
    charts = drawings("curve", curve, method="npv_a")
    assert_series(charts["prices"], {names[k]: curve.table[f"{k}_price"] for k in reversed(names)})
    at = list(curve.table.index).index(2046)
    drawn = {series.label: list(series.y)[at] for series in charts["returns"].series}
    assert drawn == pytest.approx({"Transferor": seller.irr, "Transferee": buyer.irr})


def test_tornado(views):
    *texts, document = views("sensitivity", "--vary", "wacc=4%,7%")
    base = valuation.value(SCENARIO).value
    low, high = (cases.valued(PLAN, regulation={"wacc": x}).value for x in (0.04, 0.07))
    early, late = (cases.valued(PLAN, transfer_year=year).value for year in (2041, 2051))
    for text in texts:
        assert re.search(f"Value at the end of 2046:? EUR {whole(base)} ", text)
        assert line("WACC 4.00%", whole(low - base), "7.00%", whole(high - base)) in text
        assert line("Transfer year 2041", whole(early - base), 2051, whole(late - base)) in text
    (row,) = (row for row in document["tornado"] if row["input"] == "wacc")
    found = document["value"], row["low"], row["high"], row["value_low"], row["value_high"]
    assert found == pytest.approx((base, 0.04, 0.07, low, high))

    bars = drawings("sensitivity", tornado_study(SCENARIO, {"wacc": [0.04, 0.07]}))["tornado"]
    drawn = {name: changes[bars.labels.index("WACC")] for name, changes in bars.series}
    assert drawn == pytest.approx({"Low step": low - base, "High step": high - base}, abs=0.01)


def test_grid(views):
    *texts, document = views("sensitivity", "--grid", "wacc=4%,7%", "--grid", "leegloop=2%,0%,1%")
    steps = {"wacc": [0.04, 0.07], "leegloop": [0.02, 0, 0.01]}
    values = [
        [
            cases.valued(PLAN, regulation={"wacc": wacc}, connections={"leegloop": x}).value
            for x in steps["leegloop"]
        ]
        for wacc in steps["wacc"]
    ]
    table = ["WACC 2.00% 0.00% 1.00% 4.00%", *map(whole, values[0]), "7.00%"]
    assert all(line(*table, *map(whole, values[1])) in text for text in texts)
    assert document["grid"]["rows"] == {"input": "wacc", "steps": steps["wacc"]}
    assert np.array(document["grid"]["values"]) == pytest.approx(np.array(values))

    plot = drawings("sensitivity", grid_study(SCENARIO, steps))["grid"]
    assert [series.label for series in plot.series] == ["4.00% WACC", "7.00% WACC"]
    for series, row in zip(plot.series, values, strict=True):
        expected = dict(zip(steps["leegloop"], row, strict=True))
        assert dict(zip(series.x, series.y, strict=True)) == pytest.approx(expected)


def test_simulation(views):
    *texts, document = views("simulate", "--draws", 400, "--seed", 7)
    simulation, price = valuation.simulate(SCENARIO, 400, 7), valuation.value(SCENARIO).value
    chance, error = simulation.chance_below_hurdle, simulation.chance_below_hurdle_error
    value, irr = simulation.summary["value"], simulation.summary["transferee_irr"]
    names = {"mean": "Mean", "p5": "5th percentile", "p50": "Median", "p95": "95th percentile"}
    for text in texts:
        paid = f"If it pays the base case's EUR {whole(price)}. Sampling error {rate(error, 1)}."
        assert line(rate(chance, 1), paid) in text and "400 draws, with seed 7" in text
        for key, name in names.items():
            euros = whole(value[key]), whole(value[f"{key}_error"])
            assert line(name, *euros, rate(irr[key]), rate(irr[f"{key}_error"], 3)) in text
    assert "WACC, nominal before tax Uniform (low; high) 4%; 9%" in texts[1]
    assert (document["value"], document["transferee_irr"]) == (value.to_dict(), irr.to_dict())
    keys = ("price", "chance_below_hurdle", "chance_below_hurdle_error", "draws", "seed")
    assert [document[key] for key in keys] == [price, chance, error, 400, 7]

    charts = drawings("simulate", simulation)
    for key, mark in {"value": price, "transferee_irr": 0.069}.items():
        (classes,), (drawn,) = charts[key].series, charts[key].marks
        assert (drawn.value, sum(classes.y)) == pytest.approx((mark, 1))
        half_a_class = (classes.x[1] - classes.x[0]) / 2
        mean = simulation.draws[key].mean()
        assert np.dot(classes.x, classes.y) == pytest.approx(mean, abs=half_a_class / 4)
