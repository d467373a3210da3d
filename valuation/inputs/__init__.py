"""Scenarios, registers and series, checked and made ready for the engine."""
