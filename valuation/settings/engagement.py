"""What a report says beside its figures: the `[engagement]` and the `[sources]` of settings."""

import datetime
import re
from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import BaseModel, BeforeValidator

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted, suggestion
from valuation.settings.about import Setting
from valuation.settings.days import looks_like_a_date, to_date
from valuation.settings.fields import Model
from valuation.settings.keys import find_key, keys_of
from valuation.settings.names import to_label

_DEEPEST = 8


def _to_text(value: object) -> str:
    return f"{value:%d-%m-%Y}" if isinstance(value, datetime.date) else to_label(value)


def _to_date_or_text(value: object) -> datetime.date | str:
    return to_date(value) if looks_like_a_date(value) else to_label(value)


FreeText = Annotated[str, BeforeValidator(_to_text)]


class Engagement(Model):
    client: Annotated[
        FreeText, Setting(Text("Client"), Text("Who commissioned the valuation."), "text")
    ] = ""
    appraiser: Annotated[
        FreeText, Setting(Text("Appraiser"), Text("Who made the valuation."), "text")
    ] = ""
    transferor: Annotated[
        FreeText,
        Setting(Text("Transferor"), Text("The company that hands the network over."), "text"),
    ] = ""
    transferee: Annotated[
        FreeText,
        Setting(Text("Transferee"), Text("The company that takes the network over."), "text"),
    ] = ""
    purpose: Annotated[
        FreeText, Setting(Text("Purpose"), Text("What the valuation will be used for."), "text")
    ] = ""
    interest: Annotated[
        FreeText,
        Setting(
            Text("Interest valued"),
            Text("What is handed over, and under which right it is held."),
            "text",
        ),
    ] = ""
    description: Annotated[
        FreeText,
        Setting(
            Text("Description of the network"),
            Text("Where it lies, whom it serves and where its heat comes from."),
            "text",
        ),
    ] = ""
    findings: Annotated[
        FreeText,
        Setting(
            Text("The appraiser's findings"),
            Text("What the inspection and the documents showed of its state."),
            "text",
        ),
    ] = ""
    inspection: Annotated[
        FreeText,
        Setting(Text("Inspection"), Text("What was inspected, when, and by whom."), "text"),
    ] = ""
    independence: Annotated[
        FreeText,
        Setting(Text("Independence"), Text("The appraiser's ties to the parties, if any."), "text"),
    ] = ""
    existing_agreements: Annotated[
        FreeText,
        Setting(
            Text("Existing agreements"),
            Text("Agreements between the parties that bear on the handover."),
            "text",
        ),
    ] = ""
    assumptions: Annotated[
        FreeText,
        Setting(
            Text("Further assumptions"),
            Text("What the appraiser assumed, beyond the settings."),
            "text",
        ),
    ] = ""
    reservations: Annotated[
        FreeText,
        Setting(
            Text("Reservations"),
            Text("What the valuation does not cover, or could not verify."),
            "text",
        ),
    ] = ""
    report_date: Annotated[
        Annotated[datetime.date | str, BeforeValidator(_to_date_or_text)] | None,
        Setting(Text("Date of the report"), Text("The day on which the report is issued."), "date"),
    ] = None


def sources_by_path(sources: object, model: type[BaseModel]) -> object:
    """Give each source a path as its key, whether or not that stood between quotes in the file."""
    if not isinstance(sources, dict):
        return sources
    flat = dict(_flattened(sources, ()))
    for path in flat:
        if not _is_a_setting(path, model):
            known = keys_of(model)
            raise InputError(
                Text(
                    "{path} is not the path of a setting. {hint}",
                    path=quoted(path),
                    hint=suggestion(path, known),
                )
            )
    return flat


def still_sourced(
    sources: Mapping[str, str], settings: Mapping[str, object], changes: Mapping[str, object]
) -> dict[str, str]:
    """Without the sources of what these changes replace."""
    changed = {key for key, value in changes.items() if value != _at(settings, key)}
    changed.discard(
        "kavels"
    )  # Emptied when a kavel's tables take effect; their sources still hold.
    if changed & {"transfer_year", "transfer_date"}:
        changed |= {"transfer_year", "transfer_date"}
    return {
        path: source
        for path, source in sources.items()
        if not any(path == key or path.startswith((f"{key}.", f"{key}[")) for key in changed)
    }


def _at(value: object, path: str) -> object:
    for name in path.split("."):
        value = (
            value.get(int(name) if name.isdigit() else name) if isinstance(value, dict) else None
        )
    return value


def _flattened(table: dict[object, object], above: tuple[str, ...]) -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        path = (*above, str(key))
        if isinstance(value, dict) and len(path) < _DEEPEST:
            yield from _flattened(value, path)
        else:
            yield ".".join(path), value


def _is_a_setting(path: str, model: type[BaseModel]) -> bool:
    """Check a path. After a setting's own may come a year, or a name in a table of names."""
    key, last = find_key(model, path), re.sub(r"\[\d+\]|\.\d{4}$", "", path).split(".")[-1]
    if key and key.path == "kavels":
        return path.count(".") < 2
    return key is not None and (key.is_by_name or key.path.split(".")[-1] == last)
