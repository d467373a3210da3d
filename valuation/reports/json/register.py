"""How a register was understood, as plain data."""

from valuation.importers.register.summary import summarise

data = summarise
