import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from ifcs.cli import main
from ifcs.engine.runtime.kernel import Kernel, searches_loaded

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(autouse=True)
def compiled_engine(monkeypatch):
    """Left alone, the engine lists instances in NumPy until its kernels are loaded, which depends on earlier tests.

    A test of that route asks for it by name, uses `before_compiling`, or starts a process of its own.
    """
    searches_loaded.set()
    monkeypatch.setattr(Kernel, "plain_work_left", 0)


@pytest.fixture(autouse=True)
def main_module(monkeypatch):
    """Streamlit's `AppTest` leaves the page as `__main__`, which a later test's worker processes would then run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture(scope="session")
def shared():
    """The optional folder of real graphs and expected results beside the project."""
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the real graphs in ../shared are not here")
    return folder


@pytest.fixture
def tables(tmp_path):
    """Write nodes.csv and edges.csv, and give their folder."""

    def write(nodes, edges):
        for name, content in (("nodes.csv", nodes), ("edges.csv", edges)):
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path

    return write


@pytest.fixture
def ifcs_command(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["ifcs", *map(str, arguments)])
        monkeypatch.setattr("ifcs.engine.is_compiling", lambda: False)  # or it would end pytest itself
        monkeypatch.setattr("ifcs.engine.when_compiling", [])  # which depends on earlier tests
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code, out=out, err=err)

    return run
