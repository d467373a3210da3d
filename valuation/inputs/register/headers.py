"""What a register's header says: which field a column holds, and in which unit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

from valuation.reading.words import folded, words

Key = TypeVar("Key")

# Only a whole header matches, apart from its unit. So "Resterende levensduur" is not the life, and
# "Boekwaarde" or "Bedrag afschrijving" is not the amount.
_NAMES = {
    "id": "id, activanummer, activanr, activumnummer, activumnr, activacode, activa id, nummer, nr,"
    " assetnummer, objectnummer, inventarisnummer, vast activanummer, asset id, asset number,"
    " asset no, asset nr, asset code",
    "description": "description, omschrijving, beschrijving, activaomschrijving, naam, name,"
    " omschrijving activum, omschrijving activa, asset description, asset name",
    "kavel": "kavel, warmtekavel, kavelnaam, naam kavel, kavelnummer, kavelcode, heat kavel",
    "category": "category, categorie, activaklasse, activagroep, activacategorie, activasoort,"
    " activatype, activumklasse, activumgroep, soort activa, soort activum, type activa, klasse,"
    " assetcategorie, assetklasse, assetgroep, asset class, asset category, asset group,"
    " asset type",
    "kind": "kind, soort, soort post, soort boeking, boekingssoort, mutatiesoort",
    "year": "year, jaar, jaartal, investeringsjaar, activeringsjaar, aanschafjaar, aanlegjaar,"
    " bouwjaar, jaar investering, jaar aanschaf, jaar aanleg, jaar activering, jaar ingebruikname,"
    " ingebruiknamejaar, date, datum, activeringsdatum, activatiedatum, datum activering,"
    " datum ingebruikname, ingebruiknamedatum, ingebruikname, datum in gebruik, in gebruik sinds,"
    " datum ingebruikneming, datum inbedrijfname, inbedrijfname, aanschafdatum, datum aanschaf,"
    " aanschaffingsdatum, investeringsdatum, datum investering, aankoopdatum, verkrijgingsdatum,"
    " geactiveerd op, investment year, investment date, acquisition date, acquisition year,"
    " date acquisition, year acquisition, purchase date, purchase year, date in service,"
    " in service date, in service, commissioning date, commissioning year, activation date,"
    " capitalisation date, capitalization date, capitalized on",
    "amount": "amount, bedrag, aanschafwaarde, aanschafprijs, aanschafbedrag, aanschafkosten,"
    " aanschaffingswaarde, aanschaffingsprijs, aanschaffingskosten, investering, investeringen,"
    " investeringsbedrag, investeringswaarde, bedrag investering, verkrijgingsprijs,"
    " verkrijgingswaarde, historische kostprijs, historische aanschafwaarde, kostprijs,"
    " aankoopprijs, aankoopwaarde, aankoopbedrag, investment, investment amount, cost, capex,"
    " acquisition cost, acquisition value, purchase price, purchase value, purchase amount,"
    " purchase cost, historical cost, original cost",
    "life": "life, afschrijvingstermijn, afschrijftermijn, afschr termijn, afschrijvingsduur,"
    " afschrijvingsperiode, termijn, levensduur, economische levensduur, gebruiksduur, looptijd,"
    " afschrijvingsjaren, afschrijvingsmaanden, useful life, economic life, asset life, lifetime,"
    " lifespan, depreciation period, depreciation term, depreciation life",
    "retired": "retired, desinvesteringsdatum, desinvesteringsjaar, datum desinvestering,"
    " jaar desinvestering, gedesinvesteerd, buitengebruikstelling, datum buitengebruikstelling,"
    " jaar buitengebruikstelling, buiten gebruik, datum buiten gebruik, uit gebruik,"
    " datum uit gebruik, afvoerdatum, deactiveringsdatum, retirement, retirement date,"
    " retirement year, year retired, date retired, disposal date, disposal year,"
    " deactivation date",
}
_FIELD_OF = {folded(name): field for field, names in _NAMES.items() for name in names.split(",")}
_STARTS = {name.split()[0][:3] for names in _NAMES.values() for name in names.split(",")}

_EURO = r"(?:€|euro s|euros?|eur)"
_SCALES = {
    1e6: r"(?:x ?)?1 ?000 ?000|mln|mio|miljoen(?:en)?|millions?|m €|€ m|meur|m eur|eur m",
    1e3: r"(?:x ?)?1 ?000|000s?|eur000|duizend(?:en|tallen)?|thousands?|k €|€ k|k ?euro?|eur k",
    0.01: r"(?:euro)?cent(?:en|s)?",
}
_LIFE_UNITS = {
    "months": r"maand(?:en)?|mndn?|months?|mths?|mos?|m",
    "years": r"jaar|jaren|jrn?|years?|yrs?|j|y",
}
_FILLER = {"in", "x", "van", "of", "aantal"}
_DATE_PATTERN = r"(?:dd|mm|jjjj|yyyy|jj|yy)+|datum|date|jaar|year"
_ABOUT_MONEY = rf"(?<![^ ])(?:bedragen|amounts|figures|waarden|values|{_EURO}|[km]euro?)(?![^ ])"


@dataclass(frozen=True)
class Header:
    """`scale` is the euros that 1 stands for, and None where the header does not mention money."""

    field: str | None
    scale: float | None = None
    life_unit: str | None = None


@lru_cache(maxsize=4096)
def understand(header: str) -> Header:
    """
    >>> understand("Aanschafwaarde (x € 1.000)")
    Header(field='amount', scale=1000.0, life_unit=None)
    >>> understand("Resterende levensduur").field
    """
    text = _spaced(header)
    scale, without_scale = _take(text, _SCALES)
    euro, without_money = _take(without_scale, {1.0: _EURO})
    life_unit, without_time = _take(text, _LIFE_UNITS)
    if "afschrijvingsmaanden" in text:
        life_unit = "months"
    elif _take(without_time, _LIFE_UNITS)[0]:
        life_unit = None
    field = _field(text)
    if life_unit and without_time in ("afschrijving", "afschrijving in", "afschrijven in"):
        field = "life"
    for rest, fields in (
        (without_money, ["amount"]),
        (without_time, ["life"]),
        (_take(text, {1: _DATE_PATTERN})[1], ["year", "retired"]),
        (_take(text, {1: "dd|mm|jjjj|yyyy|jjjjmmdd|yyyymmdd"})[1], ["year", "retired"]),
    ):
        if field is None and _field(rest) in fields:
            field = _field(rest)
    return Header(field, scale or euro, life_unit)


def is_money(header: str) -> bool:
    """Whether a column holds amounts of some sort, such as book values."""
    money = "waarde|bedrag|prijs|kosten|afschr|saldo|value|amount|price|cost|depreciation|€"
    return bool(re.search(money, folded(header)))


def is_only_unit(cell: str) -> bool:
    """Whether a cell under the header is something like "x € 1.000" or "(maanden)"."""
    patterns = [*_SCALES.values(), *_LIFE_UNITS.values(), _EURO, _DATE_PATTERN, "%"]
    rest = _take(_spaced(cell), {1: "|".join(patterns)})[1]
    return not re.fullmatch(r"[\d.,\s€-]*\d[\d.,\s€-]*", cell) and set(rest.split()) <= _FILLER


def scale_in_note(note: str) -> float | None:
    """The scale that a title or footnote gives to all amounts.

    >>> scale_in_note("Bedragen x € 1.000"), scale_in_note("Wijk met 1000 woningen")
    (1000.0, None)
    """
    text = _spaced(note)
    if not re.search(_ABOUT_MONEY, text) and not is_only_unit(note):
        return None
    # Only "x" or "in" makes a scale of "€ 1.000", which may as well be a threshold.
    for scale, pattern in _SCALES.items():
        if re.search(
            rf"(?<![^ ])(?:(?:x|in) (?:{_EURO} )?(?:{pattern})|(?=x1)(?:{pattern}))"
            r"(?![^ ])(?! 000)",
            text,
        ):
            return scale
    return 1e3 if re.search(r"(?<![^ ])(?<!\d )(k €|keuro?|€ 000)(?![^ ])(?! \d)", text) else None


def header_score(cells: Sequence[str], chosen: Mapping[str, str]) -> float:
    """2 for a row that names year, amount and life; 1 without the life; less for a near miss."""
    cells = [cell[:200] for cell in cells if cell]
    if len(cells) < 2:
        return 0
    likely = (cell for cell in cells if any(word[:3] in _STARTS for word in words(cell)))
    fields = {understand(cell).field for cell in likely} - {None}
    fields |= {f for f, name in chosen.items() if name and folded(name) in map(folded, cells)}
    if {"year", "amount"} <= fields:
        return 1 + ("life" in fields)
    return len(fields) / 10


def _spaced(text: str) -> str:
    return " ".join(words(re.sub(r"[×*](?=\s*[€\d])", " x ", text[:300])))


def _field(text: str) -> str | None:
    plain = "".join(word for word in text.split() if word not in _FILLER)
    return _FIELD_OF.get(text.replace(" ", "")) or _FIELD_OF.get(plain)


def _take(text: str, patterns: Mapping[Key, str]) -> tuple[Key | None, str]:
    """The key of the first pattern that occurs as whole words, and the text without them."""
    for key, pattern in patterns.items():
        rest, count = re.subn(rf"(?<![^ ])(?:{pattern})(?![^ ])", "", text)
        if count:
            return key, " ".join(rest.split())
    return None, text
