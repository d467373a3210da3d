"""Transfer costs as lines of their own."""

import json
import random

import pytest
from typer.testing import CliRunner

import valuation
from tests.cases import random_settings, valued, write
from valuation.cli.app import app

COSTS = {"transferor": 8000, "transferee": 5000, "cap": 6180, "life": 2}


def test_the_lines_by_hand():
    result, plain = valued(transfer_costs=COSTS), valued()
    assert {at: list(line) for at, line in result.transfer_costs.iterrows()} == {
        (2029, "transferor"): pytest.approx([0, 0, 0, 0, -3000, -3000]),
        (2030, "transferor"): pytest.approx([-3000, 8000, -1820, -180, -3000, 0]),
        (2030, "transferee"): pytest.approx([0, 5000, 0, 0, 0, 5000]),
        (2031, "transferee"): pytest.approx([5000, 0, 0, 300, -2800, 2500]),
        (2032, "transferee"): pytest.approx([2500, 0, 0, 150, -2650, 0]),
    }
    surcharges = result.schedule.loc[2029:2031, ["transferor_surcharge", "transferee_surcharge"]]
    assert list(surcharges.to_numpy().ravel()) == pytest.approx([3000, 0, 3000, 0, 0, 2800])
    assert result.method_table.price.equals(plain.method_table.price)
    assert result.roll_forward.equals(plain.roll_forward)
    assert plain.transfer_costs.empty


@pytest.mark.parametrize("seed", range(20))
def test_the_lines_add_up_and_explain_the_cash_flows(seed):
    settings = random_settings(random.Random(seed))
    result = valued(settings, transfer_costs={"transferor": 3e5, "transferee": 1e5})
    lines, plain = result.transfer_costs, valued(settings | {"transfer_costs": {}})
    assert list(lines.drop(columns="closing").sum(axis=1)) == pytest.approx(
        list(lines.closing), abs=0.005
    )
    for (year, party), line in lines.iterrows():
        with_costs, without = (getattr(r.methods["npv_b"], party) for r in (result, plain))
        extra = with_costs.cash_flows[year] - without.cash_flows.get(year, 0)
        assert extra == pytest.approx(-line.surcharge - line.costs, abs=0.005)


def test_the_terminal_json_and_report_show_them(tmp_path):
    path = str(write(tmp_path / "scenario.toml", transfer_costs=COSTS))

    def run(*arguments):
        return CliRunner().invoke(app, [*arguments, path]).stdout

    assert "-2,800" in run("gaw") and "-2,800" in run("gaw", "--year", "2031")
    for command in ("gaw", "value"):
        lines = json.loads(run(command, "--json"))["transfer_costs"]
        assert [line["surcharge"] for line in lines] == pytest.approx(
            [-3000, -3000, 0, -2800, -2650]
        )
    valuation.report(valuation.value(valuation.load(path)), tmp_path / "report.html", "nl")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Overdrachtskosten van de overnemende partij" in page and "2.800" in page
