"""Every figure that a valuation shows stands under the right label, in each view.

The scenario is invented, and its figures all differ, so that a swap cannot go unseen.
"""

import re

import numpy as np
import pytest
from lxml import html

import valuation
from tests import cases
from valuation.scope.scope import STATUSES

SETTINGS = cases.changed(
    cases.MIXED,
    regulation={"discount_rate": 0.055},
    parties={"hurdle_rate": 0.045},
    comparison={"units": 4000, "deals": [{"year": 2038, "price": 5e6, "units": 3500}]},
    transfer_costs={"transferor": 3e5, "transferee": 2.7e5, "cap": 2.5e5, "life": 3},
)
METHODS = {
    "om_niet": "Om niet",
    "comparison": "Comparison",
    "historical_cost": "Historical cost",
    "indexed_asset_value": "Indexed asset value",
    "npv_a": "NPV option A",
    "npv_b": "NPV option B",
}
STEPS = {
    "Book value": "book_value",
    "Tariff regime and residual values": "regime",
    "Discount rate other than the WACC": "discount_rate",
    "Allowance less expected maintenance": "maintenance",
    "Backlog": "backlog",
    "Connections at the handover": "connections",
    "Later leegloop": "leegloop",
}
PARTS = ("benchmark", "technical_correction", "functional_correction")


def build_up(result):
    """The main table's rows."""
    steps = [(label, dict(result.build_up)[step]) for label, step in STEPS.items()]
    return [*steps[:2], ("Asset base (GAW)", result.gaw), *steps[2:], ("Value", result.value)]


def corrections(result):
    return (
        f"The benchmark is EUR {result.benchmark:,.2f}, the technical correction EUR"
        f" {result.technical_correction:,.2f} and the functional correction EUR"
        f" {result.functional_correction:,.2f}."
    )


@pytest.fixture(scope="module")
def result():
    return cases.valued(SETTINGS)


@pytest.fixture(scope="module")
def page(result, tmp_path_factory):
    valuation.report(result, path := tmp_path_factory.mktemp("report") / "r.html", "en")
    return html.fromstring(path.read_text("utf-8"))


@pytest.fixture(scope="module")
def charts(result):
    return {key: figure.axes[0] for key, figure in valuation.figures(result, "en").items()}


@pytest.fixture
def path(tmp_path):
    return cases.write(tmp_path / "s.toml", SETTINGS)


def words(element):
    return " ".join(element.text_content().split())


def rows(table):
    return [[words(cell) for cell in row] for row in table.xpath("thead/tr | tbody/tr")]


def table(tree, caption):
    (found,) = tree.xpath("//table[starts-with(caption, $caption)]", caption=caption)
    return rows(found)


def whole(*amounts):
    return [f"{amount:z,.0f}" for amount in amounts]


def method_cells(method):
    def irr(party):
        return "-" if party.irr is None else f"{party.irr:.2%}"

    seller, buyer = method.transferor, method.transferee
    shock = f"{method.tariff_shock:z.0%}"
    return [*whole(method.price, seller.npv), irr(seller), *whole(buyer.npv), irr(buyer), shock]


def legend(axes):
    return [text.get_text().replace("\n", " ") for text in axes.figure.legends[0].get_texts()]


def test_the_figures_all_differ(result):
    # The book value is the price at historical cost, and the value that of option B.
    amounts = [
        *(amount for _, amount in build_up(result)[1:-1]),
        *(getattr(result, n) for n in PARTS),
    ]
    amounts += [method.price for key, method in result.methods.items() if key != "npv_b"]
    assert len(set(whole(*map(abs, amounts)))) == len(amounts)


def test_the_headline_and_the_signature_give_the_value(result, page):
    (headline,) = page.find_class("headline")
    assert [words(line) for line in headline][:2] == [
        "Value at the handover on 31 December 2040",
        f"EUR {result.value:,.0f}",
    ]
    assert f"the value on 31 December 2040 is EUR {result.value:,.2f}." in words(page)
    assert f"At the handover it is EUR {result.gaw:,.0f}." in words(page)


def test_the_steps_on_the_page_and_in_a_notebook(result, page):
    notebook = html.fromstring(result._repr_html_())
    assert words(notebook.find_class("amount")[0]) == f"EUR {result.value:,.2f}"
    for tree in (page, notebook):
        assert rows(tree.find(".//table")) == [
            [step, f"EUR {x:,.2f}"] for step, x in build_up(result)
        ]
        assert corrections(result) in words(tree)


def test_the_key_figures(result, page):
    assert dict([words(x) for x in pair] for pair in page.find_class("key-figures")[0]) == {
        "WACC": "4.00% to 7.00%",
        "Discount rate": "5.50%",
        "Last tariff year": str(result.horizon),
        "Rows valued": "7 of 8",
    }


def test_what_was_valued(result, page):
    closing = result.roll_forward.loc[2040, "closing"]
    assets = {row[0]: row[2:] for row in table(page, "The assets valued")}
    assert assets["Land"] == ["200,000", *whole(closing["land"])]
    assert assets["Subsidies and BAK"][0] == "-150,000"
    assert assets["Assets valued"][0] == "6,800,000"
    assert assets["Total"] == ["6,650,000", *whole(result.gaw)]
    assert table(page, "Reconciliation")[1:] == [
        ["Assets valued", "6", "6,800,000.00", "6,800,000.00"],
        ["Subsidies and BAK, deducted", "1", "150,000.00", "-150,000.00"],
        [STATUSES["after_transfer"], "1", "500,000.00", "0.00"],
        ["All rows", "8", "7,450,000.00", "6,650,000.00"],
    ]
    left_out = ["Scenario, asset 8", STATUSES["after_transfer"], "2041", "500,000.00"]
    assert table(page, "Rows left out")[1:] == [left_out]
    assert table(page, "Retired by")[1] == ["Scenario, asset 6", "2030", "2036", "300,000"]


def years_of(label):
    first, _, last = label.partition("–")
    return list(range(int(first), int(last or first) + 1))


def test_the_tariffs_by_year_add_up_to_the_benchmark(result, page):
    _, *lines, left, total = table(page, "The GAW and the tariffs")
    assert [y for line in lines for y in years_of(line[0])] == result.schedule.index.tolist()
    for label, *shown in lines:
        own = result.schedule.loc[years_of(label)]
        present = (own.capital_tariff / 1.055 ** (own.index - 2040)).sum()
        wanted = whole(own.gaw.iloc[-1], own.capital_tariff.sum(), own.income.sum(), present)
        assert shown == (wanted if own.index[0] > 2040 else [*wanted[:3], ""])
    land = result.schedule.gaw.iloc[-1] / 1.055 ** (result.horizon - 2040)
    assert (left[-1], total[-1]) == tuple(whole(land, result.benchmark))


def test_the_corrections_by_year_add_up(result, page):
    after = result.schedule.loc[2041:]
    _, *lines, total = table(page, "Maintenance after")
    assert [year for line in lines for year in years_of(line[0])] == after.index.tolist()
    for label, *shown in (*lines, [f"2041–{result.horizon}", *total[1:]]):
        own = after.loc[years_of(label)]
        flows = own.maintenance_allowance, -own.expected_maintenance, -own.backlog
        present = (sum(flows) / 1.055 ** (own.index - 2040)).sum()
        assert shown == whole(*(each.sum() for each in flows), present)
    assert total[3:] == whole(-200_000, result.technical_correction)

    _, *lines, total = table(page, "Connections after")
    for label, *shown in lines:
        own = after.loc[years_of(label)]
        gained = own.income - own.capital_tariff - own.maintenance_allowance
        amounts = whole(gained.sum(), (gained / 1.055 ** (own.index - 2040)).sum())
        assert shown == [f"{own.connection_ratio.iloc[-1]:.1%}", *amounts]
    assert total[-1:] == whole(result.functional_correction)


@pytest.mark.parametrize("party", ["transferor", "transferee"])
def test_the_transfer_costs(result, page, party):
    header, *years = table(page, f"The {party}'s transfer costs")
    assert header[1:] == [
        *("Opening", "Costs", "Above the cap", "Return", "Tariff surcharge", "Closing")
    ]
    names = ["opening", "costs", "above_cap", "interest", "surcharge", "closing"]
    own = result.transfer_costs.xs(party, level="party")[names]
    assert years == [[str(year), *whole(*amounts)] for year, *amounts in own.itertuples()]


def test_the_methods_on_the_page(result, page):
    header, *shown = table(page, "Price and result by method")
    assert header[1:] == [
        *("Price", "NPV transferor", "IRR transferor", "NPV transferee", "IRR transferee"),
        "Tariff shock",
    ]
    assert {row[0].removesuffix(" advised"): row[1:] for row in shown} == {
        name: method_cells(result.methods[key]) for key, name in METHODS.items()
    }
    assert f"is dated {result.cash_flows.index[0]} and the transferee's 2040" in words(page)
    meanings = page.get_element_by_id("methods").findall(".//dd")
    for meaning, method in zip(meanings, result.methods.values(), strict=True):
        outcomes = words(meaning).partition("Here the transferor")[2].split(", and the transferee")
        gains = [bool(re.search("earns more|gains", outcome)) for outcome in outcomes]
        assert gains == [method.transferor.npv > 0.01, method.transferee.npv > 0.01]


def test_the_bridge_chart(result, charts):
    axes, steps = charts["bridge"], [step for step in build_up(result) if "GAW" not in step[0]]
    labels, amounts = map(list, zip(*steps, strict=True))
    assert [" ".join(label.get_text().split()) for label in axes.get_yticklabels()] == labels
    assert [bar.get_width() for bar in axes.patches] == pytest.approx(amounts)
    starts = [0, *np.cumsum(amounts[:-2]), 0]
    assert [bar.get_x() for bar in axes.patches] == pytest.approx(starts)
    assert [text.get_text().lstrip("+") for text in axes.texts] == whole(*amounts)


def test_the_gaw_chart(result, charts):
    axes = charts["gaw"]
    assert legend(axes)[1:] == ["Land", "Subsidies and BAK", "GAW, net", "Handover 2040"]
    years, net = axes.lines[1].get_data()
    assert list(years[1:]) == list(result.schedule.index)
    assert net[1:] == pytest.approx(result.schedule["gaw"].to_numpy(), abs=0.005)
    edges = [area.get_paths()[0].vertices for area in axes.collections]
    _, land, subsidy = (np.ptp(edge[edge[:, 0] == 2040, 1]) for edge in edges)
    assert land == pytest.approx(200_000)
    assert sum(np.ptp(edge[edge[:, 0] == 2040, 1]) for edge in edges[:2]) - subsidy == (
        pytest.approx(result.gaw)
    )
    assert axes.lines[-1].get_xdata()[0] == 2040


def test_the_tariff_chart(result, charts):
    tariff = result.schedule["capital_tariff"]
    assert legend(charts["tariff"]) == ["Transferor", "Transferee"]
    sides = (tariff.loc[:2040], tariff.loc[2041:])
    for steps, own in zip(charts["tariff"].patches, sides, strict=True):
        assert steps.get_data().values == pytest.approx(own.to_numpy())
        assert list(steps.get_data().edges[1:] - 0.5) == list(own.index)


def test_the_methods_chart(result, charts):
    axes = charts["methods"]
    assert legend(axes) == ["Transferor", "Transferee", "WACC 4.00% to 7.00%", "Hurdle 4.50%"]
    assert [label.get_text() for label in axes.get_yticklabels()] == list(METHODS.values())
    irrs = [*result.method_table["transferor_irr"], *result.method_table["transferee_irr"]]
    written = ["no IRR" if np.isnan(irr) else f"{irr:.2%}" for irr in irrs]
    assert [text.get_text() for text in axes.texts] == written
    lengths = [bars[0].get_width() for bars in axes.containers]
    # A bar is cut off 15 points above the highest WACC.
    assert lengths == pytest.approx([min(irr, 0.22) for irr in irrs if not np.isnan(irr)])


def test_the_terminal(cli, result, path):
    out = " ".join(cli("value", path).out.split())
    assert f"Advised value on 31 December 2040: EUR {result.value:,.2f}" in out
    assert f"annuity tariff; horizon {result.horizon}." in out
    steps = " ".join(f"{step} EUR {amount:,.2f}" for step, amount in build_up(result))
    assert f"{steps} With the usual reading instead of the setting regulation.first_year" in out
    assert corrections(result) in out
    for key, name in (METHODS | {"npv_b": "NPV B (advised)"}).items():
        assert " ".join([name, *method_cells(result.methods[key])]) in out
    assert "Retired by the handover, so in no GAW: 1 row, EUR 300,000.00." in out
    assert f"assets[8], EUR 500,000.00. {STATUSES['after_transfer']}." in out


def test_the_report_command_repeats_the_value(cli, result, path):
    out = cli("report", path, "-o", path.with_name("r.xlsx")).out
    assert f"Advised value on 31 December 2040: EUR {result.value:,.2f}" in out


def test_the_json(cli, result, path):
    found = cli("value", path, "--json").json
    for name in ("gaw", "horizon", "transfer_year", "value", *PARTS):
        assert found[name] == getattr(result, name)
    assert {step["step"]: step["effect"] for step in found["build_up"]} == dict(result.build_up)
    assert found["schedule"] == result.schedule.reset_index().to_dict("records")
    assert found["transfer_costs"] == result.transfer_costs.reset_index().to_dict("records")
    for key, method in result.methods.items():
        shown = found["methods"][key]
        assert (shown["price"], shown["tariff_shock"]) == (method.price, method.tariff_shock)
        for side in ("transferor", "transferee"):
            party = getattr(method, side)
            assert (shown[side]["npv"], shown[side]["irr"]) == (party.npv, party.irr)
    amounts = [found["register"][f"{part}amount"] for part in ("", "included_", "excluded_")]
    assert amounts == [7_450_000, 6_950_000, 500_000]


def test_the_gaw_command(cli, result, path):
    names = ["opening", "investments", "contributions", "depreciation", "retirements", "closing"]
    out = " ".join(cli("gaw", path).out.split())
    assert "Year Opening Invested and BAK off Retired Closing" in out
    for year, *amounts in result.roll_forward.groupby("year").sum()[names].itertuples():
        assert " ".join([str(year), *whole(*amounts)]) in out
    one_year = " ".join(cli("gaw", path, "--year", 2040).out.split())
    moved = result.roll_forward.loc[2040].sum()[["opening", "investments", "depreciation"]]
    assert "Land 200,000 0 0 200,000" in one_year
    assert " ".join(["Total", *whole(*moved, result.gaw)]) in one_year
    found = cli("gaw", path, "--year", 2040, "--json").json
    assert sum(row["closing"] for row in found["roll_forward"]) == pytest.approx(result.gaw)
    assert {row["year"] for row in found["roll_forward"] + found["transfer_costs"]} == {2040}


def test_the_cash_flows_by_hand():
    """1,000 over four years at 10%: tariffs of 350, 325, 300 and 275, and a GAW of 500 halfway."""
    assets = [{"year": 2028, "amount": 1000, "life": 4}]
    flows = cases.valued(assets=assets, regulation={"wacc": 0.1}).cash_flows
    assert list(flows.index) == [2028, 2029, 2030, 2031, 2032]
    assert list(flows["npv_b", "transferor"]) == pytest.approx([-1000, 350, 825, 0, 0])
    assert list(flows["npv_b", "transferee"]) == pytest.approx([0, 0, -500, 300, 275])
    assert list(flows["om_niet", "transferor"]) == pytest.approx([-1000, 350, 325, 0, 0])
