"""What every other package builds on: messages, findings, errors and limits."""
