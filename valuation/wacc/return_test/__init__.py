"""ACM's return test: Gewijzigde Beleidsregel rendementstoets warmte (BWBR0051585)."""
