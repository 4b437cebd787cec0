"""The `ifcs` command. Results go to standard output, and everything else to standard error."""

import errno
import os
import sys
from functools import cache
from importlib import import_module

import click

from ifcs import __version__, engine
from ifcs.cli.printing import warn
from ifcs.model.errors import InputError, SearchTimeout, unknown_name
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


class _Commands(click.Group):
    """Only the command that is run is imported. The others would take longer than a small search does."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*COMMANDS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            raise unknown_name(f"There is no command '{cmd_name}'.", cmd_name, COMMANDS)
        command: click.Command = getattr(import_module(f"ifcs.cli.{COMMANDS[cmd_name]}"), cmd_name)
        return command


@click.group(cls=_Commands, context_settings={"show_default": True, "max_content_width": 120})
@click.version_option(__version__, message="IFCS Explorer %(version)s")
def application() -> None:
    """Individual fairest community search over typed graphs."""


def main() -> None:
    try:
        status = _run()
    except KeyboardInterrupt:
        status = INTERRUPTED
    if status and engine.is_compiling():
        # After Ctrl-C or a time-out, leave at once. An orderly exit would wait for the compiler.
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)


def _run() -> int:
    if hasattr(sys.stdout, "reconfigure"):
        # A pipe on Windows would otherwise take a code page that lacks most names.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    engine.when_compiling.append(_say_compiling)
    try:
        try:
            # Calling the application itself would take over Ctrl-C, and on Windows expand wildcards in a motif.
            with application.make_context("ifcs", sys.argv[1:]) as context:
                application.invoke(context)
        finally:
            sys.stdout.flush()  # at exit it would be too late to report a failure
    except click.exceptions.Exit as done:  # as after --help
        return done.exit_code
    except click.UsageError as error:
        error.show()
        return BAD_INPUT
    except (InputError, SearchTimeout) as error:
        warn(f"Error: {error}")
        if isinstance(error, MotifSyntaxError):
            warn(*error.pointer().split("\n"))
        return TIMED_OUT if isinstance(error, SearchTimeout) else BAD_INPUT
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        _discard_output()
    except OSError as error:
        # The writer of files reports its own failures, so one that has no file name is the output's.
        if error.errno not in _CANNOT_STORE or error.filename:
            raise
        _discard_output()
        warn(f"Error: Cannot write the output: {error.strerror}.")
        return BAD_INPUT
    return 0


@cache
def _say_compiling() -> None:
    warn("Compiling the parts of the engine that this question needs. That takes some seconds, and is done once.")


def _discard_output() -> None:
    """Python would try again at exit to write what is left, and report that too."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
