"""Ctrl-C before the command has imported its libraries."""

import os
import signal
import subprocess
import sys

import pytest

from tests.conftest import ROOT

# It is found in place of a library, and presses Ctrl-C in the middle of that import.
INTERRUPTING = "import signal; signal.raise_signal(signal.SIGINT)"


def interrupted(folder, library, *arguments):
    (folder / f"{library}.py").write_text(INTERRUPTING)
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)])},
        capture_output=True,
        text=True,
        # A shell starts a background job with Ctrl-C ignored, and its children would inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs to reset a signal in a child")


@pytest.mark.parametrize("library", ["numpy", "typer"])
@pytest.mark.parametrize("command", [["-m", "ifcs"], ["bin/ifcs"]], ids=["module", "script"])
def test_the_command_ends_quietly(tmp_path, library, command):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "ifcs").write_text("from ifcs.cli import main; main()")
    ran = interrupted(tmp_path, library, *command, "info", "running-example")
    assert (ran.returncode, ran.stderr) == (130, "")


def test_another_program_keeps_its_own_handling(tmp_path):
    script = "try: import ifcs\nexcept KeyboardInterrupt: print('caught')"
    assert interrupted(tmp_path, "numpy", "-c", script).stdout == "caught\n"
