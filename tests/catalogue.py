"""The messages in the source, against the Dutch catalogue.

    python -m tests.catalogue [AREA ...]

brings those areas' .po files (or all) in line with the source, and lists what is left to do.
"""

import ast
import io
import re
import string
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from jinja2 import Environment, nodes

PACKAGE = Path(__file__).parents[1] / "valuation"

FOLDER = "base/locale/nl"
# Each package of the source has one .po file, with every message in it.
AREAS = sorted(file.parent.name for file in PACKAGE.glob("*/__init__.py"))


class Message(NamedTuple):
    context: str | None
    id: str | tuple[str, str]


def area_of(path):
    return path.partition("/")[0]


def placeholders(template):
    """The names in a template. ValueError if `Text` could not fill it."""
    fields = [field for field in string.Formatter().parse(template) if field[1] is not None]
    for _, name, case, conversion in fields:
        if not name.isidentifier() or case not in ("", "lower", "capital") or conversion:
            raise ValueError(f"{{{name}}} must be a bare name, or end in :lower or :capital")
    return {field[1] for field in fields}


def _python_calls(source, is_command):
    """Line, function, positional arguments and keywords; what is not a literal is None."""

    def literal(node):
        return node.value if isinstance(node, ast.Constant) else None

    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", getattr(node.func, "attr", ""))
            keywords = {keyword.arg: literal(keyword.value) for keyword in node.keywords}
            if name in ("Text", "plural"):
                yield node.lineno, name, [literal(arg) for arg in node.args], keywords
            elif is_command and "help" in keywords:
                yield node.lineno, "help", [keywords["help"]], {}
            elif name.endswith("Error") and node.args and _is_english(node.args[0], name):
                yield node.lineno, "error", [], {}
        elif is_command and isinstance(node, ast.FunctionDef) and _is_for_typer(node):
            yield node.lineno, "help", [ast.get_docstring(node)], {}


def _is_english(node, error):
    return error == "InputError" and isinstance(node, ast.Constant | ast.JoinedStr | ast.BinOp)


def _is_for_typer(function):
    decorators = " ".join(map(ast.unparse, function.decorator_list))
    return function.name == "command" or re.search(r"\.(callback|command)\(", decorators)


def _template_calls(source):
    for call in Environment(extensions=["jinja2.ext.do"]).parse(source).find_all(nodes.Call):
        if (name := getattr(call.node, "name", "")) in ("Text", "plural"):
            keywords = {pair.key: getattr(pair.value, "value", None) for pair in call.kwargs}
            yield call.lineno, name, [getattr(arg, "value", None) for arg in call.args], keywords


def _message(function, arguments, keywords):
    if function == "error":
        raise ValueError("an InputError takes a Text")
    forms = arguments[:2] if function == "plural" else arguments
    if len(forms) != 1 + (function == "plural") or not all(isinstance(f, str) for f in forms):
        raise ValueError("a message is one English literal, with placeholders for what varies")
    if function == "help":
        return Message(None, " ".join(forms[0].split()))
    context = keywords.pop("context", None)
    used = set().union(*map(placeholders, forms))
    counted = {"count"} if function == "plural" else set()
    if None not in keywords and used | counted != set(keywords) | counted:
        raise ValueError(f"the placeholders are {sorted(used)}, the arguments {sorted(keywords)}")
    if not re.search(r"[^\W\d]", re.sub(r"\{[\w:]+\}", "", forms[-1])):
        return None  # Only punctuation, as "{subject}: {sentence}".
    return Message(context, tuple(forms) if function == "plural" else forms[0])


@cache
def extract(package=PACKAGE):
    """By area: each message with the files that use it, and the calls that are no message."""
    found, faults = defaultdict(lambda: defaultdict(dict)), defaultdict(list)
    for file in sorted([*package.rglob("*.py"), *package.rglob("*.html")]):
        path, source = file.relative_to(package).as_posix(), file.read_text("utf-8")
        try:
            is_python, is_command = file.suffix == ".py", path.startswith("cli/")
            calls = [*(_python_calls(source, is_command) if is_python else _template_calls(source))]
        except SyntaxError as error:
            faults[area_of(path)].append(f"{path}: {error}")
            continue
        for line, *call in sorted(calls, key=lambda call: call[0]):
            try:
                if message := _message(*call):
                    found[area_of(path)][message][path] = None
            except ValueError as error:
                faults[area_of(path)].append(f"{path}:{line}: {error}")
    return found, faults


def entries(file):
    """Babel's messages in a .po file."""
    if not file.exists():
        return {}
    with file.open("rb") as stream:
        catalog = read_po(stream, abort_invalid=True)
    return {Message(entry.context, entry.id): entry for entry in catalog if entry.id}


def forms_of(text):
    return [text] if isinstance(text, str) else list(text)


def _catalogues(package):
    return {file.stem: entries(file) for file in sorted(package.glob(f"{FOLDER}/*.po"))}


def _fault(message, entry):
    if entry is None or not all(forms_of(entry.string)):
        return "missing"
    if entry.fuzzy:
        return "fuzzy"
    try:
        english, dutch = ([*map(placeholders, forms_of(x))] for x in (message.id, entry.string))
    except ValueError as error:
        return str(error)
    if len(english) == len(dutch) == 2:  # The singular may spell out its count.
        english[0], dutch[0] = english[0] - {"count"}, dutch[0] - {"count"}
    return "other placeholders" if english != dutch else None


def problems(areas=AREAS, package=PACKAGE):
    (found, faults), catalogues = extract(package), _catalogues(package)
    meanings = defaultdict(dict)
    for area, catalogue in catalogues.items():
        for message, entry in catalogue.items():
            if all(forms := forms_of(entry.string)):
                meanings[message.context, forms_of(message.id)[0]][tuple(forms)] = area
    listed = [f"{name}.po: no such area" for name in catalogues if name not in AREAS]
    for area in areas:
        own = catalogues.get(area, {})
        listed += faults[area]
        listed += [f"{area}.po: obsolete: {m.id!r}" for m in own if m not in found[area]]
        for message in found[area]:
            if fault := _fault(message, own.get(message)):
                listed.append(f"{area}.po: {fault}: {message.id!r}")
            elif len(all_ := meanings[message.context, forms_of(message.id)[0]]) > 1:
                listed.append(f"{area}.po: conflicting: {message.id!r} is {all_}")
    return listed


def save(file, catalog):
    """Without the header's dates and names, which would only make noise in a diff."""
    body = io.BytesIO()
    write_po(body, catalog, width=0, omit_header=True, include_lineno=False)
    header = (
        'msgid ""\nmsgstr ""\n"Language: nl\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n'
        '"Plural-Forms: nplurals=2; plural=(n != 1);\\n"\n\n'
    )
    lines = re.sub(r"(?m)^#, (python-(brace-)?format(, )?)+\n", "", body.getvalue().decode())
    file.write_text(header + lines.rstrip() + "\n", "utf-8", newline="\n")


def update(areas=AREAS, package=PACKAGE):
    """Add new messages, with another area's translation if there is one, and drop unused ones."""
    (found, _), catalogues = extract(package), _catalogues(package)
    known = {m: e for c in catalogues.values() for m, e in c.items() if all(forms_of(e.string))}
    for area in areas:
        catalog, own = Catalog("nl"), catalogues.get(area, {})
        for message, paths in found[area].items():
            entry = own.get(message)
            entry = entry if entry and any(forms_of(entry.string)) else known.get(message)
            catalog.add(
                message.id,
                entry.string if entry else None,
                [(path, None) for path in paths],
                ["fuzzy"] if entry and entry.fuzzy else [],
                user_comments=entry.user_comments if entry else (),
                context=message.context,
            )
        for message, entry in own.items():
            if message not in found[area] and any(forms_of(entry.string)):
                print(f"Dropped from {area}.po: {message.id!r} = {entry.string!r}")
        if found[area] or own:
            save(package / FOLDER / f"{area}.po", catalog)


if __name__ == "__main__":
    chosen = sys.argv[1:] or list(AREAS)
    if unknown := set(chosen) - set(AREAS):
        sys.exit(f"No such area: {', '.join(unknown)}. Choose from: {', '.join(AREAS)}.")
    update(chosen)
    sys.exit("\n".join(problems(chosen)) or 0)
