"""One known register in random layouts: the right value, or a question that names the cause."""

import random
from datetime import date

import pytest

from tests.importers.register.files import NETWORK, left, valued, write_csv, write_xlsx

ASSETS = [
    *NETWORK,
    (1003, "Leiding fase 3", "Primair tracé", 2021, 415_300, 40),
    (2002, "OS Molenwerf", "Onderstations", 2020, 188_450, 30),
    (3003, "Sets blok C", "Afleversets", 2022, 97_250, 15),
]
COUNT = len(ASSETS)
HARMLESS = [
    lambda draw: [f"{draw.choice(['Eik', 'Es', 'Iep'])}laan {at + 1}" for at in range(COUNT)],
    lambda draw: [f"F{draw.randrange(10**6):06}" for _ in range(COUNT)],
    lambda draw: [4_500_001 + 2 * draw.randrange(499) for _ in range(COUNT)],
    lambda draw: [draw.randrange(1, 900) for _ in range(COUNT)],
    lambda draw: [draw.choice(["staal", "PEX", "koper"]) for _ in range(COUNT)],
    lambda draw: [date(2026, draw.randrange(1, 13), 3) for _ in range(COUNT)],
    lambda draw: ["Verzonnen B.V."] * COUNT,
    lambda draw: [None] * COUNT,
]


def on_one_row(cell, others=None):
    return lambda draw, at: [cell(draw, at) if row == at else others for row in range(COUNT)]


HARMFUL = [
    on_one_row(lambda draw, at: round(ASSETS[at][4] * draw.uniform(0.05, 0.5), 2)),
    on_one_row(lambda draw, at: round(ASSETS[at][4] * draw.uniform(0.05, 0.5)), 0),
    on_one_row(lambda draw, at: date(2025, 11, 1)),
    on_one_row(lambda draw, at: draw.choice(["gesloopt", "in 2025 verkocht", "Sold"]), "goed"),
    on_one_row(lambda draw, at: draw.choice(["ja", "x", 1])),
    lambda draw, at: ["Hoogland" if row in (at, 0) else "Laagveen" for row in range(COUNT)],
]


def unknown_name(draw):
    return "".join(draw.choice("bdfgklmprstvz") + draw.choice("aeiou") for _ in range(4)).title()


def random_columns(draw):
    """The columns by header, and the value in 2026."""
    _, _, _, years, amounts, lives = map(list, zip(*ASSETS, strict=True))
    columns = {
        draw.choice(["Code", "Activanummer"]): [asset[0] for asset in ASSETS],
        "Omschrijving": [asset[1] for asset in ASSETS],
        "Aanschafdatum": [date(year, draw.randrange(1, 13), 9) for year in years],
    }
    counted = [0 if asset[2] == "Warmtebron" else asset[4] for asset in ASSETS]
    in_books = list(amounts)
    if schedule := draw.random() < 0.4:
        new = [amount * (year == 2025) for year, amount in zip(years, amounts, strict=True)]
        columns["Aanschafwaarde 1 januari"] = [a - b for a, b in zip(amounts, new, strict=True)]
        columns["Investeringen"], columns["Desinvesteringen"] = new, [0] * COUNT
    if draw.random() < 0.3:
        columns["Desinvesteringen"] = [100_000] + [0] * (COUNT - 1)
        counted[0] -= 100_000
        in_books[0] -= 100_000
    columns["Aanschafwaarde 31 december" if schedule else "Aanschafwaarde"] = list(
        in_books if schedule else amounts
    )
    header, spell = draw.choice(
        [
            ("Levensduur", int),
            ("Termijn (mnd)", lambda life: 12 * life),
            ("Gebruiksduur", "{:03}/000".format),
            ("Afschrijvingspercentage", lambda life: round(100 / life, 2)),
            ("Methode", "Lineair {} jaar".format),
        ]
    )
    columns[header] = list(map(spell, lives))
    if draw.random() < 0.3:
        columns[draw.choice(["Subsidie", "BAK"])] = [0, 0, 0, 90_000] + [None] * (COUNT - 4)
        counted[3] -= 90_000
    if draw.random() < 0.3:
        columns["Bijkomende kosten"] = [0] * (COUNT - 1) + [20_000]
        counted[-1] += 20_000
        in_books[-1] += 20_000
    if draw.random() < 0.4:
        header, sold, kept = draw.choice(
            [("Status", "Verkocht", "In gebruik"), ("Verkoopdatum", date(2024, 6, 1), None)]
        )
        columns[header] = [sold if at == 1 else kept for at in range(COUNT)]
        counted[1] = in_books[1] = 0
    if draw.random() < 0.5:
        day = 2025 + draw.choice([0, 0.5, 1])
        columns["Boekwaarde"] = [
            round(float(left(*each, day)), 2) for each in zip(in_books, years, lives, strict=True)
        ]
    return columns, sum(left(*each, 2026) for each in zip(counted, years, lives, strict=True))


def laid_out(draw, columns, path):
    """With the categories in a column, in headings, in subtotals or in merged cells."""
    style = draw.choice(["column", "headings", "subtotals", "merged"])
    header = list(columns)
    amount = next(at for at, name in reversed(list(enumerate(header))) if "Aanschafwaarde" in name)
    has_column = style in ("column", "merged")
    rows = [["Vaste activa"], []] * draw.randrange(2) + [header + ["Activagroep"] * has_column]
    merged = []
    for category in draw.sample(sorted({asset[2] for asset in ASSETS}), 4):
        own = [
            [cells[at] for cells in columns.values()]
            for at, a in enumerate(ASSETS)
            if a[2] == category
        ]
        if style == "headings":
            rows.append([draw.choice(["{}", "0200 {}"]).format(category)])
        merged.append((len(rows) + 1, len(rows) + len(own)))
        rows += [cells + [category] * has_column for cells in own]
        if style == "subtotals" or draw.random() < 0.3:
            label = draw.choice(["Totaal {}", "* {}"]).format(category)
            rows.append([label, *[None] * (amount - 1), sum(cells[amount] for cells in own)])

    def merge(book):
        for first, last in merged if style == "merged" else ():
            column = len(header) + 1
            book.active.merge_cells(None, first, column, last, column)

    is_text = style != "merged" and draw.random() < 0.6
    return write_csv(path, rows) if is_text else write_xlsx(path, rows, merge)


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_the_right_value_or_a_question_that_names_the_cause(tmp_path, first_seed):
    for seed in range(first_seed, first_seed + 50):
        draw = random.Random(seed)
        columns, value = random_columns(draw)
        for harmless in draw.sample(HARMLESS, draw.randrange(4)):
            columns[unknown_name(draw)] = harmless(draw)
        causes = [unknown_name(draw)] * (seed % 2)
        for cause in causes:
            columns[cause] = draw.choice(HARMFUL)(draw, draw.choice([2, 3, 6, 7]))
        result = valued(laid_out(draw, columns, tmp_path / "activa"))
        assert result.value == pytest.approx(value), seed
        assert [question.about for question in result.questions] == causes, seed
