import re

import pytest

from tests import catalogue
from valuation.base import locale

ENTRY = 'msgid "{n} pipes"\nmsgstr "{n} leidingen"\n'
SOURCE = 'Text("{n} pipes", n=2)'


@pytest.mark.parametrize("area", catalogue.AREAS)
def test_every_message_has_its_dutch(area):
    assert catalogue.problems([area]) == [], (
        "Run `python -m tests.catalogue`, and fill in the Dutch."
    )


@pytest.mark.parametrize("file", sorted(locale.FOLDER.glob("*.po")), ids=lambda file: file.name)
def test_the_catalogue_is_read_as_babel_reads_it(file):
    assert locale.read(file) == {
        (key.context or "", catalogue.forms_of(key.id)[0]): catalogue.forms_of(entry.string)
        for key, entry in catalogue.entries(file).items()
    }


def test_a_file_that_an_editor_wrapped_on_windows_is_read(tmp_path):
    written = 'msgctxt "c"\nmsgid ""\n"a \\"b\\" "\n"\\\\n"\nmsgstr "x\\ny"\n\n#~ msgid "old"\n'
    (tmp_path / "a.po").write_text(written, newline="\r\n")
    assert locale.read(tmp_path / "a.po") == {("c", 'a "b" \\n'): ["x\ny"]}


def package(folder, source, entries, name="base/messages.py", other=""):
    (folder / catalogue.FOLDER).mkdir(parents=True)
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(source)
    (folder / catalogue.FOLDER / f"{catalogue.area_of(name)}.po").write_text(entries)
    (folder / catalogue.FOLDER / "wacc.po").write_text(other)
    return folder


@pytest.mark.parametrize(
    ("source", "entries", "fault"),
    [
        (SOURCE, "", "missing"),
        (SOURCE, ENTRY.replace("{n} leidingen", ""), "missing"),
        (SOURCE, "#, fuzzy\n" + ENTRY, "fuzzy"),
        ("", ENTRY, "obsolete"),
        (SOURCE, ENTRY.replace("{n} leidingen", "{m} leidingen"), "other placeholders"),
        (SOURCE, ENTRY.replace("{n} leidingen", "{n:.2f} leidingen"), "bare name"),
        ('Text("{n} pipes", m=2)', "", "the arguments"),
        ('Text(f"{n} pipes")', "", "one English literal"),
        ('InputError("No pipes.")', "", "takes a Text"),
    ],
)
def test_a_fault_is_found(tmp_path, source, entries, fault):
    [found] = catalogue.problems(package=package(tmp_path, source, entries))
    assert fault in found


def test_two_areas_cannot_translate_one_message_differently(tmp_path):
    package(tmp_path, SOURCE, ENTRY, other=ENTRY.replace("leidingen", "buizen"))
    [found] = catalogue.problems(["base"], tmp_path)
    assert "conflicting" in found


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("app/page.html", '<p>{{ Text("Value it.") }}</p>'),
        ("cli/value.py", 'def command():\n    """Value\n    it."""'),
        ("cli/value.py", 'Option(help="Value it.")'),
    ],
)
def test_templates_and_help_hold_messages(tmp_path, name, source):
    [found] = catalogue.problems(package=package(tmp_path, source, "", name))
    assert found.endswith("missing: 'Value it.'")


def test_an_update_borrows_from_another_area_and_drops_what_is_unused(tmp_path):
    package(tmp_path, SOURCE, 'msgid "Old"\nmsgstr "Oud"\n', other=ENTRY)
    catalogue.update(["base"], tmp_path)
    assert locale.read(tmp_path / catalogue.FOLDER / "base.po") == {
        ("", "{n} pipes"): ["{n} leidingen"]
    }


@pytest.mark.parametrize("area", ["settings", "scope", "importers", "appraisal"])
def test_what_the_app_may_show_names_no_key_but_by_its_label(area):
    toml = re.compile(r"`[a-z_]+`|\[\[[a-z]+\]\]|= (true|false)|\b[a-z]+_[a-z_]+\b")
    messages = catalogue.extract()[0][area]
    of_the_file_itself = {"settings/starter.py"}
    assert len(messages) > 20
    assert not [
        message
        for message, files in messages.items()
        if toml.search(re.sub(r"{[^}]*}", "", str(message))) and files.keys() - of_the_file_itself
    ]
