"""The questions of one import, and their answers."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from ifcs.formats.options import ImportOptions
from ifcs.formats.tables.names import simplified
from ifcs.model.doubt import Doubt
from ifcs.model.errors import unknown_name
from ifcs.wording import joined

MOST_EXAMPLES = 3


class Asker:
    """The user's answers outrank those of a saved mapping, and both outrank the reading that serves nearly everyone."""

    def __init__(self, saved: Mapping[str, str], options: ImportOptions) -> None:
        self.options, self.answers = options, {**saved, **options.answers}
        self._known = {_plain(key): word for key, word in self.answers.items()}
        self._asked: dict[tuple[str, str, str | None], Doubt] = {}

    def __call__(self, key: str, question: str, choices: dict[str, str], usual: str = "", **waiting: Any) -> str:
        """Give the choice that holds, or nothing. `waiting` are the fields of a `Doubt` about an attribute."""
        chosen = self.answer_to(key) or usual
        if chosen and chosen not in choices:
            if key in self.options.answers:
                raise unknown_name(f"'{chosen}' is no answer to '{key}'.", chosen, choices)
            chosen = ""
        if chosen:
            self.answers[key] = chosen
        doubt = Doubt(key, question, choices, chosen, **waiting)
        if (key, "", None) not in self._asked:  # once it stops the import, it need not wait as well
            self._asked.setdefault((key, doubt.attribute, doubt.owner), doubt)
        return chosen

    def answer_to(self, key: str) -> str:
        return self._known.get(_plain(key), "")

    def doubts(self) -> tuple[Doubt, ...]:
        return tuple(replace(each, advice=self._advice(each)) for each in self._asked.values() if not each.chosen)

    def decisions(self) -> tuple[Doubt, ...]:
        return tuple({each.key: each for each in self._asked.values() if each.chosen}.values())

    def unused(self) -> list[str]:
        """The user's answers to nothing that was asked. On the page, an edit may have ended their doubts."""
        asked = {_plain(key) for key, _, _ in self._asked}
        return [key for key in self.options.answers if _plain(key) not in asked and self.options.voice != "page"]

    def _advice(self, doubt: Doubt) -> str:
        if self.options.voice == "page":
            return "Choose on the Data page."
        mends = ((title, self.options.mend("answers", {doubt.key: word})) for word, title in doubt.choices.items())
        return " ".join(f"{title}: {mend}." for title, mend in mends)


def examples(values: Any) -> str:
    return joined([f"'{value[:60]}'" for value in islice(dict.fromkeys(values), MOST_EXAMPLES)])


def _plain(key: str) -> tuple[str, str]:
    """Next month's file may spell a column another way."""
    column, _, topic = key.partition(":")
    return simplified(column), topic
