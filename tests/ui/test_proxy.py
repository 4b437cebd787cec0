"""The manual's nginx block, with a real nginx and a real server on localhost."""

import base64
import http.client
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import pytest

from tests.conftest import ROOT
from tests.support.harness import free_port
from tests.support.processes import started

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
NAME = "class.example.org"
PASSWORD = {"Authorization": f"Basic {base64.b64encode(b'pupil:secret').decode()}"}
WEBSOCKET = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
WEBSOCKET |= {"Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg=="}


def status(process, port, path, headers):
    while process.poll() is None:
        with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
            try:
                connection.request("GET", path, headers=headers)
                return connection.getresponse().status
            except ConnectionRefusedError:
                time.sleep(0.05)
    pytest.fail("the server ended")


@pytest.fixture(scope="module")
def explorer():
    """The server's process and the address that it prints. It has a base path, and two names that it allows."""
    command = [sys.executable, "-m", "ifcs", "explore", "--no-browser", "--port", str(free_port())]
    command += ["--allow-host", NAME, "--allow-host", "Other.example.org:8443"]
    settings = os.environ | {"STREAMLIT_SERVER_BASE_URL_PATH": "/ifcs/"}
    with started(command, cwd=ROOT, env=settings, stdout=subprocess.PIPE, text=True) as process:
        address = urlsplit(process.stdout.readline().split()[-1])
        status(process, address.port, "/", {})
        yield process, address


@contextmanager
def nginx(folder, upstream, host_line):
    """Run the manual's block on loopback, without its certificate."""
    port, manual = free_port(), (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    block = re.sub(r" *ssl_certificate.*\n", "", re.search(r"```nginx\n(.*?)```", manual, re.DOTALL)[1])
    for old, new in {
        "443 ssl": f"127.0.0.1:{port}",
        "8501": str(upstream),
        "location / ": "location /ifcs ",
        "/etc/nginx/class.htpasswd": str(folder / "passwords"),
        "proxy_set_header Host $host;": host_line,
    }.items():
        assert old in block
        block = block.replace(old, new)
    (folder / "passwords").write_text("pupil:{PLAIN}secret\n")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    http_settings = "access_log off;" + "".join(f"{kind}_temp_path {folder / kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder / 'pid'}; events {{}} http {{ {http_settings} {block} }}"
    )
    with started([NGINX, "-e", "stderr", "-c", str(folder / "nginx.conf")]) as process:
        yield process, port


@pytest.mark.skipif(NGINX is None, reason="nginx is not installed")
@pytest.mark.parametrize(
    "host_line",
    ["proxy_set_header Host $host;", "proxy_set_header Host $http_host;", ""],
    ids=["manual", "with port", "default"],
)
def test_the_allowed_names_get_a_websocket_and_no_other_does(explorer, tmp_path, host_line):
    with nginx(tmp_path, explorer[1].port, host_line) as proxy:

        def connecting(host, origin):
            return status(*proxy, "/ifcs/_stcore/stream", PASSWORD | WEBSOCKET | {"Host": host, "Origin": origin})

        assert [status(*proxy, "/ifcs/", {"Host": NAME} | each) for each in ({}, PASSWORD)] == [401, 200]
        for host in (NAME, f"{NAME}:8080", "other.example.org:8443"):
            assert connecting(host, f"https://{host}") == 101, host
        assert connecting(NAME, "https://foreign.example") == 403
        assert connecting("foreign.example", "https://foreign.example") == 403


def test_the_printed_address_opens_under_a_base_path(explorer):
    process, address = explorer
    assert address.path == "/ifcs"
    assert status(process, address.port, address.path, {}) in (200, 301, 307)


@pytest.mark.parametrize("name", ["", "a.example,b.example", "a.example:port", "a b"])
def test_what_is_no_host_name_is_refused(ifcs_command, monkeypatch, name):
    monkeypatch.setattr("ifcs.ui.streamlit_insides.run_in_this_process", lambda _: pytest.fail("it started"))
    ran = ifcs_command("explore", "--allow-host", name)
    assert (ran.status, "is not a host name" in ran.err) == (2, True)
