"""Fakton's tables, recomputed by the engine and set beside the printed figures."""
