"""Flags that take several values and can be repeated, such as `--at-least N CONDITION`, which typer lacks."""

from itertools import islice
from typing import Any

from typer.core import TyperCommand

from ifcs.model.errors import InputError


class SeveralValuesCommand(TyperCommand):
    """A repeated flag takes one value for each word of its metavar, and its parameter gets them all in one list."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        wanted = {each.opts[0]: each.metavar for each in self.params if each.multiple and " " in (each.metavar or "")}
        words, spelled_out = iter(args), list[str]()
        for word in words:
            if not (metavar := wanted.get(word)):
                spelled_out.append(word)
                continue
            values = list(islice(words, len(metavar.split())))
            if len(values) < len(metavar.split()) or any(each.startswith("--") for each in values):
                raise InputError(f"Write {word} {metavar}, with quotes around a value that has spaces.")
            spelled_out += [f"{word}={value}" for value in values]
        return super().parse_args(ctx, spelled_out)
