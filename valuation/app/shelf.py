"""The folder that holds a subfolder for each valuation, and the files that come into them."""

import itertools
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from valuation.app.entries import at
from valuation.app.receipt import receipt_of
from valuation.app.settings_file import SettingsFile, files_named
from valuation.app.workspace import DRAFTS, NEGOTIATION, RECEIVED, SCENARIO, Workspace, stamp
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Language, Text, joined, listing, quoted
from valuation.base.patience import patiently
from valuation.reading.confinement import confined_to, refuse_outside
from valuation.reading.sizes import MAX_FILE_BYTES
from valuation.reading.source import read_bytes
from valuation.reports.dossier.unpack import DEVICE, LITTER, inputs_of, open_dossier
from valuation.reports.saving import discard, explained, make_folder, save
from valuation.settings.regulated import load_regulated
from valuation.settings.rules import Rules
from valuation.settings.starter import starter_files

INPUTS, OUTPUTS, REMOVED, DOSSIER = "inputs", "reports", "removed", "dossier.zip"
GONE = Text("This is no longer there. Nothing was changed.")
_MOST_OPEN = 4  # Each holds a register in memory.
_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\ud800-\udfff]|^[. ]|[. ]$')


def safe_name(name: str) -> str:
    """A name that Windows allows, which also keeps it inside its folder."""
    name = _UNSAFE.sub("_", re.split(r"[/\\]", name)[-1][-120:])
    return f"_{name}" if not name or DEVICE.fullmatch(name) else name


class Shelf:
    def __init__(self, folder: Path, language: Language) -> None:
        self.folder, self.language = folder.absolute(), language
        self._open: dict[str, Workspace] = {}

    def names(self) -> list[str]:
        """The valuations, with the one that was changed last in front."""
        return [folder.name for folder in _valuations_in(self.folder)]

    def removed(self) -> list[str]:
        return [folder.name for folder in _valuations_in(self.folder / REMOVED)]

    def title(self, name: str, *, removed: bool = False) -> str:
        return title_of(self.peek(f"{REMOVED}/{name}" if removed else name))

    def peek(self, name: str) -> Workspace:
        """Look at one, without pushing out those that are open."""
        return self._open.get(name) or Workspace(self.folder / name, self.language)

    def existing(self, name: str) -> Workspace:
        if name not in self.names():
            raise InputError(GONE)
        return self.open(name)

    def remove(self, name: str) -> None:
        """Move it to a folder, from which it can come back."""
        self._move(self.existing(name).folder, self.folder / REMOVED)
        self._open.pop(name, None)

    def bring_back(self, name: str) -> None:
        if name not in self.removed():
            raise InputError(GONE)
        self._open.pop(self._move(self.folder / REMOVED / name, self.folder), None)

    def rename_folder(self, workspace: Workspace, wish: str) -> Workspace:
        if safe_name(wish[:60]) == workspace.folder.name:
            return workspace
        self._open.pop(workspace.folder.name, None)
        self._open.pop(
            name := self._move(workspace.folder, self.folder, safe_name(wish[:60])), None
        )
        return self.open(name)

    @staticmethod
    def _move(folder: Path, to: Path, name: str = "") -> str:
        make_folder(to)
        with explained(folder):
            return patiently(
                folder, lambda: folder.rename(to / _free_in(to, name or folder.name))
            ).name

    def open(self, name: str = "") -> Workspace:
        """Without a name, the last one worked on. A new one gets its folder at the first change."""
        name = safe_name(name or next(iter(self.names()), "") or self.free_name())
        workspace = self._open.pop(name, None) or Workspace(self.folder / name, self.language)
        self._open = dict([*self._open.items()][1 - _MOST_OPEN :]) | {name: workspace}
        return workspace

    def free_name(self, wish: str = "") -> str:
        stem = safe_name(wish[:60] or Text("valuation", context="folder").to(self.language))
        return _free_in(self.folder, stem)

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
            discard(workspace.folder)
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
            copy_inputs(original.folder, workspace.folder)
            name = Text("{name} (variant)", name=title_of(original))
            workspace.scenario.change({("name",): name.to(self.language)})
        return workspace

    def take_in(self, file: Path) -> Workspace:
        """A dossier or a scenario file, as a new valuation."""
        with self.new(file.stem) as workspace:
            unpack(file, workspace)
            refuse_foreign(workspace.scenario)
        return workspace


def content_of(file: Path) -> bytes:
    return read_bytes(file, max(MAX_FILE_BYTES, limits.MAX_DOSSIER_BYTES))


def title_of(workspace: Workspace) -> str:
    if workspace.is_received:
        return Text("Dossier of {party}", party=receipt_of(workspace).party).to(workspace.language)
    settings, draft = workspace.scenario.settings(), workspace.drafts[workspace.drafts_in_use[0]]
    file = at(settings, ("register", "file"))
    names = (settings.get("name"), file and Path(str(file)).stem, draft.settings().get("name"))
    return str(next(filter(None, names), workspace.folder.name))


def last_changed(folder: Path) -> int:
    """In nanoseconds; 0 for a folder that holds no valuation."""
    names = (SCENARIO, NEGOTIATION, *(f"{name}.toml" for name in DRAFTS))
    return max((found[0] for name in names if (found := stamp(folder / name))), default=0)


def _valuations_in(folder: Path) -> list[Path]:
    try:
        found = {each: last_changed(each) for each in folder.iterdir()}
    except OSError:
        return []
    own = [each for each in found if found[each] and each.name == safe_name(each.name)]
    return sorted(own, key=lambda each: -found[each])


def _free_in(folder: Path, stem: str) -> str:
    names = (stem if n == 1 else f"{stem}-{n}" for n in itertools.count(1))
    return next(x for x in names if not os.path.lexists(folder / x) and x.lower() != REMOVED)


def copy_inputs(source: Path, target: Path) -> None:
    """Copy a valuation, without its downloads, and without what Office or the system left there."""
    for file in sorted(source.rglob("*")):
        place = file.relative_to(source)
        is_own = place.parts[0] not in (OUTPUTS, NEGOTIATION, RECEIVED, DOSSIER)
        if is_own and file.is_file() and not (file.is_symlink() or LITTER.fullmatch(file.name)):
            make_folder((target / place).parent)
            save(target / place, content_of(file), ())


def unpack(file: Path, workspace: Workspace) -> None:
    from valuation.reports.dossier.verify import check_files

    if file.suffix.lower() == ".toml":
        return workspace.scenario.write(content_of(file))
    folder = workspace.folder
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


def keep(workspace: Workspace, file: Path) -> str:
    """Store an input under its own name, and never over another. Gives its path in the folder."""
    content = content_of(file)
    for number in itertools.count(1):
        place = f"{INPUTS}/{f'{number}/' * (number > 1)}{file.name}"
        target = workspace.folder / place
        if not target.exists():
            make_folder(target.parent)
            save(target, content, ())
        if target.is_file() and content_of(target) == content:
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
        save(target, content_of(file), ())


def free_draft(workspace: Workspace) -> SettingsFile:
    if not (free := [file for file in workspace.drafts.values() if file.is_blank]):
        raise InputError(
            Text("There is room for {count} drafts. Remove one first.", count=len(DRAFTS))
        )
    free[0].refused.clear()
    return free[0]


def add_rules(workspace: Workspace, file: Path) -> None:
    refuse_foreign(SettingsFile(file, Rules, workspace.language))
    free_draft(workspace).write(content_of(file))
