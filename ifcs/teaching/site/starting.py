"""The first of our code that Pyodide runs: in a visitor's worker, and under Node.js when a site is built."""

import json
import marshal
import sys
import zipfile
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from types import ModuleType
from typing import Any

GRAPHS = Path(__file__).parents[3] / "graphs.json"
_SLOW_IMPORTS = ("numpy", "networkx", "pydantic.main", "ifcs.player.walkthrough", "ifcs.paper.pipeline")


def start(tell_share: Callable[[float], None]) -> Callable[[str, Any, Callable[[str], None]], None]:
    """Import all that a search needs, and give `live.serve` with its explorer."""
    # pyvis imports these only to write pages of its own, which we never ask of it.
    for name in ("IPython", "IPython.display", "jinja2", "jsonpickle"):
        sys.modules[name] = ModuleType(name)
        vars(sys.modules[name]).update(dict.fromkeys(("IFrame", "Environment", "FileSystemLoader"), _nothing))
    for done, name in enumerate(_SLOW_IMPORTS):
        tell_share(done / len(_SLOW_IMPORTS))
        import_module(name)
    from ifcs.teaching.site import live

    return partial(live.serve, live.Explorer(json.loads(GRAPHS.read_bytes())))


def _nothing(*_: object, **__: object) -> None:
    return None


def precompile(*archives: str) -> None:
    """Replace each module that a first search imports by its bytecode. Compiling takes most of a cold start."""
    start(_nothing)(json.dumps({"asked": {"graph": "running-example"}}), None, _nothing)
    files = (getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
    used = {file.partition(".zip/")[2] or file.removeprefix(f"{GRAPHS.parent}/") for file in files}
    for path in archives:
        with zipfile.ZipFile(path) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in members.items():
                if name in used and name.endswith(".py"):
                    code = compile(data, name, "exec", dont_inherit=True, optimize=2)
                    name, data = f"{name}c", MAGIC_NUMBER + bytes(12) + marshal.dumps(code)  # the header of PEP 552
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
