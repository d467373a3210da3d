"""One app and one browser serve every test. Each test has a valuation of its own."""

import itertools

import pytest

from tests.app.running import LAPTOP, User, started
from tests.reports.html.browser import chromium

_numbers = itertools.count(1)


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    return tmp_path_factory.mktemp("shelf")


@pytest.fixture(scope="module")
def address(shelf):
    with started(shelf) as printed:
        yield printed


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture
def user(browser, address):
    """Whatever the test does, there is no console error and no request to anywhere else."""
    faults = []
    with browser.new_context(viewport=LAPTOP) as context:
        context.on("console", lambda line: line.type == "error" and faults.append(line.text))
        context.on("weberror", lambda fault: faults.append(fault.error))
        context.on("dialog", lambda dialog: faults.append(dialog.message))
        own = ("http://127.0.0.1:", "data:")
        context.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        page = context.new_page()
        page.goto(f"{address}&in=test-{next(_numbers)}")
        yield User(page)
    assert not faults
