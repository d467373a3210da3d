"""What must hold of every screen, whichever route leads to it."""

import re

from axe_playwright_python.sync_playwright import Axe

# A table's header, a key with its value, a setting's path, or a name such as cost_overrun.
TYPED = re.compile(
    r"\[\[?[a-z_.]+\]|\b[a-z_]+ = |\b[a-z]{4,}\.[a-z_]{5,}\b|\b[a-z]+_[a-z]+\b| --[a-z]"
)
_AXE = Axe()
_SHOWN = """() => {
  const folded = [...document.querySelectorAll("details:not([open])")];
  folded.forEach((each) => (each.open = true));
  window.foldAgain = () => folded.forEach((each) => (each.open = false));
  const paths = [...document.querySelectorAll("code")].map((each) => each.innerText);
  return paths.reduce((text, path) => text.replace(path, ""), document.body.innerText);
}"""


def review(user):
    """No serious violation, no key or TOML, nothing wider than the screen, and a way to go on."""
    page = user.page
    text, screen = page.evaluate(_SHOWN), page.title()
    assert not TYPED.findall(text), screen
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), screen
    assert page.locator("main").evaluate("main => main.scrollWidth <= main.clientWidth"), screen
    assert page.locator("main :is(a, button:enabled, [type=file])").count(), screen
    found = _AXE.run(page).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert not [(each["id"], each["nodes"][0]["html"]) for each in serious], screen
    page.evaluate("foldAgain()")
