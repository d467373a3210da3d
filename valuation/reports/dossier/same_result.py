"""A dossier's result.json beside a fresh one."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from valuation.base.messages import Text, quoted
from valuation.reports.dossier.same_documents import are_close

Entries = Mapping[str, float | str | None]

# Another version may ask other questions about the same figures.
_OF_A_VERSION = ("format", "questions", "accepted", "open_choices", "ready_to_sign")


class FigureDifference(NamedTuple):
    """A figure that the inputs do not give. `figure` is its path in result.json."""

    figure: str
    in_dossier: float | None
    recomputed: float | None


def entries_of(content: bytes) -> Entries:
    """Give every figure and text by its path. ValueError if it is no result."""

    def once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise ValueError
        return found

    try:
        return dict(_flattened(json.loads(content, object_pairs_hook=once), ""))
    except (RecursionError, OverflowError):
        raise ValueError from None


def _flattened(item: Any, path: str) -> Iterator[tuple[str, float | str | None]]:
    if isinstance(item, dict):
        for key, each in item.items():
            yield from _flattened(each, f"{path}.{key}" if path else key)
    elif isinstance(item, list):
        for at, each in enumerate(item, 1):
            yield from _flattened(each, f"{path}[{at}]")
    else:
        yield path, float(item) if isinstance(item, int | float) else item


def in_figures(stored: Entries, fresh: Entries) -> Iterator[FigureDifference]:
    """Compare the figures that every version must give alike."""
    for path, amount in {"value": None, **stored}.items():
        own = fresh.get(path)
        is_figure = not isinstance(amount, str) and not path.startswith(_OF_A_VERSION)
        if is_figure and (not _are_same(amount, own) or (path == "value" and amount is None)):
            yield FigureDifference(path, amount, None if isinstance(own, str) else own)  # type: ignore[arg-type]


def in_the_rest(stored: Entries, fresh: Entries) -> Iterator[Text]:
    for path in {**stored, **fresh}:
        if path not in stored or path not in fresh or not _are_same(stored[path], fresh[path]):
            yield Text("differs from what its inputs give at {where}", where=quoted(path, 100))


def _are_same(one: float | str | None, other: float | str | None) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return are_close(one, other)
    return one == other
