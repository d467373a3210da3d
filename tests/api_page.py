"""Write docs/api.md from the docstrings: python -m tests.api_page"""

import dataclasses
import inspect
import re
import sys
from functools import cached_property

import pydantic

import valuation
from tests.cases import ROOT

PAGE = ROOT / "docs" / "api.md"
INTRODUCTION = """# Python reference

These names are public, and keep working in later releases. The modules behind them are not. The
package ships its types, so an editor shows them too. This page is made from the docstrings by
`python -m tests.api_page`.
"""


def plain(annotation):
    """A type as a user would write it, without the modules that it lives in."""
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    text = re.sub(r"ForwardRef\('(.*?)'\)", r"\1", text)
    return re.sub(r"\b(?:[a-z_]\w*\.)+(?=\w)", "", text)


def signature(name, function):
    parts, seen_star = [], False
    found = inspect.signature(function)
    for each in found.parameters.values():
        if each.name in ("self", "cls"):
            continue
        if each.kind is each.KEYWORD_ONLY and not seen_star:
            parts.append("*")
        seen_star |= each.kind in (each.KEYWORD_ONLY, each.VAR_POSITIONAL)
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        default = "" if each.default is each.empty else f" = {each.default!r}"
        parts.append(f"{stars}{each.name}: {plain(each.annotation)}{default}")
    result = f" -> {plain(found.return_annotation)}"
    line = f"{name}({', '.join(parts)}){result}"
    if len(line) > 100:
        line = f"{name}(\n" + "".join(f"    {part},\n" for part in parts) + f"){result}"
    return f"```py\n{line}\n```"


def prose(item):
    """The docstring, with its examples and its aligned lists as blocks."""
    blocks = []
    for block in inspect.cleandoc(item.__doc__ or "").split("\n\n"):
        is_set_apart = re.search(r"^(>>>| |\S.*\S {2,}\S)", block, re.MULTILINE)
        blocks.append(f"```py\n{block}\n```" if is_set_apart else block)
    return "\n\n".join(blocks)


def members(cls):
    """Each public attribute's name, type and first line."""
    if issubclass(cls, pydantic.BaseModel):
        return []
    own = [each for each in reversed(cls.__mro__) if each.__module__.startswith("valuation")]
    found = {
        name: (plain(kind), "")
        for each in own
        for name, kind in inspect.get_annotations(each).items()
    }
    for name, member in (pair for each in own for pair in vars(each).items()):
        if isinstance(member, property | cached_property) and name != "nl":
            function = getattr(member, "fget", None) or member.func
            about = " ".join((function.__doc__ or "").split("\n\n")[0].split())
            found[name] = plain(function.__annotations__["return"]), about
    return [(name, *rest) for name, rest in found.items() if not name.startswith("_")]


def entry(name, item):
    parts = [f"### {name}"]
    if inspect.isfunction(item):
        parts.append(signature(name, item))
    has_own_words = item.__doc__ and not item.__doc__.startswith(f"{item.__name__}(")
    parts += [prose(item)] if has_own_words else []
    if inspect.isclass(item) and issubclass(item, pydantic.BaseModel):
        parts.append("Keys: " + ", ".join(f"`{key}`" for key in item.model_fields) + ".")
        if method := getattr(item, "with_changes", None):
            parts += [signature(f"{name}.with_changes", method), prose(method)]
    elif inspect.isclass(item) and (rows := members(item)):
        lines = [
            f"| `{n}` | `{kind.replace('|', chr(92) + '|')}` | {about} |" for n, kind, about in rows
        ]
        parts.append("\n".join(["| Attribute | Type | |", "| --- | --- | --- |", *lines]))
    return "\n\n".join(parts)


def results_of(item):
    """The project's own classes that a function returns, or that a result holds."""
    if inspect.isfunction(item):
        kinds = [plain(item.__annotations__.get("return", ""))]
    else:
        kinds = [kind for _, kind, _ in members(item)]
    scope = vars(sys.modules[item.__module__])
    for name in re.findall(r"\w+", " ".join(kinds)):
        found = scope.get(name)
        is_ours = inspect.isclass(found) and found.__module__.startswith("valuation")
        if is_ours and (dataclasses.is_dataclass(found) or name == "Question"):
            yield found


def page():
    parts, listed = [INTRODUCTION], []
    for module in (valuation, valuation.wacc):
        parts.append(f"## {module.__name__}\n")
        for name in sorted(module.__all__, key=str.lower):
            if not name.startswith("_"):
                listed.append(item := getattr(module, name))
                parts.append(entry(name, item) + "\n")
    parts.append("## What they return\n")
    for item in listed:
        for result in results_of(item):
            if result not in listed:
                listed.append(result)
                parts.append(entry(result.__name__, result) + "\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
