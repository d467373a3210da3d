"""How much a row looks like a table's header."""

from collections.abc import Collection, Set


def score_of(fields: Set[str], *needs: Collection[str]) -> float:
    """Give 1 or more if the row names a field of each of `needs`, and a little for each field.

    >>> score_of({"id", "reason"}, ("id", "line"), ("reason",)), score_of({"id"}, ("reason",))
    (1.1, 0.05)
    """
    return all(not fields.isdisjoint(need) for need in needs) + min(len(fields), 19) / 20
