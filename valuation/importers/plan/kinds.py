"""Whether a line is maintenance, backlog or an investment: by its kind, heading or wording."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from valuation.base.findings import MOST_OFFERED, Question, ask
from valuation.base.messages import Text, listing, quoted
from valuation.base.words import folded
from valuation.importers.plan import answers
from valuation.importers.plan.layout import PlanLayout
from valuation.importers.plan.rows import PlanRows
from valuation.importers.plan.words import kind_of, says, understand
from valuation.settings.plan import KINDS

SHORTEST_LIFE = 10  # What is replaced more often is no whole asset.


class Verdict(NamedTuple):
    """`doubt` is the key of the question that the line belongs to, if any."""

    kind: str
    is_stated: bool
    doubt: str = ""


class Kinds:
    def __init__(self, layout: PlanLayout, rows: PlanRows, work: Sequence[int]) -> None:
        self._layout, self._rows = layout, rows
        self._own = {folded(name) or name: kind for name, kind in layout.settings.kinds.items()}
        self._columns = [layout.column("kind")]
        self._columns += [layout.table.columns[each.at] for each in layout.columns.extra["kind"]]
        cells = [column.take(np.array(work, int)).distinct[0] for column in self._columns]
        self.unknown = [cell for cell in cells[0] if folded(cell) and not self._named(cell)]
        # A plan that marks some work as investment has also spoken of the rest.
        self._marks_investments = any(self._named(c) == "investment" for own in cells for c in own)
        header = understand(self._columns[0].name)
        self._is_headed = header.field == "kind" or "kind" in layout.settings.columns
        texts = {h.text for above in set(rows.headings) for h in above if h.is_alone}
        self._heads_investments = "investment" in map(self._named, texts)

    def _named(self, cell: str) -> str | None:
        return self._own.get(folded(cell) or cell) or kind_of(cell)

    def of(self, row: int, description: str, interval: float) -> Verdict:
        """`interval` is the years between two times, or 0 for work that is done once."""
        layout, headings = self._layout, self._rows.headings[row]
        if chosen := self._rows.chosen.get(row):
            return Verdict(chosen if chosen in KINDS else "maintenance", True)
        cells = [column[row] for column in self._columns if folded(column[row])]
        named = [self._named(cell) for cell in cells]
        is_often = 0 < interval < SHORTEST_LIFE
        if "backlog" in named:
            return Verdict("backlog", True)
        if "investment" in named:
            is_odd = is_often and says(cells[0], "replacement") and "invest" not in folded(cells[0])
            is_odd = is_odd and folded(cells[0]) not in (*self._own, "capex")
            return Verdict("investment", True, "plan investments" if is_odd else "")
        is_plain = any(folded(cell) in ("onderhoud", "maintenance", "opex") for cell in cells)
        if named and named[0] and (is_plain or self._marks_investments):
            return Verdict("maintenance", True)

        stated, above = bool(cells), [h for h in headings if h.is_alone]
        heading = next(filter(None, (self._named(h.text) for h in reversed(above))), None)
        # Under a header that says "kind", a cell outweighs the wording: that only raises a doubt.
        is_own = stated and bool(named[0]) and self._is_headed
        wording = " ".join([*(h.text for h in headings[-1:]), description])
        if heading == "backlog" or says(wording, "backlog"):
            if layout.given.accepts("plan backlog"):
                return Verdict("maintenance", stated, "plan backlog")
            is_worded = says(description, "backlog") and not interval
            if (heading == "backlog" or is_worded) and not is_own:
                return Verdict("backlog", True)
            return Verdict("maintenance", stated, "plan backlog")
        is_renewal = says(description, "renewal") and not is_often
        is_replaced = heading == "investment" or says(wording, "replacement")
        if not (is_replaced or is_renewal):
            return Verdict("maintenance", stated)
        if layout.given.accepts("plan replacements"):
            return Verdict("maintenance", stated, "plan replacements")
        is_part = says(description, "part")
        choice, is_whole = layout.settings.replacements, not (is_often or is_part)
        if heading == "investment" and not is_own:
            return Verdict("investment", True, "" if is_whole else "plan investments")
        if choice:
            counts = choice == "all" or (choice == "whole_assets" and is_whole and is_replaced)
            return Verdict("investment" if counts else "maintenance", stated or counts)
        if is_whole and is_replaced and not is_own and not (heading and self._heads_investments):
            return Verdict("investment", True, "plan whole assets")
        return Verdict("maintenance", stated, "" if is_part and is_often else "plan replacements")

    def questions(self) -> Iterator[Question]:
        if not self.unknown:
            return
        sentence = Text(
            "Column {name} holds kinds that are not known: {cells}. They are read as maintenance.",
            name=quoted(self._columns[0].name),
            cells=listing(map(quoted, self.unknown)),
        )
        offered = [answers.kind_for(self.unknown[:100], "maintenance")]
        for cell in self.unknown[:MOST_OFFERED]:
            offered += [answers.kind_for([cell], kind) for kind in ("investment", "backlog")]
        yield ask(sentence, "plan kinds", answers=offered, if_it_matters=True)
