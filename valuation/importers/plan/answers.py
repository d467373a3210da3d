"""The settings that a plan's questions and refusals offer."""

from valuation.base.findings import Answer
from valuation.base.messages import Text, quoted
from valuation.base.toml_lines import path_of

TABLE = "maintenance.plan_settings"
_KINDS = {
    "maintenance": Text("Maintenance"),
    "backlog": Text("Backlog"),
    "investment": Text("Investment"),
}


def kinds_for(cell: str) -> list[Answer]:
    return [
        Answer(
            Text("{cell} means {kind:lower}", cell=quoted(cell), kind=label),
            {f"{TABLE}.{path_of('kinds', cell)}": kind},
        )
        for kind, label in _KINDS.items()
    ]


def read_sheet(name: str) -> Answer:
    return Answer(Text("Read only sheet {name}", name=quoted(name)), {f"{TABLE}.sheet": name})


def in_prices_of(year: int) -> Answer:
    label = Text("Maintenance is in prices of {year}", year=year)
    return Answer(label, {"maintenance.price_year": year})
