"""A command as it must be typed."""

import re
import shlex
from collections.abc import Iterable


def command_text(words: Iterable[str], for_windows: bool) -> str:
    return " ".join(map(_for_cmd, words)) if for_windows else shlex.join(words)


def _for_cmd(word: str) -> str:
    """cmd.exe knows only double quotes, and even within them it reads %NAME%."""
    if re.fullmatch(r"[\w./:=\\-]+", word):
        return word
    # Backslashes are doubled only before a quote.
    pieces = (re.sub(r'(\\+)(?="|$)', r"\1\1", piece).replace('"', '""') for piece in word.split("%"))
    return "^%".join(f'"{piece}"' for piece in pieces)
