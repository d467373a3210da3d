"""What each key of a scenario is called in a report."""

from valuation.inputs.categories import KINDS, category_label
from valuation.messages import Text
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

_ROW_KINDS = KINDS | {"disposal": Text("Disposal")}
_THE_WACC = Text("The WACC")
_RECOGNISED = Text("Recognised automatically")
_NOMINAL = Text("None: amounts are nominal")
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
    "transfer_year": Setting(Text("Handover at the end of"), as_is),
    "conventions": Setting(
        Text("Conventions"),
        choice(
            {
                "standard": ("Standard", "Standaard"),
                "fakton-2023": ("Those of Fakton's spreadsheet", "Die van Faktons rekenblad"),
            }
        ),
    ),
    "regulation.wacc": Setting(Text("WACC, nominal before tax"), as_rate),
    "regulation.wacc_basis": Setting(
        Text("An asset earns the WACC of"),
        choice(
            {
                "current": ("The current year", "Het lopende jaar"),
                "at_investment": ("Its year of investment", "Het investeringsjaar"),
            }
        ),
    ),
    "regulation.discount_rate": Setting(Text("Discount rate"), as_rate, _THE_WACC),
    "regulation.tariff": Setting(
        Text("Capital tariff"),
        choice(
            {
                "linear": ("Linear", "Lineair"),
                "annuity": ("Annuity", "Annuïtair"),
                "indexed": ("Indexed", "Geïndexeerd"),
            }
        ),
    ),
    "regulation.tariff_growth": Setting(
        Text("Yearly growth of an annuity tariff"),
        as_rate,
    ),
    "regulation.index": Setting(Text("Yearly price index"), as_rate),
    "regulation.first_year": Setting(
        Text("Depreciation in the year of investment"),
        choice(
            {
                "next": ("None: from the next year", "Geen: vanaf het jaar erna"),
                "half": ("Half a year", "Een half jaar"),
                "full": ("A full year", "Een heel jaar"),
            }
        ),
    ),
    "regulation.lives": Setting(
        Text("Lives"),
        as_years,
        Text("As in the register"),
    ),
    "regulation.start_gaw_replaces": Setting(Text("A start-GAW replaces older rows"), yes_or_no),
    "regulation.residual_values": Setting(Text("Residual values stay in the GAW"), yes_or_no),
}
_CONNECTIONS = {
    "connections.planned": Setting(
        Text("Connections that tariffs assume"),
        exact,
        Text("Not given"),
    ),
    "connections.actual": Setting(
        Text("Actual connections"),
        exact,
        Text("As planned"),
    ),
    "connections.leegloop": Setting(Text("Leegloop: customers leaving, a year"), as_rate),
    "connections.leegloop_from": Setting(
        Text("Leegloop starts after"), as_is, needs="connections.leegloop"
    ),
    "connections.tariff_cap": Setting(Text("Yearly tariff cap per connection"), as_euros),
    "connections.price_year": Setting(
        Text("Price level of the cap"),
        as_is,
        _NOMINAL,
        "connections.tariff_cap",
    ),
}
_MAINTENANCE = {
    "maintenance.allowance": Setting(Text("Yearly allowance in the tariff"), as_euros),
    "maintenance.expected": Setting(Text("Expected yearly cost"), as_euros),
    "maintenance.backlog": Setting(Text("Backlog, one-off"), as_euros),
    "maintenance.price_year": Setting(Text("Price level"), as_is, _NOMINAL),
    "maintenance.run_off": Setting(Text("Shrinks as assets are written off"), yes_or_no),
}
_PARTIES = {
    "parties.hurdle_rate": Setting(Text("Hurdle rate"), as_rate, _THE_WACC),
    "transfer_costs.transferor": Setting(Text("Transferor's transfer costs"), as_euros),
    "transfer_costs.transferee": Setting(Text("Transferee's transfer costs"), as_euros),
    "transfer_costs.cap": Setting(
        Text("Most that a party recovers of them"),
        as_euros,
        Text("No limit"),
    ),
    "transfer_costs.life": Setting(Text("Recovered in"), as_years),
    "comparison.deals": Setting(Text("Comparable deals"), as_is),
    "comparison.basis": Setting(
        Text("Deals are compared per"),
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
        Text("This kavel's number of those units"),
        exact,
        Text("Its GAW"),
        "comparison.deals",
    ),
}
_DEMARCATION = {
    "register.kavel": Setting(Text("Kavel"), as_is, Text("Not named")),
    "register.allocation": Setting(Text("Allocation of rows without a kavel"), as_rate),
    "register.building_pipes": Setting(Text("In-building pipes count"), yes_or_no),
}
READING = {
    "register.file": Setting(Text("File"), as_is),
    "register.sheet": Setting(Text("Sheet"), all_of, needs="register.sheet"),
    "register.encoding": Setting(Text("Encoding"), as_is, needs="register.encoding"),
    "register.separator": Setting(Text("Separator"), _mark, needs="register.separator"),
    "register.decimal": Setting(Text("Decimal mark"), _mark, needs="register.decimal"),
    "register.where": Setting(Text("Only the rows with"), any_of, needs="register.where"),
    "register.columns": Setting(Text("Columns read"), as_is, _RECOGNISED),
    "register.categories": Setting(
        Text("Own names of categories"),
        lambda key, language: category_label(key).to(language),
    ),
    "register.kinds": Setting(
        Text("Own names of kinds"),
        lambda key, language: _ROW_KINDS[key].to(language),
    ),
    "register.statuses": Setting(
        Text("Own names of statuses"),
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
        Text("A blank cell repeats the one above, in"),
        all_of,
        needs="register.carry_down",
    ),
    "register.amount_unit": Setting(Text("Unit of amounts"), as_euros, _RECOGNISED),
    "register.life_unit": Setting(
        Text("Unit of lives"),
        choice({"years": ("Years", "Jaren"), "months": ("Months", "Maanden")}),
        _RECOGNISED,
    ),
    "register.two_digit_years_from": Setting(
        Text("Two-digit years count from"),
        as_is,
        needs="register.two_digit_years_from",
    ),
    "register.check_totals": Setting(
        Text("Totals in the file are checked"),
        yes_or_no,
    ),
}
GROUPS = {
    Text("Handover and regulation"): _GENERAL,
    Text("Connections"): _CONNECTIONS,
    Text("Maintenance"): _MAINTENANCE,
    Text("Parties and comparable deals"): _PARTIES,
    Text("Planned, on top of the register"): PLAN,
    Text("Register"): _DEMARCATION | READING,
    Text("Accepted questions"): {
        "accept": Setting(Text("The reason given"), as_is, needs="accept")
    },
}
BUSINESS_CASE_GROUPS = GROUPS | {Text("Outside the price"): OUTSIDE_THE_PRICE}


def label_of(key: str) -> Text:
    return next(group[key].label for group in GROUPS.values() if key in group)
