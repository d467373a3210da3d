"""A report is a draft until nothing is needed, and every view lists the same things."""

import openpyxl
import pytest

import valuation
from tests import cases

ENGAGEMENT = {"appraiser": "A", "client": "B", "purpose": "C", "independence": "D"}
BOOKS = {"date": "2025-12-31", "book_value": 130_000}
NO_TIE, NO_SOURCE = "not tied to the annual accounts", "WACC has no source"


@pytest.fixture
def settings(tmp_path):
    (tmp_path / "a.csv").write_text("Jaar;Bedrag;Levensduur\n2023;150000;15\n")
    return {
        "transfer_year": 2030,
        "assets": [],
        "regulation": {"wacc": 0.06},
        "register": {"file": str(tmp_path / "a.csv"), "books": BOOKS},
        "engagement": ENGAGEMENT,
        "sources": {"regulation.wacc": "Decision"},
    }


def valued(settings, **changes):
    return valuation.value(valuation.Scenario(**settings).with_changes(changes))


@pytest.mark.parametrize(
    ("changes", "needed"),
    [
        ({}, []),
        *(({f"engagement.{name}": " "}, [name]) for name in ENGAGEMENT),
        ({"sources": {}}, [NO_SOURCE]),
        ({"sources": {"regulation": "Decision"}}, []),
        ({"sources": {}, "regulation.wacc": {"published": "fakton-wis-2023-low"}}, []),
        ({"sources": {}, "accept": {"regulation.wacc": "Agreed"}}, []),
        ({"register.books": None}, [NO_TIE]),
        ({"register.books": None, "accept": {"register.books": "None exist"}}, []),
        ({"register.books.book_value": 9}, ["One question", NO_TIE]),
        ({"register.books.book_value": 9, "accept": {"books": "Written down"}}, []),
        ({"register.books.book_value": 9, "accept": {"register.books": "x"}}, ["One question"]),
        ({"register": None, "assets": [{"year": 2023, "amount": 9000, "life": 15}]}, []),
    ],
)
def test_what_is_still_needed(settings, changes, needed):
    result = valued(settings, **changes)
    assert result.ready_to_sign == (not needed) and len(result.still_needed) == len(needed)
    assert all(words in each for words, each in zip(needed, result.still_needed, strict=True))
    assert not any("closes no question" in each for each in result.warnings)


def test_the_engagement_cannot_be_waived(settings):
    result = valued(settings, accept={"engagement.client": "x"}, **{"engagement.client": ""})
    assert not result.ready_to_sign and "closes no question" in result.warnings[0]


def test_every_view_lists_it_and_gives_the_reason_of_a_waiver(cli, settings, tmp_path):
    del settings["register"]["books"], settings["sources"]
    path = cases.write(tmp_path / "s.toml", settings, accept={"register.books": "New company"})
    found = cli("value", path, "--json").json
    assert found["ready_to_sign"] is False and len(found["still_needed"]) == 1
    for name in ("r.html", "r.xlsx"):
        assert NO_SOURCE in cli("report", path, "-o", tmp_path / name, "--lang", "en").out
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx")["Summary"]
    views = (cli("value", path).out, (tmp_path / "r.html").read_text("utf-8"), str([*sheet.values]))
    assert all(NO_SOURCE in each and "Draft" in each and "New company" in each for each in views)
    assert "[accept]" in views[0] and "[accept]" not in views[1] + views[2]


@pytest.mark.parametrize("name", ["dispute/buyer", "dispute/seller", "example/scenario"])
def test_the_shipped_reports_are_ready_to_sign(name):
    result = valuation.value(valuation.load(cases.ROOT / "scenarios" / f"{name}.toml"))
    assert (result.ready_to_sign, result.assurance, result.warnings) == (True, "books", ())
