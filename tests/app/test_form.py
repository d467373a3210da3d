"""What is typed in a field, and what the file then holds."""

import datetime
import shutil

import pytest

from tests.cases import ROOT
from valuation import InputError, load
from valuation.app import form
from valuation.app.entries import changes_for, entry_of
from valuation.app.form import kavel_group, with_parts
from valuation.app.settings_file import SettingsFile
from valuation.settings.index import SETTINGS, find
from valuation.settings.scenario import Scenario


def fields_of(draft):
    fields = (field for group in form.groups(draft).values() for field in group.fields)
    return {field.key: field for field in form.with_parts(fields)}


FIELDS = fields_of("")


def test_every_setting_has_a_field():
    fields = [
        *FIELDS.values(),
        *fields_of("rules").values(),
        *with_parts(kavel_group("Noord").fields),
    ]
    reached = {find(each.key) for field in fields for each in (field, *field.columns)}
    left = {key for key, about in SETTINGS.items() if about.holds != "table"} - reached
    # The date's field takes a year too, and a distribution is one row of its table.
    assert {key for key in left if not key.startswith("uncertainty.")} <= {
        "format",
        "transfer_year",
        "kavels.transfer_year",
    }


@pytest.mark.parametrize(
    ("key", "typed", "saved"),
    [
        ("regulation.wacc", "6,5", 0.065),
        ("regulation.wacc", "6.125 %", 0.06125),
        ("regulation.wacc", "2024: 6,3; 2026: 6,5", {"2024": 0.063, "2026": 0.065}),
        ("connections.leegloop", "0,1", 0.001),
        ("connections.planned", "2030", 2030),
        ("connections.planned", "2030\t2031\n2031\t2100", {"2030": 2031, "2031": 2100}),
        ("connections.planned", "2030\t2031\n400\t450", {"2030": 400, "2031": 450}),
        ("connections.planned", "Jaar\t2030\t2031\nAantal\t400\t450", {"2030": 400, "2031": 450}),
        ("maintenance.allowance", "240.000", 240_000),
        ("maintenance.allowance", "€ 1 250 000,50", 1_250_000.5),
        ("transfer_date", "1-7-2030", datetime.date(2030, 7, 1)),
        ("regulation.lives", [["land", "0"], ["", ""]], {"land": 0}),
    ],
)
def test_dutch_entries(key, typed, saved):
    assert changes_for(FIELDS[key], typed, "nl")[FIELDS[key].path] == saved


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("regulation.wacc", "0,065"),
        ("regulation.wacc", "2024 6\n2024 7"),
        ("maintenance.allowance", "240,000"),
        ("maintenance.allowance", "2030\t1\t2"),
        ("maintenance.backlog", "50.000"),
        ("transfer_date", "12-31-2030"),
    ],
)
def test_what_has_no_safe_reading_is_refused(key, typed):
    with pytest.raises(InputError):
        changes_for(FIELDS[key], typed, "nl")


@pytest.mark.parametrize("language", ["nl", "en"])
@pytest.mark.parametrize("name", ["example", "company", "business-case"])
def test_entering_what_a_field_shows_changes_no_setting(name, language, tmp_path):
    path = shutil.copytree(ROOT / "scenarios" / name, tmp_path / name) / "scenario.toml"
    before, file = load(path).model_dump(), SettingsFile(path, Scenario, language)
    comment = path.read_text("utf-8").splitlines()[0]
    for field in FIELDS.values():
        if entry := entry_of(field, file.settings(), language):
            file.enter(field, entry)
    file.enter(FIELDS["name"], "Ander")
    assert not file.refused and load(path).model_dump() == before | {"name": "Ander"}
    assert path.read_text("utf-8").startswith(comment)


DOTTED = """# Op verzoek van de gemeente
transfer_year = 2030  # Einde aanwijzing
regulation.wacc = "6%"  # Tariefbesluit
# De export van januari
register.file = "a#b.csv"
regulation.index = "2%"  # CPB
"""


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("regulation.wacc", "2024: 6; 2030: 7"),
        ("regulation.index", ""),
        ("regulation.lives", [["land", "0"]]),
        ("register.books.cost", "1000"),
        ("transfer_date", "30-06-2031"),
        ("assets", [["2020", "100", "10", "", "", "", "", "", ""]]),
    ],
)
def test_an_edit_keeps_every_comment_of_a_file_with_dotted_keys(key, typed, tmp_path):
    (path := tmp_path / "scenario.toml").write_text(DOTTED, "utf-8")
    file = SettingsFile(path, Scenario, "nl")
    file.enter(FIELDS[key], typed)
    text = path.read_text("utf-8")
    assert not file.refused and text != DOTTED
    assert '# De export van januari\nregister.file = "a#b.csv"' in text
    for comment in ("Op verzoek", "Einde aanwijzing", "Tariefbesluit", "CPB"):
        assert text.count(f"# {comment}") == 1
