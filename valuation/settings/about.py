"""What a field says about itself, beside its type and its default.

A setting is written once, as `name: Annotated[Type, Setting(...)] = default`. The app's form, the
report's annex, the starter file, Dutch messages and the manual's reference all read it there.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from valuation.base.messages import Text

Choices = Mapping[Any, Text]
Holds = Literal[
    "rate", "euros", "number", "whole", "year", "date", "years", "text", "file", "category", "kind",
    "table",
]  # fmt: skip

YES_OR_NO = {True: Text("Yes"), False: Text("No")}
NOMINAL = Text("None: amounts are nominal")
RECOGNISED = Text("Recognised automatically")
THE_WACC = Text("The WACC")


@dataclass(frozen=True, eq=False)
class Setting:
    """The words and the unit of one field. Its type says if it takes a value, a list or a table.

    Attributes:
        label: Its name in a form or a report.
        help: One line on what it does.
        holds: The unit of each value, or the words for each value that is allowed.
        absent: What holds when it has no value.
        example: A value for the starter file and the manual, where the default would not do.
        usual: Whether the app shows it unfolded.
        listed: When the report's annex lists it. "outside_price" is for a business case only.
        needs: A key of the same table, without which it plays no part and is not listed.
    """

    label: Text
    help: Text = Text("")
    holds: Holds | Choices = "text"
    absent: Text = Text("None")
    _: KW_ONLY
    example: object = None
    usual: bool = False
    listed: Literal["always", "if_given", "outside_price", "never"] = "always"
    needs: str = ""

    @property
    def choices(self) -> Choices:
        return {} if isinstance(self.holds, str) else self.holds
