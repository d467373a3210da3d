"""Which rows a valuation counts, for how much, and why it leaves the others out."""
