"""What is known of a dossier that came from the other party, and the files that keep such facts."""

import tomllib
from pathlib import Path
from typing import Literal, TypeVar

import tomli_w
from pydantic import BaseModel

from valuation.app.entries import at
from valuation.app.workspace import RECEIVED, Workspace
from valuation.base import limits
from valuation.base.errors import InputError
from valuation.base.messages import Text
from valuation.reading.source import read_bytes
from valuation.reports.saving import save
from valuation.settings.scenario_file import as_toml

_Record = TypeVar("_Record", bound=BaseModel)
_VERDICTS = {
    "agrees": Text("Verified: its inputs give its value and its documents."),
    "in_part": Text("Verified: its inputs give its value. Not all of its documents were checked."),
    "other_version": Text(
        "Intact, but made with a version that calculates it otherwise. The value here is this"
        " version's, so it may differ from the one in its report."
    ),
    "unverified": Text("Not verified: this is no dossier."),
}


class Receipt(BaseModel):
    party: str
    verdict: Literal["agrees", "in_part", "other_version", "unverified"] = "unverified"
    fingerprint: str = ""
    is_named: bool = False  # Whether `party` is the client, and not just the name of a file.

    @property
    def words(self) -> Text:
        return _VERDICTS[self.verdict]


def receipt_of(workspace: Workspace) -> Receipt:
    try:
        return read_record(workspace.folder / RECEIVED, Receipt)
    except InputError:
        return with_its_party(Receipt(party=""), workspace)


def with_its_party(receipt: Receipt, workspace: Workspace) -> Receipt:
    settings = workspace.scenario.settings()
    client = at(settings, ("engagement", "client"))
    party = " ".join(str(client or settings.get("name") or workspace.folder.name).split())[:100]
    return receipt.model_copy(update={"party": party, "is_named": bool(client)})


def read_record(path: Path, model: type[_Record]) -> _Record:
    content = read_bytes(path, limits.MAX_TOML_BYTES)
    try:
        return model.model_validate(tomllib.loads(content.decode("utf-8-sig")))
    except (ValueError, RecursionError):
        damaged = Text("this file is damaged, or was written by a later version of the program.")
        raise InputError(damaged, file=path) from None


def write_record(path: Path, record: BaseModel) -> None:
    save(path, tomli_w.dumps(as_toml(record.model_dump())).encode(), ())
