"""The server around the pages: whom it answers, what it says at the start, and what it adds to each page."""

import ipaddress
import re
import secrets
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit import config, env_util, net_util

from ifcs import __version__
from ifcs.formats.locations import APP_FOLDER
from ifcs.model.errors import InputError
from ifcs.ui import assets, preloading, visitors

OWN_HOSTS = ("localhost", "127.0.0.1", "::1")
COOKIE, COOKIE_SECONDS = "ifcs-browser", 30 * 86_400
TOKEN = re.compile("[0-9a-f]{32}")
OPENING, NOT_KEPT = "opening.js", {"cache-control": "no-cache"}


def serve(port: int | None, open_browser: bool, more_hosts: Sequence[str] = ()) -> None:
    """In this process, on localhost alone."""
    from streamlit.web import cli

    # Flags outrank whatever Streamlit settings the user or the working folder has.
    flags = ["--server.address=localhost", "--browser.gatherUsageStats=false", f"--server.headless={not open_browser}"]
    flags += [f"--server.allowedHosts={host}" for host in (*OWN_HOSTS, *more_hosts) if more_hosts]
    if port is not None:
        _require_free(port)
        flags.append(f"--server.port={port}")
    cli.main(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="streamlit", standalone_mode=False)


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    # Streamlit would ask an outside service for this machine's address when a foreign page connects.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    # To tell, before the first element, it would resolve the path of every module.
    vars(env_util).update(is_repl=lambda: False)
    # Beside a busy Python thread, a search or the compiler, every read and write waits one switch interval.
    sys.setswitchinterval(0.0005)
    address = str(config.get_option("server.address") or "0.0.0.0")
    if _is_loopback(address) and not config.get_option("server.allowedHosts"):
        # Or a foreign page could point its own name at this machine, and read what is open here.
        config.set_option("server.allowedHosts", [*OWN_HOSTS, address])
    _greet(address)
    preloading.started()
    yield


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"


def _greet(address: str) -> None:
    host = "localhost" if address in ("0.0.0.0", "::") else f"[{address}]" if ":" in address else address
    url = f"http://{host}:{config.get_option('server.port')}/{config.get_option('server.baseUrlPath')}".rstrip("/")
    others = "" if _is_loopback(address) else " Other machines on the network can open it too."
    print(f"IFCS Explorer {__version__} is at {url}\nPress Ctrl-C to stop it.{others}", flush=True)
    if not config.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()


class _NameBrowser:
    """Each page comes with a random cookie, by which visitors.py finds that browser's work again."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start" and "text/html" in HTTPConnection(scope).headers.get(
                "accept", ""
            ):
                token = HTTPConnection(scope).cookies.get(COOKIE, "")
                token = token if TOKEN.fullmatch(token) else secrets.token_hex(16)
                cookie = f"{COOKIE}={token}; Max-Age={COOKIE_SECONDS}; Path=/; HttpOnly; SameSite=Lax"
                MutableHeaders(scope=message).append("set-cookie", cookie)
            await send(message)

        await self._app(scope, receive, send_with_cookie)


class _HeadStart:
    """Our pages fetch our library at once, and a newcomer's first page fetches its answer too."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._pages = {"", *(file.stem for file in (APP_FOLDER / "pages").glob("*.py"))}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        folder, _, name = scope.get("path", "").rpartition("/")
        if scope.get("method") == "GET" and folder.strip("/") == config.get_option("server.baseUrlPath").strip("/"):
            if name in self._pages:
                is_known = visitors.is_known(HTTPConnection(scope).cookies.get(COOKIE, ""))
                scripts = () if name or scope["query_string"] or is_known else (f"./{OPENING}",)
                answer = HTMLResponse(assets.index_page(*scripts), headers=NOT_KEPT)
            elif name == OPENING:
                script = await run_in_threadpool(preloading.opening_script.result)
                answer = Response(script, headers=NOT_KEPT, media_type="text/javascript")
        await answer(scope, receive, send)


MIDDLEWARE = [Middleware(assets.QuickAssets), Middleware(_NameBrowser), Middleware(_HeadStart)]


def _require_free(port: int) -> None:
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        reason = (error.strerror or "it is not available").split(" (")[0]
        raise InputError(f"Cannot listen on port {port}: {reason}. Choose another with --port.") from None
