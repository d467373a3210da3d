"""What a report says beside its figures: the `[engagement]` and the `[sources]` of settings."""

import datetime
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Annotated

from pydantic import BeforeValidator

from valuation.base.errors import InputError
from valuation.base.messages import Text, quoted, suggestion
from valuation.settings.days import looks_like_a_date, to_date
from valuation.settings.fields import Model
from valuation.settings.index import SETTINGS, find
from valuation.settings.names import to_label

# After a setting's own path may come a year, or a name in one of these tables.
_BY_NAME = re.compile(
    r"(regulation\.lives|business_case\.(replace_every|long_lives)|uncertainty|accept"
    r"|register\.(allocation|columns|categories|kinds|statuses|where))\..+|kavels\.[^.]+"
)
_DEEPEST = 8


def _to_text(value: object) -> str:
    return f"{value:%d-%m-%Y}" if isinstance(value, datetime.date) else to_label(value)


def _to_date_or_text(value: object) -> datetime.date | str:
    return to_date(value) if looks_like_a_date(value) else to_label(value)


FreeText = Annotated[str, BeforeValidator(_to_text)]


class Engagement(Model):
    client: FreeText = ""
    appraiser: FreeText = ""
    transferor: FreeText = ""
    transferee: FreeText = ""
    purpose: FreeText = ""
    interest: FreeText = ""
    inspection: FreeText = ""
    independence: FreeText = ""
    existing_agreements: FreeText = ""
    assumptions: FreeText = ""
    reservations: FreeText = ""
    report_date: Annotated[datetime.date | str, BeforeValidator(_to_date_or_text)] | None = None


def sources_by_path(sources: object, tables: Collection[str]) -> object:
    """With a path as each key, whether or not it stood between quotes in the file.

    `tables` has the keys with which a path may start.
    """
    if not isinstance(sources, dict):
        return sources
    flat = dict(_flattened(sources, ()))
    for path in flat:
        if re.split(r"[.\[]", path)[0] not in tables or not _is_a_setting(path):
            known = [key for key in SETTINGS if key.partition(".")[0] in tables]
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


def _is_a_setting(path: str) -> bool:
    whole = re.sub(r"\[\d+\]|\.\d{4}$", "", path)
    return bool(_BY_NAME.fullmatch(path)) or find(path).split(".")[-1] == whole.split(".")[-1]
