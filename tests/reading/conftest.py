"""Each format is tried by reading a register that was saved in it."""

from tests.importers.register.conftest import read, refusal

__all__ = ["read", "refusal"]
