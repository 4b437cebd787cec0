"""The wheel, installed away from the clone and run from an empty folder."""

import ipaddress
import json
import os
import signal
import subprocess
import sys
from functools import partial
from subprocess import PIPE

import psutil
import pytest

from tests.conftest import ROOT
from tests.support.harness import free_port, serving
from tests.support.processes import started


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    quiet = {"check": True, "capture_output": True}
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=ROOT, **quiet)
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", folder / "site"]
    subprocess.run([*pip, *folder.glob("*.whl")], **quiet)
    return folder / "site"


def test_search_finds_the_samples_and_writes_nothing(installed, tmp_path):
    def run(*command):
        environment = os.environ | {"PYTHONPATH": str(installed)}
        return subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True, text=True).stdout

    assert run(sys.executable, "-c", "import ifcs.formats.locations as at; print(at.SAMPLE_FOLDER)").startswith(
        str(installed)
    )
    motif = ["--motif", "(:woman)-->(:event)<--(:woman)", "--algorithm", "fva", "--format", "json"]
    assert (
        json.loads(run(installed / "bin" / "ifcs", "search", "southern-women", *motif))["communities"][0]["size"] == 18
    )
    assert list(tmp_path.iterdir()) == []


def test_explore_listens_on_loopback_alone_and_refuses_a_taken_port(installed, tmp_path):
    port = free_port()
    command = [str(installed / "bin" / "ifcs"), "explore", "--no-browser", "--port", str(port)]
    with serving(command, port, tmp_path, PYTHONPATH=str(installed)):
        [server] = [child for child in psutil.Process().children() if str(port) in child.cmdline()]
        listening = [each.laddr.ip for each in server.net_connections() if each.status == psutil.CONN_LISTEN]
        assert listening
        assert all(ipaddress.ip_address(address).is_loopback for address in listening)
        second = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert second.returncode == 2
    assert f"Cannot listen on port {port}" in second.stderr
    assert list(tmp_path.iterdir()) == []
    for needed in ("app.py", "pages/steps.py", ".streamlit/config.toml", "../browser/player/player.js"):
        assert (installed / "ifcs" / "_app" / needed).is_file()


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_ctrl_c_stops_the_explorer_without_a_word(tmp_path):
    command = [sys.executable, "-m", "ifcs", "explore", "--no-browser", "--port", str(port := free_port())]
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a shell's background job would ignore it
    with started(command, cwd=tmp_path, stdout=PIPE, stderr=PIPE, text=True, preexec_fn=heeding) as server:
        assert str(port) in server.stdout.readline()
        server.send_signal(signal.SIGINT)
        assert (server.communicate()[1], server.returncode) == ("", 130)
