"""Settings as lines that a user can type into a TOML file."""

import re
from collections.abc import Mapping
from decimal import Decimal

import tomli_w

from valuation.settings.typed_numbers import toml_number


def toml_value(value: object) -> str:
    """Write a value on one line.

    >>> print(toml_value({2024: 0.063, "Kavel A": ["x", True]}))
    { 2024 = 0.063, "Kavel A" = ["x", true] }
    """
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{toml_key(str(k))} = {toml_value(v)}" for k, v in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, float):
        value = int(value) if value.is_integer() else Decimal(toml_number(value))
    return tomli_w.dumps({"key": value}).removeprefix("key = ").removesuffix("\n")


def toml_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else toml_value(name)
