"""How soon a changed WACC shows its value, beside `valuation value` on the same 100,000 rows.

    python -m tests.benchmarks.app

The app's time runs in Chromium, from leaving the field or moving the slider until the new value
stands in the page.
"""

import statistics
import tempfile
from pathlib import Path

from tests.app.running import LAPTOP, User, started
from tests.benchmarks.register import write_register
from tests.benchmarks.timing import cache_bytecode, measure
from tests.reports.html.browser import chromium

_CHANGE = """(text) => new Promise((done) => {
  const slider = document.getElementById("slide-regulation.wacc");
  const field = document.querySelector("[data-testid=wacc]") ?? slider;
  const value = document.querySelector("[data-testid=value]");
  field.focus();
  field.value = field === slider ? text.replace(",", ".") : text;
  const started = performance.now();
  field.dispatchEvent(new Event("input", { bubbles: true }));
  new MutationObserver(() => done((performance.now() - started) / 1000))
    .observe(value, { subtree: true, characterData: true });
  field.blur();
})"""


def main(folder):
    cache_bytecode(folder)
    with started(folder / "work") as address, chromium() as browser:
        user = User(browser.new_page(viewport=LAPTOP))
        user.page.goto(address)
        write_register(folder / "register.csv", 100_000, False, True)
        user.value_of(folder / "register.csv")
        user.go("Uitgangspunten")
        # Without a correction the value is the GAW, whatever the WACC.
        user.fill("maintenance.expected", "100.000")
        for at, screen in enumerate(("Start", "Uitgangspunten", "Waarde", "Alle instellingen"), 5):
            user.go(screen)
            pairs = [
                (
                    user.page.evaluate(_CHANGE, f"{at},{run}1"),
                    measure("-m", "valuation", "value", user.scenario)[0],
                )
                for run in range(8)
            ][1:]
            app, command = map(statistics.median, zip(*pairs, strict=True))
            print(f"{screen}: {app:.3f} s; the command {command:.2f} s; ratio {app / command:.3f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
