"""Discounting, annuities and the internal rate of return."""
