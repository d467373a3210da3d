"""What a table means: a register, a maintenance plan, adjustments or a series."""
