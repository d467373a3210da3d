"""A negotiation's folder: what comes in, what is locked, and what a next round keeps."""

import zipfile

import pytest

import valuation
from tests.app.direct import HEADER, PIPE, STATION, Tab
from valuation.app import talks
from valuation.app.tasks import Task, do


@pytest.fixture(scope="module")
def dossier(tmp_path_factory):
    """Theirs has backlog of 100,000 and leaves the station of 250,000 out."""
    other = Tab(tmp_path_factory.mktemp("theirs"))
    other.enter("engagement.client", "Koper B.V.")
    other.enter("maintenance.backlog", "2031: 106.000")
    other.act("adjust", line="3", sheet="", new_exclude="True", new_reason="Huur")
    path = other.folder / "hun dossier.zip"
    valuation.report(valuation.value(valuation.load(other.workspace.scenario.path)), path)
    return path


def gap(tab):
    return round(tab.page().progress.gap)


def test_a_dossier_is_verified_and_locked_and_a_next_round_keeps_what_still_holds(
    dossier, tmp_path
):
    tab = Tab(tmp_path)
    own = tab.workspace
    tab.act("upload", dossier, to="other")
    joint, theirs = tab.workspace, tab.desk.shelf.open("Koper B.V_")
    assert gap(tab) == 350_000 and "Geverifieerd" in tab.text("compare")
    assert (theirs.folder / "dossier.zip").read_bytes() == dossier.read_bytes()
    for tab.workspace in (theirs, joint):
        before = tab.workspace.contents()
        assert (
            tab.enter("regulation.wacc", "9").error and tab.act("slide", key="transfer_date").error
        )
        assert tab.workspace.contents() == before
    assert not tab.enter("engagement.appraiser", "Bureau (fictief)").error

    tab.act("settle", point="line !3", side="between", **{"value:amount": "120.000"})
    assert (gap(tab), tab.value) == (100_000, 1_000_000)
    tab.act("settle", point="maintenance.backlog", side="ours")
    tab.act("undo")
    assert gap(tab) == 100_000
    tab.act("settle", point="maintenance.backlog", side="theirs", reason="Inspectie")
    assert tab.act("settle", point="line !3", side="between", **{"value:life": "-5"}).error
    assert (gap(tab), tab.value) == (0, 900_000)

    tab.workspace = own
    tab.enter("maintenance.backlog", "2031: 53.000")
    tab.workspace = talks.latest_of(tab.desk.shelf, own)
    assert "Verouderd" in tab.text("compare") and tab.value == 900_000
    assert "Eén afspraak vervalt" in tab.act("renew").notice.to("nl")
    assert (gap(tab), tab.value) == (50_000, 950_000) and "Verouderd" not in tab.text("compare")
    assert tab.page().standing.result.scenario.engagement.appraiser == "Bureau (fictief)"


def test_a_dossier_that_was_changed_is_refused_and_leaves_nothing(dossier, tmp_path):
    with zipfile.ZipFile(dossier) as old, zipfile.ZipFile(tmp_path / "new.zip", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"106000", b"906000"))
    tab = Tab(tmp_path)
    assert "klopt niet" in tab.act("upload", tmp_path / "new.zip", to="other").error.text.to("nl")
    assert [folder.name for folder in tab.desk.shelf.folder.iterdir()] == ["own"]


def test_an_adjustment_by_line_stays_with_its_own_file(tmp_path):
    tab = Tab(tmp_path)
    tab.act("copy")
    tab.upload(HEADER + STATION + PIPE + "Pomp;2030;7000;10\n")
    tab.act("adjust", line="2", sheet="", new_exclude="True", new_reason="Huur")
    tab.act("negotiate", other="own")
    [point] = tab.page().progress.open
    for side, value in (("ours", 907_000), ("theirs", 1_150_000)):
        tab.act("settle", point=point.name, side=side)
        assert tab.value == value


def test_a_kavel_is_settled_with_its_own_assumptions_and_any_next_dossier_keeps_that(tmp_path):
    tab = Tab(tmp_path, f"Noord;{PIPE}Zuid;{STATION}", f"Kavel;{HEADER}")
    tab.enter("register.kavel", "Noord")
    tab.enter("maintenance.backlog", "2031: 10.600")
    own = tab.workspace
    tab.act("copy")
    tab.enter("register.kavel", "Zuid")
    tab.enter("maintenance.backlog", "2031: 5.300")
    other, renamed = tab.workspace, tab.desk.shelf.copy(tab.workspace)
    tab.workspace = own
    tab.act("negotiate", other=other.folder.name)
    [point] = tab.page().progress.open
    assert "verschillende kavels" in tab.text("compare")
    for side, value in (("ours", 890_000), ("theirs", 245_000)):
        assert not tab.act("settle", point=point.name, side=side).notice
        assert tab.value == round(tab.page().progress.ours) == value
    tab.act("negotiate", other=renamed.folder.name)
    assert not tab.page().progress.open and tab.value == 245_000

    own.scenario.change({("regulation", "wacc"): 0.07})
    assert (
        "Verouderd" in tab.text("shelf")
        and "Verouderd" in do(Task("negotiation", tab.workspace.folder, "nl", {})).html
    )


def test_another_client_inherits_no_settlement_and_a_value_beyond_both_is_marked(tmp_path):
    tab = Tab(tmp_path)
    own, others = tab.workspace, []
    for client in ("Gemeente", "Provincie"):
        tab.workspace = own
        tab.act("copy")
        tab.enter("engagement.client", client)
        tab.enter("maintenance.backlog", "2031: 106.000")
        others.append(tab.workspace.folder.name)
    tab.workspace = own
    tab.act("negotiate", other=others[0])
    first = tab.workspace.folder.name
    for typed, is_beyond in (("2031: 53.000", False), ("2031: 530.000", True)):
        tab.act(
            "settle",
            point="maintenance.backlog",
            side="between",
            **{"value:maintenance.backlog": typed},
        )
        assert ("buiten de standpunten" in tab.text("compare")) == is_beyond
    assert "andere partij" in tab.act("negotiate", other=others[1]).notice.to("nl")
    assert gap(tab) == 100_000 and first in tab.desk.shelf.names()
