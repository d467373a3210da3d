"""An adjustment stays with its asset when a corrected export comes in."""

import pytest

import valuation
from tests.app.direct import HEADER, PIPE, STATION, Tab


def excluding(tab, line):
    assert not tab.act("adjust", line=line, sheet="", new_exclude="True", new_reason="Huur").error
    return tab


def test_an_adjustment_moves_with_its_row(tmp_path):
    tab = excluding(Tab(tmp_path), 2)
    assert tab.upload(HEADER + PIPE + STATION + STATION).notice == ""
    assert "verplaatst" in tab.upload(HEADER + STATION + PIPE).notice.to("nl")
    assert tab.value == 250_000


@pytest.mark.parametrize(
    ("rows", "value"),
    [
        (STATION, 250_000),
        (STATION + PIPE.replace("1200000", "400000"), 550_000),
        (STATION + PIPE + PIPE, 2_050_000),
    ],
)
def test_in_doubt_it_is_dropped_with_a_notice_and_the_old_scenario_is_kept(tmp_path, rows, value):
    tab = excluding(Tab(tmp_path), 2)
    notice = tab.upload(HEADER + rows).notice.to("nl")
    assert tab.value == value
    assert all(words in notice for words in ("vervalt", "Huur", "scenario-1.toml"))
    kept = valuation.load(tab.workspace.folder / "scenario-1.toml")
    assert valuation.value(kept).value == pytest.approx(250_000)


def test_twins_are_told_apart_by_their_other_cells(tmp_path):
    short = PIPE.replace(";40", ";20")  # Worth 600,000.
    tab = excluding(Tab(tmp_path, PIPE + short + short), 4)
    tab.upload(HEADER + short + short + PIPE)
    assert tab.value == 1_500_000
    assert tab.workspace.scenario.settings()["adjustments"][0]["line"] == 3


@pytest.mark.parametrize("between", ["refused", "removed"])
def test_a_step_in_between_does_not_move_it_to_another_asset(tmp_path, between):
    tab = excluding(Tab(tmp_path), 2)
    first = tab.upload("Jaar\nx\n") if between == "refused" else tab.enter("register.file", "")
    second = tab.upload(HEADER + STATION + PIPE)
    assert "vervalt" in (first.notice or second.notice).to("nl") and tab.value == 1_150_000


def test_a_table_of_adjustments_holds_only_while_its_lines_do(tmp_path):
    tab = Tab(tmp_path)
    tab.upload("Regel;Uitsluiten;Reden\n2;ja;Huur\n", "adjustments_table.file", "tabel.csv")
    assert not tab.upload(HEADER + PIPE + STATION + STATION).notice and tab.value == 500_000
    assert "tabel" in tab.upload(HEADER + STATION + PIPE).notice.to("nl")
    assert tab.value == 1_150_000
