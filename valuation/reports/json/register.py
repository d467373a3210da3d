"""How a register was understood, as plain data."""

from valuation.inputs.register.summary import summarise

data = summarise
