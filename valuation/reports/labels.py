"""What the figures of a valuation and a business case are called, and what they measure."""

from valuation.base.messages import NUMBER, RATE, YEAR, Text, Unit

# Amounts are bare numbers: the table that shows them says that they are euros.
_FIGURES = {
    "transfer_year": (Text("Valued at the end of"), YEAR),
    "gaw": (Text("GAW"), NUMBER),
    "benchmark": (Text("Benchmark"), NUMBER),
    "technical_correction": (Text("Technical correction"), NUMBER),
    "functional_correction": (Text("Functional correction"), NUMBER),
    "value": (Text("Value"), NUMBER),
    "npv_year": (Text("NPV dated at the end of"), YEAR),
    "npv": (Text("NPV at the hurdle rate"), NUMBER),
    "irr": (Text("IRR"), RATE),
    "payback_year": (Text("Payback year"), YEAR),
    "peak_funding": (Text("Peak funding need"), NUMBER),
    "residual_value": (Text("Residual value"), NUMBER),
    "npv_without_residual": (Text("NPV without residual value"), NUMBER),
    "residual_share": (Text("Residual value's share of receipts"), Unit("percent", 1)),
    "mean_tariff": (Text("Mean tariff per connection"), NUMBER),
    "funding_gap": (Text("Funding gap"), NUMBER),
    "closing_bak": (Text("BAK per connection that closes it"), Unit("number", 2)),
    "closing_subsidy": (Text("Or subsidy that closes it"), NUMBER),
}
FIGURES = {key: label for key, (label, _) in _FIGURES.items()}
UNITS = {key: unit for key, (_, unit) in _FIGURES.items()}
