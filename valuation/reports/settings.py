"""What each key of a scenario is called in a report, and how its value is written."""

from collections.abc import Callable
from typing import Any, NamedTuple

from valuation.inputs.categories import KINDS, category_label
from valuation.text import Language, Text, euros, number

Write = Callable[[Any, Language], str]

_NONE = Text("None", "Geen")
_THE_WACC = Text("The WACC", "De WACC")
_RECOGNISED = Text("Recognised automatically", "Automatisch herkend")
_NOMINAL = Text("None: amounts are nominal", "Geen: bedragen zijn nominaal")


class Setting(NamedTuple):
    """`absent` is shown for no value. A setting with `needs` matters only once that key is used."""

    label: Text
    write: Write
    absent: Text = _NONE
    needs: str = ""


def exact(figure: float, language: Language, most: int = 6) -> str:
    """Without the zeros that say nothing.

    >>> exact(4100, "nl"), exact(7.25, "nl"), exact(0, "en")
    ('4.100', '7,25', '0')
    """
    return number(figure, most, language).rstrip("0").rstrip(",.")


def _rate(rate: float, language: Language) -> str:
    return exact(100 * rate, language) + "%"


def _euros(amount: float, language: Language) -> str:
    return euros(amount, 0 if amount == round(amount) else 2, language).replace(" ", "\xa0")


def _years(life: float, language: Language) -> str:
    return f"{exact(life, language)} {Text('year' if life == 1 else 'years', 'jaar').to(language)}"


def _as_is(value: object, language: Language) -> str:
    return str(value)


def _choice(options: dict[Any, tuple[str, str]]) -> Write:
    return lambda value, language: Text(*options[value]).to(language)


_yes_or_no = _choice({True: ("Yes", "Ja"), False: ("No", "Nee")})
_mark = _choice(
    {
        ",": ("Comma", "Komma"),
        ".": ("Point", "Punt"),
        ";": ("Semicolon", "Puntkomma"),
        "|": ("Vertical bar", "Verticale streep"),
        "\t": ("Tab", "Tab"),
    }
)

_GENERAL = {
    "transfer_year": Setting(
        Text("Handover at the end of", "Overdracht aan het einde van"), _as_is
    ),
    "conventions": Setting(
        Text("Conventions", "Rekenconventies"),
        _choice(
            {
                "standard": ("Standard", "Standaard"),
                "fakton-2023": ("Those of Fakton's spreadsheet", "Die van Faktons rekenblad"),
            }
        ),
    ),
    "regulation.wacc": Setting(
        Text("WACC, nominal before tax", "WACC, nominaal vóór belasting"), _rate
    ),
    "regulation.wacc_basis": Setting(
        Text("An asset earns the WACC of", "Een activum verdient de WACC van"),
        _choice(
            {
                "current": ("The current year", "Het lopende jaar"),
                "at_investment": ("Its year of investment", "Het investeringsjaar"),
            }
        ),
    ),
    "regulation.discount_rate": Setting(
        Text("Discount rate", "Disconteringsvoet"), _rate, _THE_WACC
    ),
    "regulation.tariff": Setting(
        Text("Capital tariff", "Kapitaaltarief"),
        _choice(
            {
                "linear": ("Linear", "Lineair"),
                "annuity": ("Annuity", "Annuïtair"),
                "indexed": ("Indexed", "Geïndexeerd"),
            }
        ),
    ),
    "regulation.tariff_growth": Setting(
        Text("Yearly growth of an annuity tariff", "Jaarlijkse groei van een annuïtair tarief"),
        _rate,
    ),
    "regulation.index": Setting(Text("Yearly price index", "Jaarlijkse prijsindex"), _rate),
    "regulation.first_year": Setting(
        Text("Depreciation in the year of investment", "Afschrijving in het investeringsjaar"),
        _choice(
            {
                "next": ("None: from the next year", "Geen: vanaf het jaar erna"),
                "half": ("Half a year", "Een half jaar"),
                "full": ("A full year", "Een heel jaar"),
            }
        ),
    ),
    "regulation.lives": Setting(
        Text("Lives", "Afschrijvingstermijnen"),
        _years,
        Text("As in the register", "Volgens het register"),
    ),
    "regulation.start_gaw_replaces": Setting(
        Text("A start-GAW replaces older rows", "Een start-GAW vervangt oudere regels"), _yes_or_no
    ),
}
_CONNECTIONS = {
    "connections.planned": Setting(
        Text("Connections that tariffs assume", "Aansluitingen waarop het tarief rust"),
        exact,
        Text("Not given", "Niet opgegeven"),
    ),
    "connections.actual": Setting(
        Text("Actual connections", "Werkelijke aansluitingen"),
        exact,
        Text("As planned", "Zoals gepland"),
    ),
    "connections.leegloop": Setting(
        Text("Leegloop: customers leaving, a year", "Leegloop per jaar"), _rate
    ),
    "connections.leegloop_from": Setting(
        Text("Leegloop starts after", "Leegloop begint na"), _as_is, needs="connections.leegloop"
    ),
    "connections.tariff_cap": Setting(
        Text("Yearly tariff cap per connection", "Tariefplafond per aansluiting per jaar"), _euros
    ),
    "connections.price_year": Setting(
        Text("Price level of the cap", "Prijspeil van het plafond"),
        _as_is,
        _NOMINAL,
        "connections.tariff_cap",
    ),
}
_MAINTENANCE = {
    "maintenance.allowance": Setting(
        Text("Yearly allowance in the tariff", "Vergoeding in het tarief, per jaar"), _euros
    ),
    "maintenance.expected": Setting(
        Text("Expected yearly cost", "Verwachte kosten per jaar"), _euros
    ),
    "maintenance.backlog": Setting(
        Text("Backlog, one-off", "Achterstallig onderhoud, eenmalig"), _euros
    ),
    "maintenance.price_year": Setting(Text("Price level", "Prijspeil"), _as_is, _NOMINAL),
    "maintenance.run_off": Setting(
        Text("Shrinks as assets are written off", "Loopt af met de afgeschreven activa"), _yes_or_no
    ),
}
_PARTIES = {
    "parties.hurdle_rate": Setting(Text("Hurdle rate", "Rendementseis"), _rate, _THE_WACC),
    "transfer_costs.transferor": Setting(
        Text("Transferor's transfer costs", "Overdrachtskosten overdragende partij"), _euros
    ),
    "transfer_costs.transferee": Setting(
        Text("Transferee's transfer costs", "Overdrachtskosten overnemende partij"), _euros
    ),
    "transfer_costs.cap": Setting(
        Text("Most that a party recovers of them", "Daarvan per partij terug te verdienen"),
        _euros,
        Text("No limit", "Zonder maximum"),
    ),
    "transfer_costs.life": Setting(Text("Recovered in", "Terug te verdienen in"), _years),
    "comparison.deals": Setting(Text("Comparable deals", "Vergelijkbare transacties"), _as_is),
    "comparison.basis": Setting(
        Text("Deals are compared per", "Transacties worden vergeleken per"),
        _choice(
            {
                "connections": ("Connection", "Aansluiting"),
                "km": ("Kilometre", "Kilometer"),
                "gaw": ("Euro of GAW", "Euro GAW"),
            }
        ),
        needs="comparison.deals",
    ),
    "comparison.units": Setting(
        Text("This kavel's number of those units", "Aantal van die eenheden in deze kavel"),
        exact,
        Text("Its GAW", "De eigen GAW"),
        "comparison.deals",
    ),
}
_PLAN = {
    "business_case.replace_every": Setting(Text("Replaced every", "Vervanging na elke"), _years),
    "business_case.replacement_inflation": Setting(
        Text("Yearly price rise of replacements", "Jaarlijkse prijsstijging van vervangingen"),
        _rate,
        needs="business_case.replace_every",
    ),
    "business_case.bak": Setting(
        Text("BAK per new connection", "BAK per nieuwe aansluiting"), _euros
    ),
    "business_case.bak_life": Setting(
        Text("BAK amortised in", "BAK geamortiseerd in"), _years, needs="business_case.bak"
    ),
    "business_case.subsidy": Setting(Text("Subsidy", "Subsidie"), _euros),
    "business_case.subsidy_year": Setting(
        Text("Subsidy received in", "Subsidie ontvangen in"),
        _as_is,
        Text("The year of the first investment", "Het jaar van de eerste investering"),
        "business_case.subsidy",
    ),
    "business_case.subsidy_life": Setting(
        Text("Subsidy amortised in", "Subsidie geamortiseerd in"),
        _years,
        needs="business_case.subsidy",
    ),
}
_DEMARCATION = {
    "register.kavel": Setting(Text("Kavel", "Kavel"), _as_is, Text("Not named", "Niet genoemd")),
    "register.allocation": Setting(
        Text("Allocation of rows without a kavel", "Toerekening van regels zonder kavel"), _rate
    ),
    "register.building_pipes": Setting(
        Text("In-building pipes count", "Inpandige leidingen tellen mee"), _yes_or_no
    ),
}
READING = {
    "register.file": Setting(Text("File", "Bestand"), _as_is),
    "register.sheet": Setting(Text("Sheet", "Werkblad"), _as_is, needs="register.sheet"),
    "register.encoding": Setting(
        Text("Encoding", "Tekencodering"), _as_is, needs="register.encoding"
    ),
    "register.separator": Setting(
        Text("Separator", "Scheidingsteken"), _mark, needs="register.separator"
    ),
    "register.decimal": Setting(
        Text("Decimal mark", "Decimaalteken"), _mark, needs="register.decimal"
    ),
    "register.columns": Setting(Text("Columns read", "Gelezen kolommen"), _as_is, _RECOGNISED),
    "register.categories": Setting(
        Text("Own names of categories", "Eigen namen van categorieën"),
        lambda key, language: category_label(key).to(language),
    ),
    "register.kinds": Setting(
        Text("Own names of kinds", "Eigen namen van soorten"),
        lambda key, language: KINDS[key].to(language),
    ),
    "register.amount_unit": Setting(
        Text("Unit of amounts", "Eenheid van bedragen"), _euros, _RECOGNISED
    ),
    "register.life_unit": Setting(
        Text("Unit of lives", "Eenheid van termijnen"),
        _choice({"years": ("Years", "Jaren"), "months": ("Months", "Maanden")}),
        _RECOGNISED,
    ),
    "register.two_digit_years_from": Setting(
        Text("Two-digit years count from", "Jaartallen van twee cijfers tellen vanaf"),
        _as_is,
        needs="register.two_digit_years_from",
    ),
    "register.check_totals": Setting(
        Text("Totals in the file are checked", "Totalen in het bestand worden gecontroleerd"),
        _yes_or_no,
    ),
}
GROUPS = {
    Text("Handover and regulation", "Overdracht en regulering"): _GENERAL,
    Text("Connections", "Aansluitingen"): _CONNECTIONS,
    Text("Maintenance", "Onderhoud"): _MAINTENANCE,
    Text("Parties and comparable deals", "Partijen en vergelijkbare transacties"): _PARTIES,
    Text("Planned, on top of the register", "Gepland, boven op het register"): _PLAN,
    Text("Register", "Register"): _DEMARCATION | READING,
}
BUSINESS_CASE_GROUPS = GROUPS | {
    Text("Outside the price", "Buiten de prijs"): {
        "business_case.other_cash_flows": Setting(
            Text("Other cash flows a year", "Overige kasstromen per jaar"), _euros
        ),
        "business_case.designation_start": Setting(
            Text("First year of the designation", "Eerste jaar van de aanwijzing"),
            _as_is,
            Text("The year after the first outlay", "Het jaar na de eerste uitgave"),
        ),
    }
}


def label_of(key: str) -> Text:
    return next(group[key].label for group in GROUPS.values() if key in group)
