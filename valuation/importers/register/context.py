"""What a scenario means for the reading of its register."""

from dataclasses import dataclass

from valuation.settings.categories import LegalGround


@dataclass(frozen=True)
class Context:
    """
    contributions    The kinds that the scenario deducts itself.
    residual_values  None when the scenario does not say.
    ground           One that has the scenario's demarcation.
    """

    contributions: frozenset[str] = frozenset()
    residual_values: bool | None = None
    ground: LegalGround = "kavel"
