"""The one table of settings: every key of the scenario and rules files, in words.

Reports, forms, the starter scenario and Dutch messages all take their words from it.
"""

import re
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from valuation.base.messages import Computed, Language, Text, printable

Choices = Mapping[Any, Text]
Holds = Literal[
    "rate",
    "euros",
    "number",
    "whole",
    "year",
    "date",
    "years",
    "text",
    "file",
    "category",
    "kind",
    "table",
]


class Setting(NamedTuple):
    """The model says whether a key takes one value, a list, or a table by year or by name."""

    label: Text
    help: Text  # One line.
    holds: Holds | Choices  # What each value is, or the words for each value that is allowed.
    absent: Text = Text("None")  # What holds when there is no value.

    @property
    def choices(self) -> Choices:
        return {} if isinstance(self.holds, str) else self.holds


_NOMINAL = Text("None: amounts are nominal")
_NOT_GIVEN = Text("Not given")
_RECOGNISED = Text("Recognised automatically")
_THE_WACC = Text("The WACC")

_YES_OR_NO = {True: Text("Yes"), False: Text("No")}
_CONVENTIONS = {"standard": Text("Standard"), "fakton-2023": Text("Those of Fakton's spreadsheet")}
_STATUSES = {
    "in_service": Text("In service"),
    "retired": Text("Retired"),
    "under_construction": Text("Under construction"),
}
_DECIMAL_MARKS = {",": Text("Comma"), ".": Text("Point")}
_SEPARATORS = {
    ",": Text("Comma"),
    ";": Text("Semicolon"),
    "\t": Text("Tab"),
    "|": Text("Vertical bar"),
}
_DATE_ORDERS = {"day_first": Text("Day first"), "month_first": Text("Month first")}
_LIFE_UNITS = {"years": Text("Years"), "months": Text("Months")}
_WACC_BASES = {"current": Text("The current year"), "at_investment": Text("Its year of investment")}
_TARIFFS = {"linear": Text("Linear"), "annuity": Text("Annuity"), "indexed": Text("Indexed")}
_FIRST_YEARS = {
    "next": Text("None: from the next year"),
    "half": Text("Half a year"),
    "full": Text("A full year"),
}
_PARTIES = {"transferor": Text("Transferor"), "transferee": Text("Transferee")}
_DEAL_BASES = {
    "connections": Text("Connection"),
    "km": Text("Kilometre"),
    "gaw": Text("Euro of GAW"),
}
_GRID_BASES = {"investment": Text("Euro of investment"), "gaw": Text("Euro of GAW")}
METHOD_NAMES = {
    "om_niet": Text("Om niet"),
    "comparison": Text("Comparison"),
    "historical_cost": Text("Historical cost"),
    "indexed_asset_value": Text("Indexed asset value"),
    "npv_a": Text("NPV option A"),
    "npv_b": Text("NPV option B"),
}
_CORRECTIONS = {
    "technical": Text("Technical correction"),
    "functional": Text("Functional correction"),
}
_TREATMENTS = {
    "deducted": Text("Deducted once, in the GAW"),
    "added_back": Text("Added back to the price"),
    "deducted_again": Text("Deducted again from the price"),
}
_START_GAWS = {
    "per_kavel": Text("Per kavel"),
    "per_company": Text("One life per company"),
    "none": Text("None"),
}

# `find` says which entry a key in a file goes by.
SETTINGS = {
    "format": Setting(
        Text("File format"), Text("The version of the file format; leave it at 1."), "whole"
    ),
    "name": Setting(Text("Name"), Text("The name that stands above the results."), "text"),
    "transfer_year": Setting(
        Text("Transfer year"), Text("The handover is at the end of this year."), "year"
    ),
    "transfer_date": Setting(
        Text("Transfer date"),
        Text("The handover is at the end of this day; give it in place of the year."),
        "date",
        Text("31 December"),
    ),
    "conventions": Setting(
        Text("Conventions"),
        Text("The standard conventions, or those of Fakton's spreadsheet of 2023."),
        _CONVENTIONS,
    ),
    "accept": Setting(
        Text("Accepted questions"),
        Text("Closes a question: give its key, and the reason why it is right as it stands."),
        "text",
    ),
    "assets": Setting(
        Text("Assets"),
        Text("Rows in the scenario itself, instead of a register or beside one."),
        "table",
    ),
    "assets.year": Setting(
        Text("Year of investment"),
        Text("The year or the date of the investment or the contribution."),
        "year",
    ),
    "assets.amount": Setting(
        Text("Original cost"), Text("What the asset cost when new, or what was received."), "euros"
    ),
    "assets.life": Setting(
        Text("Depreciation period"),
        Text("The years in which it is depreciated; 0 is not depreciated."),
        "years",
    ),
    "assets.category": Setting(
        Text("Category"), Text("What sort of asset it is, such as a delivery set."), "category"
    ),
    "assets.kind": Setting(
        Text("Kind"), Text("An investment, a start-GAW, a subsidy or a BAK."), "kind"
    ),
    "assets.id": Setting(
        Text("Asset number"), Text("The asset's number in your own books."), "text"
    ),
    "assets.description": Setting(
        Text("Description"), Text("Your own words for the asset."), "text"
    ),
    "assets.kavel": Setting(Text("Kavel"), Text("The kavel that the row belongs to."), "text"),
    "assets.retired": Setting(
        Text("Date of retirement"),
        Text("The year or the date on which the asset was taken out of service."),
        "year",
    ),
    "adjustments": Setting(
        Text("Adjustments"),
        Text("The appraiser's changes to rows of the register; the file itself stays as it is."),
        "table",
    ),
    "adjustments.id": Setting(
        Text("Asset number"), Text("The asset's number in the register."), "text"
    ),
    "adjustments.line": Setting(
        Text("Line"),
        Text("The row's line in the register, for a row without a number of its own."),
        "whole",
    ),
    "adjustments.sheet": Setting(
        Text("Sheet"), Text("The sheet that the row is on, when the register has several."), "text"
    ),
    "adjustments.all_matches": Setting(
        Text("Every row that matches"),
        Text("If not, an adjustment that matches several rows is an error."),
        _YES_OR_NO,
    ),
    "adjustments.exclude": Setting(
        Text("Leave out"), Text("The row is no part of the handover."), _YES_OR_NO
    ),
    "adjustments.amount": Setting(
        Text("Original cost"), Text("The amount in place of the register's, in euros."), "euros"
    ),
    "adjustments.life": Setting(
        Text("Depreciation period"),
        Text("The life that the row should have had from the start."),
        "years",
    ),
    "adjustments.category": Setting(
        Text("Category"), Text("The category in place of the register's."), "category"
    ),
    "adjustments.kind": Setting(Text("Kind"), Text("The kind in place of the register's."), "kind"),
    "adjustments.kavel": Setting(Text("Kavel"), Text("The kavel that the row belongs to."), "text"),
    "adjustments.retired": Setting(
        Text("Date of retirement"),
        Text("The year or the date on which the asset was taken out of service."),
        "year",
    ),
    "adjustments.reason": Setting(
        Text("Reason"), Text("Why the row is adjusted; the report shows it."), "text"
    ),
    "adjustments_table": Setting(
        Text("Table of adjustments"), Text("A file with an adjustment on each line."), "table"
    ),
    "adjustments_table.file": Setting(
        Text("File"),
        Text("A CSV file or a workbook; the path counts from the scenario's folder."),
        "file",
    ),
    "adjustments_table.sheet": Setting(
        Text("Sheet"), Text("The sheet that holds the adjustments."), "text", _RECOGNISED
    ),
    "adjustments_table.encoding": Setting(
        Text("Encoding"),
        Text("Give it when letters come out wrong, such as cp1252."),
        "text",
        _RECOGNISED,
    ),
    "adjustments_table.separator": Setting(
        Text("Separator"),
        Text("The mark between the columns of a text file."),
        _SEPARATORS,
        _RECOGNISED,
    ),
    "adjustments_table.decimal": Setting(
        Text("Decimal mark"),
        Text("Settles the numbers that have two readings."),
        _DECIMAL_MARKS,
        _RECOGNISED,
    ),
    "engagement": Setting(
        Text("Engagement"),
        Text("Who asked for the valuation and on what terms; it changes no figure."),
        "table",
    ),
    "engagement.client": Setting(Text("Client"), Text("Who commissioned the valuation."), "text"),
    "engagement.appraiser": Setting(Text("Appraiser"), Text("Who made the valuation."), "text"),
    "engagement.transferor": Setting(
        Text("Transferor"), Text("The company that hands the network over."), "text"
    ),
    "engagement.transferee": Setting(
        Text("Transferee"), Text("The company that takes the network over."), "text"
    ),
    "engagement.purpose": Setting(
        Text("Purpose"), Text("What the valuation will be used for."), "text"
    ),
    "engagement.interest": Setting(
        Text("Interest valued"),
        Text("What is handed over, and under which right it is held."),
        "text",
    ),
    "engagement.inspection": Setting(
        Text("Inspection"), Text("What was inspected, when, and by whom."), "text"
    ),
    "engagement.independence": Setting(
        Text("Independence"), Text("The appraiser's ties to the parties, if any."), "text"
    ),
    "engagement.existing_agreements": Setting(
        Text("Existing agreements"),
        Text("Agreements between the parties that bear on the handover."),
        "text",
    ),
    "engagement.assumptions": Setting(
        Text("Further assumptions"),
        Text("What the appraiser assumed, beyond the settings."),
        "text",
    ),
    "engagement.reservations": Setting(
        Text("Reservations"),
        Text("What the valuation does not cover, or could not verify."),
        "text",
    ),
    "engagement.report_date": Setting(
        Text("Date of the report"), Text("The day on which the report is issued."), "date"
    ),
    "sources": Setting(
        Text("Sources"), Text("For the path of a setting: where its figure comes from."), "text"
    ),
    "register": Setting(
        Text("Register"),
        Text("Where the register is, how to read it, and which rows count."),
        "table",
    ),
    "register.file": Setting(
        Text("File"),
        Text("A CSV file or a workbook; the path counts from the scenario's folder."),
        "file",
    ),
    "register.kavel": Setting(
        Text("Kavel"),
        Text("The kavel to value; needed when the register holds several."),
        "text",
        Text("Not named"),
    ),
    "register.allocation": Setting(
        Text("Allocation of rows without a kavel"),
        Text("Each kavel's share of those rows; the shares add up to 1."),
        "rate",
    ),
    "register.building_pipes": Setting(
        Text("In-building pipes count"),
        Text("Fakton hands them over; article 1.1 of the act excepts them."),
        _YES_OR_NO,
    ),
    "register.sheet": Setting(
        Text("Sheet"),
        Text("The sheet that holds the register, or a list of sheets to read as one."),
        "text",
        _RECOGNISED,
    ),
    "register.encoding": Setting(
        Text("Encoding"),
        Text("Give it when letters come out wrong, such as cp1252."),
        "text",
        _RECOGNISED,
    ),
    "register.separator": Setting(
        Text("Separator"),
        Text("The mark between the columns of a text file."),
        _SEPARATORS,
        _RECOGNISED,
    ),
    "register.decimal": Setting(
        Text("Decimal mark"),
        Text("Settles the numbers that have two readings."),
        _DECIMAL_MARKS,
        _RECOGNISED,
    ),
    "register.where": Setting(
        Text("Only the rows with"),
        Text("Keeps the rows with this cell in a column, and leaves the others out."),
        "text",
    ),
    "register.columns": Setting(
        Text("Columns read"),
        Text("For each field, the header of its column, where that is not recognised."),
        "text",
        _RECOGNISED,
    ),
    "register.categories": Setting(
        Text("Own names of categories"),
        Text("Which category each name in your books stands for."),
        "category",
    ),
    "register.kinds": Setting(
        Text("Own names of kinds"),
        Text("Which kind of row each name in your books stands for."),
        "kind",
    ),
    "register.statuses": Setting(
        Text("Own names of statuses"),
        Text("Which status each name in your books stands for."),
        _STATUSES,
    ),
    "register.carry_down": Setting(
        Text("A blank cell repeats the one above, in"),
        Text("For columns that name a group on its first row only."),
        "text",
    ),
    "register.amount_unit": Setting(
        Text("Unit of amounts"),
        Text("1000 if the register's amounts are in thousands of euros."),
        "euros",
        _RECOGNISED,
    ),
    "register.life_unit": Setting(
        Text("Unit of lives"),
        Text("Whether the register gives its lives in years or in months."),
        _LIFE_UNITS,
        _RECOGNISED,
    ),
    "register.date_order": Setting(
        Text("Order in a date"),
        Text("Settles dates such as 03-04-2030, where the column itself does not."),
        _DATE_ORDERS,
        _RECOGNISED,
    ),
    "register.two_digit_years_from": Setting(
        Text("Two-digit years count from"),
        Text("With 1950, years of two digits mean 1950 to 2049."),
        "year",
    ),
    "register.check_totals": Setting(
        Text("Totals in the file are checked"),
        Text("If not, a total that does not match is a warning instead of an error."),
        _YES_OR_NO,
    ),
    "regulation": Setting(
        Text("Regulation"),
        Text("How tariffs repay the investments, and with what return."),
        "table",
    ),
    "regulation.wacc": Setting(
        Text("WACC, nominal before tax"),
        Text("The return that tariffs allow: one rate, a table by year, or a series."),
        "rate",
    ),
    "regulation.wacc_basis": Setting(
        Text("An asset earns the WACC of"),
        Text("Each year's WACC, or for good that of its year of investment."),
        _WACC_BASES,
    ),
    "regulation.discount_rate": Setting(
        Text("Discount rate"),
        Text("The rate at which the price discounts future tariffs."),
        "rate",
        _THE_WACC,
    ),
    "regulation.tariff": Setting(
        Text("Capital tariff"),
        Text("How the tariff spreads repayment and return over an asset's life."),
        _TARIFFS,
    ),
    "regulation.tariff_growth": Setting(
        Text("Yearly growth of an annuity tariff"),
        Text("At 0 the annuity is the same every year."),
        "rate",
    ),
    "regulation.index": Setting(
        Text("Yearly price index"),
        Text("The yearly rise of prices: one rate, a table by year, or a series."),
        "rate",
    ),
    "regulation.first_year": Setting(
        Text("Depreciation in the year of investment"),
        Text("Depreciation starts the year after, or with a half or a full year."),
        _FIRST_YEARS,
    ),
    "regulation.lives": Setting(
        Text("Lives"),
        Text("Standard lives by category, which override the register's."),
        "years",
        Text("As in the register"),
    ),
    "regulation.start_gaw_replaces": Setting(
        Text("A start-GAW replaces older rows"),
        Text("If not, rows up to the year of a start-GAW are an error."),
        _YES_OR_NO,
    ),
    "regulation.residual_values": Setting(
        Text("Residual values stay in the GAW"),
        Text("The register's residual values are then not depreciated, like land."),
        _YES_OR_NO,
    ),
    "series.published": Setting(
        Text("Published series"),
        Text("The name of a series that comes with the program, such as acm or cbs-cpi."),
        "text",
    ),
    "series.file": Setting(
        Text("Series file"),
        Text("A table of years and rates, a StatLine download, or a WACC file."),
        "file",
    ),
    "series.column": Setting(
        Text("Column of the series"), Text("Names the series when the file has several."), "text"
    ),
    "series.then": Setting(
        Text("Rate after the series"), Text("The rate for the years after the series ends."), "rate"
    ),
    "connections": Setting(
        Text("Connections"),
        Text("The functional correction: income follows the connections."),
        "table",
    ),
    "connections.planned": Setting(
        Text("Connections that tariffs assume"),
        Text("One number, or a table by year in which each entry holds until the next."),
        "number",
        _NOT_GIVEN,
    ),
    "connections.actual": Setting(
        Text("Actual connections"),
        Text("The connections that pay: one number, or a table by year."),
        "number",
        Text("As planned"),
    ),
    "connections.leegloop": Setting(
        Text("Leegloop: customers leaving, a year"),
        Text("The share of the customers that leaves each year."),
        "rate",
    ),
    "connections.leegloop_from": Setting(
        Text("Leegloop starts after"),
        Text("By default the last year in the table of actual connections."),
        "year",
    ),
    "connections.tariff_cap": Setting(
        Text("Yearly tariff cap per connection"),
        Text("The most that a connection pays a year for capital and maintenance."),
        "euros",
    ),
    "connections.price_year": Setting(
        Text("Price level of the cap"),
        Text("The cap is in this year's prices, and follows the index."),
        "year",
        _NOMINAL,
    ),
    "maintenance": Setting(
        Text("Maintenance"),
        Text(
            "The technical correction: what tariffs allow for maintenance, against what it will "
            "cost."
        ),
        "table",
    ),
    "maintenance.allowance": Setting(
        Text("Yearly allowance in the tariff"),
        Text(
            "What tariffs allow: an amount or a table by year. By default it shrinks as assets are"
            " written off."
        ),
        "euros",
    ),
    "maintenance.expected": Setting(
        Text("Expected yearly cost"),
        Text(
            "What it will cost: an amount or a table by year. By default it shrinks as assets are"
            " written off."
        ),
        "euros",
    ),
    "maintenance.backlog": Setting(
        Text("Backlog, one-off"),
        Text("One-off amounts by year; those up to the handover are the transferor's cost."),
        "euros",
    ),
    "maintenance.plan": Setting(
        Text("Maintenance plan (MJOP)"),
        Text("A table of the work to come; after the handover it adds to these amounts."),
        "file",
    ),
    "maintenance.plan_settings": Setting(
        Text("How the plan is read"), Text("Needed only where the plan is not recognised."), "table"
    ),
    "maintenance.plan_settings.sheet": Setting(
        Text("Sheet"), Text("The sheet that holds the plan."), "text", _RECOGNISED
    ),
    "maintenance.plan_settings.columns": Setting(
        Text("Columns read"),
        Text("For each field, the header of its column, where that is not recognised."),
        "text",
        _RECOGNISED,
    ),
    "maintenance.plan_settings.kinds": Setting(
        Text("Own names of kinds"),
        Text("Whether each name in your plan stands for maintenance, backlog or investment."),
        "text",
    ),
    "maintenance.plan_settings.where": Setting(
        Text("Only the rows with"),
        Text("Keeps the rows with this cell in a column, and leaves the others out."),
        "text",
    ),
    "maintenance.plan_settings.encoding": Setting(
        Text("Encoding"),
        Text("Give it when letters come out wrong, such as cp1252."),
        "text",
        _RECOGNISED,
    ),
    "maintenance.plan_settings.separator": Setting(
        Text("Separator"),
        Text("The mark between the columns of a text file."),
        _SEPARATORS,
        _RECOGNISED,
    ),
    "maintenance.plan_settings.decimal": Setting(
        Text("Decimal mark"),
        Text("Settles the numbers that have two readings."),
        _DECIMAL_MARKS,
        _RECOGNISED,
    ),
    "maintenance.plan_settings.amount_unit": Setting(
        Text("Unit of amounts"),
        Text("1000 if the plan's amounts are in thousands of euros."),
        "euros",
        _RECOGNISED,
    ),
    "maintenance.plan_settings.check_totals": Setting(
        Text("Totals in the file are checked"),
        Text("If not, a total that does not match is a warning instead of an error."),
        _YES_OR_NO,
    ),
    "maintenance.price_year": Setting(
        Text("Price level"),
        Text("The amounts are in this year's prices, and follow the index."),
        "year",
        _NOMINAL,
    ),
    "maintenance.run_off": Setting(
        Text("Shrinks as assets are written off"),
        Text("Allowance and cost then count only for the assets that still depreciate."),
        _YES_OR_NO,
    ),
    "parties": Setting(
        Text("Parties"), Text("What the transferor and the transferee require."), "table"
    ),
    "parties.hurdle_rate": Setting(
        Text("Hurdle rate"),
        Text("The rate for the parties' NPV; it changes no price."),
        "rate",
        _THE_WACC,
    ),
    "transfer_costs": Setting(
        Text("Transfer costs"),
        Text("What the handover itself costs, and how tariffs repay that."),
        "table",
    ),
    "transfer_costs.transferor": Setting(
        Text("Transferor's transfer costs"),
        Text("What the transferor pays at the handover, as for advice."),
        "euros",
    ),
    "transfer_costs.transferee": Setting(
        Text("Transferee's transfer costs"),
        Text("What the transferee pays at the handover, besides the price."),
        "euros",
    ),
    "transfer_costs.cap": Setting(
        Text("Most that a party recovers of them"),
        Text("A party bears its transfer costs above this amount."),
        "euros",
        Text("No limit"),
    ),
    "transfer_costs.life": Setting(
        Text("Recovered in"), Text("The years in which tariffs repay the transfer costs."), "years"
    ),
    "transfer_costs.recovered_by": Setting(
        Text("Parties that recover their costs"),
        Text("In a draft rule: whose transfer costs the tariffs repay."),
        _PARTIES,
    ),
    "comparison": Setting(
        Text("Comparison with deals"),
        Text("The comparison method: a price from the sales of other networks."),
        "table",
    ),
    "comparison.basis": Setting(
        Text("Deals are compared per"),
        Text("What the units of the deals and of this kavel are."),
        _DEAL_BASES,
    ),
    "comparison.units": Setting(
        Text("This kavel's number of those units"),
        Text("Needed unless the deals are compared per euro of GAW."),
        "number",
        Text("Its GAW"),
    ),
    "comparison.deals": Setting(
        Text("Comparable deals"), Text("Without deals there is no comparison method."), "table"
    ),
    "comparison.deals.name": Setting(Text("Name"), Text("What the report calls the deal."), "text"),
    "comparison.deals.year": Setting(
        Text("Year"), Text("The year of the deal, from which its price is indexed."), "year"
    ),
    "comparison.deals.price": Setting(
        Text("Price"), Text("What was paid for that network."), "euros"
    ),
    "comparison.deals.units": Setting(
        Text("Units"), Text("That network's connections, kilometres or GAW."), "number"
    ),
    "kavels": Setting(
        Text("Settings by kavel"),
        Text("What differs for one kavel; each table replaces the scenario's own."),
        "table",
    ),
    "business_case": Setting(
        Text("Business case"),
        Text("What the company plans, beyond the rows that it already has."),
        "table",
    ),
    "business_case.designation_start": Setting(
        Text("First year of the designation"),
        Text("The designation runs from this year to the handover."),
        "year",
        Text("The year after the first outlay"),
    ),
    "business_case.existing_network": Setting(
        Text("An existing network"),
        Text("The business case then opens with the GAW at the start of the designation."),
        _YES_OR_NO,
    ),
    "business_case.other_cash_flows": Setting(
        Text("Other cash flows a year"),
        Text("They count in the NPV, and never in a price."),
        "euros",
    ),
    "business_case.replace_every": Setting(
        Text("Replaced every"), Text("The years between replacements, by category."), "years"
    ),
    "business_case.replacement_inflation": Setting(
        Text("Yearly price rise of replacements"),
        Text("A replacement costs the original amount, raised by this rate each year."),
        "rate",
    ),
    "business_case.bak": Setting(
        Text("BAK per new connection"),
        Text("The one-off contribution that each new customer pays."),
        "euros",
    ),
    "business_case.bak_life": Setting(
        Text("BAK amortised in"), Text("The years in which a BAK lowers the tariffs."), "years"
    ),
    "business_case.subsidy": Setting(
        Text("Subsidy"), Text("A planned subsidy, on top of those in the register."), "euros"
    ),
    "business_case.subsidy_year": Setting(
        Text("Subsidy received in"),
        Text("The year in which the planned subsidy arrives."),
        "year",
        Text(
            "The year in which investment starts; for an existing network, the year after its"
            " opening"
        ),
    ),
    "business_case.subsidy_life": Setting(
        Text("Subsidy amortised in"),
        Text("The years in which the subsidy lowers the tariffs."),
        "years",
    ),
    "business_case.subsidy_limits": Setting(
        Text("The subsidy is at most"),
        Text('The limits of a subsidy scheme: your own, or "wis".'),
        "table",
    ),
    "business_case.subsidy_limits.share": Setting(
        Text("Share of the investments"),
        Text("The subsidy is at most this share of the eligible costs."),
        "rate",
    ),
    "business_case.subsidy_limits.per_connection": Setting(
        Text("Limit per connection"), Text("The most subsidy for each new connection."), "euros"
    ),
    "business_case.subsidy_limits.per_connection_not_rented": Setting(
        Text("Limit per connection that is not rented"),
        Text("Where the scheme has another limit for homes that are not rented."),
        "euros",
    ),
    "business_case.subsidy_limits.at_most": Setting(
        Text("Limit in all"), Text("The most subsidy for one network."), "euros"
    ),
    "business_case.subsidy_limits.covers_storage": Setting(
        Text("Heat storage is eligible"),
        Text("If not, heat storage is taken out of the eligible costs."),
        _YES_OR_NO,
    ),
    "business_case.subsidy_limits.deducts_cofinancing": Setting(
        Text("Local subsidy is deducted"),
        Text("Whether subsidy from municipalities and provinces counts toward the limit."),
        _YES_OR_NO,
    ),
    "business_case.subsidy_limits.source": Setting(
        Text("Source of the limits"), Text("The scheme and its article, for the report."), "text"
    ),
    "business_case.rented_share": Setting(
        Text("Rented homes among the new connections"),
        Text("Their share, for a scheme that has a lower limit for rented homes."),
        "rate",
        Text("Not given: the lower limit"),
    ),
    "business_case.heat_storage": Setting(
        Text("Heat storage among the investments"),
        Text("The amount, for a scheme that does not cover storage."),
        "euros",
        Text("Not given: peak plant and buffers"),
    ),
    "business_case.cofinancing": Setting(
        Text("Subsidy from municipalities and provinces"),
        Text("The amount, for a scheme that does not deduct it from its limit."),
        "euros",
    ),
    "business_case.long_lives": Setting(
        Text("Long lives"),
        Text("Lives by category for the second variant; by default 45 years for pipes."),
        "years",
    ),
    "uncertainty": Setting(
        Text("Uncertainty"),
        Text("For the simulation: a distribution for each uncertain setting."),
        "table",
    ),
    "uncertainty.uniform": Setting(
        Text("Uniform distribution"),
        Text("The lowest and the highest value; all between them are equally likely."),
        "number",
    ),
    "uncertainty.triangular": Setting(
        Text("Triangular distribution"),
        Text("The lowest, the most likely and the highest value."),
        "number",
    ),
    "uncertainty.normal": Setting(
        Text("Normal distribution"), Text("The mean and the standard deviation."), "number"
    ),
    "uncertainty.discrete": Setting(
        Text("Possible values"), Text("A list of the values that can be drawn."), "number"
    ),
    "uncertainty.probabilities": Setting(
        Text("Probabilities"),
        Text("One for each possible value, adding up to 1; by default all are equal."),
        "rate",
    ),
    "draft": Setting(
        Text("Draft rule"),
        Text("A price as a draft AMvB sets it, shown beside the other methods."),
        "table",
    ),
    "method": Setting(
        Text("Valuation method"),
        Text("The method by which the draft sets the price."),
        METHOD_NAMES,
    ),
    "corrections": Setting(
        Text("Corrections"),
        Text("Those that count in the price; by default both for NPV option B, else none."),
        _CORRECTIONS,
    ),
    "contributions": Setting(
        Text("Contributions in the price"),
        Text("They always lower the GAW; this is what the price then does with them."),
        "table",
    ),
    "contributions.subsidy": Setting(
        Text("Subsidy in the price"),
        Text("What the price does with the unamortised part of a subsidy."),
        _TREATMENTS,
    ),
    "contributions.bak": Setting(
        Text("BAK in the price"),
        Text("What the price does with the unamortised part of a BAK."),
        _TREATMENTS,
    ),
    "horizon_limit": Setting(
        Text("Horizon of the price"),
        Text("The price counts only this many years, and no GAW left after them."),
        "years",
        Text("No limit"),
    ),
    "designation": Setting(
        Text("Length of the designation"),
        Text("The years for which one company may serve a kavel."),
        "years",
    ),
    "start_gaw": Setting(
        Text("Start-GAW"),
        Text("Whether a start-GAW has a life for each kavel, or one for the company."),
        _START_GAWS,
    ),
    "tolerances": Setting(
        Text("Tolerances"), Text("How far a case may be off and still pass a check."), "table"
    ),
    "tolerances.irr_points": Setting(
        Text("Tolerance of the IRR"), Text("In percentage points."), "number"
    ),
    "tolerances.tariff": Setting(
        Text("Tolerance of the tariff"), Text("The largest tariff shock that passes."), "rate"
    ),
    "tolerances.price": Setting(
        Text("Tolerance of the price"), Text("A share of the amount at stake."), "rate"
    ),
    "grid": Setting(
        Text("Cases to try"),
        Text("The assets and the shocks on which a draft is checked."),
        "table",
    ),
    "grid.lives": Setting(
        Text("Lives to try"), Text("There is one asset for each of these lives."), "years"
    ),
    "grid.years_left": Setting(
        Text("Years from investment to handover"),
        Text("By default every number from 0 to the length of the designation."),
        "years",
        Text("Every year of the designation"),
    ),
    "grid.transfer_year": Setting(
        Text("Transfer year"), Text("The year in which the cases are handed over."), "year"
    ),
    "grid.amount": Setting(
        Text("Investment in each case"), Text("What each asset costs."), "euros"
    ),
    "grid.index_shock": Setting(
        Text("Shock to the index"), Text("The index is tried this much higher and lower."), "rate"
    ),
    "grid.leegloop": Setting(
        Text("Leegloop to try"),
        Text("The share of the customers that leaves each year, from the investment on."),
        "rate",
    ),
    "grid.wacc_change": Setting(
        Text("Change of the WACC"),
        Text("The WACC rises and falls by this much, midway to the handover."),
        "rate",
    ),
    "grid.neglect": Setting(
        Text("Maintenance put off"), Text("The work, as a share of the investment."), "rate"
    ),
    "grid.contribution": Setting(
        Text("Contribution to try"),
        Text("A subsidy or a BAK, as a share of the investment."),
        "rate",
    ),
    "grid.transfer_costs": Setting(
        Text("Usual transfer costs"), Text("A party's costs, as a share of the investment."), "rate"
    ),
    "grid.comparable_price": Setting(
        Text("Price of the invented deal"),
        Text("For the comparison method: what a like network sold for, per euro."),
        "number",
    ),
    "grid.comparable_basis": Setting(
        Text("The invented deal is priced per"),
        Text("Whether that price is per euro of investment or per euro of GAW."),
        _GRID_BASES,
    ),
}
LABELS = {key: entry.label for key, entry in SETTINGS.items()}
# Messages name the keys of a WACC file and a return test in the same way.
_OF_A_WACC = {
    "risk_free": Text("Risk-free rate"),
    "market_risk_premium": Text("Market risk premium"),
    "gearing": Text("Gearing"),
    "tax_rate": Text("Tax rate"),
    "asset_beta": Text("Asset beta"),
    "cost_of_debt": Text("Cost of debt before tax"),
    "debt_premium": Text("Debt premium"),
    "debt_fees": Text("Debt fees"),
    "premium_on_equity": Text("Premium on equity"),
    "premium_post_tax": Text("Premium after tax"),
    "premium_pre_tax": Text("Premium before tax"),
    "inflation": Text("Inflation"),
    "based_on": Text("Published set to start from"),
    "relever": Text("Formula for the equity beta"),
    "peers": Text("Peers"),
    "equity_beta": Text("Equity beta"),
    "peer_average": Text("Average of the peers"),
    "sector_weights": Text("Weights of the sectors"),
    "years": Text("Figures by year"),
    "invested_capital": Text("Invested capital"),
    "efficiency_gain": Text("Efficiency gain"),
    "innovations": Text("Innovations"),
    "premium_lapses_on": Text("Return on which the premium lapses"),
}

# Tables that stand in several places, or under a name of the user's, have their keys here once.
_ELSEWHERE = (
    (r"\[\d+\]", ""),
    (r"^kavels\..+?\.(?=(transfer_(year|date|costs)|connections|maintenance|comparison)\b)", ""),
    (r"^draft\.(?=method|corrections|contributions|horizon_limit)", ""),
    (r"^uncertainty\..+\.", "uncertainty."),
    (r"^(regulation|parties)\.(wacc|index|\w+_rate)\.(?=published|file|column|then)", "series."),
)


def find(key: str) -> str:
    """The entry of SETTINGS that a key in a file goes by, or "" if there is none.

    An entry of a list, or of a table by year or by name, goes by the whole.

    >>> find("assets[2].life"), find("kavels.Noord.maintenance.backlog.2042"), find("--wacc")
    ('assets.life', 'maintenance.backlog', '')
    >>> find("draft.method"), find("regulation.index.then")
    ('method', 'series.then')
    """
    for pattern, replacement in _ELSEWHERE:
        key = re.sub(pattern, replacement, key)
    while key and key not in SETTINGS:
        key = key.rpartition(".")[0]
    return key


def setting(key: str) -> Text:
    """A key as a message names it: in Dutch, by its label with the key beside it.

    >>> setting("transfer_year"), setting("transfer_year").to("nl")
    ('transfer_year', '"Jaar van overdracht" (transfer_year)')
    """
    return Computed(_write, key)


def _write(key: str, language: Language) -> str:
    label = LABELS.get(find(key)) or _OF_A_WACC.get(
        re.sub(r"^(years\.\d+|peers\[\d+\])\.", "", key)
    )
    if language == "en" or not label:
        return printable(key)
    return f'"{label.to(language)}" ({printable(key)})'
