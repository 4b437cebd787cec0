"""The browser code as one script, with no build step: vis-network from inside pyvis, then our modules."""

import json
import re
import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ifcs.browser.glossary import ANY_TERM, TERMS

# Each file goes by its name alone, which no two folders share.
FILES = {path.name: path for path in Path(__file__).parent.rglob("*.*") if not path.suffix.startswith(".py")}

# The modules use only these two forms, which is what lets so little code join them.
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "[\w./]*/(\w+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|function|class) (\w+))", re.MULTILINE)


@cache
def script() -> str:
    """Defines `window.ifcsBrowser`, the exports of main.js."""
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in modules:
            source = FILES[f"{name}.js"].read_text(encoding="utf-8")
            for _, needed in _IMPORT.findall(source):
                add(needed)
            body = _EXPORT.sub("", _IMPORT.sub(r"const \1 = modules.\2;", source))
            exports = ", ".join(_EXPORT.findall(source))
            modules[name] = f"modules.{name} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();"

    add("main")
    ours = "\n".join(modules.values())
    scope = f'"use strict";\nconst modules = {{}};\n{ours}\nwindow.ifcsBrowser = modules.main;'
    terms = {name: vars(term) for name, term in TERMS.items()}
    glossary = f"globalThis.ifcsGlossary = {json.dumps({'terms': terms, 'pattern': ANY_TERM})};"
    # As one function, whose source the player can copy into a page that it exports.
    # Its brackets make the browser compile it while it downloads.
    whole = f"(function () {{\n{vis_network()}\n{glossary}\n(() => {{\n{scope}\n}})();\n}})"
    return f"(globalThis.ifcsLibrary = {whole})();"


@cache
def script_name() -> str:
    """A file name that changes with the script, so that a browser may keep it for good."""
    return f"ifcs.{zlib.crc32(script().encode()):08x}.js"


def vis_network() -> str:
    """Defines `globalThis.vis`."""
    spec = find_spec("pyvis")
    assert spec is not None and spec.origin is not None
    source = (Path(spec.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js").read_text(encoding="utf-8")
    source = re.sub(r"^//# sourceMappingURL=.*$", "", source, flags=re.MULTILINE)
    return f"(function (exports, module, define) {{\n{source}\n}}).call(globalThis);"


@cache
def styles(kind: str) -> str:
    sheets = (f"{name}.css" for name in ("common", *(["player"] if kind == "slides" else []), kind))
    return "\n".join(FILES[sheet].read_text(encoding="utf-8") for sheet in sheets if sheet in FILES)
