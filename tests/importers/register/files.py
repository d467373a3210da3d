"""Invented ledgers, written as a user's export would be, and their value by hand."""

import re
from datetime import date

import openpyxl

import valuation

# Id, description, category, year, amount, life.
NETWORK = [
    (1001, "Leiding fase 1", "Primair tracé", 2012, 2_400_000, 40),
    (1002, "Leiding fase 2", "Primair tracé", 2018, 850_000, 40),
    (2001, "OS Parklaan", "Onderstations", 2015, 360_000, 30),
    (3001, "Sets blok A", "Afleversets", 2019, 540_000, 15),
    (3002, "Sets blok B", "Afleversets", 2025, 120_000, 15),
    (9001, "WKC Noord", "Warmtebron", 2016, 1_500_000, 20),
]
HEADER = ["Code", "Omschrijving", "Activagroep", "Aanschafdatum", "Aanschafwaarde", "Levensduur"]
# At the end of 2026: 26/40 of 2,400,000, 32/40 of 850,000, 19/30 of 360,000, 8/15 of 540,000 and
# 14/15 of 120,000. The heat source is not handed over.
VALUE = 1_560_000 + 680_000 + 228_000 + 288_000 + 112_000


def left(amount, year, life, end_of):
    """Under the default rules the value is this book value, which takes no engine to compute."""
    return amount * max(0, 1 - (end_of - year) / life)


def row(asset):
    number, description, category, year, amount, life = asset
    return [number, description, category, date(year, 3, 15), amount, life]


def network(**columns):
    """The header and the rows, with more columns. An underscore in their name is a space."""
    header = HEADER + [name.replace("_", " ") for name in columns]
    cells = [list(own) + [None] * (len(NETWORK) - len(own)) for own in columns.values()]
    return [header] + [row(a) + [own[at] for own in cells] for at, a in enumerate(NETWORK)]


def book_values(end_of=2025):
    return [left(amount, year, life, end_of) for *_, year, amount, life in NETWORK]


def table(text):
    """Rows from lines with a | between cells. Plain numbers and ISO dates are stored as such."""

    def cell(text):
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            return date.fromisoformat(text)
        return float(text) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d\d?)?", text) else text or None

    return [[cell(each.strip()) for each in line.split("|")] for line in text.strip().splitlines()]


def write_xlsx(path, sheets, edit=None):
    """`sheets` is rows, or rows by sheet name. `edit` gets the workbook before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Blad1": sheets}).items():
        sheet = book.create_sheet(name)
        for cells in rows:
            sheet.append(cells)
    if edit:
        edit(book)
    book.save(path := path.with_suffix(".xlsx"))
    return path


def write_csv(path, rows, encoding="cp1252", separator=";"):
    def text(cell):
        if isinstance(cell, date):
            return f"{cell:%d-%m-%Y}"
        is_round_sum = isinstance(cell, int) and abs(cell) >= 10_000 and cell % 50 == 0
        if isinstance(cell, float) or is_round_sum:
            return f"{cell:,.2f}".translate(str.maketrans(",.", ".,"))
        return "" if cell is None else str(cell)

    lines = (separator.join(map(text, cells)) for cells in rows)
    (path := path.with_suffix(".csv")).write_text("\r\n".join(lines), encoding, newline="")
    return path


def valued(path, year=2026, scenario=None, **register):
    settings = {"regulation": {"wacc": 0.06}} | (scenario or {})
    return valuation.value(
        valuation.Scenario(transfer_year=year, register={"file": path, **register}, **settings)
    )
