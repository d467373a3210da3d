"""Put the Windows download together. `build` runs this, with Python for Windows in WORK/windows."""

import json
import py_compile
import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from importlib.metadata import Distribution, distributions
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
MOST_BYTES, LONGEST_PATH = 130_000_000, 130

# Of conda's packages, those whose libraries Python loads. Windows 10 has the C runtime itself.
RUNTIME = ("python", "vc14_runtime", "bzip2", "libexpat", "libffi", "liblzma")
RUNTIME += ("libzlib", "openssl")
UNUSED_IN_PYTHON = ("test", "idlelib", "tkinter", "turtledemo", "ensurepip", "lib2to3", "venv")
UNUSED_IN_PYTHON += (
    "site-packages",
    "pydoc_data",
    "__pycache__",
    "*_test*.pyd",
    "_test*",
    "xx*",
    "_tkinter*",
    "*sqlite3*",
    "*.pdb",
)
_ARROW_PARTS = ("flight", "parquet", "dataset", "substrait", "s3", "gcs", "azure", "hdfs", "_orc")
# The libraries' own tests, what only a compiler needs, and large parts that no command uses.
UNUSED = (
    *(
        "bin",
        "share",
        ".lock",
        "*.whl",
        "*/**/conftest.py",
        "*/**/tests",
        "*/**/include",
        "lxml/includes",
        "pyarrow/src",
    ),
    *(f"*/**/*.{suffix}" for suffix in ("pyi", "pyx", "pxd", "pxi", "lib", "a", "c", "h")),
    *(f"*.dist-info/{name}" for name in ("direct_url.json", "uv_*", "RECORD")),
    *(f"pyarrow/*{part}*.{kind}" for part in _ARROW_PARTS for kind in ("dll", "pyd")),
    *("PIL/_avif*", "lxml/objectify*", "matplotlib/mpl-data/sample_data"),
    *("statsmodels/datasets", "statsmodels/tsa/statespace"),
)
_INSTALL = ("pip", "install", "--python", sys.executable, "--only-binary", ":all:")
_LICENCE = re.compile(r"(?i)licen[cs]e|copying|notice")


class Part(NamedTuple):
    name: str
    version: str
    licences: list[str]


def add_python(conda: Path, program: Path) -> Iterator[Part]:
    # pandas asks `platform` for the machine. In Python 3.12 that can crash the process when WMI
    # is slow (CPython's issue 130727), and without `_wmi` it finds out in another way.
    unused = shutil.ignore_patterns(*UNUSED_IN_PYTHON, "_wmi.pyd")
    for folder in ("Lib", "DLLs"):
        shutil.copytree(conda / folder, program / folder, ignore=unused)
    shutil.copyfile(conda / "python.exe", program / "python.exe")
    records = (json.loads(file.read_bytes()) for file in conda.glob("conda-meta/*.json"))
    packages = {record["name"]: record for record in records}
    for package in (packages[name] for name in RUNTIME):
        for file in (Path(name) for name in package["files"] if name.endswith(".dll")):
            if file.parent in (Path(), Path("Library/bin")):
                shutil.copyfile(conda / file, program / file.name)
        texts = sorted(Path(package["extracted_package_dir"]).glob("info/licenses/**/*"))
        licences = [_text(file) for file in texts if file.is_file() and _is_plain_text(file)]
        yield Part(package["name"], package["version"], licences or [package["license"]])
    # With this file, Python looks nowhere else: not in the registry, nor in the user's packages.
    version = f"{sys.version_info.major}{sys.version_info.minor}"
    (program / f"python{version}._pth").write_text("Lib\nDLLs\nlibs\n")


def uv(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "uv", "-q", *arguments], check=True)


def add_libraries(wheel: Path, target: Path) -> list[Part]:
    windows = ["--python-platform", "x86_64-pc-windows-msvc", "--link-mode", "copy"]
    uv(*_INSTALL, *windows, "--target", target, wheel)
    found = distributions(path=[str(target)])
    parts = [Part(each.name, each.version, _licences(each)) for each in found]
    for path in [path for pattern in UNUSED for path in target.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        path.unlink(missing_ok=True)
    return sorted(parts, key=lambda part: (part.name != "valuation", part.name.lower()))


def _licences(library: Distribution) -> list[str]:
    """Give every licence that it ships, also those of the code and the fonts inside it."""
    files = [f for f in library.files or () if _LICENCE.search(f.name) and ".py" not in f.suffix]
    stated = library.metadata.get("License-Expression") or library.metadata.get("License")
    texts = [_text(Path(file.locate())) for file in files] or [*filter(None, [stated])]
    if not texts and library.name != "valuation":
        sys.exit(f"{library.name} states no licence, so it cannot be passed on.")
    return list(dict.fromkeys(texts))


def _is_plain_text(file: Path) -> bool:
    """Microsoft's licence also comes as a document."""
    return not file.read_bytes().startswith((b"PK", b"{\\rtf"))


def _text(file: Path) -> str:
    return file.read_text("utf-8", "replace").strip()


def add_launchers(top: Path) -> None:
    compiler = [
        "x86_64-w64-mingw32-gcc",
        "-Os",
        "-s",
        "-Wall",
        "-Werror",
        "-nostdlib",
        "-e",
        "begin",
    ]
    for name, flags in (("Start.exe", ["-DSTART"]), ("valuation.exe", [])):
        source = [str(HERE / "launcher.c"), "-lkernel32", "-Wl,--no-insert-timestamp"]
        subprocess.run([*compiler, *flags, *source, "-o", top / name], check=True)


def add_pages(top: Path, parts: list[Part]) -> None:
    shutil.copyfile(HERE / "start.html", top / "Lees mij.html")
    shutil.copytree(ROOT / "scenarios", top / "voorbeelden")
    git = ["git", "-C", str(ROOT), "describe", "--always", "--dirty"]
    found = subprocess.run(git, capture_output=True, text=True) if shutil.which("git") else None
    versions = [f"{part.name} {part.version}" for part in parts]
    versions += [f"commit {found.stdout.strip()}"] if found and not found.returncode else []
    licences = (
        "\n\n".join([f"{'=' * 79}\n{part.name} {part.version}\n{'=' * 79}", *part.licences])
        for part in parts
        if part.licences
    )
    # Notepad tells UTF-8 by its mark.
    (top / "Versies.txt").write_text("\n".join(versions) + "\n", "utf-8", newline="\r\n")
    (top / "Licenties.txt").write_text("\n\n\n".join(licences), "utf-8-sig", newline="\r\n")


def add_bytecode(wheel: Path, program: Path) -> None:
    """Compile what the usual jobs load, which halves a start. All of it would not fit."""
    uv(*_INSTALL, wheel)
    used = [sys.executable, "-I", HERE / "used.py", ROOT / "scenarios"]
    names = subprocess.run(used, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    files = {program / folder / name for folder in ("Lib", "libs") for name in names}
    for folder in ("libs/valuation", "Lib/asyncio", "Lib/multiprocessing", "Lib/ctypes"):
        files |= set((program / folder).rglob("*.py"))
    # Unpacking changes the files' times, so Python must not go by those.
    mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
    for file in filter(Path.is_file, files):
        shown = str(file.relative_to(program.parent))
        py_compile.compile(str(file), dfile=shown, doraise=True, invalidation_mode=mode)


def write_zip(top: Path, out: Path) -> None:
    files = {f.relative_to(top.parent).as_posix(): f for f in sorted(top.rglob("*")) if f.is_file()}
    # Explorer cannot unpack to a path of over 260 characters, and the user's own folder counts too.
    if len(longest := max(files, key=len)) > LONGEST_PATH:
        sys.exit(f"This path is over {LONGEST_PATH} characters: {longest}")
    draft = top.parent / "draft.zip"
    with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, file in files.items():
            archive.write(file, name)
    if (size := draft.stat().st_size) > MOST_BYTES:
        sys.exit(f"The download has {size:,} bytes; the limit is {MOST_BYTES:,}.")
    out.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(draft, out)
    print(
        f"{out}: {size / 1e6:.0f} MB, {len(files):,} files, paths up to {len(longest)} characters"
    )


def main(work: Path, out: Path) -> None:
    top = work / "valuation"
    program = top / "programma"
    runtime = list(add_python(work / "windows", program))
    uv("build", "--wheel", "--python", sys.executable, ROOT, "-o", work / "wheel")
    [wheel] = work.glob("wheel/*.whl")
    own, *libraries = add_libraries(wheel, program / "libs")
    add_bytecode(wheel, program)
    add_launchers(top)
    add_pages(top, [own, *runtime, *libraries])
    write_zip(top, out)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
