"""Each kavel owns its assumptions. The general tables are those of the kavel that is chosen."""

from typing import Any

from valuation.app.entries import Changes, at
from valuation.app.form import Keys
from valuation.base.messages import Text, joined, quoted
from valuation.scope.kavels import OF_ONE_KAVEL
from valuation.scope.rows import name_key

Settings = dict[str, Any]
_HANDOVER = ("transfer_year", "transfer_date")


def _table(settings: Settings, key: str) -> Settings:
    return table if isinstance(table := settings.get(key), dict) else {}


def _own(settings: Settings, kavel: str) -> tuple[str, Settings]:
    """Give the kavel's name as the file spells it, and its own tables."""
    kavels = _table(settings, "kavels")
    name = next((each for each in kavels if name_key(each) == name_key(kavel)), kavel)
    return name, dict(_table(kavels, name))


def own_table(key: str, kavel: str, settings: Settings) -> Keys:
    """Give what stands before a key where the kavel's own table replaces the general one."""
    name, own = _own(settings, kavel)
    tables = _HANDOVER if key in _HANDOVER else key.split(".")[:1]
    return ("kavels", name) if any(table in own for table in tables) else ()


def after_a_change(before: Settings, after: Settings) -> tuple[Changes, Text | None]:
    """If another kavel was chosen, put the last one's assumptions away and take out its own."""
    old, new = (str(at(each, ("register", "kavel")) or "") for each in (before, after))
    is_same_file = at(before, ("register", "file")) == at(after, ("register", "file"))
    if not is_same_file or name_key(old) == name_key(new):
        return {}, None
    (old, leaving), (new, arriving) = _own(after, old), _own(after, new)
    if not old and not arriving:
        return {}, None
    # Without a kavel before, what is general is about this one, unless it has its own.
    tables = [table for table in OF_ONE_KAVEL if old or table in arriving]
    moved = [table for table in tables if table in after and table not in leaving]
    if not leaving.keys() & set(_HANDOVER):
        leaving |= {key: after[key] for key in _HANDOVER if key in after}
    changes: Changes = {(table,): arriving.get(table) for table in tables}
    if arriving.keys() & set(_HANDOVER):
        changes |= {(key,): arriving.get(key) for key in _HANDOVER}
    changes[("kavels", new)] = None
    changes[("sources",)] = _sources(_table(after, "sources"), old, new, tables) or None
    if not old:
        return changes, None
    changes[("kavels", old)] = leaving | {table: after[table] for table in moved} or None
    if isinstance(assets := after.get("assets"), list):
        changes[("assets",)] = [{"kavel": old} | x if isinstance(x, dict) else x for x in assets]
    if isinstance(name := after.get("name"), str) and new:
        changes[("name",)] = name.replace(old, new)
    return changes, _notice(old, new, moved, arriving, after)


def _sources(sources: Settings, old: str, new: str, tables: list[str]) -> Settings:
    """A source moves with its figure."""
    found = {}
    for path, source in _flat(sources).items():
        if path.startswith(f"kavels.{new}."):
            found[path.removeprefix(f"kavels.{new}.")] = source
        elif old and path.partition(".")[0] in tables:
            found.setdefault(f"kavels.{old}.{path}", source)
        else:
            found.setdefault(path, source)
    return found


def _flat(table: Settings) -> Settings:
    inner = {key: _flat(it) if isinstance(it, dict) else {"": it} for key, it in table.items()}
    return {f"{key}.{rest}".rstrip("."): it for key in inner for rest, it in inner[key].items()}


def _notice(old: str, new: str, moved: list[str], arriving: Settings, after: Settings) -> Text:
    kept = Text(
        "The connections, the maintenance and the plans of kavel {old} are kept for when you"
        " choose it again.",
        old=quoted(old),
    )
    own = Text("Kavel {new} has its own back.", new=quoted(new))
    if not arriving.keys() & set(OF_ONE_KAVEL):
        own = Text("Kavel {new} has none yet: give them under Assumptions.", new=quoted(new))
    shared = Text("The engagement and any uncertainties are shared: check that they still fit.")
    is_shared = after.get("engagement") or after.get("uncertainty")
    return joined([kept if moved else None, own if new else None, shared if is_shared else None])
