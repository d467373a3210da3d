"""What the screens say and refuse, without a browser."""

import re

import pytest

from tests.app.direct import HEADER, PIPE, Tab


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
