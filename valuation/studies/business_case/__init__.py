"""A project's cash flows and its funding gap."""
