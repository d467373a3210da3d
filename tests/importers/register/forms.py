"""One invented register, written in random combinations of the forms that people save."""

import csv
import io
from datetime import date
from decimal import Decimal

import openpyxl
import xlwt
from odf import opendocument, table, text

# Id, description, category, kind, date, amount, life.
ASSETS = [
    ("0041", "Zuid; DN150", "primary_pipes", "investment", date(2016, 3, 4), "2140000", "40"),
    ("0042", 'OS "Reünie"', "substation", "investment", date(2018, 11, 23), "96250.75", "22.5"),
    ("0043", "Totaal sets, fase 2", "delivery_set", "investment", date(2021, 1, 2), "16000", "15"),
    ("0044", "Creditnota", "delivery_set", "investment", date(2021, 12, 31), "-1125", "15"),
    ("0045", "Perceel", "land", "investment", date(2016, 5, 6), "48000", "0"),
    ("0046", "Ketel", "source", "investment", date(2017, 10, 10), "615000", "20"),
    ("0047", "Bijdragen", "connection_pipes", "bak", date(2022, 3, 15), "310500", "30"),
]  # fmt: skip
DUTCH_NAMES = {
    "primary_pipes": "Primair tracé", "substation": "Onderstations", "delivery_set": "Afleverset",
    "land": "Grond", "source": "Warmtebron", "connection_pipes": "Aansluitleidingen",
    "investment": "Investering", "bak": "BAK",
}  # fmt: skip
HEADERS = [
    ["id", "Activanummer", "Asset no."],
    ["description", "Omschrijving"],
    ["category", "Activaklasse", "Activagroep", "Categorie"],
    ["kind", "Soort"],
    ["year", "Activeringsdatum", "Datum ingebruikname", "Investeringsjaar"],
    ["amount", "Bedrag", "Aanschafwaarde", "Verkrijgingsprijs", "Acquisition cost"],
    ["Afschrijvingstermijn", "Levensduur", "Looptijd", "Useful life"],
]
MONTHS = ["jan", "feb", "mrt", "apr", "mei", "jun", "jul", "aug", "sep", "okt", "nov", "dec"]
DATES = [
    "{d.year}", "{d:%Y-%m-%d}", "{d:%d-%m-%Y}", "{d:%d.%m.%Y}", "{d.day}-{d.month}-{d.year}",
    "{d:%m/%d/%Y}", "{d.day} {nl} {d.year}", "{d:%B} {d.day}, {d.year}", "{d:%Y%m%d}",
    "{d:%d-%m-%Y} 14:30", "{d:%Y-%m-%d}T00:00:00", "{nl} {d.year}", "{serial}",
]  # fmt: skip
NEGATIVES = ["-{}", "{}-", "({})", "−{}", "- {}", "-/- {}", "{} CR"]
CURRENCIES = ["{}", "{}", "{}", "€ {}", "€{}", "{} €", "EUR {}", "€\xa0{}"]


def number_writer(draw, dutch):
    group = draw.choice(["", ",", ",", ",", " ", "\xa0", "'"])
    negative, currency = draw.choice(NEGATIVES), draw.choice(CURRENCIES)
    whole = draw.choice(["", "", ".00", ".-" if dutch else ""])

    def write(value):
        digits = f"{abs(value).normalize():,f}"
        digits = (digits if "." in digits else digits + whole).replace(",", group)
        digits = digits.translate(str.maketrans(",.", ".,")) if dutch else digits
        return (negative if value < 0 else "{}").format(currency.format(digits))

    return write


def random_rows(draw, assets, typed):
    """The rows of a file. With `typed`, most figures are numbers and dates rather than text."""
    dutch, months, scale = draw.random() < 0.6, draw.random() < 0.5, draw.choice([1, 1, 1000])
    write, case = number_writer(draw, dutch), draw.choice([str, str.upper, str.lower])
    dates, translate = draw.sample(DATES, 2), draw.random() < 0.7

    def money(value):
        return float(value / scale) if typed and draw.random() < 0.8 else write(value / scale)

    def day(d):
        if typed and draw.random() < 0.8:
            return d
        serial = (d - date(1899, 12, 30)).days
        return draw.choice(dates).format(d=d, nl=MONTHS[d.month - 1], serial=serial)

    def term(life):
        life = (Decimal(life) * (12 if months else 1)).normalize()
        return (
            float(life) if typed else f"{life:f}".replace(".", draw.choice(",.") if dutch else ".")
        )

    def total(label, part):
        return [label, "", "", "", "", money(sum(Decimal(asset[5]) for asset in part)), "", ""]

    header = [*map(draw.choice, HEADERS), "Boekwaarde"]
    in_title = scale > 1 and draw.random() < 0.3
    if not in_title:
        thousands = [" (x € 1.000)", " in k€", " (€000)", " in duizenden euro's", " x1000"]
        header[5] += draw.choice(thousands if scale > 1 else ["", " (€)", " in EUR"])
    header[6] += draw.choice([" (mnd)", " in maanden", " [months]"] if months else ["", " (jaar)"])
    rows = [[case(name) for name in header]]
    subtotals = draw.random() < 0.3
    for at, (name, description, *names, when, amount, life) in enumerate(assets):
        names = [case(DUTCH_NAMES[key]) + " " if translate else key for key in names]
        book_value = money(Decimal(amount) * 2 / 5)
        rows.append(
            [name, description, *names, day(when), money(Decimal(amount)), term(life), book_value]
        )
        if subtotals and at in (2, len(assets) - 1):
            rows.append(total("Subtotaal", assets[:3] if at == 2 else assets[3:]))
        if draw.random() < 0.1:
            rows.append(draw.choice([[""] * 8, rows[0]]))
    if draw.random() < 0.5:
        rows.append(
            total(draw.choice(["Totaal", "TOTAL", "Eindtotaal", "Totaal generaal", ""]), assets)
        )
    order = draw.sample(range(8), draw.choice([7, 8]))
    order = order if set(range(7)) <= set(order) else list(range(7))
    titles = draw.choice(
        [[], [["Vaste activa, per 31-12-2025"], []], [["Peildatum", "31-12-2025"]]]
    )
    titles = titles + [["Bedragen x € 1.000"]] * in_title
    return (
        titles
        + [[row[at] for at in order] for row in rows]
        + draw.choice([[], [[], ["Bron: ERP"]]])
    )


def write_random(draw, folder, assets):
    suffix = draw.choice([".csv"] * 5 + [".tsv", ".xlsx", ".xlsx", ".xls", ".ods"])
    path = folder / f"register{suffix}"
    if suffix in (".csv", ".tsv"):
        out = io.StringIO()
        csv.writer(
            out,
            delimiter="\t" if suffix == ".tsv" else draw.choice(",;;|"),
            lineterminator=draw.choice(["\n", "\r\n", "\r"]),
            quoting=draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        ).writerows(random_rows(draw, assets, typed=False))
        encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
        content = out.getvalue().replace("−", "–") if encoding == "cp1252" else out.getvalue()
        path.write_bytes(content.encode(encoding))
    else:
        sheets = {"Toelichting": [["Verzonnen register"]]} if draw.random() < 0.5 else {}
        write_workbook(path, sheets | {"Activa": random_rows(draw, assets, draw.random() < 0.7)})
    return path


def write_workbook(path, sheets):
    {".xlsx": _write_xlsx, ".xls": _write_xls, ".ods": _write_ods}[path.suffix](path, sheets)
    return path


def _write_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)


def _write_xls(path, sheets):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD-MM-YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                sheet.write(down, across, cell, *[as_date] * isinstance(cell, date))
    book.save(path)


def _write_ods(path, sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for cell in row or [""]:
                line.addElement(_ods_cell(cell))
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    book.save(path)


def _ods_cell(cell):
    if isinstance(cell, date):
        return table.TableCell(valuetype="date", datevalue=cell.isoformat())
    if not isinstance(cell, str):
        return table.TableCell(valuetype="float", value=cell)
    if not cell:
        return table.TableCell()
    element = table.TableCell(valuetype="string")
    element.addElement(text.P(text=cell))
    return element
