"""Where a setting's figure comes from, by the scenario's `[sources]`."""

from collections.abc import Iterator, Sequence

from valuation.appraisal.appraisal import Appraisal
from valuation.base.messages import Text, joined, to_type
from valuation.scope.rows import name_key
from valuation.settings.index import LABELS, find, setting


def source_of_setting(appraisal: Appraisal, key: str, is_default: bool) -> str:
    """Its own source, or else its table's, and then those of single years or names in it."""
    sources = sources_in_force(appraisal)
    # Nobody took a default from the source of its table.
    of_table = "" if is_default else sources.get(key.rpartition(".")[0], "")
    entries = [
        joined([path.removeprefix(key).strip(".[]"), source], ": ")
        for path, source in sources.items()
        if _is_under(path, key)
    ]
    whole = sources.get(key, of_table)
    return joined([whole, *entries], "; ") if entries else whole


def other_sources(appraisal: Appraisal, shown: Sequence[str]) -> Iterator[tuple[Text, str, str]]:
    """Those that go with none of the settings shown: a label, the row meant, and the source."""
    for path, source in sources_in_force(appraisal).items():
        if not any(path in (key, key.rpartition(".")[0]) or _is_under(path, key) for key in shown):
            entry = find(path)
            row = "" if entry == path else to_type(path, setting(path, alone=True))
            yield LABELS.get(entry) or joined([path]), row, source


def _is_under(path: str, key: str) -> bool:
    return path.startswith((f"{key}.", f"{key}["))


def sources_in_force(appraisal: Appraisal) -> dict[str, str]:
    """With this kavel's own in place of the general ones, and without those of other kavels."""
    general, own = {}, {}
    prefix = f"kavels.{name_key(appraisal.scope.kavel)}."
    for path, source in appraisal.scenario.sources.items():
        if not path.startswith("kavels."):
            general[path] = source
        elif name_key(path).startswith(prefix):
            own[path.split(".", prefix.count("."))[-1]] = source
    kept = {p: s for p, s in general.items() if not any(_is_under(p, mine) for mine in own)}
    # The handover is one assumption, under either of its keys.
    return {p.replace("transfer_date", "transfer_year"): s for p, s in (kept | own).items()}
