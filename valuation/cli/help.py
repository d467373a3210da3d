"""Typer's help in the user's language.

A command's docstring and its options' `help` are messages of the catalogue. Typer passes only a
few of its own phrases through gettext, so those are recognised by their English here.
"""

import re
from pathlib import Path
from typing import Any

from valuation.base import locale
from valuation.base.messages import Language, Text
from valuation.cli.options import type_of

_PHRASES = {
    r"^Usage:": Text("Usage:"),
    r"^Arguments:": Text("Arguments:"),
    r"^Options:": Text("Options:"),
    r"^Commands:": Text("Commands:"),
    r"\[OPTIONS\]": Text("[OPTIONS]"),
    r"COMMAND \[ARGS\]": Text("COMMAND [ARGS]"),
    r"(?<=\[)default:": Text("default:"),
    r"required(?=\])": Text("required"),
    r"Show this message and exit\.": Text("Show this message and exit."),
}
# What an argument, or an option's value, is called.
_PLACEHOLDERS = (
    *(Text("CATEGORY"), Text("CELL"), Text("DD-MM-YYYY"), Text("DIR"), Text("ERROR")),
    *(Text("EUROS"), Text("FIELD"), Text("FILE"), Text("FILES"), Text("FILE_OR_COLUMN")),
    *(Text("FOLDER"), Text("HEADER"), Text("HIGH"), Text("INPUT"), Text("KEY"), Text("KIND")),
    *(Text("LOW"), Text("MARK"), Text("NAME"), Text("NAME_OR_FILE"), Text("NUMBER")),
    *(Text("ORDER"), Text("RATE"), Text("RULES"), Text("SCENARIOS"), Text("TABLE")),
    *(Text("UNIT"), Text("VALUE"), Text("YEAR")),
)
_BY_TYPE = {int: "NUMBER", float: "NUMBER", str: "NAME", Path: "FILE"}


def placeholder(english: str, language: Language) -> str:
    """
    >>> placeholder("KEY=VALUE", "nl")
    'SLEUTEL=WAARDE'
    """
    words = {str(word): word.to(language) for word in _PLACEHOLDERS}
    return re.sub(r"[A-Z_-]+", lambda word: words.get(word[0], word[0]), english)


def name_of(parameter: Any, language: Language) -> str:
    """An option's flag, or what the help calls an argument."""
    if parameter.param_type_name == "option":
        return str(parameter.opts[0])
    return placeholder(parameter.metavar or parameter.name.upper(), language)


def speak(command: Any, language: Language) -> None:
    """Have this command give its help and its usage in this language."""
    typers_help, typers_usage = command.get_help, command.get_usage

    def get_help(context: Any) -> str:
        subcommands = getattr(command, "commands", {}).values()
        for item in (command, *subcommands, *command.get_params(context)):
            if item.help and language == "nl":
                item.help = locale.dutch().get(("", " ".join(item.help.split())), [item.help])[0]
        for subcommand in subcommands:
            # Typer would cut the sentence off where the line ends.
            subcommand.short_help = re.split(r"(?<=\.)\s", subcommand.help or "")[0]
        for parameter in command.params:
            if parameter.param_type_name == "option":
                _name_the_value(command, parameter, language)
        return _with_own_phrases(typers_help(context), language)

    command.get_help = get_help
    command.get_usage = lambda context: _with_own_phrases(typers_usage(context), language)
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            _name_the_argument(parameter, language)


def _name_the_value(command: Any, option: Any, language: Language) -> None:
    by_type = "YEAR" if option.name == "year" else _BY_TYPE.get(type_of(command, option))
    if english := option.metavar or by_type:
        option.metavar = placeholder(english, language)


def _name_the_argument(argument: Any, language: Language) -> None:
    typers_record = argument.get_help_record

    def usage() -> str:
        name = name_of(argument, language)
        return (name if argument.required else f"[{name}]") + ("" if argument.nargs == 1 else "...")

    argument.get_usage_pieces = lambda _: [usage()]
    argument.get_help_record = lambda context: (usage(), typers_record(context)[1])


def _with_own_phrases(text: str, language: Language) -> str:
    for pattern, phrase in _PHRASES.items():
        text = re.sub(pattern, phrase.to(language), text, flags=re.MULTILINE)
    return text
