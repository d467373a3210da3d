"""Settings as a user types them: paths such as `register.life_unit`, and lines of TOML."""

import datetime
import json
import re
from collections.abc import Mapping
from pathlib import PurePath

from valuation.base.notation import UNPRINTABLE

MAY_HOLD_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}\.[0-9]{3}")
_PART = re.compile(r'("(?:[^"\\]|\\.)*")(?:\.|\Z)|([^.]*)\.?', re.DOTALL)


def path_of(*parts: str | int) -> str:
    """Join the parts of a setting's path. A name that could be misread goes between quotes.

    >>> path_of("register", "where", "Kostenpl."), path_of("maintenance", "backlog", 2042)
    ('register.where."Kostenpl."', 'maintenance.backlog.2042')
    """
    return ".".join(
        toml_value(str(part))
        if isinstance(part, str) and re.search(r'\.|^"|^\d*$', part)
        else str(part)
        for part in parts
    )


def parts_of(path: str) -> list[str | int]:
    """Split a path. Digits without quotes are a year.

    >>> parts_of('kavels."St. Jan".maintenance.backlog.2042')
    ['kavels', 'St. Jan', 'maintenance', 'backlog', 2042]
    """
    parts: list[str | int] = []
    for match in list(_PART.finditer(path))[: -1 if path else None]:
        in_quotes, bare = match.groups()
        if in_quotes:
            try:
                parts.append(json.loads(in_quotes))
            except ValueError:
                parts.append(in_quotes)
        else:
            parts.append(int(bare) if bare.isdecimal() else bare)
    return parts


def position_in(part: str | int) -> tuple[str | int, int | None]:
    """Split a part such as `assets[2]` into the list's name and a position from 0."""
    match = re.fullmatch(r"(\w+)\[([1-9][0-9]{0,6})\]", str(part))
    return (match[1], int(match[2]) - 1) if match else (part, None)


def by_table(changes: Mapping[str, object]) -> list[tuple[str, dict[str, object]]]:
    """Group changes by the header of the table that they go under; "" is the top of the file.

    >>> by_table({"register.columns.bak": "Bijdrage", "adjustments[3]": {"line": 4}})
    [('[register.columns]', {'bak': 'Bijdrage'}), ('[[adjustments]]', {'line': 4})]
    """
    tables: dict[str, dict[str, object]] = {}
    added = []
    for path, value in changes.items():
        *above, last = parts_of(path)
        if position_in(last)[1] is not None and isinstance(value, Mapping):
            added.append((f"[[{position_in(last)[0]}]]", dict(value)))
        else:
            names = (
                str(part) if position_in(part)[1] is not None else toml_key(str(part))
                for part in above
            )
            tables.setdefault(f"[{'.'.join(names)}]" if above else "", {})[str(last)] = value
    return [*tables.items(), *added]


def toml_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else toml_value(name)


def toml_value(value: object) -> str:
    """Write a value on one line.

    >>> print(toml_value({2024: 0.063, "Kavel A": ["x", True]}))
    { 2024 = 0.063, "Kavel A" = ["x", true] }
    """
    match value:
        case Mapping():
            pairs = ", ".join(f"{toml_key(str(k))} = {toml_value(v)}" for k, v in value.items())
            return f"{{ {pairs} }}" if pairs else "{}"
        case list() | tuple():
            return f"[{', '.join(map(toml_value, value))}]"
        case float():
            return str(int(value)) if value.is_integer() else toml_number(value)
        case datetime.date():
            return value.isoformat()
        case PurePath():
            return toml_value(value.as_posix())
    # TOML writes these as JSON does, but a terminal must not obey what stands in a name.
    text = json.dumps(value, ensure_ascii=False)
    return UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def toml_number(value: float) -> str:
    """Write a number so that it reads back without a question.

    >>> toml_number(333.333), toml_number(1200.0), toml_number(0.065)
    ('333.3330', '1200.0', '0.065')
    """
    text = repr(float(value))
    return text + "0" if MAY_HOLD_THOUSANDS.fullmatch(text) else text
