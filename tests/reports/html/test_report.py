import hashlib
import re

import pytest

import valuation
from tests import cases
from tests.reports.html.browser import check_page, chromium, problems

MARKUP = '<script>alert(1)</script><img src="x.png"> $x^2$ & ' + "long" * 30


def written(result, path, lang="nl"):
    valuation.report(result, path, lang)
    return path.read_text(encoding="utf-8").replace("\xa0", " ")


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    example = valuation.value(valuation.load(cases.EXAMPLE))
    own = {"description": MARKUP, "category": MARKUP}
    hostile = cases.valued(
        name=MARKUP,
        assets=[{"year": year, "amount": 9e9, "life": 15} | own for year in (2023, 2040)],
        comparison={"units": 1, "deals": [{"name": MARKUP, "year": 2030, "price": 1, "units": 1}]},
    )
    results = {
        "example": example,
        "mixed": cases.valued(cases.MIXED),
        "written-off": cases.valued(transfer_year=2045),
        "hostile": hostile,
    }
    return folder, {
        f"{name}-{lang}": written(result, folder / f"{name}-{lang}.html", lang)
        for name, result in results.items()
        for lang in (("nl", "en") if name in ("example", "mixed") else ("nl",))
    }


def test_no_error_no_request_and_no_overflow_on_a_phone(pages):
    check_page(*sorted(pages[0].glob("*.html")))


def test_the_browser_check_finds_each_fault(tmp_path):
    page = tmp_path / "faulty.html"
    page.write_text(
        '<meta name="viewport" content="width=device-width"><img src="missing.png">'
        '<p style="width:900px">wide</p><script>nothing()</script>'
    )
    with chromium() as browser:
        kinds = {problem.partition(":")[0] for problem in problems(browser, page)}
    assert kinds == {"console", "request", "overflow"}


def test_each_language_has_its_own_number_format(pages):
    assert "€ 6.663.250" in pages[1]["mixed-nl"]
    assert "EUR 6,663,250" in pages[1]["mixed-en"]


def test_it_says_whose_method_this_is(pages):
    assert all("Fakton" in page and "AMvB" in page for page in pages[1].values())


def test_it_records_the_version_and_each_input(pages):
    page = pages[1]["example-nl"]
    assert valuation.__version__ in page
    for path in (cases.EXAMPLE, cases.EXAMPLE.with_name("register.csv")):
        assert hashlib.sha256(path.read_bytes()).hexdigest() in page


def test_markup_in_names_stays_text(pages):
    page = pages[1]["hostile-nl"]
    assert "&lt;script&gt;" in page
    assert not re.search("<(script|img)", page)


def test_the_same_inputs_give_the_same_file(pages, tmp_path):
    assert written(cases.valued(cases.MIXED), tmp_path / "again.html") == pages[1]["mixed-nl"]


def test_python_users_get_the_figures():
    figures = valuation.figures(cases.valued(), "en")
    assert set(figures) == {"bridge", "gaw", "tariff", "methods"}
    assert all(figure.axes[0].has_data() for figure in figures.values())
