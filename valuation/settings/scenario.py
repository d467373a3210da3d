"""The scenario: everything that one valuation assumes. docs/scenario.md explains each key."""

import datetime
import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Self, TypeVar

from pydantic import PrivateAttr, StrictBool, field_validator, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted
from valuation.reading.source import SourceFile
from valuation.settings.adjustment import Adjustment, AdjustmentsTable
from valuation.settings.business_case import BusinessCaseSettings
from valuation.settings.categories import recognise_category
from valuation.settings.days import Date, YearOrDate, follow_change, with_year_of_date, year_of
from valuation.settings.engagement import Engagement, FreeText, sources_by_path, still_sourced
from valuation.settings.fields import (
    Amount,
    FilePath,
    Life,
    Model,
    NonNegative,
    Positive,
    Rate,
    Year,
)
from valuation.settings.index import setting
from valuation.settings.names import CategoryKey, KindKey, Label, WholeYears
from valuation.settings.plan import PlanSettings
from valuation.settings.price_rule import PriceRule
from valuation.settings.register import RegisterSettings
from valuation.settings.toml_file import read_toml
from valuation.settings.typed_numbers import Doubt, still_standing
from valuation.settings.uncertainty import Uncertainty
from valuation.settings.yearly import (
    OneOffAmounts,
    YearlyLeegloop,
    YearlyNonNegative,
    YearlyPositive,
    YearlyRate,
)

Regime = Literal["linear", "annuity", "indexed"]
Conventions = Literal["standard", "fakton-2023"]
_HANDOVER = ("transfer_year", "transfer_date")

# Every pydantic model inherits a `register` method from ABCMeta, which nothing here calls.
warnings.filterwarnings("ignore", 'Field name "register" in "Scenario" shadows', UserWarning)


class Asset(Model):
    """One register row, written in the scenario itself."""

    year: YearOrDate
    amount: Amount
    life: Life | None = None
    category: Label = ""
    kind: KindKey = "investment"
    id: Label = ""
    description: Label = ""
    kavel: Label = ""
    retired: YearOrDate | None = None

    @field_validator("category")
    @classmethod
    def _known_name(cls, name: str) -> str:
        return recognise_category(name) or name

    @model_validator(mode="after")
    def _retires_after_it_starts(self) -> Self:
        start, end = self.year, self.retired
        if isinstance(start, datetime.date) and isinstance(end, datetime.date):
            too_early = end < start
        else:
            too_early = end is not None and year_of(end) < year_of(start)
        if too_early:
            raise InputError(
                Text("expected {year} or later.", year=start), key="retired", found=end
            )
        return self


class Regulation(Model):
    wacc: YearlyRate
    tariff: Regime = "linear"
    tariff_growth: Rate = 0.0
    index: YearlyRate = 0.02
    first_year: Literal["next", "half", "full"] = "next"
    wacc_basis: Literal["current", "at_investment"] = "current"
    lives: dict[CategoryKey, Life] = {}
    discount_rate: YearlyRate | None = None
    start_gaw_replaces: StrictBool = False
    residual_values: StrictBool = False


class Connections(Model):
    planned: YearlyPositive | None = None
    actual: YearlyNonNegative | None = None
    leegloop: YearlyLeegloop = 0.0
    leegloop_from: Year | None = None
    tariff_cap: YearlyNonNegative | None = None
    price_year: Year | None = None

    @property
    def leegloop_start(self) -> int | None:
        """By default the last observed year, so that observed losses do not count twice."""
        observed = max(self.actual) if isinstance(self.actual, dict) else None
        return self.leegloop_from or observed

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        for key in ("actual", "tariff_cap"):
            if getattr(self, key) is not None and self.planned is None:
                raise InputError(
                    Text("this needs {other}.", other=setting("connections.planned")), key=key
                )
        if self.leegloop and self.leegloop_start is None:
            raise InputError(
                Text(
                    "this needs {start}, the year after which customers start to leave, or a table"
                    " by year in {actual}.",
                    start=setting("connections.leegloop_from"),
                    actual=setting("connections.actual"),
                ),
                key="leegloop",
            )
        return self


class Maintenance(Model):
    allowance: YearlyNonNegative = 0.0
    expected: YearlyNonNegative = 0.0
    backlog: OneOffAmounts = {}
    plan: FilePath | None = None
    plan_settings: PlanSettings | None = None
    run_off: StrictBool = True
    price_year: Year | None = None


class Parties(Model):
    hurdle_rate: YearlyRate | None = None


class Deal(Model):
    name: Label = ""
    year: Year
    price: NonNegative
    units: Positive


class Comparison(Model):
    basis: Literal["connections", "km", "gaw"] = "connections"
    units: Positive | None = None
    deals: tuple[Deal, ...] = ()

    @model_validator(mode="after")
    def _has_units(self) -> Self:
        if self.deals and self.units is None and self.basis != "gaw":
            raise InputError(
                Text("this is missing. Give this kavel's number of kilometres.")
                if self.basis == "km"
                else Text("this is missing. Give this kavel's number of connections."),
                key="units",
            )
        return self


class TransferCosts(Model):
    transferor: NonNegative = 0.0
    transferee: NonNegative = 0.0
    cap: NonNegative | None = None
    life: WholeYears = 5


class Kavel(Model):
    """What differs for one kavel of a company. Each table replaces the scenario's own."""

    transfer_year: Year | None = None
    transfer_date: Date | None = None
    connections: Connections | None = None
    maintenance: Maintenance | None = None
    comparison: Comparison | None = None
    transfer_costs: TransferCosts | None = None

    _has_its_year = model_validator(mode="before")(with_year_of_date)


class RegulatedFile(Model):
    """What a scenario and a rules file share: a `[regulation]` table, and where they came from."""

    _source: SourceFile | None = PrivateAttr(None)
    _doubts: tuple[Doubt, ...] = PrivateAttr(())

    @model_validator(mode="before")
    @classmethod
    def _names_the_missing_wacc(cls, settings: Any) -> Any:
        return {"regulation": {}} | settings if isinstance(settings, dict) else settings

    def with_changes(self, changes: Mapping[str, object]) -> Self:
        """A checked copy with other values, as in `with_changes({"regulation.wacc": 0.05})`.

        Another `transfer_year` keeps the day and month of a `transfer_date`. A value that is
        changed loses its entry in `sources`.
        """
        settings = self.model_dump(exclude_unset=True)
        if sources := settings.get("sources"):
            settings["sources"] = still_sourced(sources, settings, changes)
        for path, value in changes.items():
            *tables, key = (int(part) if part.isdigit() else part for part in path.split("."))
            table: Any = settings
            for name in tables:
                if table.get(name) is None:
                    table[name] = {}
                table = table[name]
                if not isinstance(table, dict):
                    raise InputError(
                        Text("{name} is not a table; replace it whole.", name=name), key=path
                    )
            table[key] = value
            if key in _HANDOVER and tables[:1] in ([], ["kavels"]):
                both = {".".join(map(str, [*tables, name])) for name in _HANDOVER}
                if not both <= changes.keys():
                    follow_change(table, key)
        changed = self.model_validate(settings)
        changed._source = self._source
        return self._hands_doubts_to(changed)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        return self._hands_doubts_to(super().model_copy(update=update, deep=deep))

    def _hands_doubts_to(self, copy: Self) -> Self:
        if self._doubts:
            copy._doubts = still_standing(self._doubts, copy.model_dump(exclude_unset=True))
        return copy


class Scenario(RegulatedFile):
    """One valuation's inputs. Tables may be given as dictionaries, with the file's keys.

    >>> Scenario(
    ...     transfer_year=2030,
    ...     assets=[{"year": 2023, "amount": 1000, "life": 15}],
    ...     regulation={"wacc": "6%"},
    ... ).regulation.wacc
    0.06
    """

    format: Literal[1] = 1
    name: Label = ""
    transfer_year: Year
    transfer_date: Date | None = None
    conventions: Conventions = "standard"
    register: RegisterSettings | None = None
    assets: tuple[Asset, ...] = ()
    adjustments: tuple[Adjustment, ...] = ()
    adjustments_table: AdjustmentsTable | None = None
    regulation: Regulation
    connections: Connections = Connections.model_construct()
    maintenance: Maintenance = Maintenance.model_construct()
    parties: Parties = Parties.model_construct()
    comparison: Comparison = Comparison.model_construct()
    transfer_costs: TransferCosts = TransferCosts.model_construct()
    kavels: dict[str, Kavel] = {}
    business_case: BusinessCaseSettings = BusinessCaseSettings.model_construct()
    uncertainty: Uncertainty = {}
    draft: PriceRule | None = None
    accept: dict[str, str] = {}
    engagement: Engagement = Engagement.model_construct()
    sources: dict[str, FreeText] = {}

    _has_its_year = model_validator(mode="before")(with_year_of_date)

    @field_validator("sources", mode="before")
    @classmethod
    def _each_is_of_a_setting(cls, sources: object) -> object:
        return sources_by_path(sources, cls.model_fields)

    @field_validator("accept")
    @classmethod
    def _each_has_a_reason(cls, reasons: dict[str, str]) -> dict[str, str]:
        for about, reason in reasons.items():
            if not reason.strip():
                raise InputError(
                    Text("{about} needs a reason, which the report shows.", about=quoted(about))
                )
        return reasons

    @model_validator(mode="after")
    def _draft_can_be_priced(self) -> Self:
        tables = [self.comparison, *(k.comparison for k in self.kavels.values() if k.comparison)]
        if self.draft and self.draft.method == "comparison" and not all(t.deals for t in tables):
            raise InputError(
                Text("this needs {other}.", other=setting("comparison.deals")),
                key="draft.method",
                found="comparison",
            )
        return self


R = TypeVar("R", bound=RegulatedFile)


def load(path: str | PathLike[str]) -> Scenario:
    """Read a scenario file. Paths in it count from the file's folder."""
    return load_regulated(Path(path), Scenario)


def load_regulated(path: Path, model: type[R]) -> R:
    settings, source, doubts = read_toml(path, model)
    settings._source, settings._doubts = source, doubts
    return settings


def source_of(settings: RegulatedFile) -> SourceFile | None:
    """The file that they came from, if any."""
    return settings._source


def with_warnings(settings: R, warnings: Iterable[Text]) -> R:
    """A copy whose every result has these warnings too."""
    copy = settings.model_copy()
    copy._doubts = (*copy._doubts, *map(Doubt, warnings))
    return copy


def doubts_about(settings: RegulatedFile) -> tuple[Text, ...]:
    """The warnings and questions that arose while their file was read."""
    return tuple(doubt.text for doubt in settings._doubts)
