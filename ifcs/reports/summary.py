"""What is said of an answer. The page, the command, a notebook, the figure and the report all render this."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Summary:
    finding: str
    figures: str = ""  # one line of them
    counted: str = ""  # what a load counts
    certainty: Sequence[str] = ()  # how sure it is
    warnings: Sequence[str] = ()  # what a reader must know in order not to be misled, even on a slide
    notes: Sequence[str] = ()  # on what was left out or guessed, or on why there is no answer

    @property
    def opening(self) -> list[str]:
        """The sentences that go above a table of the answer."""
        return [each for each in (self.finding, self.figures, self.counted, *self.warnings) if each]

    @property
    def closing(self) -> list[str]:
        """Those that go below it."""
        return [each for each in dict.fromkeys([*self.certainty, *self.notes]) if each and each not in self.warnings]
