"""What a browser fetches before a page can start: Streamlit's own files, and our library beside them."""

import re
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

import streamlit
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from ifcs.pictures import bundle

FOLDER = Path(streamlit.__file__).parent / "static"
# Streamlit would fetch these only on meeting the first element that needs them, among those of all the widgets.
EARLY_MODULES = ("Html", "BidiComponent")

_PATH = re.compile(r"/(static/(?:js|css|media)/\w[\w.-]*\.(js|css|woff2))\Z", re.ASCII)
_IMPORTED = re.compile(r'(?:from|import)"\./([\w.-]+\.js)"')
_MEDIA_TYPES = {"js": "text/javascript", "css": "text/css", "woff2": "font/woff2"}
_FOR_GOOD = {"cache-control": "public, immutable, max-age=31536000"}  # each name has a hash of the content


@cache
def library_path() -> str:
    """Relative to any page."""
    return f"./static/js/ifcs.{zlib.crc32(bundle.script().encode()):08x}.js"


@cache
def index_page(*first_scripts: str) -> str:
    """Streamlit's own, which also fetches at once what every page of ours will need."""
    page = (FOLDER / "index.html").read_text(encoding="utf-8")
    scripts = "".join(
        f'<script type="module" async src="{path}"></script>' for path in (*first_scripts, library_path())
    )
    links = "".join(
        f'<link rel="modulepreload" fetchpriority="low" href="./static/js/{name}">' for name in _early_files(page)
    )
    return page.replace("<title>", f"{scripts}<title>", 1).replace("</head>", f"{links}</head>", 1)


def _early_files(page: str) -> list[str]:
    """With all that they import, unless the page has it already."""
    folder = FOLDER / "static" / "js"
    names = [path.name for module in EARLY_MODULES for path in folder.glob(f"{module}.*.js")]
    for name in names:
        imported = dict.fromkeys(_IMPORTED.findall((folder / name).read_text(encoding="utf-8")))
        names += [other for other in imported if other not in names and other not in page]
    return names


class QuickAssets:
    """Each in one piece. Streamlit would pass each of over a hundred files through worker threads several times."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope.get("method") == "GET" and (asked := _PATH.search(scope["path"])):
            with suppress(OSError):
                content = bundle.script() if f"./{asked[1]}" == library_path() else (FOLDER / asked[1]).read_bytes()
                answer = Response(content, 200, _FOR_GOOD, _MEDIA_TYPES[asked[2]])
        await answer(scope, receive, send)
