"""What to say when a library cannot be loaded. This needs none itself."""

import sys
from typing import NoReturn

from valuation.base.locale import preferred_language
from valuation.base.messages import Text


def explain(error: ImportError) -> NoReturn:
    words = Text(
        "A part of the program is missing or blocked: {what}. Unpack or install it again. If that"
        " does not help, a virus scanner may be in the way.",
        what=str(error),
    )
    print(words.to("nl" if "nl" in sys.argv else preferred_language()), file=sys.stderr)
    sys.exit(2)
