"""`--lang` on every command, and Typer's own help and usage errors in that language.

A command's docstring and its options' `help` are messages of the catalogue. Typer passes only a
few of its own phrases through gettext, so those are recognised by their English here.
"""

import re
import sys
from collections.abc import Sequence
from enum import StrEnum
from itertools import takewhile
from typing import Annotated, Any, NoReturn

import typer

from valuation import locale
from valuation.errors import InputError
from valuation.messages import Language, Text, joined, one_of, quoted, say, suggestion
from valuation.reading.progress import LANGUAGE as _flag

# Typer has no public name for it.
_UsageError: Any = typer.BadParameter.__base__

_PHRASES = {
    r"^Usage:": Text("Usage:"),
    r"^Arguments:": Text("Arguments:"),
    r"^Options:": Text("Options:"),
    r"^Commands:": Text("Commands:"),
    r"\[OPTIONS\]": Text("[OPTIONS]"),
    r"COMMAND \[ARGS\]": Text("COMMAND [ARGS]"),
    r"(?<=\[)default:": Text("default:"),
    r"required(?=\])": Text("required"),
}
# What an option's value is called in the help.
_PLACEHOLDERS = (
    *(Text("CATEGORY"), Text("CELL"), Text("DIR"), Text("ERROR"), Text("FIELD"), Text("HEADER")),
    *(Text("FILE_OR_COLUMN"), Text("INPUT"), Text("KEY=VALUE"), Text("KIND"), Text("LOW,HIGH")),
    *(Text("MARK"), Text("NAME"), Text("NAME_OR_FILE"), Text("RATE"), Text("UNIT"), Text("YEAR")),
    Text("YYYY-MM-DD"),
)
_PHRASES |= {rf"\b{word}\b": word for word in _PLACEHOLDERS}
_HELP = Text("Show this message and exit.")


def for_terminal() -> Language:
    return _flag.get() or locale.preferred_language()


def for_files() -> Language:
    return _flag.get() or "nl"


def for_json() -> Language:
    return _flag.get() or "en"


def tell(words: str) -> None:
    """A line on standard error, since standard output may hold JSON."""
    print(say(words, for_terminal()), file=sys.stderr)


def run(app: typer.Typer, arguments: Sequence[str] | None) -> NoReturn:
    """Run a command. Bad usage and bad input end in a message and exit code 2."""
    given = sys.argv[1:] if arguments is None else arguments
    token = _flag.set(_flag_in(given))
    group: Any = typer.main.get_command(app)
    try:
        for command in (group, *group.commands.values()):
            _prepare(command)
        sys.exit(group.main(arguments, "valuation", standalone_mode=False) or 0)
    except InputError as error:
        tell(Text("Error: {message}", message=error.text))
    except _UsageError as error:
        if for_terminal() == "en" or not given:
            error.show()
        else:
            _show_usage_error(error, group)
    finally:
        _flag.reset(token)
    sys.exit(2)


def _flag_in(arguments: Sequence[str]) -> Language | None:
    """Read ahead of Typer, since its help and its errors need the language too."""
    options = list(takewhile("--".__ne__, arguments))
    for option, following in reversed(list(zip(options, [*options[1:], ""], strict=False))):
        written = f"{option}={following}" if option == "--lang" else option
        if written in ("--lang=nl", "--lang=en"):
            return "nl" if written == "--lang=nl" else "en"
    return None


class _Lang(StrEnum):
    nl = "nl"
    en = "en"


def _with_lang(
    lang: Annotated[
        _Lang | None,
        typer.Option(
            "--lang",
            help="The language. Without it, the terminal follows VALUATION_LANG or the system,"
            " files are Dutch, and JSON is English.",
        ),
    ] = None,
) -> None:
    pass


def _prepare(command: Any) -> None:
    if not any("--lang" in parameter.opts for parameter in command.params):
        holder = typer.Typer(add_completion=False)
        holder.command()(_with_lang)
        option = typer.main.get_command(holder).params[0]
        option.expose_value = False
        command.params.append(option)
    if for_terminal() == "en":
        return
    english_help = command.get_help

    def get_help(context: Any) -> str:
        subcommands = getattr(command, "commands", {}).values()
        for item in (command, *subcommands, *command.get_params(context)):
            if item.help:
                item.help = locale.dutch().get(("", " ".join(item.help.split())), [item.help])[0]
        return _with_own_phrases(english_help(context))

    command.get_help = get_help


def _with_own_phrases(text: str) -> str:
    for pattern, phrase in (_PHRASES | {r"Show this message and exit\.": _HELP}).items():
        text = re.sub(pattern, phrase.to(for_terminal()), text, flags=re.MULTILINE)
    return text


def _show_usage_error(error: Any, group: Any) -> None:
    if error.ctx:
        print(_with_own_phrases(error.ctx.get_usage()), file=sys.stderr)
        tell(Text("Try '{command} --help' for help.", command=error.ctx.command_path))
        tell("")
    tell(Text("Error: {message}", message=_usage_problem(error, group)))


def _usage_problem(error: Any, group: Any) -> Text:
    english, kind = error.format_message(), type(error).__name__
    if parameter := getattr(error, "param", None):
        name = parameter.opts[0]
        if kind == "MissingParameter":
            return Text("{key} is missing.", key=name)
        return Text(
            "Invalid value for {name}: {reason}", name=name, reason=_expected(error.message)
        )
    if kind == "NoSuchOption":
        near = suggestion(error.option_name, error.possibilities) if error.possibilities else None
        return joined([Text("No such option: {name}.", name=error.option_name), near])
    if kind == "BadOptionUsage":
        if "does not take" in english:
            return Text("{name} takes no value.", name=error.option_name)
        return Text("{name} needs a value.", name=error.option_name)
    if match := re.match(r"No such command ['\"](.*?)['\"]\.", english):
        unknown = Text("No such command: {name}.", name=quoted(match[1]))
        return joined([unknown, suggestion(match[1], group.commands)])
    if match := re.match(r"Got unexpected extra argument\S* \((.*)\)", english, re.DOTALL):
        return Text("Too many arguments: {extra}.", extra=match[1])
    return Text("The command is incomplete.")


def _expected(complaint: str) -> Text:
    if match := re.search(r"(?:not one of|should be) ('.*')", complaint):
        return Text("expected {choices}.", choices=one_of(re.findall("'[^']*'", match[1])))
    if re.search(r"valid int", complaint):
        return Text("expected a whole number.")
    if re.search(r"valid (float|number)", complaint):
        return Text("expected a number.")
    return Text("this value is not allowed here.")
