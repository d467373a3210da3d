"""The folder that holds a subfolder for each valuation, and the files that come into them."""

import itertools
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from valuation.app.settings_file import SettingsFile
from valuation.app.workspace import RULES, SCENARIO, Workspace
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, joined, listing, quoted
from valuation.reading.confinement import confined_to, refuse_outside
from valuation.reports.saving import make_folder, save
from valuation.settings.regulated import load_regulated
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario
from valuation.settings.starter import starter_files

INPUTS, OUTPUTS = "inputs", "reports"
_MOST_OPEN = 4  # Each holds a register in memory.
_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\ud800-\udfff]|^[. ]|[. ]$')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def safe_name(name: str) -> str:
    """A name that Windows allows, which also keeps it inside its folder."""
    name = _UNSAFE.sub("_", re.split(r"[/\\]", name)[-1][-120:])
    return f"_{name}" if not name or _DEVICE.fullmatch(name) else name


class Shelf:
    def __init__(self, folder: Path, language: Language) -> None:
        self.folder, self.language = folder.absolute(), language
        self._open: dict[str, Workspace] = {}

    def names(self) -> list[str]:
        """The valuations, with the one that was changed last in front."""
        files = [*self.folder.glob(f"*/{SCENARIO}"), *self.folder.glob(f"*/{RULES}")]
        files.sort(key=lambda file: -file.stat().st_mtime_ns)
        names = dict.fromkeys(file.parent.name for file in files)
        return [name for name in names if name == safe_name(name)]

    def title(self, name: str) -> str:
        file = SettingsFile(self.folder / name / SCENARIO, Scenario, self.language)
        try:
            return str(file.settings().get("name") or name)
        except InputError:
            return name

    def open(self, name: str = "") -> Workspace:
        """Without a name, the last one worked on. A new one gets its folder at the first change."""
        name = safe_name(name or next(iter(self.names()), "") or self.free_name())
        workspace = self._open.pop(name, None) or Workspace(self.folder / name, self.language)
        self._open = dict([*self._open.items()][1 - _MOST_OPEN :]) | {name: workspace}
        return workspace

    def free_name(self, wish: str = "") -> str:
        stem = safe_name(wish[:80] or Text("valuation", context="folder").to(self.language))
        names = (stem if n == 1 else f"{stem}-{n}" for n in itertools.count(1))
        return next(name for name in names if not (self.folder / name).exists())

    @contextmanager
    def new(self, wish: str) -> Iterator[Workspace]:
        """A folder to fill. It goes again if that fails."""
        name = self.free_name(wish)
        self._open.pop(name, None)
        workspace = self.open(name)
        make_folder(workspace.folder)
        try:
            yield workspace
        except BaseException:
            shutil.rmtree(workspace.folder, ignore_errors=True)
            raise

    def example(self) -> Workspace:
        with self.new(Text("example", context="folder").to(self.language)) as workspace:
            for name, content in starter_files(self.language).items():
                save(workspace.folder / name, content.encode(), ())
            name = Text("Example (invented)").to(self.language)
            spread = {"connections.leegloop": {"uniform": [0, 0.01]}}
            workspace.scenario.change({("name",): name, ("uncertainty",): spread})
        return workspace

    def copy(self, original: Workspace) -> Workspace:
        with self.new(original.folder.name) as workspace:
            if original.folder.exists():
                skip = shutil.ignore_patterns(OUTPUTS)
                shutil.copytree(original.folder, workspace.folder, True, skip, dirs_exist_ok=True)
            name = Text("{name} (variant)", name=self.title(original.folder.name))
            workspace.scenario.change({("name",): name.to(self.language)})
        return workspace

    def take_in(self, file: Path) -> Workspace:
        """A dossier or a scenario file, as a new valuation."""
        with self.new(file.stem) as workspace:
            if file.suffix.lower() == ".toml":
                workspace.scenario.write(file.read_bytes())
            else:
                _unpack(file, workspace.folder)
            refuse_foreign(workspace.scenario)
        return workspace


def _unpack(file: Path, folder: Path) -> None:
    from valuation.reports.dossier.unpack import inputs_of, open_dossier
    from valuation.reports.dossier.verify import check_files

    with open_dossier(file) as archive:
        if changes := check_files(archive, file).changes:
            what = listing(joined([quoted(change.file), change.what]) for change in changes)
            raise InputError(Text("This dossier is not as it was made: {what}.", what=what))
        for name, content in inputs_of(archive).items():
            make_folder((folder / name).parent)
            save(folder / name, content, ())


def refuse_foreign(file: SettingsFile) -> None:
    """Refuse what is no settings file, or names a file outside its folder."""
    if not (settings := file.settings()):
        load_regulated(file.path, file.model)
    with confined_to(file.path.parent):
        for name in files_named(settings):
            refuse_outside(file.path.parent / name)


def files_named(item: Any, key: str = "") -> Iterator[str]:
    """Also in settings that do not yet pass their checks."""
    if isinstance(item, dict):
        for name, inner in item.items():
            if name not in ("sources", "accept"):
                yield from files_named(inner, name)
    elif isinstance(item, str) and key in ("file", "plan") and "\0" not in item:
        yield item.replace("\\", "/")


def keep(workspace: Workspace, file: Path) -> str:
    """Store an input under its own name, and never over another. Gives its path in the folder."""
    content = file.read_bytes()
    for number in itertools.count(1):
        place = f"{INPUTS}/{f'{number}/' * (number > 1)}{file.name}"
        target = workspace.folder / place
        if not target.exists():
            make_folder(target.parent)
            save(target, content, ())
        if target.is_file() and target.read_bytes() == content:
            break
    return place


def attach(workspace: Workspace, file: Path) -> None:
    """A file that came with a scenario goes where that scenario looks for it."""
    named = [Path(name) for name in files_named(workspace.scenario.settings())]
    target = workspace.folder / next((p for p in named if p.name == file.name), file.name)
    with confined_to(workspace.folder):
        refuse_outside(target)
    if not target.exists():
        make_folder(target.parent)
        save(target, file.read_bytes(), ())


def replace_rules(workspace: Workspace, file: Path) -> None:
    refuse_foreign(SettingsFile(file, Rules, workspace.language))
    workspace.rules.refused.clear()
    workspace.rules.write(file.read_bytes())
