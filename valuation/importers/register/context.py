"""What a scenario means for the reading of its register."""

from dataclasses import dataclass

from valuation.base.words import folded
from valuation.settings.categories import LegalGround


@dataclass(frozen=True)
class Context:
    """
    contributions    The kinds that the scenario deducts itself.
    residual_values  None when the scenario does not say.
    ground           One that has the scenario's demarcation.
    accepted         The folded names under `[accept]`.
    """

    contributions: frozenset[str] = frozenset()
    residual_values: bool | None = None
    ground: LegalGround = "kavel"
    accepted: frozenset[str] = frozenset()

    def accepts(self, name: str) -> bool:
        """Tell whether a column or a category is accepted as it stands. No rule changes it then."""
        return bool(self.accepted) and folded(name) in self.accepted
