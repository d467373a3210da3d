"""Having LibreOffice convert files, with a profile of its own."""

import shutil
import subprocess

from tests.tools import missing

# With a profile from an earlier version or none, it first tests its graphics for over a second.
# Without a locale, it writes figures and dates as the system does.
_SETTINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
  <item oor:path="/org.openoffice.Setup/Product">
    <prop oor:name="ooSetupLastVersion"><value>999.0</value></prop>
  </item>
  <item oor:path="/org.openoffice.Setup/L10N">
    <prop oor:name="ooSetupSystemLocale"><value>en-US</value></prop>
  </item>
</oor:items>"""


def convert(paths, kind, folder):
    """Save the files as this kind in `folder`. One run does them all, since starting is slow."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if not program:
        missing("LibreOffice is not on PATH")
    settings = folder / "profile" / "user" / "registrymodifications.xcu"
    settings.parent.mkdir(parents=True)
    settings.write_text(_SETTINGS, encoding="utf-8")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
