"""Pyodide and the Python packages of a site. They are fetched once, checked, and kept in the user's cache."""

import hashlib
import http.client
import io
import os
import re
import subprocess
import tarfile
import tempfile
import tomllib
import urllib.request
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from ifcs.formats.files import write_atomically
from ifcs.formats.locations import SAMPLE_FOLDER
from ifcs.model.errors import InputError

PINS = Path(__file__).with_name("runtime.toml")
SECONDS_OF_SILENCE = 60
_PACKAGE = Path(__file__).parents[2]
# Some servers do not know .mjs for a script.
_OF_PYODIDE = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    **{name: name for name in ("pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")},
}
_NEVER_RUN = re.compile(
    r"/(tests|include|_examples|templates)/|/test_|_tests?\.cpython|\.(pyi|pxd|a|js|css)$"
    r"|^numpy/(f2py|fft|polynomial|testing)/|^pydantic/v1/"
)
_PRECOMPILE = """
import { loadPyodide } from "./pyodide.mjs";
const python = await loadPyodide({ indexURL: "./" });
python.mountNodeFS("/build", ".");
python.runPython(`
import shutil, sys
shutil.unpack_archive("/build/packages.zip", "/site")
sys.path.insert(0, "/site")
from ifcs.teaching.site.starting import precompile
precompile("/build/packages.zip", "/build/python_stdlib.zip")`);
"""


def runtime_files(more: Mapping[str, bytes], warn: Callable[[str], None]) -> dict[str, bytes]:
    """`more` joins the Python packages in their one archive."""
    pins, packed = tomllib.loads(PINS.read_text(encoding="utf-8")), io.BytesIO()
    pyodide = dict(_members(_fetched(**pins.pop("pyodide"), warn=warn)))
    python = dict(more) | {"sample_data/samples.toml": (SAMPLE_FOLDER / "samples.toml").read_bytes()}
    for path in sorted((*_PACKAGE.rglob("*.py"), *_PACKAGE.rglob("*.pyi"))):
        if (name := path.relative_to(_PACKAGE)).parts[0] not in ("cli", "ui", "_app"):
            python[f"ifcs/{name.as_posix()}"] = path.read_bytes()
    for package, pin in pins.items():
        for member, data in _members(_fetched(**pin, warn=warn)):
            if "LICENSE" in member:
                python[f"licences/{package}/{member}"] = data
            elif re.match(rf"{package}(/|\.py$)", member) and not _NEVER_RUN.search(member):
                python[member] = data
    with zipfile.ZipFile(packed, "w") as archive:
        for member, data in python.items():
            archive.writestr(zipfile.ZipInfo(member), data, zipfile.ZIP_DEFLATED)  # with no date, so builds are alike
    files = _precompiled({name: pyodide[name] for name in _OF_PYODIDE} | {"packages.zip": packed.getvalue()}, warn)
    return {_OF_PYODIDE.get(name, name): data for name, data in files.items()} | {"sources.txt": PINS.read_bytes()}


def _precompiled(files: dict[str, bytes], warn: Callable[[str], None]) -> dict[str, bytes]:
    """Only Pyodide's own Python can write its bytecode, and outside a browser that needs Node.js."""
    with tempfile.TemporaryDirectory() as folder:
        for name, data in (files | {"precompile.mjs": _PRECOMPILE.encode()}).items():
            Path(folder, name).write_bytes(data)
        try:
            subprocess.run(["node", "precompile.mjs"], cwd=folder, check=True, capture_output=True)
        except (OSError, subprocess.CalledProcessError):
            warn("The site will work, but starts in half the time if it is built with Node.js 20 or later installed.")
            return files
        return {name: Path(folder, name).read_bytes() for name in files}


def _fetched(address: str, sha256: str, warn: Callable[[str], None]) -> Path:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "ifcs")
    path = cache / address.rpartition("/")[2]
    if path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == sha256:
        return path
    warn(f"Fetching {path.name}")
    mend = f"Check the connection and try again, or fetch it elsewhere and put it in {cache}. `ifcs course` needs none."
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with urllib.request.urlopen(address, timeout=SECONDS_OF_SILENCE) as response:
            data = response.read()
    except (OSError, http.client.HTTPException) as error:
        raise InputError(f"Could not download {address}: {getattr(error, 'reason', error)}. {mend}") from None
    if hashlib.sha256(data).hexdigest() != sha256:
        raise InputError(f"What came from {address} has the wrong checksum, and was not used. {mend}")
    write_atomically(path, data)
    return path


def _members(path: Path) -> Iterator[tuple[str, bytes]]:
    """The files of a wheel, or those below the one top folder of a tar archive."""
    if path.suffix == ".whl":
        with zipfile.ZipFile(path) as wheel:
            yield from ((each.filename, wheel.read(each)) for each in wheel.infolist() if not each.is_dir())
        return
    with tarfile.open(path) as archive:
        for member in archive:
            if file := archive.extractfile(member):
                yield member.name.partition("/")[2], file.read()
