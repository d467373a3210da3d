"""The main job: one valuation, with its returns, tables and findings."""
