"""How every command hands over its result: on standard output, and all else on standard error."""

import json
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from valuation.cli import language
from valuation.messages import Language, Text
from valuation.questions import questions_among
from valuation.reports.content.model import Document
from valuation.reports.jobs import JOBS
from valuation.reports.saving import save
from valuation.reports.terminal import render as terminal


def deliver(
    name: str, result: object, as_json: bool = False, output: Path | None = None, **options: object
) -> None:
    """Show a job's result, and write its page if asked. `options` go to its `document`."""
    document = JOBS[name].document(result, **options)
    if output:
        _write_page(document, output)
    if as_json:
        data = {"format": 1, **JOBS[name].data(result)}
        if "warnings" in data:
            asked = questions_among(document.warnings)
            data["questions"] = [{"about": q.about, "text": q, "euros": q.euros} for q in asked]
        print(json.dumps(plain(data, language.for_json()), indent=2, allow_nan=False), flush=True)
        _warn(document.warnings)
    else:
        show(document)


def show(document: Document) -> None:
    print(terminal.render(document, language.for_terminal()), flush=True)
    _warn(document.cautions)


def _warn(warnings: Sequence[str]) -> None:
    for line in terminal.render_warnings(warnings, language.for_terminal()).splitlines():
        language.tell(line)


def plain(item: Any, lang: Language) -> Any:
    """Fit for strict JSON: sentences in one language, and null where there is no figure."""
    if isinstance(item, Text):
        return item.to(lang)
    if isinstance(item, Mapping):
        return {str(key): plain(value, lang) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [plain(value, lang) for value in item]
    if hasattr(item, "tolist"):
        return item.tolist() if item.dtype.kind == "i" else plain(item.tolist(), lang)
    return None if isinstance(item, float) and math.isnan(item) else item


def _write_page(document: Document, path: Path) -> None:
    from valuation.reports.html.render import render

    save(path, render(document, language.for_files()).encode(), document.sources)
    language.tell(Text("Wrote {path}", path=path))
