"""What the screens say and refuse, without a browser."""

import errno
import html
import os
import re

import pytest

import valuation
from tests.app.direct import HEADER, PIPE, STATION, Tab, text_of
from valuation.app import form
from valuation.app.rows import search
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


def test_typed_leegloop_does_what_the_slider_does(tmp_path_factory):
    typed, slid = (Tab(tmp_path_factory.mktemp("leegloop")) for _ in range(2))
    assert "na 2030" in typed.enter("connections.leegloop", "0,5").notice.to("nl")
    slid.act("slide", key="connections.leegloop", position=0.5)
    assert not typed.workspace.scenario.refused and typed.value == slid.value < 1_150_000
    assert typed.workspace.scenario.settings()["connections"]["leegloop_from"] == 2030
    assert "na 2030" in typed.enter("transfer_date", "2035").notice.to("nl")


def test_warnings_are_counted_beside_the_value(tab):
    tab.enter("business_case.cost_overrun", "10")
    aside = text_of(tab.page().html("frame.html").partition("<aside")[2])
    assert "1 waarschuwing" in aside and "heeft geen effect" in tab.text("findings")


def test_a_result_is_marked_when_only_a_file_changes(tab):
    tab.act("run", job="kavels").run("kavels").finished.wait()
    tab.desk.runs.close()
    assert "Verouderd" not in tab.text("studies", study="kavels")
    (tab.workspace.folder / "inputs" / "export.csv").write_text(HEADER + PIPE, "utf-8")
    shown = tab.text("studies", study="kavels")
    assert "Verouderd" in shown and "Downloaden voor" not in shown and tab.value == 900_000


KAVELS = "Noord;Leiding;2020;1200000;40\nZuid;Station;2025;300000;30\n"


def test_each_kavel_owns_its_assumptions(tmp_path):
    tab = Tab(tmp_path, KAVELS, f"Kavel;{HEADER}")
    tab.enter("register.kavel", "Noord")
    for key, text in (
        *(("connections.planned", "100"), ("connections.actual", "90")),
        *(("sources.connections.actual", "Telling"), ("maintenance.backlog", "2031: 10.600")),
        ("business_case.subsidy", "300.000"),
    ):
        tab.enter(key, text)
    noord = 0.9 * (900_000 - 200_000) - 10_000
    assert tab.value == noord and "Kavel Noord" in tab.text()
    assert "blijven bewaard" in tab.enter("register.kavel", "Zuid").notice.to("nl")
    assert tab.value == 250_000 and "Kavel Zuid" in tab.text()
    assert tab.page().entry(form.source_field(tab.page().field("connections.actual"))) == ""
    tab.enter("transfer_date", "2031")
    every = valuation.kavels(valuation.load(tab.workspace.scenario.path))["value"]
    assert every.round().to_dict() == {"Noord": noord, "Zuid": 240_000}
    tab.enter("register.kavel", "Noord")
    sources = tab.workspace.scenario.settings()["sources"]
    assert tab.value == noord and sources == {"connections.actual": "Telling"}
    tab.act("undo")
    assert tab.value == 240_000


def test_rows_sort_filter_and_say_what_became_of_them(tmp_path):
    rows = "Leiding;2020;1200000;40;\nPomp;2022;80000;20;2027\n"
    rows += "Meter;2010;5000;10;\nSet;2025;90000;15;\n"
    tab = Tab(tmp_path, rows, HEADER.replace("\n", ";Datum verkoop\n"))

    def found(**view):
        found = search(tab.page().appraisal, view, 0)
        return [(row["description"], round(row["gaw"]), row["fate"].to("nl")) for row in found.rows]

    assert found(sort="-gaw") == [
        ("Leiding", 900_000, "Gewaardeerd"),
        ("Set", 60_000, "Gewaardeerd"),
        ("Pomp", 0, "Verkocht of buiten gebruik"),
        ("Meter", 0, "Volledig afgeschreven"),
    ]
    assert [row[0] for row in found(sort="description")] == ["Leiding", "Meter", "Pomp", "Set"]
    assert found(status="retired") == found(find="verkocht") == found(year="2022") != []
    assert "Alle gevonden regels € 1.375.000 € 960.000" in tab.text("rows")


PLAN = """Omschrijving;Soort;Kosten;Startjaar;Cyclus
Revisie;onderhoud;10600;2031;
Lek;achterstallig;5300;2031;
"""


def choose(tab, screen, **choice):
    """Give what the screen says beforehand, and the value afterwards."""
    before, said = tab.workspace.contents(), tab.text(screen, **choice)
    assert tab.workspace.contents() == before
    assert not tab.act("choose", screen=screen, **choice).error
    return said, tab.value


def test_a_plan_gets_the_same_screen_and_its_lines_open_from_the_value(tab):
    tab.enter("maintenance.run_off", "False")
    assert tab.upload(PLAN, "maintenance.plan", "mjop.csv").screen == "plan"
    assert tab.value == 1_150_000 - 15_000
    assert "2031 5.300,00 -5.000,00" in tab.text("step", step="backlog")
    period = str(tab.page().appraisal.case.transfer + 1)
    opened = tab.page("step", step="maintenance", period=period).html("frame.html")
    assert "screen=plan" in opened and "Revisie regel 2 van het plan € -10.600,00" in text_of(
        opened
    )
    said, value = choose(tab, "plan", choose="line", of="2", to="investment")
    assert "verhoogt de waarde met € 10.000" in said and value == 1_145_000
    assert choose(tab, "plan", choose="line", of="2", to="backlog")[1] == 1_135_000
    assert choose(tab, "plan", choose="line", of="3", to="skip")[1] == 1_140_000
    assert choose(tab, "plan", choose="line", of="3", to="read")[1] == 1_135_000


def test_a_line_that_stops_the_reading_can_be_left_out_until_the_file_changes(tab):
    tab.upload(HEADER + PIPE + "Station;2025;n.t.b.;30\n")
    said, value = choose(tab, "register", choose="line", of="3", to="skip")
    assert "waarde van € 900.000" in said and value == 900_000
    assert "weer ingelezen" in tab.upload(HEADER + STATION + PIPE).notice.to("nl")
    assert tab.value == 1_150_000


def test_a_category_changes_for_its_whole_group_or_else_for_its_row(tmp_path_factory):
    rows = "A;Leiding;2020;1200000;40\nB;Station;2025;300000;30\nB;Pomp;2030;1000;30\n"
    grouped = Tab(tmp_path_factory.mktemp("a"), rows, f"Categorie;{HEADER}")
    said, value = choose(grouped, "register", choose="line", of="3", to="source")
    assert "verlaagt de waarde met € 251.000" in said and value == 900_000
    bare = Tab(tmp_path_factory.mktemp("b"))
    assert choose(bare, "register", choose="line", of="2", to="source")[1] == 250_000


def test_the_list_renames_removes_and_brings_back(tab):
    tab.act("rename", of="own", name="Wijk <b>")
    assert "Wijk <b> Map: own € 1.150.000 31 december 2030" in tab.text("shelf")
    folder = tab.workspace.folder
    tab.act("remove", of="own")
    assert not folder.exists() and (folder.parent / "removed/own/inputs/export.csv").exists()
    assert tab.act("remove", of="../shelf").error and not tab.desk.shelf.names()
    tab.act("bring_back", of="own")
    assert "€ 1.150.000" in tab.text("shelf")


def test_a_full_disk_gets_a_message_and_loses_nothing(tab, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "")

    monkeypatch.setattr(os, "fsync", full)
    for page in (tab.act("copy"), tab.upload(HEADER + PIPE)):
        assert "schijf is vol" in page.error.text.to("nl")
    page = tab.enter("regulation.wacc", "7")
    assert page.entry(page.field("regulation.wacc")) == "7" and not page.is_current
    assert re.search("scenario.toml: .* schijf is vol", tab.text())
    assert tab.desk.shelf.names() == ["own"] and tab.value == 1_150_000


def test_a_missing_life_is_given_where_it_is_refused(tmp_path):
    tab = Tab(tmp_path, f"Leidingen;{PIPE}Leidingen;Station;2025;300000;\n", f"Categorie;{HEADER}")
    page = tab.page("register").html("frame.html")
    assert 'data-field="regulation.lives"' in page and page.count('name="new_life"') == 1
    assert "betekent grond" not in page and "Export.csv" not in page
    tab.act("adjust", line="3", sheet="", new_life="30", new_reason="Contract")
    assert tab.value == 1_150_000
