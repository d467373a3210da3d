"""Tests that need a program skip without it, except where VALUATION_REQUIRE_TOOLS is set."""

import os

import pytest


def missing(reason):
    if os.environ.get("VALUATION_REQUIRE_TOOLS"):
        pytest.fail(f"{reason}, and VALUATION_REQUIRE_TOOLS is set.")
    pytest.skip(reason)
