"""The report's chapters, by key. One chapter refers to another by its name."""

from valuation.base.messages import Text

TITLES = {
    "engagement": Text("The engagement"),
    "scope": Text("What was valued"),
    "assumptions": Text("Assumptions"),
    "gaw": Text("The GAW and the tariffs"),
    "corrections": Text("The corrections"),
    "sensitivity": Text("Sensitivity"),
    "methods": Text("The methods side by side"),
    "method": Text("The method in brief"),
    "assets": Text("The assets"),
    "settings": Text("All settings"),
}
