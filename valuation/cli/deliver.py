"""How every command hands over its result: on standard output, and all else on standard error."""

from collections.abc import Sequence
from pathlib import Path

from valuation.base.messages import Text
from valuation.cli import language
from valuation.reports.content.model import Document
from valuation.reports.jobs import JOBS
from valuation.reports.json.render import render as as_text
from valuation.reports.saving import save
from valuation.reports.terminal import render as terminal


def deliver(
    name: str, result: object, as_json: bool = False, output: Path | None = None, **options: object
) -> None:
    """Show a job's result, and write its page if asked. `options` go to its `document`."""
    document = JOBS[name].document(result, **options)
    if output:
        content = JOBS[name].file(result, output.suffix, language.for_files(), **options)
        save(output, content, document.sources)
        language.tell(Text("Wrote {path}", path=output))
    if as_json:
        print(as_text(JOBS[name].data(result), document.warnings, language.for_json()), flush=True)
        _warn(document.warnings)
    else:
        show(document)


def show(document: Document) -> None:
    print(terminal.render(document, language.for_terminal()), flush=True)
    _warn(document.other_warnings)


def _warn(warnings: Sequence[str]) -> None:
    for line in terminal.render_warnings(warnings, language.for_terminal()).splitlines():
        language.tell(line)
