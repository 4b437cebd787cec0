"""A choice between two readings of a file that give different answers."""

from collections.abc import Sequence
from dataclasses import dataclass

from ifcs.model.errors import InputError

MOST_DOUBTS_TOLD = 8


@dataclass(frozen=True)
class Doubt:
    """A question about how to read a file. Answer it with `ifcs.load(..., answers={doubt.key: choice})`.

    Attributes:
        key: The column or type that it is about, a colon, and its topic or value.
        question: A sentence, with examples from the file.
        choices: What each choice would do.
        chosen: The choice that was taken, or nothing while the doubt is open.
        attribute: If there is one, the doubt waits until a question uses this attribute.
    """

    key: str
    question: str
    choices: dict[str, str]
    chosen: str = ""
    attribute: str = ""
    owner: str | None = None  # of the attribute: a type, "" for any type, or None for the edges
    is_about_sums: bool = False  # then only adding the attribute up must wait
    advice: str = ""  # how to give each choice, where the graph was read

    def __str__(self) -> str:
        return f"{self.question} {self.choices[self.chosen]}." if self.chosen else f"{self.question} {self.advice}"


class InDoubt(InputError):
    """A file can be read in more than one way, and the answer depends on it. `doubts` are the open questions."""

    def __init__(self, doubts: Sequence[Doubt]) -> None:
        super().__init__(tuple(doubts))
        self.doubts = tuple(doubts)

    def __str__(self) -> str:
        told, hidden = [*map(str, self.doubts[:MOST_DOUBTS_TOLD])], len(self.doubts) - MOST_DOUBTS_TOLD
        return "\n".join([*told, f"There are {hidden:,} more such doubts."] if hidden > 0 else told)
