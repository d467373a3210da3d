"""Taking a dossier apart, and putting it together again as a forger would."""

import hashlib
import io
import json
import zipfile


def unzipped(path):
    with zipfile.ZipFile(io.BytesIO(path) if isinstance(path, bytes) else path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def forged(path, files, changes, **entries):
    """With a manifest that matches, by the manual's recipe. None takes a file out."""
    listed = json.loads(files["manifest.json"]) | entries
    files = {n: c for n, c in (files | changes).items() if n != "manifest.json" and c is not None}
    listed["files"] = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    del listed["fingerprint"]
    canonical = json.dumps(listed, sort_keys=True, separators=(",", ":"))
    listed["fingerprint"] = hashlib.sha256(canonical.encode()).hexdigest()
    return zipped(path, files | {"manifest.json": json.dumps(listed).encode()})
