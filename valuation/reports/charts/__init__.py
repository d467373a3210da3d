"""Charts as matplotlib figures, made without pyplot."""
