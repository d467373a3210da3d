"""`--lang` on every command, and usage errors in that language."""

import copy
import glob
import re
import sys
from collections.abc import Sequence
from enum import StrEnum
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer

from valuation.base import locale
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, choice, joined, one_of, quoted, say, suggestion
from valuation.cli import options
from valuation.cli.help import name_of, speak
from valuation.reading.progress import LANGUAGE as _flag

# Typer has no public name for it.
_UsageError: Any = typer.BadParameter.__base__


def for_terminal() -> Language:
    return _flag.get() or locale.preferred_language()


def for_files(otherwise: Language = "nl") -> Language:
    return _flag.get() or otherwise


def for_json() -> Language:
    return _flag.get() or "en"


def tell(words: str) -> None:
    """A line on standard error, since standard output may hold JSON."""
    print(say(words, for_terminal()), file=sys.stderr)


def run(app: typer.Typer, arguments: Sequence[str] | None) -> NoReturn:
    """Run a command. Bad usage and bad input end in a message and exit code 2."""
    given = _from_the_shell() if arguments is None else arguments
    token = _flag.set(_flag_in(given))
    group: Any = typer.main.get_command(_as_needed(app, given))
    typed: options.Typed = {}
    try:
        for command in (group, *group.commands.values()):
            _prepare(command, typed)
        sys.exit(group.main(list(given), "valuation", standalone_mode=False) or 0)
    except InputError as error:
        tell(Text("Error: {message}", message=options.naming_the_options(error, typed).text))
    except _UsageError as error:
        # Typer's English will do, except that it quotes pydantic on a bad value.
        if not given or (for_terminal() == "en" and type(error) is not typer.BadParameter):
            error.show()
        else:
            _show_usage_error(error, group)
    finally:
        _flag.reset(token)
    sys.exit(2)


def _from_the_shell() -> list[str]:
    """A Windows shell leaves wildcards to the program.

    Typer would also expand `[2]` and `%NAME%`, which real names hold, and so open another file.
    """
    if sys.platform != "win32":
        return sys.argv[1:]
    found: list[str] = []
    for given in sys.argv[1:]:
        name = str(Path(given).expanduser()) if given.startswith(("~/", "~\\")) else given
        is_pattern = "*" in name or "?" in name
        matches = glob.glob(name.replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207
        found += sorted(matches) or [name]
    return found


def _as_needed(app: typer.Typer, arguments: Sequence[str]) -> typer.Typer:
    """Keep only the command that is called, if any: Typer inspects every option of each."""
    called = [command for command in app.registered_commands if command.name in arguments[:1]]
    needed = copy.copy(app)
    needed.registered_commands = called or app.registered_commands
    return needed


def _flag_in(arguments: Sequence[str]) -> Language | None:
    """Read ahead of Typer, since its help and its errors need the language too."""
    flags = list(takewhile("--".__ne__, arguments))
    for option, following in reversed(list(zip(flags, [*flags[1:], ""], strict=False))):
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


def _prepare(command: Any, typed: options.Typed) -> None:
    if not any("--lang" in parameter.opts for parameter in command.params):
        holder = typer.Typer(add_completion=False)
        holder.command()(_with_lang)
        option = typer.main.get_command(holder).params[0]
        option.expose_value = False
        command.params.append(option)
    speak(command, for_terminal())
    for parameter in command.params:
        options.read_as_typed(command, parameter, typed)


def _show_usage_error(error: Any, group: Any) -> None:
    if error.ctx:
        print(error.ctx.get_usage(), file=sys.stderr)
        tell(Text("Try '{command} --help' for help.", command=error.ctx.command_path))
        tell("")
    tell(Text("Error: {message}", message=_usage_problem(error, group)))


def _usage_problem(error: Any, group: Any) -> Text:
    english, kind = error.format_message(), type(error).__name__
    if parameter := getattr(error, "param", None):
        name = name_of(parameter, for_terminal())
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
        choices = map(choice, re.findall("'([^']*)'", match[1]))
        return Text("expected {choices}.", choices=one_of(choices))
    if re.search(r"valid int", complaint):
        return Text("expected a whole number.")
    if re.search(r"valid (float|number)", complaint):
        return Text("expected a number.")
    return Text("this value is not allowed here.")
