"""What a program can rely on, as lines: names, arguments, attributes, flags and JSON keys.

    python tests/promises/surface.py > tests/promises/release-N.txt

Run that in the root of a release, and drop the lines that an earlier one has. Those never change.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import shlex
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import pydantic
import typer

sys.path.insert(0, ".")

import valuation
from valuation.cli.app import app, main

EXAMPLE, PLAN = "scenarios/example/scenario.toml", "scenarios/business-case/scenario.toml"
COMPANY, RULES = "scenarios/company/scenario.toml", "scenarios/rules/npv-a.toml"
SELLER, BUYER = "scenarios/dispute/seller.toml", "scenarios/dispute/buyer.toml"
COMMANDS = [
    f"value {EXAMPLE}", "register scenarios/example/register.csv", f"gaw {EXAMPLE}",
    f"kavels {COMPANY}", f"start-gaw {COMPANY} --year 2026", f"curve {PLAN}",
    f"business-case {PLAN}", f"compare {EXAMPLE} {PLAN}", f"sensitivity {EXAMPLE}",
    f"sensitivity {EXAMPLE} --grid wacc --grid leegloop", f"simulate {EXAMPLE} --draws 100",
    f"check {RULES}", "wacc", "wacc acm:2026", "wacc acm:2026 pwc-2022-base",
    "beta scenarios/wacc/prices.csv --market 'Invented index'",
    "return-test scenarios/wacc/return-test.toml", "reproduce 28", "reproduce wacc",
]  # fmt: skip


def is_key(name):
    """Not a year, or a name from a file."""
    return bool(re.fullmatch(r"[a-z][a-z0-9_]*", str(name)))


def arguments(name, function):
    for at, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"{name}(argument {at + 1}: {each.name})"
        yield f"{name}({each.name}{'' if each.default is each.empty else f'={each.default!r}'})"


def settings(name, model):
    for key, field in model.model_fields.items():
        yield f"{name}.{key}"
        for inner in models_in(field.annotation):
            yield from settings(f"{name}.{key}", inner)


def models_in(annotation):
    if inspect.isclass(annotation) and issubclass(annotation, pydantic.BaseModel):
        yield annotation
    for each in getattr(annotation, "__args__", ()):
        yield from models_in(each)


def names():
    for module in (valuation, valuation.wacc):
        for name in module.__all__:
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path
            if inspect.isfunction(item):
                yield from arguments(path, item)
            for model in models_in(item):
                yield from settings(path, model)


def attributes(path, item, depth=0):
    if isinstance(item, pd.DataFrame):
        yield from (f"{path}[{name}]" for name in [*item.index.names, *item] if is_key(name))
    elif isinstance(item, Mapping):
        for key, each in item.items():
            yield from [f"{path}[{key}]"] * is_key(key)
            yield from attributes(f"{path}[*]", each, depth + 1)
    elif dataclasses.is_dataclass(item) and depth < 4:
        for name in filter(is_key, dir(item)):
            yield f"{path}.{name}"
            yield from attributes(f"{path}.{name}", getattr(item, name), depth + 1)


def results():
    example, plan, company = map(valuation.load, (EXAMPLE, PLAN, COMPANY))
    result = valuation.value(example)
    calls = {
        "value": result,
        "figures": valuation.figures(result),
        "kavels": valuation.kavels(company),
        "start_gaw": valuation.start_gaw(company, 2026),
        "curve": valuation.curve(plan),
        "business_case": valuation.business_case(plan),
        "compare": valuation.compare({"A": example, "B": plan}),
        "sensitivity": valuation.sensitivity(example),
        "simulate": valuation.simulate(example, draws=100),
        "check": valuation.check(valuation.load_rules(RULES)),
        "wacc.calculate": valuation.wacc.calculate(valuation.wacc.load("acm:2026")),
    }
    for name, found in calls.items():
        yield from attributes(f"{name}()", found)


def printed(*arguments):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.suppress(SystemExit):
        main(list(arguments))
    return out.getvalue()


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        own = [flag for each in command.params for flag in each.opts]
        # Those that every command has are added when it runs.
        shared = re.findall(r"^  (--[a-z-]+)", printed(name, "--help"), re.MULTILINE)
        yield from (f"valuation {name} {flag}" for flag in own + shared)


def keys(path, item):
    if isinstance(item, dict):
        for key, each in item.items():
            yield from [f"{path}.{key}"] * is_key(key)
            yield from keys(f"{path}.{key if is_key(key) else '*'}", each)
    elif isinstance(item, list):
        for each in item:
            yield from keys(f"{path}[]", each)


def json_keys():
    for command in COMMANDS:
        out = printed(*shlex.split(command), "--json")
        name = " ".join(word for word in command.split() if "/" not in word)
        yield from keys(f"{name} --json: ", json.loads(out))


def since_release_2(folder):
    """Questions, refusals, the bridge and dossiers."""
    register = folder / "register.csv"
    register.write_text("year,amount,life,Verrekend\n2020,100000,30,25000\n2021,50000,30,\n")
    scenario = valuation.Scenario(
        transfer_year=2030, register={"file": register}, regulation={"wacc": 0.06}
    )
    result = valuation.value(scenario)
    valuation.report(result, dossier := folder / "dossier.zip")
    try:
        scenario.with_changes({"regulation.wacc": 6})
    except valuation.InputError as refusal:
        error = refusal
    (question,) = result.questions
    wanted = {
        "question": (question, "about euros reason answers to nl"),
        "answer": (question.answers[0], "label changes _fields"),
        "error": (error, "text problems count at of"),
        "problem": (error.problems[0], "message place _fields"),
    }
    for name, (item, attributes_) in wanted.items():
        for each in filter(lambda each: hasattr(item, each), attributes_.split()):
            yield f"{name}.{each}" + (f" = {item._fields}" if each == "_fields" else "")
    commands = {
        "verify": ["verify", str(dossier)],
        "register with a question": ["register", str(register)],
        "value of a dispute": ["value", BUYER],
        "compare two sides": ["compare", SELLER, BUYER],
    }
    for name, command in commands.items():
        yield from keys(f"{name} --json: ", json.loads(printed(*command, "--json")))
    sides = {"seller": valuation.load(SELLER), "buyer": valuation.load(BUYER)}
    yield from attributes("compare(two sides)", valuation.compare(sides))


def surface():
    with tempfile.TemporaryDirectory() as folder:
        return {*names(), *results(), *flags(), *json_keys(), *since_release_2(Path(folder))}


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
