"""A column of text, as numbers or dates."""
