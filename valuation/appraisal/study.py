"""What a study with one table of results hands to the reports and to Python users."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from valuation.base.messages import Text

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Study:
    table: "pd.DataFrame"
    warnings: tuple[Text, ...]

    def frame(self) -> "pd.DataFrame":
        """The table, with the warnings in `attrs["warnings"]`."""
        table = self.table.copy()
        table.attrs["warnings"] = [str(warning) for warning in self.warnings]
        return table
