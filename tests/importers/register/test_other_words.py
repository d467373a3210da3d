"""Invented exports in words that the vocabulary was not written for. None is silently wrong.

Each has its right value at the end of 2026, and a word that a question or refusal must hold when
the reader does not get there by itself.
"""

import pytest

from tests.importers.register.files import table, valued, write_xlsx
from valuation import InputError

HEAD = "Activanummer | Omschrijving | Aanschafjaar | Aanschafwaarde | Levensduur"
A = "11 | Hoofdleiding | 2016 | 800000 | 40"  # 600,000
B = "12 | Station Dijk | 2020 | 300000 | 30"  # 240,000
C = "13 | Sets toren | 2021 | 150000 | 15"  # 100,000
ALL, NO_B = 940_000, 700_000


def plus(header, *cells):
    lines = zip((HEAD, A, B, C), (header, *cells), strict=True)
    return "\n".join(f"{line} | {cell}" for line, cell in lines)


def lines(*rows):
    return "\n".join(rows)


EXPORTS = {
    "compensation": (plus("Tegemoetkoming Rijk", 200000, "", ""), 790_000, "Tegemoetkoming"),
    "developer's share": (plus("Aandeel ontwikkelaar", 0, 0, 1200), 939_200, "Aandeel"),
    "taken out": (plus("Ontgraven d.d.", "", "2024-02-01", ""), NO_B, "Ontgraven"),
    "phase": (plus("Fase", "Exploitatie", "Beëindigd", "Exploitatie"), NO_B, "Fase"),
    "state code": (plus("Toestandscode", "A", "V", "A"), NO_B, "Toestandscode"),
    "remark": (plus("Opmerking", "", "per 2024 naar de gemeente gegaan", ""), NO_B, "Opmerking"),
    "ownership": (plus("Belang", "100%", "50%", "100%"), 820_000, "Belang"),
    "cluster": (plus("Cluster", "Haven", "Duin", "Haven"), NO_B, "Cluster"),
    "company number": (plus("Boekhouding", 100, 200, 100), NO_B, "Boekhouding"),
    "impairment": (plus("Bijz. waardevermindering", "", -50000, ""), 900_000, "waardevermindering"),
    "two ledgers": (
        lines(f"{HEAD} | Stelsel", *(f"{r} | {s}" for s in ("RJ", "Vpb") for r in (A, B, C))),
        ALL,
        "Stelsel",
    ),
    "scale": (
        lines("Alle cijfers x duizend", HEAD, "11 | Hoofdleiding | 2016 | 800 | 40"),
        600_000,
        "duizend",
    ),
    "kilo euro": (lines("Eenheid: kEUR", HEAD, "11 | Leiding | 2016 | 800 | 40"), 6e5, "kEUR"),
    "roll": (
        """Omschrijving | Jaar | Levensduur | Overgebracht | Investeringen | Eruit | Over te brengen
        Hoofdleiding | 2016 | 40 | 900000 | 0 | 100000 | 800000
        Sets | 2025 | 10 | 0 | 50000 | 0 | 50000""",
        645_000,
        "Over te brengen",
    ),
    "sections": (
        lines(HEAD, "Distributie", A, C, "Opwek", "12 | Ketelhuis | 2020 | 300000 | 30"),
        NO_B,
        "Opwek",
    ),
    "section of sales": (lines(HEAD, A, C, "Van de hand gedaan", B), NO_B, "Van de hand"),
    "foreign": (
        """Nummer | Libellé | Mise en service | Valeur brute | Durée
        11 | Conduite | 2016 | 800000 | 40""",
        600_000,
        "Valeur brute",
    ),
    "price each": (
        """Omschrijving | Jaar | Aantal | Aanschafprijs | Levensduur
        Afleverset | 2021 | 100 | 1500 | 15
        Warmtemeter | 2021 | 100 | 300 | 15""",
        120_000,
        "Aantal",
    ),
    "received as a row": (
        lines(HEAD, A, B, C, "14 | Tegemoetkoming provincie | 2016 | 200000 | 40"),
        790_000,
        "Tegemoetkoming",
    ),
    "net by a note": (
        lines("Bedragen na aftrek van subsidie", plus("Subsidie", 200000, "", "")),
        ALL,
        "aftrek",
    ),
    "a harmless word": (plus("Doorbelast per factuur", 200000, "", ""), 790_000, "Doorbelast"),
    "write-down": (plus("Extra afschrijving", "", 50000, ""), 900_000, "Extra"),
    "money in a remark": (
        plus("Notitie", "€ 200.000 van de provincie", "", ""),
        790_000,
        "Notitie",
    ),
    "none left": (plus("Aantal", 1, 0, 1), NO_B, "Aantal"),
    "status codes": (plus("Status", "ACT", "AFG", "ACT"), NO_B, 'AFG = "retired"'),
    "sheet of sales": (
        {"Activa": lines(HEAD, A, B, C), "Afgang": "Object | Wanneer\n12 | 2024-02-01"},
        NO_B,
        "Afgang",
    ),
}


def outcome(name, folder):
    text, value, cause = EXPORTS[name]
    sheets = {n: table(t) for n, t in text.items()} if isinstance(text, dict) else table(text)
    try:
        result = valued(write_xlsx(folder / "export", sheets))
    except InputError as error:
        return "refused" if cause in str(error) else f"refused for another reason: {error}"
    if any(cause in question for question in result.questions):
        return "asked"
    return "right" if result.value == pytest.approx(value) else f"wrong: {result.warnings}"


@pytest.mark.parametrize("name", EXPORTS)
def test_none_is_silently_wrong(name, tmp_path):
    assert outcome(name, tmp_path) in ("right", "asked", "refused")
