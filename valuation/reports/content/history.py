"""What to say wherever past income, the transferor's return or option A's price is shown."""

from valuation.base.messages import Text

MODELLED_INCOME = Text(
    "The years before the handover are modelled, not observed: existing networks never charged"
    " these tariffs."
)
MODELLED_RETURNS = Text(
    "The years before the handover are modelled, not observed: existing networks never charged"
    " these tariffs. The transferor's NPV and IRR, the tariff shock and option A's price rest on"
    " those years."
)
