"""The TOML parser's complaints in our own words. It offers nothing but its English to go by."""

import re

from valuation.base.messages import Text

_COMPLAINTS = (
    (
        "Cannot (overwrite|declare|mutate|redefine)|Duplicate",
        Text(
            "this key or table is given twice; if the file has the table between"
            " braces, or as table.key = value, add to it in that same way"
        ),
    ),
    ("Expected '='", Text("expected = after the key")),
    ("Expected '\\]", Text("the table's name lacks its closing bracket")),
    ("Expected newline", Text("there is more after the value")),
    ("Invalid date", Text("this date does not exist")),
    ("Invalid (statement|initial)", Text("expected a key or a [table]")),
    ("Invalid value", Text("the value is missing or cannot be read")),
    ("Unclosed array", Text("a list lacks a comma or its closing bracket")),
    ("Unclosed inline", Text("a table lacks a comma or its closing brace")),
    ("Unescaped|Escaped|Invalid hex", Text("a backslash cannot stand here")),
    (r"""Unterminated|Expected ["']|.* character '\\n'""", Text("a closing quote is missing")),
    ("Illegal character|Found invalid", Text("there is a character that is not allowed")),
)


def toml_complaint(error: Exception) -> tuple[Text, int | None]:
    """What is wrong, and on which line if the parser says so."""
    known = (words for pattern, words in _COMPLAINTS if re.match(pattern, str(error)))
    reason = next(known, Text("a value is too long or too deeply nested"))
    if str(error).endswith("(at end of document)"):
        return Text("not valid TOML: {reason}, at the end of the file.", reason=reason), None
    line = re.search(r"\(at line (\d+), column \d+\)$", str(error))
    return Text("not valid TOML: {reason}.", reason=reason), int(line[1]) if line else None
