"""What a controller finds on opening the workbook, before anything is calculated."""

import re
from contextlib import contextmanager
from datetime import date
from typing import get_args

import openpyxl
import pytest

import valuation
from tests import cases
from tests.reports.workbook.office import SHARED_FUNCTIONS, named, results, under
from valuation.base import limits
from valuation.reports.workbook import build
from valuation.settings.regulation import Regime

HOSTILE = ["=1+1", "{=1+1}", "+31 6", "@SUM(A1)", "http://example.invalid", "<r>&</r>", "007"]


def export(folder, base=cases.MIXED, lang="en", **changes):
    path = folder / "book.xlsx"
    valuation.report(cases.valued(base, **changes), path, lang)
    return path


def cells(book):
    return (cell for sheet in book for row in sheet.iter_rows() for cell in row)


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return export(tmp_path_factory.mktemp("mixed"))


def test_a_preview_shows_the_value(mixed):
    assert named(results(mixed), "value").value == pytest.approx(6_663_249.90, abs=0.005)


def test_formulas_are_short_and_use_shared_functions(mixed):
    formulas = [c.value for c in cells(openpyxl.load_workbook(mixed)) if c.data_type == "f"]
    assert {name for f in formulas for name in re.findall(r"([A-Z.]+)\(", f)} <= SHARED_FUNCTIONS
    assert max(map(len, formulas)) < 256


def test_inputs_look_different_from_formulas(mixed):
    book = openpyxl.load_workbook(mixed)
    colour = named(book, "leegloop").fill.fgColor.rgb
    assert under(book["Register"], "Amount")[0].fill.fgColor.rgb == colour
    assert all(c.fill.fgColor.rgb != colour for c in cells(book) if c.data_type == "f")


def test_every_sheet_has_a_frozen_header_and_a_print_area(mixed):
    book = openpyxl.load_workbook(mixed)
    assert [s.title for s in book if not (s.freeze_panes and s.print_area)] == []


def test_rows_left_out_come_with_their_reason(mixed):
    rows = list(results(mixed)["Left out"].iter_rows(values_only=True))
    assert ("After the handover", 500_000, 8, 2041) in [row[:4] for row in rows]


@pytest.mark.parametrize("text", HOSTILE)
def test_users_text_stays_text(tmp_path, text):
    own = {"id": text, "description": text, "category": text}
    path = export(
        tmp_path,
        cases.SIMPLE,
        name=text,
        assets=[{"year": year, "amount": 9, "life": 15} | own for year in (2023, 2040)],
        comparison={"units": 1, "deals": [{"name": text, "year": 2030, "price": 1, "units": 1}]},
    )
    found = [c for c in cells(openpyxl.load_workbook(path)) if str(c.value).strip() == text]
    assert {c.parent.title for c in found} >= {"Summary", "Inputs", "Register", "Left out"}
    assert {(c.data_type, c.hyperlink) for c in found} == {("s", None)}


def test_a_large_register_goes_in_as_cohorts_and_says_so(tmp_path):
    assets = [{"year": 2020 + n % 3, "amount": 10, "life": 15} for n in range(1200)]
    sheet = results(export(tmp_path, cases.SIMPLE, "nl", assets=assets))["Register"]
    assert "1.200 gewaardeerde regels zijn daarom opgeteld tot 3 cohorten" in sheet["A2"].value
    assert [cell.value for cell in under(sheet, "Bedrag")] == [4000, 4000, 4000, 12000]


def test_too_many_cohorts_are_refused_with_a_way_out(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_CELLS", 100)
    with pytest.raises(valuation.InputError, match=r"7 combinations .* regulation\.lives"):
        export(tmp_path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("lang", "words"), [("en", "modelled, not"), ("nl", "gemodelleerd")])
def test_past_income_and_what_rests_on_it_is_called_modelled(tmp_path, lang, words):
    book = results(export(tmp_path, cases.SIMPLE, lang, transfer_date=date(2030, 6, 30)))
    saying = {cell.parent.title for cell in cells(book) if words in str(cell.value)}
    sheets = {
        "en": "Summary Tariffs Corrections Methods Transferor IRR Checks",
        "nl": "Samenvatting Tarieven Correcties Methoden Overdrager IRR Controles",
    }
    assert saying == set(sheets[lang].split())


@pytest.mark.parametrize("tariff", get_args(Regime))
def test_progress_counts_the_work_that_is_done(tmp_path, monkeypatch, tariff):
    steps, totals = [], []

    @contextmanager
    def counting(label, total):
        totals.append(total)
        yield steps.append

    monkeypatch.setattr(build, "progress", counting)
    assets = [{"year": 2000 + n % 30, "amount": 10, "life": 5 + n / 30} for n in range(1001)]
    export(tmp_path, cases.SIMPLE, assets=assets, regulation={"tariff": tariff})
    assert 0.75 < sum(steps) / totals[0] <= 1
    assert max(steps) < 0.1 * totals[0]


def test_an_irr_that_rounds_to_a_total_loss_does_not_stop_the_export(tmp_path):
    path = export(
        tmp_path,
        cases.SIMPLE,
        assets=[{"year": 2030, "amount": 1000, "life": 15}],
        regulation={"first_year": "full"},
        transfer_date=date(2030, 1, 1),
    )
    assert named(results(path), "value").value == pytest.approx(1000 - 1000 / 15 / 365, abs=0.005)
