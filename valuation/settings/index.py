"""Every key of the scenario and the rules file by its path, gathered from their fields."""

from valuation.base.messages import Text
from valuation.settings.keys import find_key, keys_of, named
from valuation.settings.rules import Rules
from valuation.settings.scenario import Scenario

SETTINGS = {
    path: key.about for path, key in (keys_of(Rules) | keys_of(Scenario)).items() if key.about
}
LABELS = {path: about.label for path, about in SETTINGS.items()}


def find(key: str) -> str:
    """Find the entry of SETTINGS for a key as a file has it; "" if there is none.

    >>> find("assets[2].life"), find("maintenance.backlog.2042"), find("grid.lives"), find("--wacc")
    ('assets.life', 'maintenance.backlog', 'grid.lives', '')
    """
    return max((_path_in(model, key) for model in (Scenario, Rules)), key=len)


def setting(key: str, *, alone: bool = False) -> Text:
    """Name a key of either file in a message: in Dutch by its label, with the key beside it."""
    return named(Scenario if _path_in(Scenario, key) == find(key) else Rules, key, alone=alone)


def _path_in(model: type[Scenario | Rules], key: str) -> str:
    return found.path if (found := find_key(model, key)) else ""
