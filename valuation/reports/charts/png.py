"""A figure as a picture, for a Word file."""

import io
import warnings

from matplotlib.figure import Figure

from valuation.reports.charts.style import styled


@styled()
def png(figure: Figure, data: str) -> bytes:
    """`data` goes in as the picture's description."""
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        # A name in another script shows as boxes. The alternative text has it whole.
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        figure.savefig(
            buffer, format="png", dpi=200, metadata={"Software": None, "Description": data}
        )
    return buffer.getvalue()
