"""The app in a real Chromium, as an appraiser, a heat company and a drafter use it."""

import zipfile
from urllib.parse import urlsplit

import pytest

import valuation
from tests.app.reviewing import review
from tests.app.running import VALUE_IN_2030, WITH_A_QUESTION, User, started, write_export
from valuation.reports.dossier.verify import verify


@pytest.fixture
def export(tmp_path):
    return write_export(tmp_path / "activa.xlsx")


def written(path, text):
    path.write_text(text, "utf-8")
    return path


def test_from_an_export_to_a_dossier_that_the_other_party_verifies(user, export, tmp_path):
    user.value_of(export)
    assert user.find("value").inner_text() == "€ 2.059.000" and user.value == VALUE_IN_2030
    assert valuation.value(valuation.load(user.scenario)).value == pytest.approx(VALUE_IN_2030)
    dossier = user.download(user.find("download-dossier"), tmp_path / "verkoper.zip")
    found = verify(dossier)
    assert found.agrees and found.value == pytest.approx(VALUE_IN_2030)

    user.go("Waarde")
    user.go("Regels")
    assert "<img src=x" in user.page.locator("#rows").inner_text()
    user.page.get_by_role("searchbox").fill("zuid")
    user.click("Zoeken")
    user.click("Aanpassen")
    user.page.get_by_label("Aanschafwaarde").fill("400.000")
    user.page.get_by_label("Reden").fill("Factuur")
    user.click("Aanpassing opslaan")
    user.click("Aanpassen")
    user.page.get_by_label("Afschrijvingstermijn").fill("24")
    user.page.get_by_label("Reden").fill("Contract")
    user.click("Aanpassing opslaan")
    assert user.value == VALUE_IN_2030 - 595_000 + 200_000
    user.click("Aanpassen")
    user.page.get_by_label("Buiten de waardering").select_option(label="Ja")
    user.page.get_by_label("Reden").fill("Van de gemeente")
    user.click("Aanpassing opslaan")
    assert user.value == VALUE_IN_2030 - 595_000
    assert "Van de gemeente" in user.page.locator("#adjusted").inner_text()

    user.go("Rapport")
    user.upload("verify", dossier)
    assert "2.059.000" in user.page.locator("#outcome-verify").inner_text()
    word = user.download(user.page.get_by_role("link", name="Word"), tmp_path / "rapport.docx")
    assert b"1.464.000" in zipfile.ZipFile(word).read("word/document.xml")
    user.go("Onderhandelen")
    user.upload("other", dossier)
    assert user.euros("remaining-gap") == 595_000


def test_a_question_is_answered_with_a_click_or_closed_with_a_reason(user, tmp_path):
    user.value_of(written(tmp_path / "activa.csv", WITH_A_QUESTION))
    assert user.value == 750_000 + 200_000
    assert "Verrekend met gemeente" in user.find("questions").inner_text()
    user.click("als subsidie")
    assert (user.value, user.find("questions").inner_text()) == (950_000 - 150_000, "")
    user.click("Ongedaan maken")
    user.page.get_by_label("Het klopt zo, want").fill("Leges")
    user.click("Vraag sluiten")
    assert (user.value, user.find("questions").inner_text()) == (950_000, "")
    assert valuation.load(user.scenario).accept == {"Verrekend met gemeente": "Leges"}
    user.upload("register.file", written(tmp_path / "ander.csv", WITH_A_QUESTION))
    assert "Verrekend met gemeente" in user.find("questions").inner_text()


def test_a_refused_file_shows_its_cells_and_a_column_can_be_mapped(user, tmp_path):
    user.value_of(written(tmp_path / "a.csv", WITH_A_QUESTION.replace("300.000,00", "n.t.b.")))
    user.go("Register")
    assert user.page.locator(".bad b").all_inner_texts() == ["n.t.b."]
    user.upload("register.file", written(tmp_path / "a.csv", "Jaar;Xq;Levensduur\n2020;4000;40\n"))
    user.choose("Rol van kolom Xq", "Aanschafwaarde")
    user.click("Toepassen")
    assert valuation.load(user.scenario).register.columns == {"amount": "Xq"}
    assert user.value == 3000
    user.choose("Wat regel 2 is", "Warmtebron")
    user.page.get_by_label("Wat regel 2 is").press("Escape")
    user.wait()
    assert not user.page.locator("#apply").count() and user.value == 3000


def test_a_bad_field_has_its_error_and_leaves_the_last_value_stale(user, export):
    user.value_of(export)
    user.fill("transfer_date", "31-02-2031")
    assert "bestaat niet" in user.page.locator("#f-transfer_date-row .error").inner_text()
    assert (user.value, user.find("value").get_attribute("data-stale")) == (VALUE_IN_2030, "true")
    user.find("download-dossier").click(force=True)
    user.wait()
    assert "Verbeter eerst" in user.error
    user.fill("transfer_date", "2031")
    assert user.value == VALUE_IN_2030 - 60_000 - 21_250 - 36_000
    assert not user.find("error").count() and not user.find("value").get_attribute("data-stale")


def test_assumptions_take_a_table_a_source_and_a_published_series(user, export):
    user.value_of(export)
    user.go("Uitgangspunten")
    user.fill("maintenance.backlog", "Jaar\tBedrag\n2031\t€ 106.500,00\n")
    assert user.value == VALUE_IN_2030 - 100_000
    user.fill("sources.maintenance.backlog", "Inspectie")
    user.fill("connections.actual", "900")
    assert user.find("error").is_visible()
    user.fill("connections.planned", "1.000")
    assert not user.find("error").count()
    user.page.get_by_text("Gepubliceerde reeks").first.click()
    user.field("regulation.wacc.published").select_option("acm")
    user.wait()
    user.fill("regulation.wacc.then", "6")
    saved = valuation.load(user.scenario)
    assert (saved.regulation.wacc.published, saved.regulation.wacc.then) == ("acm", 0.06)
    assert (saved.connections.actual, saved.sources) == (900, {"maintenance.backlog": "Inspectie"})
    assert user.value == round(valuation.value(saved).value)


def test_sliders_by_keyboard_and_figures_on_hover(user, export):
    user.value_of(export)
    user.go("Waarde")
    user.go("Door de jaren")
    user.page.get_by_role("slider", name="WACC").focus()
    for key in ("ArrowRight", "ArrowRight", "Tab", "Tab", "ArrowRight"):
        user.page.keyboard.press(key)
    user.wait()
    assert valuation.load(user.scenario).regulation.wacc == 0.067
    assert user.value == VALUE_IN_2030 - 60_000 - 21_250 - 36_000
    user.page.locator('main [data-tip^="2030"]').first.hover()
    assert "Afleversets: €\xa0144.000" in user.page.locator("#tip").inner_text()
    assert "144.000" in user.page.locator(".chart table").first.text_content()


def test_a_handover_within_a_year_keeps_its_day_and_its_own_point(user, export):
    user.value_of(export)
    user.fill("transfer_date", "30 juni 2030")
    # 184 of the year's 365 days of depreciation are still to come.
    assert user.value == round(VALUE_IN_2030 + (60_000 + 21_250 + 36_000) * 184 / 365)
    user.go("Waarde")
    user.go("Door de jaren")
    years = user.page.locator(".chart table").first.locator("tbody th").all_text_contents()
    assert len(years) == len(set(years))
    user.page.get_by_role("slider", name="Overdracht").press("ArrowRight")
    user.wait()
    assert str(valuation.load(user.scenario).transfer_date) == "2031-06-30"


def test_a_company_runs_its_studies_and_stops_one(user):
    user.click("Voorbeeld openen")
    user.go("Waarde")
    user.go("Analyses")
    for study in ("Gevoeligheidsanalyse", "Businesscase", "Per jaar van overdracht", "Simulatie"):
        user.go(study)
        user.click("Berekenen")
        assert user.page.locator(".outcome svg").count(), study
    row = user.field("uncertainty").locator("tbody tr").nth(1)
    row.get_by_label("Onzekere invoer").select_option("regulation.wacc")
    row.get_by_label("Verdeling").select_option("uniform")
    row.get_by_label("Getallen").fill("5; 7,5")
    user.page.get_by_label("Aantal trekkingen").fill("5.000.000")
    user.page.get_by_role("button", name="Berekenen").click()
    user.page.wait_for_selector("progress[value]")
    user.click("Stoppen")
    assert user.error == "Gestopt."
    assert valuation.load(user.scenario).uncertainty["regulation.wacc"].uniform == (0.05, 0.075)


def test_text_that_was_not_sent_survives_a_reload(user, tmp_path):
    user.value_of(written(tmp_path / "activa.csv", WITH_A_QUESTION))
    user.page.get_by_label("Het klopt zo, want").fill("Leges, zie de br")
    # As when the tab is reloaded, or closes, before the field is left.
    user.page.evaluate("() => { window.fetch = () => new Promise(() => {}); }")
    user.find("wacc").fill("7,25")
    user.page.reload()
    user.wait()
    assert user.page.get_by_label("Het klopt zo, want").input_value() == "Leges, zie de br"
    assert user.find("wacc").input_value() == "7,25"
    assert valuation.load(user.scenario).regulation.wacc == 0.0725
    user.click("Ongedaan maken")
    user.page.reload()
    user.wait()
    assert user.find("wacc").input_value() == "6,5"


def test_a_printed_screen_has_the_name_and_the_value_on_top(user, export):
    user.value_of(export)
    user.go("Uitgangspunten")
    user.page.emulate_media(media="print")
    name, value, title = (
        user.page.locator(x).bounding_box()["y"] for x in (".name", "#amount", "h1")
    )
    assert name < value < title and user.page.locator("header").is_hidden()


def test_two_tabs_never_overwrite_each_other(user, export):
    user.value_of(export)
    other = User(user.page.context.new_page())
    other.page.goto(user.page.url)
    user.fill("regulation.wacc", "7")
    other.fill("regulation.wacc", "5")
    assert "ander tabblad" in other.error and other.find("wacc").input_value() == "7"
    assert valuation.load(user.scenario).regulation.wacc == 0.07


def test_a_killed_app_has_lost_nothing(user, export, tmp_path):
    with started(tmp_path / "own") as address:
        user.page.goto(address)
        user.value_of(export)
    export.unlink()
    with started(tmp_path / "own", "--port", str(urlsplit(address).port)) as again:
        user.page.goto(again)
        assert (user.value, user.find("wacc").input_value()) == (VALUE_IN_2030, "6,5")


def test_the_value_is_stale_while_the_app_does_not_answer(user, export):
    user.value_of(export)
    user.page.evaluate("() => { window.real = fetch; window.fetch = () => Promise.reject(); }")
    user.fill("transfer_date", "2035")
    assert user.find("value").get_attribute("data-stale")
    assert user.find("download-dossier").get_attribute("aria-disabled")
    assert "Verouderd" in user.page.locator("#amount").inner_text()
    user.page.evaluate("() => { window.fetch = real; }")
    user.fill("transfer_date", "2030")
    assert not user.page.locator(
        ".stale, .flag:not(:has(a)), [data-stale], [aria-disabled]"
    ).count()


def test_a_scenario_opens_with_its_files_but_cannot_name_another(user, export, tmp_path):
    text = "transfer_year = 2030\nregulation.wacc = \"6%\"\nregister.file = '{}'\n"
    for outside in (export, f"../../{export.name}"):
        user.upload("open", written(tmp_path / "s.toml", text.format(outside)))
        assert "buiten" in user.error and not user.find("value").count()
    user.upload("open", [export, written(tmp_path / "s.toml", text.format("in/activa.xlsx"))])
    user.find("value").wait_for()
    assert user.value == VALUE_IN_2030


def test_an_error_and_the_whole_form_are_accessible_and_fit_a_laptop(user, tmp_path):
    user.value_of(written(tmp_path / "activa.csv", WITH_A_QUESTION))
    user.fill("regulation.wacc", "veel")
    review(user)
    user.go("Alle instellingen")
    review(user)


def test_a_register_of_several_kavels_asks_for_one(user, tmp_path):
    rows = "Kavel;Jaar;Aanschafwaarde;Levensduur\nNoord;2020;4000;40\nZuid;2020;8000;40\n"
    user.value_of(written(tmp_path / "a.csv", rows))
    assert "kavel" in user.page.locator("#amount").inner_text() and not user.find("error").count()
    user.field("register.kavel").select_option("Zuid")
    user.wait()
    assert user.value == 6000


def test_a_long_file_name_keeps_to_one_line_and_a_header_to_one_colour(user, tmp_path):
    user.value_of(write_export(tmp_path / f"{'activaregister_' * 7}.xlsx"))
    user.go("Waarde")
    user.go("Regels")
    colours = "cells => cells.map(cell => getComputedStyle(cell).borderBottomColor)"
    assert len(set(user.page.locator("#rows thead tr > *").evaluate_all(colours))) == 1
    user.go("Alle instellingen")
    user.page.evaluate("document.querySelectorAll('details').forEach(it => it.open = true)")
    assert user.page.locator(".file", has_text="activaregister").bounding_box()["height"] < 30
    assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_from_the_first_screen_to_a_dossier_by_keyboard_alone(user, export, tmp_path):
    keys = user.page.keyboard

    def tab_to(name):
        for _ in range(40):
            keys.press("Tab")
            if user.page.evaluate("document.activeElement.dataset.testid") == name:
                return
        pytest.fail(f"Tab does not reach {name}")

    with user.page.expect_file_chooser() as chooser:
        tab_to("register-file")
        keys.press("Space")
    chooser.value.set_files(export)
    user.wait()
    for name, text in (("wacc", "6,5"), ("transfer-date", "31-12-2030")):
        tab_to(name)
        keys.type(text)
    keys.press("Enter")
    user.wait()
    tab_to("download-dossier")
    with user.page.expect_download(timeout=120_000) as download:
        keys.press("Enter")
    download.value.save_as(tmp_path / "dossier.zip")
    found = verify(tmp_path / "dossier.zip")
    assert found.agrees and found.value == pytest.approx(VALUE_IN_2030)
