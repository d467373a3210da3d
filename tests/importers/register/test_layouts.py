"""The usual layouts give the right value unaided, and no question."""

import zipfile
from datetime import date

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from tests.importers.register.files import (
    HEADER,
    NETWORK,
    VALUE,
    book_values,
    network,
    row,
    table,
    valued,
    write_csv,
)
from valuation import InputError

THREE = table("""
    Activanummer | Omschrijving | Activeringsdatum | Aanschafwaarde | Levensduur
    A1 | Leiding noord | 2016-03-04 | 400000 | 40
    A2 | Station oost  | 2018-11-23 |  90000 | 30
    A3 | Sets blok 1   | 2020-07-15 |  30000 | 15
""")
THREE_IN_2030 = 260_000 + 54_000 + 10_000
THREE_AS_TEXT = [
    THREE[0],
    ["A1", "Leiding noord", "04.03.2016", "400.000,00", "40"],
    ["A2", "Station oost", "23.11.2018", "90.000,00", "30"],
    ["A3", "Sets blok 1", "15.07.2020", "30.000,00", "15"],
]


def reads(path, value, year=2026, **settings):
    result = valued(path, year, **settings)
    assert result.value == pytest.approx(value) and not result.questions
    return result


def merge(*ranges):
    return lambda book: [book.active.merge_cells(each) for each in ranges]


def movements():
    rows = []
    for asset, book in zip(NETWORK, book_values(), strict=True):
        *_, year, amount, life = asset
        new = amount * (year == 2025)
        rows.append([*row(asset)[:4], life, amount - new, new, 0, amount, amount - book, book])
    return rows


@pytest.mark.parametrize(
    "names",
    [
        "Aanschafwaarde 01-01|Investeringen|Desinvesteringen|Aanschafwaarde 31-12",
        "Stand 1 januari 2025|Investeringen|Afstotingen|Stand 31 december 2025",
        "Kostprijs 2024|Investeringen 2025|Desinvesteringen 2025|Kostprijs 2025",
        "Vooraf|Investeringen|Desinvesteringen|Achteraf",
        "Primo|Investering|Uitboeking|Ultimo",
    ],
)
def test_a_movement_schedule(xlsx, names):
    header = [*HEADER[:4], "Levensduur", *names.split("|"), "Cum. afschrijving", "Boekwaarde 31-12"]
    total = ["Totaal", *[None] * 4, 5_650_000, 120_000, 0, 5_770_000]
    reads(xlsx([header, *movements(), total]), VALUE)


def test_a_movement_schedule_without_a_closing_cost(xlsx):
    header = [*HEADER[:4], "Levensduur", "Beginstand", "Investeringen", "Desinvesteringen"]
    rows = [cells[:8] for cells in movements()]
    rows[0][7] = -400_000
    result = reads(xlsx([header, *rows]), VALUE - 260_000)
    assert result.rows.query("retired > 0")[["amount", "retired"]].values.tolist() == [[4e5, 2025]]


@pytest.mark.parametrize("names_on_top", [True, False])
def test_a_movement_schedule_under_two_header_rows(xlsx, tmp_path, names_on_top):
    names, blank = [*HEADER[:4], "Levensduur"], [None] * 5
    over = ["Aanschafwaarde", None, None, None, "Afschrijvingen", "Boekwaarde"]
    under = ["01-01-2025", "Investeringen", "Desinvesteringen", "31-12-2025", "Cumulatief", "31-12"]
    first, second = (names, blank) if names_on_top else (blank, names)
    rows = [["Verloopstaat vaste activa 2025"], first + over, second + under, *movements()]
    reads(xlsx(rows, merge("F2:I2")), VALUE)
    reads(write_csv(tmp_path / "a", rows), VALUE)


@pytest.mark.parametrize("heading", ["Activagroep: {}", "{}", "0210 {}", "Activagroep {}", None])
def test_categories_in_headings_or_subtotals(xlsx, heading):
    rows = [["Administratie: 100 - Verzonnen B.V."], HEADER[:2] + HEADER[3:]]
    for category in dict.fromkeys(asset[2] for asset in NETWORK):
        own = [row(asset) for asset in NETWORK if asset[2] == category]
        rows += [[heading.format(category)]] if heading else []
        rows += [cells[:2] + cells[3:] for cells in own]
        rows.append([f"Totaal {category}", None, None, sum(cells[4] for cells in own)])
    reads(xlsx(rows), VALUE)


def test_kavel_headings(xlsx):
    south = [1101, "Leiding Zuid", "Primair tracé", date(2021, 3, 15), 3_000_000, 40]
    path = xlsx(
        [
            *(HEADER, ["Kavel Noord"], *network()[1:]),
            ["Totaal Kavel Noord", None, None, None, 5_770_000],
            *(["Kavel Zuid"], south, ["Totaal Kavel Zuid", None, None, None, 3_000_000]),
        ]
    )
    reads(path, VALUE, kavel="Noord")
    reads(path, 2_625_000, kavel="Kavel Zuid")
    with pytest.raises(InputError, match="2 kavels"):
        valued(path)


def test_merged_cells_hold_for_each_row_but_an_amount_counts_once(xlsx):
    rows = [*network(), [9002, "WKC uitbreiding", None, date(2022, 3, 15), 900_000, 20]]
    reads(xlsx(rows, merge("C2:C3", "C5:C6", "C7:C8", "F2:F3")), VALUE)
    kinds = [
        [*a, b] for a, b in zip(THREE, ["Soort", "Investering", "Subsidie", None], strict=True)
    ]
    reads(xlsx(kinds, merge("F3:F4")), 260_000 - 54_000 - 10_000, 2030)
    reads(xlsx(THREE, merge("C2:C3", "D2:D3", "E2:E3")), 260_000 + 10_000, 2030)


def test_contributions_as_columns(xlsx):
    path = xlsx(network(Subsidie=[600_000, 0, 0, 0, 0, 99_000], BAK=[0, 0, 0, -200_000]))
    result = reads(path, VALUE - 390_000 - 200_000 * 8 / 15)
    assert "Subsidie" in result.warnings[0]


def test_additional_costs(xlsx):
    books = book_values()
    books[1] += 60_000 * 33 / 40
    rows = network(Additionele_kosten=[0, 60_000], Subsidie=[600_000], Boekwaarde=books)
    for cells in rows[1:]:
        cells[5] *= 12
    reads(xlsx(rows), VALUE + 48_000 - 390_000, life_unit="months")


def test_subsidies_on_a_sheet_of_their_own(xlsx):
    subsidies = table("""
        Omschrijving | Datum ontvangst | Ontvangen subsidie | Looptijd
        Provinciale subsidie | 2012-03-15 | 600000 | 40
    """)
    reads(xlsx({"Activa": network(), "Subsidies": subsidies}), VALUE - 390_000)
    by_asset = [["Code", "Jaar", "Bedrag"], [1001, 2012, 600_000], [9001, 2016, 500_000]]
    reads(xlsx({"Activa": network(), "Subsidies": by_asset}), VALUE - 390_000)


def test_a_sheet_per_kavel_or_category(xlsx):
    path = xlsx({"Noord": network(), "Zuid": THREE})
    reads(path, VALUE, kavel="Noord")
    reads(path, THREE_IN_2030, 2030, kavel="Zuid")
    reads(path, VALUE + 300_000 + 66_000 + 18_000, sheet=["Noord", "Zuid"])
    reads(
        xlsx({"Afleversets": THREE, "Warmtebron": [THREE[0], ["B", "x", 2020, 5, 20]]}), 324e3, 2030
    )


@pytest.mark.parametrize("names", [("Noord", "Zuid"), ("2024", "2025")])
def test_sheets_that_repeat_each_other_need_a_choice(xlsx, names):
    with pytest.raises(InputError, match=r"(?s)Choose one.*: sheet = "):
        valued(xlsx(dict(zip(names, [THREE[:3], THREE], strict=True))))


@pytest.mark.parametrize(
    "column",
    [
        {"Verkoopdatum": [None, date(2024, 3, 15)]},
        {"Status": ["Actief", "Verkocht", *["Actief"] * 4]},
        {"Retired": [0, 1, 0, 0, 0, 0]},
        {"Verkocht": ["nee", "ja"]},
        {"Actief": ["J", "N", *"JJJJ"]},
        {"Desinvestering": [None, 2024]},
    ],
)
def test_a_sale(xlsx, column):
    result = reads(xlsx(network(**column)), VALUE - 680_000)
    assert list(result.rows.query("retired > 0")["id"]) == ["1002"]


def test_a_sale_after_the_handover_changes_nothing(xlsx):
    reads(xlsx(network(Status=[None, "Verkocht"], Verkoopdatum=[None, date(2027, 1, 5)])), VALUE)


def test_a_partial_disposal_as_a_column(xlsx):
    rows = network(Desinvestering=[40_000], Datum_desinvestering=[date(2024, 3, 15)])
    reads(xlsx(rows), VALUE - 26_000)


@pytest.mark.parametrize(
    ("amount", "kind"), [(-4e5, "Desinvestering"), (4e5, "Afvoer"), (-4e5, "")]
)
def test_a_partial_disposal_as_a_row(xlsx, amount, kind):
    part = [1001, "Desinvestering deel leiding", None, date(2024, 3, 15), amount, None, kind]
    path = xlsx([*network(Mutatiesoort=["Aanschaf"] * 6), part])
    reads(path, VALUE - 260_000)
    reads(path, 2_400_000 * 29 / 40 + 850_000 * 35 / 40 + 360_000 * 22 / 30 + 396_000, 2023)


@pytest.mark.parametrize(("number", "amount"), [(7, -4e5), (1001, -3e6)])
def test_a_disposal_of_what_is_not_there_is_refused(xlsx, number, amount):
    part = [number, "Deel", "Primair tracé", 2024, amount, 40, "Desinvestering"]
    with pytest.raises(InputError, match=r"row 8.*disposal"):
        valued(xlsx([*network(Mutatiesoort=[]), part]))


@pytest.mark.parametrize("total", [5_770_000, 6_470_000])
def test_assets_under_construction(xlsx, total):
    unfinished = [8001, "Uitbreiding Oost", "Activa in aanbouw", None, 700_000]
    result = reads(xlsx([*network(), unfinished, ["Totaal", None, None, None, total]]), VALUE)
    assert "aanbouw" in result.warnings[0] and "700,000" in result.warnings[0]


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("Afschrijvingspercentage", lambda life: f"{100 / life:.4f}".replace(".", ",")),
        ("Afschr. %", lambda life: f"{100 / life:.2f}%"),
        ("Afschrijvingspercentage", lambda life: f"{1 / life:.6f}"),
        ("Afschrijvingsmethode", "Lineair {} jaar".format),
        ("Afschrijvingsmethode", lambda life: f"Lineair {12 * life} mnd"),
        ("Useful life", "{:03}/000".format),
    ],
)
def test_lives_in_other_forms(tmp_path, header, spell):
    rows = [[*HEADER[:5], header]] + [[*row(a)[:5], spell(a[5])] for a in NETWORK]
    reads(write_csv(tmp_path / "a", rows), VALUE)


def test_an_asset_history_sheet(tmp_path):
    def euros(amount):
        return f"{abs(amount):,.2f}{'-' * (amount < 0)}".translate(str.maketrans(",.", ".,"))

    header = "Asset|SNo.|Asset Class|Capitalized on|Asset description|Useful life|APC FY start"
    header += "|Acquisition|Retirement|Transfer|Current APC|Accumul. dep.|Curr.bk.val.|Crcy"
    rows = [["21.12.2026   Asset History Sheet   1"], [], header.split("|")]
    for number, name, category, day, life, start, new, _, cost, written, book in movements():
        figures = map(euros, (start, new, 0, 0, cost, -written, book))
        rows.append(
            [number, 0, category, f"{day:%d.%m.%Y}", name, f"{life:03}/000", *figures, "EUR"]
        )
    rows.append(["*", *[""] * 5, *map(euros, (5_650_000, 120_000, 0, 0, 5_770_000)), "", "", "EUR"])
    reads(write_csv(tmp_path / "a", rows, "utf-16", "\t"), VALUE)


def test_a_framed_list_with_a_star_total(tmp_path):
    def framed(cells):
        return "|" + "".join(f"{cell:<17}|" for cell in cells)

    rule, (header, *rows) = "-" * 91, map(framed, THREE_AS_TEXT)
    total = framed(["*", "", "", "520.000,00", ""])
    lines = ["21.12.2026  Activalijst  1", rule, header, f"|{rule[2:]}|", *rows, rule, total, rule]
    (path := tmp_path / "a.txt").write_text("\n".join(lines))
    reads(path, THREE_IN_2030, 2030)


def test_a_web_archive(tmp_path):
    rows = "".join(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>" for cells in THREE_AS_TEXT)
    (path := tmp_path / "a.mhtml").write_text(
        'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\n'
        f"Content-Type: text/html\n\n<html><body><table>{rows}</table></body></html>\n--b--\n"
    )
    reads(path, THREE_IN_2030, 2030)


def rewritten(path, *changes):
    """Replaces bytes in every member of a workbook, and in their names."""
    with zipfile.ZipFile(path) as archive:
        members = [(name.encode(), archive.read(name)) for name in archive.namelist()]
    for old, new in changes:
        assert any(old in content for _, content in members)
        members = [(name.replace(old, new), content.replace(old, new)) for name, content in members]
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members:
            archive.writestr(name.decode(), content)
    return path


def test_dates_from_1904(xlsx):
    path = xlsx(THREE, lambda book: setattr(book, "epoch", MAC_EPOCH))
    extension = (
        b'<extLst><ext uri="x" xmlns:x15="http://schemas.microsoft.com/office/spreadsheetml/2010/11'
        b'/main"><x15:workbookPr chartTrackingRefBase="1"/></ext></extLst></workbook>'
    )
    reads(rewritten(path, (b"</workbook>", extension)), THREE_IN_2030, 2030)


def test_a_renamed_workbook_part(xlsx):
    reads(rewritten(xlsx(THREE), (b"workbook.xml", b"workbook2.xml")), THREE_IN_2030, 2030)


def test_a_spill_error_in_an_unread_column(xlsx):
    rows = [[*a, b] for a, b in zip(THREE, ["Opmerking", "#DIV/0!", None, None], strict=True)]
    reads(rewritten(xlsx(rows), (b"#DIV/0!", b"#SPILL!")), THREE_IN_2030, 2030)


def test_amounts_shown_in_thousands(xlsx):
    def in_thousands(book):
        book.active["D1"] = "Aanschafwaarde (x € 1.000)"
        for line in (2, 3, 4):
            book.active[f"D{line}"].number_format = "#,##0,"

    path = xlsx(THREE, in_thousands)
    reads(path, THREE_IN_2030, 2030)
    assert "again" in valued(path, 2030, amount_unit=1000).questions[0]


def test_a_utc_stamp_counts_in_dutch_time(tmp_path):
    rows = [["id", "date", "amount", "life"], ["A", "2019-12-31T23:00:00.000Z", "100000", "20"]]
    reads(write_csv(tmp_path / "a", rows), 50_000, 2030)
