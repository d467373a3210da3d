"""What a scenario and a rules file share: their first keys, their origin, and changed copies."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import BaseModel, PrivateAttr, model_validator

from valuation.base.errors import InputError
from valuation.base.findings import Answer
from valuation.base.messages import Text
from valuation.base.toml_lines import parts_of, path_of, position_in
from valuation.reading.source import SourceFile
from valuation.settings.about import Setting
from valuation.settings.days import follow_change
from valuation.settings.engagement import still_sourced
from valuation.settings.fields import Model
from valuation.settings.names import Label
from valuation.settings.toml_file import read_toml
from valuation.settings.typed_numbers import FileFinding, still_standing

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
    _findings: tuple[FileFinding, ...] = PrivateAttr(())
    # The paths of a kavel's own tables, by the general ones whose place they have taken.
    _own_tables: dict[str, str] = PrivateAttr({})

    @model_validator(mode="before")
    @classmethod
    def _names_the_missing_wacc(cls, settings: Any) -> Any:
        return {"regulation": {}} | settings if isinstance(settings, dict) else settings

    def with_changes(self, changes: Mapping[str, object]) -> Self:
        """A checked copy with other values, as in `with_changes({"regulation.wacc": 0.05})`.

        Another `transfer_year` keeps the day and month of a `transfer_date`. A value that is
        changed loses its entry in `sources`. In a path, a name with a dot goes between quotes,
        and `adjustments[3]` replaces or adds an entry of a list.
        """
        settings = self.model_dump(exclude_unset=True)
        if sources := settings.get("sources"):
            settings["sources"] = still_sourced(sources, settings, changes)
        for path, value in changes.items():
            *tables, key = parts_of(path)
            if path_of(*tables[:3]) in self._own_tables.values():
                tables = tables[2:]
            table: Any = settings
            for name in tables:
                if table.get(name) is None:
                    table[name] = {}
                table = table[name]
                if not isinstance(table, dict):
                    raise InputError(
                        Text("{name} is not a table; replace it whole.", name=name), key=path
                    )
            if (position := position_in(key)[1]) is not None:
                key = position_in(key)[0]
                listed = [*table.get(key, ())]
                listed[position : position + 1] = [value]
                table[key] = listed
            else:
                table[key] = value
            if key in _HANDOVER and tables[:1] in ([], ["kavels"]):
                both = {path_of(*parts_of(path)[:-1], name) for name in _HANDOVER}
                if not both <= changes.keys():
                    follow_change(table, key)
        changed = self.model_validate(settings)
        changed._source, changed._own_tables = self._source, self._own_tables
        return self._hands_findings_to(changed)

    def _with_setting(self, table: str, name: str, value: object) -> Self:
        """Change one key of a table. Only that table is checked, which spares a list of assets."""
        changed = getattr(self, table).model_copy(update={name: value})
        return BaseModel.model_copy(self, update={table: changed})

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        return self._hands_findings_to(super().model_copy(update=update, deep=deep))

    def _hands_findings_to(self, copy: Self) -> Self:
        if self._findings:
            copy._findings = still_standing(self._findings, copy.model_dump(exclude_unset=True))
        return copy


R = TypeVar("R", bound=RegulatedFile)


def load_regulated(path: Path, model: type[R]) -> R:
    settings, source, findings = read_toml(path, model)
    settings._source, settings._findings = source, findings
    return settings


def of_one_kavel(settings: R, name: str, tables: Mapping[str, object]) -> R:
    """Put the tables that stand under this kavel's name in place of the general ones."""
    own = settings.with_changes({**tables, "kavels": {}})
    own._own_tables = {table: path_of("kavels", name, table) for table in tables}
    return own


def for_own_tables(answer: Answer, settings: RegulatedFile) -> Answer:
    """Aim an answer at a kavel's own tables, since a change to the general ones would miss it."""
    changes = {}
    for path, value in answer.changes.items():
        table, dot, rest = path.partition(".")
        changes[settings._own_tables.get(table, table) + dot + rest] = value
    return Answer(answer.label, changes)


def source_of(settings: RegulatedFile) -> SourceFile | None:
    """The file that they came from, if any."""
    return settings._source


def with_warnings(settings: R, warnings: Iterable[Text]) -> R:
    """A copy whose every result has these warnings too."""
    copy = settings.model_copy()
    copy._findings = (*copy._findings, *map(FileFinding, warnings))
    return copy


def findings_in(settings: RegulatedFile) -> tuple[Text, ...]:
    """The warnings and questions that arose while their file was read."""
    return tuple(finding.text for finding in settings._findings)
