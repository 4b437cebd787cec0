"""The `ifcs` command. Results go to standard output, and everything else to standard error."""

import os
import sys

from ifcs.cli.commands import app
from ifcs.cli.printing import warn
from ifcs.errors import InputError, SearchTimeout
from ifcs.motif_text import MotifSyntaxError

BAD_INPUT = 2
TIMED_OUT = 3


def main() -> None:
    if hasattr(sys.stdout, "reconfigure"):
        # A pipe on Windows would otherwise take a code page that lacks most names.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        app(prog_name="ifcs")
    except (InputError, SearchTimeout) as error:
        warn(f"Error: {error}")
        if isinstance(error, MotifSyntaxError):
            warn(*error.pointer().split("\n"))
        sys.exit(TIMED_OUT if isinstance(error, SearchTimeout) else BAD_INPUT)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
