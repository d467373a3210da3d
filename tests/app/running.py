"""Starting the app as a user does, and the invented exports to give it."""

import datetime
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import openpyxl

LAPTOP = {"width": 1366, "height": 768}
# Linear, from the year after: 2400000 x 22/40 + 850000 x 28/40 + 540000 x 4/15 at the end of 2030.
# The heat source is not handed over, and with one rate throughout the value is the GAW.
VALUE_IN_2030 = 1_320_000 + 595_000 + 144_000
GROUPS = {
    "Primair tracé": [
        ("1001", "Leiding Noord", 2012, 2_400_000, 40),
        ("1002", "Leiding Zuid", 2018, 850_000, 40),
    ],
    "Afleversets": [("3001", "Sets <img src=x onerror=alert(1)>", 2019, 540_000, 15)],
    "Warmtebron": [("9001", "Ketel", 2016, 1_500_000, 20)],
}
# The column that nobody can place raises a question.
WITH_A_QUESTION = (
    "Nummer;Omschrijving;Categorie;Jaar;Aanschafwaarde;Levensduur;Verrekend met gemeente\n"
    "1;Leiding;Primair tracé;2020;1.000.000,00;40;200.000,00\n"
    "2;Sets;Afleversets;2025;300.000,00;15;0,00\n"
)


def write_export(path):
    """Categories as headings, with a subtotal under each."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Administratie: Fictief B.V."])
    sheet.append(["Code", "Omschrijving", "Aanschafdatum", "Aanschafwaarde", "Levensduur"])
    for name, rows in GROUPS.items():
        sheet.append([f"Activagroep: {name}"])
        for code, words, year, amount, life in rows:
            sheet.append([code, words, datetime.date(year, 3, 15), amount, life])
        sheet.append([f"Totaal {name}", None, None, sum(row[3] for row in rows)])
    book.save(path)
    return path


@contextmanager
def started(folder, *options):
    """The address of an app of our own. It ends by being killed."""
    command = [sys.executable, "-m", "valuation", "app", folder, "--no-browser", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.kill()


class User:
    """Each step waits until the app has answered, and counts as an action."""

    def __init__(self, page):
        self.page, self.find = page, page.get_by_test_id
        self.actions = 0

    def wait(self):
        self.page.wait_for_selector("body:not(.busy):not(:has([data-running]))", timeout=120_000)

    def go(self, screen):
        self.actions += 1
        with self.page.expect_navigation():
            self.page.get_by_role("link", name=screen, exact=True).first.click()

    def click(self, words):
        self.actions += 1
        self.page.get_by_role("button", name=words).first.click()
        self.wait()

    def choose(self, label, option):
        self.actions += 1
        self.page.get_by_label(label, exact=True).select_option(label=option)
        self.wait()

    def euros(self, testid):
        return int(self.find(testid).inner_text().removeprefix("€ ").replace(".", ""))

    def field(self, key):
        return self.page.locator(f'[data-field="{key}"]')

    def fill(self, key, text):
        self.actions += 1
        self.field(key).fill(text)
        self.field(key).blur()
        self.wait()

    def upload(self, to, files):
        self.actions += 1
        self.page.locator(f'[data-upload="{to}"]').set_input_files(files)
        self.wait()

    def value_of(self, register):
        self.actions += 3
        self.find("register-file").set_input_files(register)
        for name, text in (("wacc", "6,5"), ("transfer-date", "31-12-2030")):
            self.find(name).fill(text)
            self.find(name).blur()
        self.wait()

    def download(self, link, path):
        self.actions += 1
        with self.page.expect_download(timeout=120_000) as download:
            link.click()
        download.value.save_as(path)
        return path

    @property
    def value(self):
        return self.euros("value")

    @property
    def error(self):
        return self.find("error").inner_text()

    @property
    def scenario(self):
        return Path(self.find("folder").inner_text()) / "scenario.toml"
