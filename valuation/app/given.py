"""What a page sends with an action."""

from typing import Any


class InvalidRequestError(Exception):
    """No page of the app sends this."""


class Given(dict[str, Any]):
    """What came with an action."""

    def __missing__(self, key: str) -> Any:
        raise InvalidRequestError

    def number(self, key: str) -> float:
        try:
            if abs(found := float(self[key])) < 1e9:
                return found
        except ValueError:
            pass
        raise InvalidRequestError
