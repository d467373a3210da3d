"""The invented scenario, register and plan that `valuation init` writes, in the user's language."""

import csv
import io
import textwrap

from valuation.base.messages import Language, Text
from valuation.base.toml_lines import toml_value
from valuation.settings.index import SETTINGS
from valuation.settings.keys import keys_of
from valuation.settings.scenario import Scenario

SCENARIO, REGISTER, PLAN = "scenario.toml", "register.csv", "mjop.csv"

# The invented kavel. Every other key of these tables is written with a # in front.
_GIVEN: dict[str, dict[str, object]] = {
    "register": {"file": REGISTER},
    "regulation": {"wacc": "6.5%", "tariff": "linear", "index": "2%"},
    "connections": {
        "planned": 600,
        "actual": {2025: 350, 2027: 590},
        "leegloop": "0.3%",
        "leegloop_from": 2027,
    },
    "maintenance": {"allowance": 40000, "plan": PLAN},
    "parties": {},
    "comparison": {},
    "transfer_costs": {},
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
    for table, given in _GIVEN.items():
        lines += ["", "", *_comment(SETTINGS[table].help, language)]
        lines.append(f"[{table}]" if given else f"# [{table}]")
        for name, value in (given | _examples(table)).items():
            line = f"{name} = {toml_value(value)}"
            lines += ["", *_explained(f"{table}.{name}", language)]
            lines.append(line if name in given else f"# {line}")
    return "\n".join(lines) + "\n"


def _examples(table: str) -> dict[str, object]:
    """Give each key that the kavel leaves out its example, or else its default."""
    found = {}
    for path, key in keys_of(Scenario).items():
        above, _, name = path.rpartition(".")
        if above == table and name not in _GIVEN[table]:
            # How to read a file is of no use until a question asks for it.
            default = None if table == "register" else key.field.default
            if (value := SETTINGS[path].example or default) is not None:
                found[name] = value
    return found


def _explained(key: str, language: Language) -> list[str]:
    entry = SETTINGS[key]
    lines = [*_comment(entry.label, language), *_comment(entry.help, language)]
    if choices := ", ".join(map(toml_value, entry.choices)):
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
