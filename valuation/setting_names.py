"""What each key of a settings file is called, in reports, forms and Dutch messages."""

import re

from valuation.messages import Computed, Language, Text, printable

LABELS = {
    "transfer_year": Text("Transfer year"),
    "conventions": Text("Conventions"),
    "regulation.wacc": Text("WACC, nominal before tax"),
    "regulation.wacc_basis": Text("An asset earns the WACC of"),
    "regulation.discount_rate": Text("Discount rate"),
    "regulation.tariff": Text("Capital tariff"),
    "regulation.tariff_growth": Text("Yearly growth of an annuity tariff"),
    "regulation.index": Text("Yearly price index"),
    "regulation.first_year": Text("Depreciation in the year of investment"),
    "regulation.lives": Text("Lives"),
    "regulation.start_gaw_replaces": Text("A start-GAW replaces older rows"),
    "connections.planned": Text("Connections that tariffs assume"),
    "connections.actual": Text("Actual connections"),
    "connections.leegloop": Text("Leegloop: customers leaving, a year"),
    "connections.leegloop_from": Text("Leegloop starts after"),
    "connections.tariff_cap": Text("Yearly tariff cap per connection"),
    "connections.price_year": Text("Price level of the cap"),
    "maintenance.allowance": Text("Yearly allowance in the tariff"),
    "maintenance.expected": Text("Expected yearly cost"),
    "maintenance.backlog": Text("Backlog, one-off"),
    "maintenance.price_year": Text("Price level"),
    "maintenance.run_off": Text("Shrinks as assets are written off"),
    "parties.hurdle_rate": Text("Hurdle rate"),
    "transfer_costs.transferor": Text("Transferor's transfer costs"),
    "transfer_costs.transferee": Text("Transferee's transfer costs"),
    "transfer_costs.cap": Text("Most that a party recovers of them"),
    "transfer_costs.life": Text("Recovered in"),
    "comparison.deals": Text("Comparable deals"),
    "comparison.basis": Text("Deals are compared per"),
    "comparison.units": Text("This kavel's number of those units"),
    "business_case.replace_every": Text("Replaced every"),
    "business_case.replacement_inflation": Text("Yearly price rise of replacements"),
    "business_case.bak": Text("BAK per new connection"),
    "business_case.bak_life": Text("BAK amortised in"),
    "business_case.subsidy": Text("Subsidy"),
    "business_case.subsidy_year": Text("Subsidy received in"),
    "business_case.subsidy_life": Text("Subsidy amortised in"),
    "register.kavel": Text("Kavel"),
    "register.allocation": Text("Allocation of rows without a kavel"),
    "register.building_pipes": Text("In-building pipes count"),
    "register.file": Text("File"),
    "register.sheet": Text("Sheet"),
    "register.encoding": Text("Encoding"),
    "register.separator": Text("Separator"),
    "register.decimal": Text("Decimal mark"),
    "register.columns": Text("Columns read"),
    "register.categories": Text("Own names of categories"),
    "register.kinds": Text("Own names of kinds"),
    "register.amount_unit": Text("Unit of amounts"),
    "register.life_unit": Text("Unit of lives"),
    "register.two_digit_years_from": Text("Two-digit years count from"),
    "register.check_totals": Text("Totals in the file are checked"),
    "business_case.other_cash_flows": Text("Other cash flows a year"),
    "business_case.designation_start": Text("First year of the designation"),
    "transfer_date": Text("Transfer date"),
}


def setting(key: str) -> Text:
    """A key as a message names it: in Dutch, by its label with the key beside it.

    >>> setting("transfer_year"), setting("transfer_year").to("nl")
    ('transfer_year', '‘Jaar van overdracht’ (transfer_year)')
    """
    return Computed(_write, key)


def _write(key: str, language: Language) -> str:
    # An entry of a list or of a table by year goes by the label of the whole.
    path = re.sub(r"\[\d+\]", "", key)
    while path and path not in LABELS:
        path = path.rpartition(".")[0]
    if language == "en" or not path:
        return printable(key)
    return f"‘{LABELS[path].to(language)}’ ({printable(key)})"
