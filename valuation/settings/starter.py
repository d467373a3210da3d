"""The invented scenario, register and plan that `valuation init` writes, in the user's language."""

import csv
import io
import textwrap

from valuation.base.messages import Language, Text
from valuation.settings.index import SETTINGS

SCENARIO, REGISTER, PLAN = "scenario.toml", "register.csv", "mjop.csv"

# By table, each key with its value. A # in front leaves it to the user to switch on.
_TABLES = {
    "register": {"file": f'"{REGISTER}"', "# kavel": '"Noord"'},
    "regulation": {
        "wacc": '"6.5%"',
        "tariff": '"linear"',
        "index": '"2%"',
        "# first_year": '"next"',
        "# wacc_basis": '"current"',
        "# lives": "{ primary_pipes = 45 }",
    },
    "connections": {"planned": "600", "actual": "{ 2025 = 350, 2027 = 590 }", "leegloop": '"0.3%"'},
    "maintenance": {
        "allowance": "40000",
        "plan": f'"{PLAN}"',
        "# expected": "42000",
        "# backlog": "{ 2046 = 50000 }",
    },
    "# parties": {"# hurdle_rate": '"7%"'},
    "# comparison": {
        "# basis": '"connections"',
        "# units": "590",
        "# deals": '[{ name = "A", year = 2040, price = 9000000, units = 2000 }]',
    },
}
_ROWS = (
    (Text("Heat pump (invented example)"), "source", "investment", 2024, 1_200_000, 20),
    (Text("Plot for the substation"), "land", "investment", 2024, 60_000, 0),
    (Text("Primary pipes"), "primary_pipes", "investment", 2024, 1_900_000, 45),
    (Text("Substation"), "substation", "investment", 2024, 400_000, 25),
    (Text("Secondary pipes"), "secondary_pipes", "investment", 2025, 2_300_000, 45),
    (Text("Delivery sets"), "delivery_set", "investment", 2025, 780_000, 15),
    (Text("Investment subsidy"), "secondary_pipes", "subsidy", 2025, 900_000, 45),
    (Text("Connection fees"), "connection_pipes", "bak", 2025, 1_200_000, 30),
    (Text("Delivery sets replaced"), "delivery_set", "investment", 2040, 1_050_000, 15),
)
_WORK = (
    (Text("Service contract for pumps (invented example)"), "maintenance", 18_000, 2046, 1),
    (Text("Servicing of delivery sets"), "maintenance", 24_000, 2046, 2),
    (Text("Leak detection and inspection of pipes"), "maintenance", 15_000, 2047, 3),
    (Text("Overhaul of the substation"), "maintenance", 35_000, 2048, 5),
    (Text("Repair of wet insulation"), "backlog", 50_000, 2046, ""),
    (Text("Delivery sets replaced"), "investment", 1_400_000, 2055, 15),
)
_PLAN_HEADERS = {
    "en": ("Code", "Description", "Kind", "Cost", "First year", "Cycle"),
    "nl": ("Code", "Omschrijving", "Soort", "Kosten", "Startjaar", "Cyclus"),
}
_DUTCH_KINDS = {"maintenance": "onderhoud", "backlog": "achterstallig", "investment": "investering"}


def starter_files(language: Language) -> dict[str, str]:
    """Each file's text, by its name."""
    return {SCENARIO: _scenario(language), REGISTER: _register(language), PLAN: _plan(language)}


def _scenario(language: Language) -> str:
    opening = (
        Text("An invented kavel, to replace with your own."),
        Text("Value it with: valuation value {file}", file=SCENARIO),
        Text("Only transfer_year, regulation.wacc and some assets are required."),
        Text("To use a setting that has a # in front, remove it there and before its [table]."),
        Text('Write a rate as "6.5%" or 0.065.'),
        Text("Write a table by year as {{ 2024 = 0.063, 2026 = 0.065 }}."),
    )
    lines = [line for sentence in opening for line in _comment(sentence, language)]
    lines += ["format = 1", f'name = "{Text("My kavel").to(language)}"']
    lines += ["", *_explained("transfer_year", language), "transfer_year = 2045"]
    for table, settings in _TABLES.items():
        name = table.removeprefix("# ")
        lines += ["", "", *_comment(SETTINGS[name].help, language)]
        lines.append(table.replace(name, f"[{name}]"))
        for key, value in settings.items():
            about = _explained(f"{name}.{key.removeprefix('# ')}", language)
            lines += ["", *about, f"{key} = {value}"]
    return "\n".join(lines) + "\n"


def _explained(key: str, language: Language) -> list[str]:
    entry = SETTINGS[key]
    lines = [*_comment(entry.label, language), *_comment(entry.help, language)]
    if choices := ", ".join(f'"{choice}"' for choice in entry.choices):
        lines += _comment(Text("Choose from: {choices}.", choices=choices), language)
    return lines


def _comment(words: Text, language: Language) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(words.to(language), 108)]


def _plan(language: Language) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_PLAN_HEADERS[language])
    for number, (description, kind, *rest) in enumerate(_WORK, 1):
        word = _DUTCH_KINDS[kind] if language == "nl" else kind
        writer.writerow([f"M-{number:02}", description.to(language), word, *rest])
    return text.getvalue()


def _register(language: Language) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["id", "description", "category", "kind", "year", "amount", "life"])
    for number, (description, *rest) in enumerate(_ROWS, 1):
        writer.writerow([f"A-{number:03}", description.to(language), *rest])
    return text.getvalue()
