"""Ctrl-C while the `ifcs` command is still importing, before any of its code could catch it.

The package imports this first. In any other program it does nothing.
"""

import os
import signal
import sys
import threading
from pathlib import Path

INTERRUPTED = 130


def _is_the_command() -> bool:
    program, *arguments = sys.argv or [""]
    if program == "-m":  # Python is still importing the package that it is to run
        return sys.orig_argv[-len(arguments) - 1] in ("ifcs", "-mifcs")
    return Path(program).name in ("ifcs", "ifcs.exe")


def _leave(*_: object) -> None:
    # There is nothing to tidy yet, and an exception inside an import may come out as another one.
    os._exit(INTERRUPTED)


def end() -> None:
    """Make Ctrl-C raise KeyboardInterrupt again."""
    if signal.getsignal(signal.SIGINT) is _leave:
        signal.signal(signal.SIGINT, signal.default_int_handler)


if (
    _is_the_command()
    and threading.current_thread() is threading.main_thread()
    and signal.getsignal(signal.SIGINT) is signal.default_int_handler
):
    signal.signal(signal.SIGINT, _leave)
