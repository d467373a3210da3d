"""A set of parameters with what is known of its origin."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from valuation.base.messages import Text, number, percent
from valuation.reading.source import SourceFile
from valuation.wacc.parameters import Parameters


@dataclass(frozen=True)
class Printed:
    """A figure as a publication prints it, such as "6.68%" or "0.70"."""

    text: str

    @property
    def is_rate(self) -> bool:
        return self.text.endswith("%")

    @property
    def figure(self) -> float:
        """In percent, for a rate."""
        return float(self.text.removesuffix("%"))

    @property
    def value(self) -> float:
        """A fraction, for a rate; read from the text, so that 4.7% is exactly 0.047."""
        return float(self.text.replace("%", "e-2"))

    @property
    def decimals(self) -> int:
        return len(self.text.removesuffix("%").partition(".")[2])

    @property
    def written(self) -> Text:
        """With the decimal mark of the reader's language."""
        return (percent if self.is_rate else number)(self.value, self.decimals)


@dataclass(frozen=True)
class Slip:
    """A publication's mistake: its cause, and what the figures it touches should have been."""

    cause: Text
    right: Mapping[str, Printed]


@dataclass(frozen=True)
class WaccCase:
    """One WACC: a published set (in one period, if it goes by year), or the user's own."""

    name: str
    description: Text
    parameters: Parameters
    sources: Mapping[str, Text]
    years: tuple[int, ...] = ()
    printed: Mapping[str, Printed] = field(default_factory=dict)
    slip: Slip | None = None
    purpose: Text | None = None
    superseded_by: str | None = None
    headline_is_post_tax: bool = False
    file: SourceFile | None = None
    findings: tuple[Text, ...] = ()  # From reading that file.

    @property
    def period(self) -> str:
        return "-".join(map(str, sorted({*self.years[:1], *self.years[-1:]})))

    @property
    def published_rate(self) -> Printed | None:
        """The pre-tax rate to cite. ACM prints a rounded one, and applies that."""
        return self.printed.get("applied", self.printed.get("pre_tax"))
