"""A dossier: one zip file with a valuation, its inputs, and the fingerprints of both."""
