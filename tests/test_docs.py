"""The manual's examples run, page by page, in a folder with a copy of the scenarios.

A block with a title is a file. In an `sh` block each line is a command, which exits 0 unless it
says otherwise. The lines of a `text` block occur in the output of the `sh` block before it.
"""

import doctest
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from tests import api_page, settings_page
from tests.cases import ROOT

PAGES = sorted((ROOT / "docs").glob("*.md"))
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if "```" in page.read_text(encoding="utf-8")]


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "scenarios", tmp_path / "scenarios")
    monkeypatch.chdir(tmp_path)
    output = ""
    for language, title, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(body, encoding="utf-8")
        elif language == "sh":
            output = ""
            for line in body.splitlines():
                program, *arguments = shlex.split(line, comments=True)
                run, exits = cli(*arguments), re.search(r"# exits (\d)", line)
                assert (program, run.code) == ("valuation", int(exits[1]) if exits else 0), run.err
                output += run.out + run.err
        elif language == "text":
            for line in body.splitlines():
                assert line.strip() == "..." or squeezed(line) in squeezed(output), output
        elif language == "toml":
            assert tomllib.loads(body)
        elif language == "python":
            exec(body, {})
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(body, {}, page.name, None, 0)
            assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_python_reference_is_up_to_date():
    assert api_page.PAGE.read_text("utf-8") == api_page.page(), "Run python -m tests.api_page"


def test_the_reference_of_settings_is_up_to_date():
    assert settings_page.PAGE.read_text("utf-8") == settings_page.page(), (
        "Run python -m tests.settings_page"
    )
