"""The report's chapters, by key. One chapter refers to another by its name."""

from valuation.base.messages import Text

TITLES = {
    "engagement": Text("The engagement"),
    "scope": Text("The network, and what was valued"),
    "assumptions": Text("Assumptions"),
    "gaw": Text("The GAW and the tariffs"),
    "corrections": Text("The corrections"),
    "sensitivity": Text("Sensitivity"),
    "methods": Text("The methods that were not used"),
    "method": Text("The method in brief"),
    "assets": Text("The assets"),
    "register": Text("Reconciliation with the register"),
    "plan": Text("The maintenance plan"),
    "settings": Text("Other settings"),
}
