"""Options as Dutch users type them, and errors that name the option that they come from."""

import re
from collections.abc import Callable, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any, get_args, get_type_hints

from valuation.base.errors import InputError, Problem
from valuation.base.messages import Text

# By the name of a command's parameter: its flag, and what the user typed.
Typed = dict[str, tuple[str, Any]]

# The setting or argument that a parameter fills, where that has another name.
_FILLS = {
    "wacc": "regulation.wacc",
    "kavel": "register.kavel",
    "vasicek": "prior_error",
    "status": "statuses",
    "column": "columns",
    "category": "categories",
    "kind": "kinds",
}


def type_of(command: Any, parameter: Any) -> Any:
    """What a parameter holds, without the `list` or the `| None` around it."""
    held = get_type_hints(command.callback).get(parameter.name) if command.callback else None
    while get_args(held):
        held = get_args(held)[0]
    return held


def read_as_typed(command: Any, parameter: Any, typed: Typed) -> None:
    """Rewrite this parameter's text before Typer reads it, and note it in `typed`."""
    typers_own = parameter.process_value

    def process_value(context: Any, value: Any) -> Any:
        if value and isinstance(value, str | list):
            typed[parameter.name] = parameter.opts[0], value
        if isinstance(value, str) and (rewrite := _REWRITES.get(type_of(command, parameter))):
            try:
                value = rewrite(value.strip())
            except InputError as error:
                raise error.at(key=parameter.opts[0], found=value) from None
        return typers_own(context, value)

    parameter.process_value = process_value


def _whole_number(text: str) -> str:
    """Typer would read 10.000 as 10."""
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}(\.[0-9]{3})+", text):
        return text.replace(".", "")
    if re.search(r"[0-9][.,]", text) and not re.fullmatch(r"[-+]?[0-9]+\.00?", text):
        raise InputError(Text("expected a whole number, in digits only."))
    return text


def _number(text: str) -> str:
    return text.replace(",", ".") if re.fullmatch(r"[-+]?[0-9]*,[0-9]+", text) else text


def _day(text: str) -> str:
    from valuation.settings.days import to_date

    return to_date(text).isoformat()


_REWRITES: dict[Any, Callable[[str], str]] = {int: _whole_number, float: _number, datetime: _day}


def naming_the_options(error: InputError, typed: Typed) -> InputError:
    """The error with the option in place of the key, wherever an option gave that key its value."""
    flags = {_FILLS.get(name, name): flag for name, (flag, _) in typed.items() if flag[0] == "-"}
    scenario = Path(typed["scenario"][1] if "scenario" in typed else "")
    return InputError.of([_of_option(one, flags, scenario) for one in error.problems], error.count)


def _of_option(problem: Problem, flags: Mapping[str, str], scenario: Path) -> Problem:
    place = problem.place.copy()
    path = f"{place.get('key')}."
    key = next((key for key in flags if path.startswith(f"{key}.")), None)
    if key is None or "key" in getattr(problem.message, "arguments", ()):
        return problem
    if "file" in place:
        # Only an option that replaces a setting of the scenario is mistaken for that file's.
        if "." not in key or Path(place["file"]) not in (scenario, Path(scenario.name)):
            return problem
        del place["file"]
    place["key"] = flags[key]
    return Problem(problem.message, place)
