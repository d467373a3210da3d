"""What the screens say and refuse, without a browser."""

import html
import re

import pytest

from tests.app.direct import HEADER, PIPE, Tab
from valuation.app.tasks import Task, do


@pytest.fixture
def tab(tmp_path):
    return Tab(tmp_path)


def test_a_tab_that_is_out_of_date_gets_no_dossier(tab):
    seen = tab.workspace.revision
    tab.enter("transfer_date", "2035")
    page = tab.act("run", job="value", suffix=".zip", revision=seen)
    assert "niets gedownload" in page.error.text.to("nl") and not page.run("file")


def test_the_sliders_show_all_that_the_value_depends_on(tmp_path_factory):
    moves = [("connections.leegloop", 0.5), ("transfer_date", 2035)]
    tabs = [Tab(tmp_path_factory.mktemp("order")) for _ in range(2)]
    for tab, order, start in zip(tabs, (moves, moves[::-1]), ("2030", "2035"), strict=True):
        for key, position in order:
            tab.act("slide", key=key, position=position)
        assert f"Leegloop begint na</label><span>{start}<" in tab.page().html("frame.html")
    assert tabs[0].value < tabs[1].value
    tabs[0].act("slide", key="connections.leegloop_from", position=2035)
    assert tabs[0].page().sliders == tabs[1].page().sliders and tabs[0].value == tabs[1].value


def test_downloads_are_off_with_a_bad_field_or_a_refused_file(tab):
    def switched_off():
        links = re.findall(r"<a [^>]*data-download[^>]*>", tab.page("dossier").html("frame.html"))
        return ["aria-disabled" in link for link in links]

    assert switched_off() == [False] * 5
    tab.enter("regulation.wacc", "veel")
    assert switched_off() == [True] * 5
    tab.act("undo")
    assert switched_off() == [False] * 5
    tab.upload(HEADER + PIPE.replace("1200000", "n.t.b."))
    assert switched_off() == [True] * 5


def test_maintenance_explains_itself_with_an_example_that_is_accepted(tab):
    def shown():
        return html.unescape(tab.page("assumptions").html("frame.html")).replace("\xa0", " ")

    assert shown().count("Standaard krimpt dit") == 2 and "Bijvoorbeeld 2031: 100.000." in shown()
    tab.enter("maintenance.backlog", "100.000")
    assert "zoals 2031: 100.000." in shown()
    tab.enter("maintenance.backlog", "2031:\xa0100.000")  # As it is copied from the page.
    assert tab.value == round(1_150_000 - 100_000 / 1.06)


def test_a_simulation_without_rows_points_to_the_table(tab):
    page = tab.act("run", job="simulate")
    assert "Vul eerst een rij in" in page.error.text.to("nl") and not page.run("simulate")


def test_a_study_names_no_command(tab):
    shown = do(Task("kavels", tab.workspace.folder, "nl", {})).html
    assert "1.150.000" in shown and "--kavel" not in shown
