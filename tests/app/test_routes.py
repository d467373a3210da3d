"""The four routes, each walked in Chromium from the first screen to its end."""

import shutil
import zipfile
from urllib.parse import urlsplit

import pytest

import valuation
from tests.app.reviewing import review
from tests.app.running import started
from tests.cases import ROOT

# Invented. Release 2 refused it for its headers. The lives are months.
EXPORT = """Obj;Tekst;Grp;Start;Hist. kosten;Mnd;Vergoed door derden
7001;Leiding Noord;Primair tracé;15-03-2012;2.400.000,00;480;0,00
7002;Leiding Zuid;Primair tracé;02-10-2018;850.000,00;480;0,00
7003;Sets Noord;Afleversets;20-05-2019;540.000,00;180;0,00
7004;Wijkstation;Onderstations;20-05-2020;600.000,00;360;150.000,00
7005;Pompen wijkstation;Onderstations;13-06-2021;300.000,00;240;0,00
"""
# From the year after, at the end of 2030, with the station net of its subsidy.
ROWS = (
    2_400_000 * 22 / 40,
    850_000 * 28 / 40,
    540_000 * 4 / 15,
    450_000 * 20 / 30,
    300_000 * 11 / 20,
)


def test_from_an_export_that_release_2_refused_to_a_report_that_is_ready_to_sign(user, tmp_path):
    (export := tmp_path / "activa.csv").write_text(EXPORT, "utf-8")
    user.value_of(export)
    user.go("Register")
    user.choose("Rol van kolom Vergoed door derden", "Subsidie")
    before = user.value
    assert "verlaagt de waarde met €\xa0100.000" in user.page.locator("#proposal").inner_text()
    assert "subsidy" not in valuation.load(user.scenario).register.columns
    review(user)
    user.click("Toepassen")
    user.fill("register.books.date", "31-12-2025")
    assert not user.find("error").count()
    # At the end of 2025: 1,620,000 + 701,250 + 324,000 + 500,000 + 240,000.
    user.fill("register.books.book_value", "3.385.250")
    assert user.value == sum(ROWS) == before - 100_000 and not user.find("questions").inner_text()
    user.go("Volgende stap: uitgangspunten")
    user.fill("sources.regulation.wacc", "Tariefbesluit (fictief)")
    review(user)
    user.go("Volgende stap: waarde")
    review(user)
    user.go("Volgende stap: rapport")
    for name in ("appraiser", "client", "purpose", "independence"):
        user.fill(f"engagement.{name}", "Fictief")
    assert "klaar" in user.find("still-needed").inner_text()
    review(user)
    word = user.download(user.page.get_by_role("link", name="Rapport (Word)"), tmp_path / "r.docx")
    assert user.actions - 4 <= 25 and user.page.locator(".route .done").count() == 4
    assert valuation.value(valuation.load(user.scenario)).ready_to_sign
    assert b"2.524.000" in zipfile.ZipFile(word).read("word/document.xml")

    for link in ("Waarde", "Boekwaarde", "2018"):
        user.go(link)
        assert "595.000" in user.page.locator("main").inner_text() or link == "Waarde"
    review(user)
    user.go("Bekijk regel 3 in de export")
    assert "Leiding Zuid" in user.page.locator("#sought").inner_text()
    user.go("Mijn waarderingen")
    review(user)


def test_a_planner_sees_the_residual_value_and_the_funding_gap_move(user):
    user.click("Een plan invoeren")
    assert "register" not in user.page.locator("#app").inner_text().lower()
    user.fill("regulation.wacc", "10")
    user.fill("transfer_date", "2031")
    row = user.field("assets+plan").locator("tbody tr").first
    for label, text in (
        ("Investeringsjaar", "2030"),
        ("Aanschafwaarde", "1.100.000"),
        ("termijn", "2"),
    ):
        row.get_by_label(label).fill(text)
    user.fill("connections.planned", "1.000")
    assert (user.value, user.euros("funding-gap")) == (550_000, 0)
    # The tariffs are 660,000 and 605,000, and the cap lets in 484,000 of each.
    user.fill("connections.tariff_cap", "484")
    assert (user.value, user.euros("funding-gap")) == (440_000, 1_100_000 - 440_000 - 400_000)
    user.page.get_by_role("slider", name="Kostenoverschrijding").fill("10")
    user.wait()
    assert (user.value, user.euros("funding-gap")) == (440_000, 260_000 + 110_000)
    assert "590.000" in user.page.get_by_role("row", name="30%").inner_text()
    review(user)
    user.go("Een overschrijding simuleren")
    row = user.field("uncertainty").locator("tbody tr").first
    row.get_by_label("Onzekere invoer").select_option(label="Kostenoverschrijding")
    row.get_by_label("Verdeling").select_option("triangular")
    row.get_by_label("Getallen").fill("0; 1; 4")
    user.click("Berekenen")
    assert "Kostenoverschrijding" in user.page.locator(".outcome").inner_text()
    review(user)


def test_two_parties_settle_the_shipped_dispute(user, cli, tmp_path):
    dispute, shelf = ROOT / "scenarios" / "dispute", tmp_path / "shelf"
    seller, buyer = (valuation.load(dispute / f"{name}.toml") for name in ("seller", "buyer"))
    ours, theirs = valuation.value(seller).value, valuation.value(buyer).value
    valuation.report(valuation.value(buyer), tmp_path / "koper.zip")
    shutil.copytree(dispute, shelf / "own")
    (shelf / "own" / "seller.toml").rename(shelf / "own" / "scenario.toml")

    def point(words):
        return user.page.get_by_role("region", name=words)

    with started(shelf) as address:
        user.page.goto(address)
        user.upload("received", tmp_path / "koper.zip")
        assert "Dossier van Publiek Warmtebedrijf" in user.page.locator("h1").inner_text()
        review(user)
        user.click("Vergelijken")
        assert user.euros("remaining-gap") == round(ours - theirs)
        for words in ("Onderhoudsplan", "verwachte kosten", "Stadspark", "Leegloop"):
            point(words).get_by_test_id("take-theirs").click()
        user.wait()
        point("Stadspark").get_by_label("Reden").fill("Akte van 2014")
        point("Werkelijke").get_by_text("ertussenin").click()
        point("Werkelijke").get_by_role("textbox").fill("1.460")
        point("Werkelijke").get_by_role("textbox").press("Enter")
        user.wait()
        review(user)
        gap = user.euros("remaining-gap")
        memo = user.download(user.find("download-memo"), tmp_path / "verslag.docx")
    text = zipfile.ZipFile(memo).read("word/document.xml").decode()
    assert "Akte van 2014" in text and f"{gap:,}".replace(",", ".") in text
    assert text.index("Stadspark") < text.index("Wat overblijft") < text.index("Afleversets Zuid")

    with started(shelf, "--port", str(urlsplit(address).port)) as again:
        user.page.goto(again)
        user.find("go-compare").click()
        assert user.euros("remaining-gap") == gap and not user.find("joint-value").count()
        for words in ("Afleversets Zuid", "Wijknet Zuid", "WACC"):
            point(words).get_by_test_id("keep-ours").click()
        user.wait()
        user.page.reload()
        assert point("WACC").get_by_test_id("keep-ours").get_attribute("aria-pressed") == "true"
        joint, scenario = user.euros("joint-value"), user.scenario
        assert user.euros("remaining-gap") == 0
    by_hand = buyer.with_changes(
        {
            "adjustments": [*seller.adjustments, buyer.adjustments[0]],
            "connections.actual": 1460,
            "regulation.wacc": 0.06,
        }
    )
    assert joint == round(valuation.value(by_hand).value)
    assert cli("value", scenario, "--json").json["value"] == pytest.approx(joint, abs=0.5)


def test_a_drafter_sees_who_loses_and_applies_a_fix(user):
    user.click("Een concept toetsen")
    user.field("rules:method").select_option("om_niet")
    user.fill("rules:regulation.wacc", "6")
    user.click("Kopie ernaast zetten")
    user.field("rules-2:method").select_option("npv_b")
    user.wait()
    user.click("De 2 concepten toetsen")

    def transferor():
        return user.page.get_by_role("row", name="Overdrager").first.locator("td").all_inner_texts()

    # 6,000,000 x 20/40 + 900,000 x 5/25 + 1,500,000 x 30/40 + 1,200,000 x 10/15 is given away.
    # Over 30 years at 6% and 1,000 connections, that is 5,105 / 13.7648 each a year.
    assert transferor() == [
        "verliest €\xa05.105.000\n€\xa0370,87 per aansluiting per jaar",
        "verdient de WACC",
    ]
    review(user)
    user.page.get_by_text("Open een tegenvoorbeeld").click()
    drafts = user.page.url
    user.click("Concept 1: ")
    assert user.value == round(valuation.value(valuation.load(user.scenario)).value) > 0
    review(user)
    user.page.goto(drafts)
    user.click("Gebruik NCW optie B")
    assert user.field("rules:method").input_value() == "npv_b"
    assert transferor() == ["verdient de WACC"] * 2
