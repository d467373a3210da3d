"""A tab of the app without a browser or a server."""

import html
import re

from valuation.app import actions
from valuation.app.page import Desk, Page
from valuation.app.shelf import Shelf

HEADER = "Omschrijving;Jaar;Aanschafwaarde;Afschrijvingstermijn\n"
# At the end of 2030 these invented rows are worth 900,000 and 250,000.
PIPE, STATION = "Leiding;2020;1200000;40\n", "Station;2025;300000;30\n"


def text_of(page):
    """What a reader sees of it."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


class Tab:
    def __init__(self, folder, rows=PIPE + STATION, header=HEADER):
        self.folder, self.desk = folder, Desk(Shelf(folder / "shelf", "nl"), "secret")
        self.workspace = self.desk.shelf.open("own")
        self.upload(header + rows)
        self.enter("regulation.wacc", "6")
        self.enter("transfer_date", "2030")

    def page(self, screen="start", **view):
        return Page(self.desk, self.workspace, screen, view)

    def act(self, action, file=None, screen="start", view=None, **given):
        """Like a tab, it follows an action to another valuation."""
        page = self.page(screen, **view or {})
        actions.act(page, {"action": action, "revision": self.workspace.revision} | given, file)
        self.workspace = page.workspace
        return page

    def text(self, screen="start", **view):
        return text_of(self.page(screen, **view).html("frame.html"))

    def enter(self, field, entry):
        return self.act("enter", field=field, entry=entry)

    def upload(self, text, to="register.file", name="export.csv"):
        (self.folder / name).write_text(text, "utf-8")
        return self.act("upload", self.folder / name, to=to)

    @property
    def value(self):
        return round(self.workspace.standing().result.value)
