"""The questions about columns that were not read: what was seen, the euros, and the setting."""

from typing import NamedTuple

import numpy as np

from valuation.finance.arrays import Floats
from valuation.inputs.register.assets import Assets
from valuation.reading.column import Column, Mask
from valuation.text import Text, listing, quoted

_MOST_CELLS = 4


class Doubt(NamedTuple):
    """`amounts` are the euros at stake where those are not the rows' own."""

    kind: str
    rows: Mask
    amounts: Floats | None = None


def ask(doubt: Doubt, column: Column, label: str, assets: Assets) -> None:
    rows = doubt.rows & assets.counted
    amounts = assets.euros if doubt.amounts is None else doubt.amounts
    which, at_stake = assets.checks.stake(rows, amounts)
    others = assets.counted & ~rows
    sentence = _sentence(
        doubt.kind,
        name=quoted(label),
        which=which,
        seen=listing((quoted(cell, 40) for cell in _cells(column, rows)), _MOST_CELLS),
        rest=quoted(column[others.argmax()] if others.any() else "..."),
    )
    assets.checks.ask(sentence, sentence.nl, about=label, euros=at_stake)


def _cells(column: Column, rows: Mask) -> list[str]:
    return list(dict.fromkeys(column.take(np.flatnonzero(rows)[:1000]).distinct[0]))


def _sentence(kind: str, name: str, which: Text, seen: str, rest: str) -> Text:
    where = f"where = {{ {name} = {rest} }}"

    def read_as(field: str) -> str:
        return f"columns = {{ {field} = {name} }}"

    match kind:
        case "money":
            return Text(
                f"Column {name} was not read, but holds amounts on {which}. If they were received,"
                f" set {read_as('subsidy')}. The other fields are bak, additional_costs, disposal"
                " and amount.",
                f"Kolom {name} is niet gelezen, maar bevat bedragen op {which.nl}. Zijn die"
                f" ontvangen, gebruik dan {read_as('subsidy')}. De andere velden zijn bak,"
                " additional_costs, disposal en amount.",
            )
        case "date":
            return Text(
                f"Column {name} was not read, but has a date before the end of the life on {which}."
                f" If that is when the asset was retired, set {read_as('retired')}.",
                f"Kolom {name} is niet gelezen, maar heeft op {which.nl} een datum vóór het einde"
                f" van de termijn. Ging het activum toen buiten gebruik, gebruik dan"
                f" {read_as('retired')}.",
            )
        case "other_year":
            return Text(
                f"Column {name} was not read, but gives another year on {which}. If depreciation"
                f" starts then, set {read_as('year')}.",
                f"Kolom {name} is niet gelezen, maar geeft een ander jaar op {which.nl}. Begint de"
                f" afschrijving dan, gebruik dan {read_as('year')}.",
            )
        case "other_life":
            return Text(
                f"Column {name} was not read, but gives another life on {which}. If that one"
                f" applies, set {read_as('life')}.",
                f"Kolom {name} is niet gelezen, maar geeft een andere termijn op {which.nl}. Geldt"
                f" die termijn, gebruik dan {read_as('life')}.",
            )
        case "words":
            return Text(
                f"Column {name} says {seen} on {which}, which is valued as the company's own and in"
                f" service. If it is not, give it a date of retirement, or set {read_as('status')}"
                " with statuses, or select the other rows with where.",
                f"Kolom {name} vermeldt {seen} op {which.nl}; dat is gewaardeerd als eigendom en in"
                " gebruik. Klopt dat niet, vul dan een desinvesteringsdatum in, gebruik"
                f" {read_as('status')} met statuses, of kies de andere regels met where.",
            )
        case "kind":
            return Text(
                f"Column {name} was not read, but says {seen} on {which}, which counts as an"
                f" investment. If it is the kind, set {read_as('kind')}.",
                f"Kolom {name} is niet gelezen, maar vermeldt {seen} op {which.nl}; dat telt nu als"
                f" investering. Is dit de soort, gebruik dan {read_as('kind')}.",
            )
        case "received":
            return Text(
                f"Column {name} says {seen} on {which}, which counts as an investment and raises"
                " the GAW. If it was received, give it the kind subsidy or bak in a column Soort.",
                f"Kolom {name} vermeldt {seen} op {which.nl}; dat telt als investering en verhoogt"
                " de GAW. Is het ontvangen, geef het dan in een kolom Soort de soort subsidie of"
                " BAK.",
            )
        case "category":
            return Text(
                f"Column {name} says {seen} on {which}, which is valued although such assets are"
                f" not handed over. Give the rows a category, as with {read_as('category')}.",
                f"Kolom {name} vermeldt {seen} op {which.nl}; dat is gewaardeerd, hoewel zulke"
                " activa niet worden overgedragen. Geef de regels een categorie, bijvoorbeeld met"
                f" {read_as('category')}.",
            )
        case "second_book":
            return Text(
                f"The same assets stand in the register more than once, as in two depreciation"
                f" books: column {name} says {seen} on {which}. All are valued. To count each"
                f" once, set {where}.",
                "Dezelfde activa staan meer dan eens in het register, zoals bij twee"
                f" afschrijvingsboeken: kolom {name} vermeldt {seen} op {which.nl}. Alles is"
                f" gewaardeerd. Gebruik {where} om elk activum één keer te tellen.",
            )
        case "fiscal":
            return Text(
                f"Column {name} says {seen} on {which}. Lives in the tax books often differ from"
                " the commercial ones. Export those, or set standard lives in regulation.lives.",
                f"Kolom {name} vermeldt {seen} op {which.nl}. Fiscale termijnen wijken vaak af van"
                " de commerciële. Exporteer die, of geef standaardtermijnen op in"
                " regulation.lives.",
            )
        case "groups":
            return Text(
                f"Column {name} divides the rows: it says {seen} on {which}, and {rest} on others."
                f" All are valued together. If only some are handed over, set {where}; if these are"
                f" kavels, set {read_as('kavel')}.",
                f"Kolom {name} verdeelt de regels: er staat {seen} op {which.nl}, en {rest} op"
                " andere. Alles is samen gewaardeerd. Wordt alleen een deel overgedragen, gebruik"
                f" dan {where}; zijn het kavels, dan {read_as('kavel')}.",
            )
        case "money_in_words":
            return Text(
                f"Column {name} says {seen} on {which}, which is valued in full. If money was"
                " received for it, put that in a column Subsidie or BAK.",
                f"Kolom {name} vermeldt {seen} op {which.nl}; dat is volledig gewaardeerd. Is er"
                " geld voor ontvangen, zet dat dan in een kolom Subsidie of BAK.",
            )
        case "life_unit":
            return Text(
                f"Column {name} was not read, but says {seen} on {which}. If all lives are in"
                ' months, set life_unit = "months". Otherwise write such a life as "180 mnd".',
                f"Kolom {name} is niet gelezen, maar vermeldt {seen} op {which.nl}. Luiden alle"
                ' termijnen in maanden, gebruik dan life_unit = "months". Schrijf zo\'n termijn'
                ' anders als "180 mnd".',
            )
        case "quantity":
            return Text(
                f"Column {name} gives more than one piece on {which}. The price counts once for"
                " each row. If it is the price of one piece, add a column with the totals and name"
                " that"
                ' with columns = { amount = "..." }.',
                f"Kolom {name} noemt meer dan één stuk op {which.nl}. De prijs telt per regel één"
                " keer. Is het een stuksprijs, voeg dan een kolom met totalen toe en wijs die aan"
                ' met columns = { amount = "..." }.',
            )
        case "share":
            return Text(
                f"Column {name} was not read, but gives a percentage ({seen}) on {which}. The whole"
                " amounts are valued. If only a share counts, correct the amounts.",
                f"Kolom {name} is niet gelezen, maar geeft een percentage ({seen}) op {which.nl}."
                " De hele bedragen zijn gewaardeerd. Telt alleen een deel, pas dan de bedragen"
                " aan.",
            )
    meaning = {
        "sign": Text("the sign of the amounts", "het teken van de bedragen"),
        "currency": Text("another currency than the euro", "een andere munt dan de euro"),
        "life_part": Text("a part of the lives", "een deel van de termijnen"),
    }[kind]
    return Text(
        f"Column {name} was not read, but seems to give {meaning} on {which}. Work it into the"
        " figures, or leave those rows out with where.",
        f"Kolom {name} is niet gelezen, maar lijkt op {which.nl} {meaning.nl} te geven. Verwerk dat"
        " in de cijfers, of laat die regels weg met where.",
    )
