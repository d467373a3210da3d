"""Checks of a draft AMvB: each runs the engine on many cases and keeps the worst."""
