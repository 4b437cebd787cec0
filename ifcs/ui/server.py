"""The server around the pages: whom it answers, what it says at the start, and what it adds to each page."""

import ipaddress
import re
import secrets
import socket
import threading
import webbrowser
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from functools import cache
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ifcs import __version__, engine
from ifcs.browser import bundle
from ifcs.drawing.dataset import sample_dataset
from ifcs.formats.locations import APP_FOLDER
from ifcs.formats.samples import samples
from ifcs.model.errors import InputError
from ifcs.ui import streamlit_insides

OWN_HOSTS = ("localhost", "127.0.0.1", "::1")
COOKIE, COOKIE_SECONDS = "ifcs-browser", 30 * 86_400
TOKEN = re.compile("[0-9a-f]{32}")
KEPT_FOR_GOOD = {"cache-control": "public, immutable, max-age=31536000"}
SECONDS_BEFORE_WARMING_UP = 3


def serve(port: int | None, open_browser: bool, more_hosts: Sequence[str] = ()) -> None:
    """In this process, on localhost alone."""
    # Flags outrank whatever Streamlit settings the user or the working folder has.
    flags = ["--server.address=localhost", "--browser.gatherUsageStats=false", f"--server.headless={not open_browser}"]
    names = [*map(_host_name, more_hosts)]
    flags += [f"--server.allowedHosts={host}" for host in (*OWN_HOSTS, *names) if names]
    # A proxy may put another name or port in Host than the browser puts in Origin, and Streamlit checks both.
    origins = (f"[{name}]" if ":" in name else name for name in names if "*" not in name)
    flags += [f"--server.corsAllowedOrigins={scheme}://{name}" for name in origins for scheme in ("http", "https")]
    if port is not None:
        _require_free(port)
        flags.append(f"--server.port={port}")
    streamlit_insides.run_in_this_process([str(APP_FOLDER / "app.py"), *flags])


def _host_name(given: str) -> str:
    """Give the name alone, as a browser sends it, of a name with a port or of a whole address."""
    text = given.strip()
    with suppress(ValueError):
        return str(ipaddress.ip_address(text))
    with suppress(ValueError):
        address = urlsplit(text if "//" in text else f"//{text}")
        name = (address.hostname or "").rstrip(".").encode("idna").decode()
        if address.port != 0 and re.fullmatch(r"\*|(\*\.)?[\w.:-]+", name):
            return name
    raise InputError(f"'{given}' is not a host name. Give --allow-host one name at a time, such as class.example.org.")


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    streamlit_insides.look_up_no_address()
    streamlit_insides.ignore_late_polls()
    streamlit_insides.route_through_the_app()
    address = str(st.get_option("server.address") or "0.0.0.0")
    if _is_loopback(address) and not st.get_option("server.allowedHosts"):
        # Or a foreign page could point its own name at this machine, and read what is open here.
        streamlit_insides.allow_only([*OWN_HOSTS, address])
    _greet(address)
    yield


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"


def _greet(address: str) -> None:
    host = "localhost" if address in ("0.0.0.0", "::") else f"[{address}]" if ":" in address else address
    base_path = str(st.get_option("server.baseUrlPath")).strip("/")
    url = f"http://{host}:{st.get_option('server.port')}/{base_path}".rstrip("/")
    others = "" if _is_loopback(address) else " Other machines on the network can open it too."
    print(f"IFCS Explorer {__version__} is at {url}\nPress Ctrl-C to stop it.{others}", flush=True)
    if not st.get_option("server.headless"):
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


class _Library:
    """Serves our browser code, under whatever base path the server has."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope.get("method") == "GET" and scope["path"].endswith(f"/{bundle.script_name()}"):
            answer = Response(bundle.script(), headers=KEPT_FOR_GOOD, media_type="text/javascript")
        await answer(scope, receive, send)


MIDDLEWARE = [Middleware(_Library), Middleware(_NameBrowser)]


@cache
def warm_up_soon() -> None:
    """Read the samples and prepare the engine in the background, once the first page no longer needs the processor."""

    def prepare() -> None:
        (server := threading.main_thread()).join(SECONDS_BEFORE_WARMING_UP)
        if server.is_alive():
            for name in samples():
                sample_dataset(name)
            with suppress(RuntimeError):  # once the server has been stopped, Python starts no more threads
                engine.prepare()

    threading.Thread(target=prepare, name="ifcs-prepare", daemon=False).start()


def _require_free(port: int) -> None:
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OSError as error:
        reason = (error.strerror or "it is not available").split(" (")[0]
        raise InputError(f"Cannot listen on port {port}: {reason}. Choose another with --port.") from None
