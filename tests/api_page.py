"""Write docs/api.md from the docstrings: python -m tests.api_page"""

import ast
import inspect
import re
import textwrap
from functools import cached_property

import pydantic

import valuation
from tests.cases import ROOT
from valuation import Text

PAGE = ROOT / "docs" / "api.md"
INTRODUCTION = """# Python reference

These names are public, and keep working in later releases. The modules behind them are not. The
package ships its types, so an editor shows them too. This page is made from the docstrings by
`python -m tests.api_page`.
"""


ALIASES = {
    "Basis": "Literal['book', 'gaw']",
    "Floats": "NDArray[float64]",
    "Language": "Literal['nl', 'en']",
    "Severity": "Literal['note', 'warning', 'question']",
    "Steps": "Sequence[float | str] | None",
}


def is_ours(item):
    return inspect.isclass(item) and item.__module__.startswith("valuation")


def source_of(item):
    """Types are shown as the source writes them, which no version of Python or numpy changes."""
    return ast.parse(textwrap.dedent(inspect.getsource(item))).body[0]


def plain(annotation):
    text = annotation.value if isinstance(annotation, ast.Constant) else None
    text = text or ast.unparse(annotation)
    text = re.sub(r"\b(?:[a-z_]\w*\.)+(?=\w)", "", text)
    for alias, meaning in ALIASES.items():
        text = re.sub(rf"\b{alias}\b", meaning, text)
    return re.sub(r"(?<!Literal)(?<=[\[ ])'([A-Z][^']*)'", r"\1", text)


def signature(name, function):
    node, parts = source_of(function), []
    given = node.args
    defaults = [None] * (len(given.args) - len(given.defaults)) + given.defaults

    def written(each, default=None, stars=""):
        value = f" = {ast.unparse(default)}" if default else ""
        return f"{stars}{each.arg}: {plain(each.annotation)}{value}"

    pairs = zip(given.args, defaults, strict=True)
    parts += [written(*pair) for pair in pairs if pair[0].arg not in ("self", "cls")]
    if given.vararg or given.kwonlyargs:
        parts.append(written(given.vararg, stars="*") if given.vararg else "*")
    parts += map(written, given.kwonlyargs, given.kw_defaults)
    if given.kwarg:
        parts.append(written(given.kwarg, stars="**"))
    result = f" -> {plain(node.returns)}"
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
    own = [each for each in reversed(cls.__mro__) if is_ours(each) and each is not Text]
    found = {
        node.target.id: (plain(node.annotation), "")
        for each in own
        for node in source_of(each).body
        if isinstance(node, ast.AnnAssign)
    }
    for name, member in (pair for each in own for pair in vars(each).items()):
        if isinstance(member, property | cached_property) and name != "nl":
            function = getattr(member, "fget", None) or member.func
            about = " ".join((function.__doc__ or "").split("\n\n")[0].split())
            found[name] = plain(source_of(function).returns), about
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


def page():
    parts = [INTRODUCTION]
    for module in (valuation, valuation.wacc):
        parts.append(f"## {module.__name__}\n")
        names = [name for name in module.__all__ if not name.startswith("_")]
        # The functions first, then the types that they take and hand out.
        for name in sorted(names, key=lambda name: (name[0].isupper(), name)):
            parts.append(entry(name, getattr(module, name)) + "\n")
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
