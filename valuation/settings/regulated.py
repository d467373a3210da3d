"""What a scenario and a rules file share: their first keys, their origin, and changed copies."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import PrivateAttr, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.reading.source import SourceFile
from valuation.settings.about import Setting
from valuation.settings.days import follow_change
from valuation.settings.engagement import still_sourced
from valuation.settings.fields import Model
from valuation.settings.names import Label
from valuation.settings.toml_file import read_toml
from valuation.settings.typed_numbers import Doubt, still_standing

Conventions = Literal["standard", "fakton-2023"]
_HANDOVER = ("transfer_year", "transfer_date")

Format = Annotated[
    Literal[1],
    Setting(
        Text("File format"),
        Text("The version of the file format; leave it at 1."),
        "whole",
        listed="never",
    ),
]
Name = Annotated[
    Label,
    Setting(
        Text("Name"),
        Text("The name that stands above the results."),
        "text",
        usual=True,
        listed="never",
    ),
]
ChosenConventions = Annotated[
    Conventions,
    Setting(
        Text("Conventions"),
        Text("The standard conventions, or those of Fakton's spreadsheet of 2023."),
        {"standard": Text("Standard"), "fakton-2023": Text("Those of Fakton's spreadsheet")},
    ),
]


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


R = TypeVar("R", bound=RegulatedFile)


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
