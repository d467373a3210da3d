"""What `valuation reproduce --json` prints."""

from typing import Any

from valuation.studies.reproduction.compare import Reproduction


def data(result: Reproduction) -> dict[str, Any]:
    return {
        "passed": result.passed,
        "cells": [vars(cell) for cell in result.cells],
        "in_text": [vars(cell) for cell in result.in_text],
        "wacc": [vars(figure) | {"status": figure.status} for figure in result.wacc],
    }
