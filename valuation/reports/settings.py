"""What each key of a scenario is called in a report."""

from valuation.inputs.categories import KINDS, category_label
from valuation.reports.business_case_settings import OUTSIDE_THE_PRICE, PLAN
from valuation.reports.setting_values import Setting as Setting
from valuation.reports.setting_values import (
    all_of,
    any_of,
    as_euros,
    as_is,
    as_rate,
    as_years,
    choice,
    yes_or_no,
)
from valuation.reports.setting_values import exact as exact
from valuation.text import Text

_ROW_KINDS = KINDS | {"disposal": Text("Disposal", "Desinvestering")}
_THE_WACC = Text("The WACC", "De WACC")
_RECOGNISED = Text("Recognised automatically", "Automatisch herkend")
_NOMINAL = Text("None: amounts are nominal", "Geen: bedragen zijn nominaal")
_mark = choice(
    {
        ",": ("Comma", "Komma"),
        ".": ("Point", "Punt"),
        ";": ("Semicolon", "Puntkomma"),
        "|": ("Vertical bar", "Verticale streep"),
        "\t": ("Tab", "Tab"),
    }
)

_GENERAL = {
    "transfer_year": Setting(Text("Handover at the end of", "Overdracht aan het einde van"), as_is),
    "conventions": Setting(
        Text("Conventions", "Rekenconventies"),
        choice(
            {
                "standard": ("Standard", "Standaard"),
                "fakton-2023": ("Those of Fakton's spreadsheet", "Die van Faktons rekenblad"),
            }
        ),
    ),
    "regulation.wacc": Setting(
        Text("WACC, nominal before tax", "WACC, nominaal vóór belasting"), as_rate
    ),
    "regulation.wacc_basis": Setting(
        Text("An asset earns the WACC of", "Een activum verdient de WACC van"),
        choice(
            {
                "current": ("The current year", "Het lopende jaar"),
                "at_investment": ("Its year of investment", "Het investeringsjaar"),
            }
        ),
    ),
    "regulation.discount_rate": Setting(
        Text("Discount rate", "Disconteringsvoet"), as_rate, _THE_WACC
    ),
    "regulation.tariff": Setting(
        Text("Capital tariff", "Kapitaaltarief"),
        choice(
            {
                "linear": ("Linear", "Lineair"),
                "annuity": ("Annuity", "Annuïtair"),
                "indexed": ("Indexed", "Geïndexeerd"),
            }
        ),
    ),
    "regulation.tariff_growth": Setting(
        Text("Yearly growth of an annuity tariff", "Jaarlijkse groei van een annuïtair tarief"),
        as_rate,
    ),
    "regulation.index": Setting(Text("Yearly price index", "Jaarlijkse prijsindex"), as_rate),
    "regulation.first_year": Setting(
        Text("Depreciation in the year of investment", "Afschrijving in het investeringsjaar"),
        choice(
            {
                "next": ("None: from the next year", "Geen: vanaf het jaar erna"),
                "half": ("Half a year", "Een half jaar"),
                "full": ("A full year", "Een heel jaar"),
            }
        ),
    ),
    "regulation.lives": Setting(
        Text("Lives", "Afschrijvingstermijnen"),
        as_years,
        Text("As in the register", "Volgens het register"),
    ),
    "regulation.start_gaw_replaces": Setting(
        Text("A start-GAW replaces older rows", "Een start-GAW vervangt oudere regels"), yes_or_no
    ),
    "regulation.residual_values": Setting(
        Text("Residual values stay in the GAW", "Restwaarden blijven in de GAW"), yes_or_no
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
        Text("Leegloop: customers leaving, a year", "Leegloop per jaar"), as_rate
    ),
    "connections.leegloop_from": Setting(
        Text("Leegloop starts after", "Leegloop begint na"), as_is, needs="connections.leegloop"
    ),
    "connections.tariff_cap": Setting(
        Text("Yearly tariff cap per connection", "Tariefplafond per aansluiting per jaar"), as_euros
    ),
    "connections.price_year": Setting(
        Text("Price level of the cap", "Prijspeil van het plafond"),
        as_is,
        _NOMINAL,
        "connections.tariff_cap",
    ),
}
_MAINTENANCE = {
    "maintenance.allowance": Setting(
        Text("Yearly allowance in the tariff", "Vergoeding in het tarief, per jaar"), as_euros
    ),
    "maintenance.expected": Setting(
        Text("Expected yearly cost", "Verwachte kosten per jaar"), as_euros
    ),
    "maintenance.backlog": Setting(
        Text("Backlog, one-off", "Achterstallig onderhoud, eenmalig"), as_euros
    ),
    "maintenance.price_year": Setting(Text("Price level", "Prijspeil"), as_is, _NOMINAL),
    "maintenance.run_off": Setting(
        Text("Shrinks as assets are written off", "Loopt af met de afgeschreven activa"), yes_or_no
    ),
}
_PARTIES = {
    "parties.hurdle_rate": Setting(Text("Hurdle rate", "Rendementseis"), as_rate, _THE_WACC),
    "transfer_costs.transferor": Setting(
        Text("Transferor's transfer costs", "Overdrachtskosten overdragende partij"), as_euros
    ),
    "transfer_costs.transferee": Setting(
        Text("Transferee's transfer costs", "Overdrachtskosten overnemende partij"), as_euros
    ),
    "transfer_costs.cap": Setting(
        Text("Most that a party recovers of them", "Daarvan per partij terug te verdienen"),
        as_euros,
        Text("No limit", "Zonder maximum"),
    ),
    "transfer_costs.life": Setting(Text("Recovered in", "Terug te verdienen in"), as_years),
    "comparison.deals": Setting(Text("Comparable deals", "Vergelijkbare transacties"), as_is),
    "comparison.basis": Setting(
        Text("Deals are compared per", "Transacties worden vergeleken per"),
        choice(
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
_DEMARCATION = {
    "register.kavel": Setting(Text("Kavel", "Kavel"), as_is, Text("Not named", "Niet genoemd")),
    "register.allocation": Setting(
        Text("Allocation of rows without a kavel", "Toerekening van regels zonder kavel"), as_rate
    ),
    "register.building_pipes": Setting(
        Text("In-building pipes count", "Inpandige leidingen tellen mee"), yes_or_no
    ),
}
READING = {
    "register.file": Setting(Text("File", "Bestand"), as_is),
    "register.sheet": Setting(Text("Sheet", "Werkblad"), all_of, needs="register.sheet"),
    "register.encoding": Setting(
        Text("Encoding", "Tekencodering"), as_is, needs="register.encoding"
    ),
    "register.separator": Setting(
        Text("Separator", "Scheidingsteken"), _mark, needs="register.separator"
    ),
    "register.decimal": Setting(
        Text("Decimal mark", "Decimaalteken"), _mark, needs="register.decimal"
    ),
    "register.where": Setting(
        Text("Only the rows with", "Alleen de regels met"), any_of, needs="register.where"
    ),
    "register.columns": Setting(Text("Columns read", "Gelezen kolommen"), as_is, _RECOGNISED),
    "register.categories": Setting(
        Text("Own names of categories", "Eigen namen van categorieën"),
        lambda key, language: category_label(key).to(language),
    ),
    "register.kinds": Setting(
        Text("Own names of kinds", "Eigen namen van soorten"),
        lambda key, language: _ROW_KINDS[key].to(language),
    ),
    "register.statuses": Setting(
        Text("Own names of statuses", "Eigen namen van statussen"),
        choice(
            {
                "in_service": ("In service", "In gebruik"),
                "retired": ("Retired", "Buiten gebruik"),
                "under_construction": ("Under construction", "In aanbouw"),
            }
        ),
        needs="register.statuses",
    ),
    "register.carry_down": Setting(
        Text("A blank cell repeats the one above, in", "Een lege cel herhaalt de cel erboven, in"),
        all_of,
        needs="register.carry_down",
    ),
    "register.amount_unit": Setting(
        Text("Unit of amounts", "Eenheid van bedragen"), as_euros, _RECOGNISED
    ),
    "register.life_unit": Setting(
        Text("Unit of lives", "Eenheid van termijnen"),
        choice({"years": ("Years", "Jaren"), "months": ("Months", "Maanden")}),
        _RECOGNISED,
    ),
    "register.two_digit_years_from": Setting(
        Text("Two-digit years count from", "Jaartallen van twee cijfers tellen vanaf"),
        as_is,
        needs="register.two_digit_years_from",
    ),
    "register.check_totals": Setting(
        Text("Totals in the file are checked", "Totalen in het bestand worden gecontroleerd"),
        yes_or_no,
    ),
}
GROUPS = {
    Text("Handover and regulation", "Overdracht en regulering"): _GENERAL,
    Text("Connections", "Aansluitingen"): _CONNECTIONS,
    Text("Maintenance", "Onderhoud"): _MAINTENANCE,
    Text("Parties and comparable deals", "Partijen en vergelijkbare transacties"): _PARTIES,
    Text("Planned, on top of the register", "Gepland, boven op het register"): PLAN,
    Text("Register", "Register"): _DEMARCATION | READING,
    Text("Accepted questions", "Aanvaarde vragen"): {
        "accept": Setting(Text("The reason given", "De opgegeven reden"), as_is, needs="accept")
    },
}
BUSINESS_CASE_GROUPS = GROUPS | {Text("Outside the price", "Buiten de prijs"): OUTSIDE_THE_PRICE}


def label_of(key: str) -> Text:
    return next(group[key].label for group in GROUPS.values() if key in group)
