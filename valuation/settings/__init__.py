"""The scenario and the rules file: their models, each field with its words, and TOML in and out."""
