"""Run the usual jobs, and print the source files that they load, from the top of their package."""

import importlib
import sys
import tempfile
from pathlib import Path

import valuation

scenarios = Path(sys.argv[1])
result = valuation.value(valuation.load(scenarios / "dispute" / "buyer.toml"))
with tempfile.TemporaryDirectory() as folder:
    valuation.report(result, Path(folder) / "dossier.zip")
    valuation.verify(Path(folder) / "dossier.zip")
valuation.business_case(valuation.load(scenarios / "business-case" / "scenario.toml"))
for name in (
    "cli.app",
    "cli.single",
    "app.server",
    "reading.formats.xlsx",
    "reports.terminal.render",
):
    importlib.import_module(f"valuation.{name}")
for name in ("fastexcel", "uvicorn.protocols.http.h11_impl", "anyio._backends._asyncio"):
    importlib.import_module(name)

for name, module in list(sys.modules.items()):
    print(name.replace(".", "/") + ("/__init__.py" if hasattr(module, "__path__") else ".py"))
