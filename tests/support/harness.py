"""A real server and a real browser, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Error, Playwright

from tests.support.processes import started

# The headless shell is Chromium without its window, and runs the same tests on a quarter less CPU.
BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
)
QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def launch_browser(playwright: Playwright) -> Browser | None:
    """The browser in IFCS_BROWSER, or else an installed Chromium or Chrome."""
    path = os.environ.get("IFCS_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)
    try:
        # Without a path, the channel finds Chrome where macOS and Windows install it.
        return playwright.chromium.launch(executable_path=path, channel=None if path else "chrome", args=QUIET_FLAGS)
    except Error:
        return None


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def serving(command: list[str], port: int, folder: Path, base: str = "", **environment: str) -> Iterator[str]:
    """Run a server in `folder`, and give its address."""
    address = f"http://localhost:{port}{base}"
    with started(command, cwd=folder, env=os.environ | environment, stdout=subprocess.DEVNULL) as process:
        while True:
            try:
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{address}/_stcore/health").close()
                break
            except OSError:
                if process.poll() is not None:
                    raise RuntimeError(f"the server ended with status {process.returncode}") from None
                time.sleep(0.1)
        yield address


@contextmanager
def exploring(folder: Path, *sources: object, port: int = 0, **environment: str) -> Iterator[str]:
    port = port or free_port()
    command = [sys.executable, "-m", "ifcs", "explore", *map(str, sources), "--port", str(port), "--no-browser"]
    with serving(command, port, folder, **environment) as address:
        yield address
