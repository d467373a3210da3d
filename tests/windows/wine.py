"""A fresh Wine prefix. The remedies for Wine's own gaps are here, and not in the download."""

import os
import shutil
import subprocess
from contextlib import contextmanager

_OVERRIDES = (
    "mscoree,mshtml=",  # It would try to download Mono and Gecko.
    "ucrtbase=n,b",  # Its own lacks functions that NumPy calls.
    "winemenubuilder.exe=d",  # It would write menus in the home folder.
)
_OURS = ("VALUATION_LANG", "LC_", "PYTHON", "PYTEST", "DISPLAY", "WINE")  # Not passed on.
# Rust's libraries ask for a function that Wine 8 lacks, and that an older one can stand in for.
_RANDOM = "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"


class Wine:
    """Output goes through pipes, since Wine cannot write to a file that Linux redirects."""

    def __init__(self, prefix):
        self.prefix, self.drive = prefix, prefix / "drive_c"
        own = {name: value for name, value in os.environ.items() if not name.startswith(_OURS)}
        self.variables = own | {
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all,err+seh,err+virtual",  # Only why a program crashed.
            "WINEDLLOVERRIDES": ";".join(_OVERRIDES),
            "LANG": "C.UTF-8",
        }

    def start(self, *command, cwd=None, more=None, **options):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(
            ["/usr/lib/wine/wine64", *command],
            cwd=cwd or self.prefix,
            env=self.variables | (more or {}),
            encoding="utf-8",
            **pipes | options,
        )

    def run(self, *command, code=0, **options):
        with self.start(*command, **options) as process:
            try:
                out, err = process.communicate(timeout=300)
            finally:
                process.kill()
        assert process.returncode == code, f"Exit code {process.returncode}\n{err}\n{out}"
        return out

    def path(self, path):
        """As Windows names it."""
        is_inside = path.is_relative_to(self.drive)
        own = f"C:/{path.relative_to(self.drive)}" if is_inside else f"Z:{path}"
        return own.replace("/", "\\")


@contextmanager
def fresh_prefix(folder):
    wine, quiet = Wine(folder / "prefix"), dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
    wine.prefix.mkdir()
    server = "/usr/lib/wine/wineserver"
    # Wine's services outlive the first program, and would keep its pipes open.
    subprocess.run([server, "--persistent"], env=wine.variables, check=True, **quiet)
    try:
        wine.run("wineboot", "--init", **quiet)
        wine.run("winecfg", "-v", "win10", **quiet)
        (folder / "random.def").write_text(_RANDOM)
        library = wine.drive / "windows" / "system32" / "bcryptprimitives.dll"
        linker = [
            "x86_64-w64-mingw32-ld",
            "--shared",
            "-e",
            "0",
            folder / "random.def",
            "-o",
            library,
        ]
        subprocess.run(linker, check=True)
        yield wine
    finally:
        subprocess.run([server, "--kill"], env=wine.variables, check=False)


def add_the_c_runtime(folder, beside):
    """Windows 10 has Microsoft's own, and conda-forge passes it on."""
    conda = ["micromamba", "create", "-y", "-q", "--override-channels", "-c", "conda-forge"]
    subprocess.run([*conda, "--platform", "win-64", "-p", folder, "ucrt"], check=True)
    shutil.copyfile(folder / "ucrtbase.dll", beside / "ucrtbase.dll")
