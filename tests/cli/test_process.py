"""What only the process itself meets: its shell's arguments, and a broken installation."""

import subprocess
import sys

from valuation.cli import language


def test_on_windows_only_wildcards_are_expanded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NAME", "2")
    for name in ("bod 2.toml", "bod [2].toml", "bod [2] oud.toml"):
        (tmp_path / name).touch()
    typed = ["bod [2].toml", "bod %NAME%.toml", "bod $NAME.toml", "wat?", "bod [2]*"]
    monkeypatch.setattr(sys, "argv", ["valuation", *typed])
    monkeypatch.setattr(sys, "platform", "win32")
    assert language._from_the_shell() == [*typed[:-1], "bod [2] oud.toml", "bod [2].toml"]


def test_a_missing_library_gets_advice_and_no_traceback():
    script = "import sys, valuation.__main__ as it; sys.modules['typer'] = None; it.run()"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (
        run.returncode == 2 and "install it again" in run.stderr and "Traceback" not in run.stderr
    )
