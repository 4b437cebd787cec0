"""The `ifcs` command. Results go to standard output, and everything else to standard error."""

import errno
import os
import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from typing import Annotated

import typer

from ifcs import __version__, engine
from ifcs.cli.printing import warn
from ifcs.cli.several_values import SeveralValuesCommand
from ifcs.model.errors import InputError, SearchTimeout
from ifcs.motif.conditions import MotifSyntaxError

BAD_INPUT = 2
TIMED_OUT = 3
INTERRUPTED = 130
_CANNOT_STORE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)

# The module of each, in the order of the help.
COMMANDS = {
    "explore": "graphs",
    "search": "searching",
    "explain": "searching",
    "chance": "chance",
    "shuffle": "chance",
    "walkthrough": "searching",
    "workload": "working",
    "groups": "finding",
    "discover": "discovering",
    "divide": "dividing",
    "info": "graphs",
    "download": "graphs",
    "course": "teaching",
    "site": "teaching",
    "compare": "experiments",
    "batch": "experiments",
    "models": "experiments",
}


def application(names: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        help="Individual fairest community search over typed graphs.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_before_any_command)
    for name in names:
        app.command(cls=SeveralValuesCommand)(getattr(import_module(f"ifcs.cli.{COMMANDS[name]}"), name))
    return app


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"IFCS Explorer {__version__}")
        raise typer.Exit


def _before_any_command(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Holds the options that belong to no command."""


def main() -> None:
    try:
        try:
            _run()
        except KeyboardInterrupt:
            sys.exit(INTERRUPTED)
    except SystemExit as stop:
        if stop.code and engine.is_compiling():
            # After Ctrl-C or a time-out, leave at once. An orderly exit would wait for the compiler.
            sys.stderr.flush()
            os._exit(stop.code if isinstance(stop.code, int) else 1)
        raise


def _run() -> None:
    if hasattr(sys.stdout, "reconfigure"):
        # A pipe on Windows would otherwise take a code page that lacks most names.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    # The other commands would take longer to import and set up than a small search takes.
    asked = [name for name in sys.argv[1:2] if name in COMMANDS]
    app = application(asked or COMMANDS)
    engine.when_compiling.append(_say_compiling)
    try:
        try:
            # On Windows, typer would expand variables and wildcards in every argument, even a motif in quotes.
            app(prog_name="ifcs", windows_expand_args=False)
        finally:
            sys.stdout.flush()  # at exit it would be too late to report a failure
    except (InputError, SearchTimeout) as error:
        warn(f"Error: {error}")
        if isinstance(error, MotifSyntaxError):
            warn(*error.pointer().split("\n"))
        sys.exit(TIMED_OUT if isinstance(error, SearchTimeout) else BAD_INPUT)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        _discard_output()
    except OSError as error:
        # The writer of files reports its own failures, so one that has no file name is the output's.
        if error.errno not in _CANNOT_STORE or error.filename:
            raise
        _discard_output()
        warn(f"Error: Cannot write the output: {error.strerror}.")
        sys.exit(BAD_INPUT)


@cache
def _say_compiling() -> None:
    warn("Compiling the parts of the engine that this question needs. That takes some seconds, and is done once.")


def _discard_output() -> None:
    """Python would try again at exit to write what is left, and report that too."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
