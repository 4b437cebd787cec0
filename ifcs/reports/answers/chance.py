"""One community with its test against chance and its stability, to be shown or saved."""

from typing import Any

from ifcs.analysis.chance.envelope import SHUFFLES, Chance
from ifcs.analysis.chance.stability import DROP, TRIALS, Stability
from ifcs.drawing.dataset import Dataset
from ifcs.drawing.figure.content import NAMED_IN_SUMMARY, Bar, Bars, Content, Envelope, Panels
from ifcs.formats.writers.table import OutputTable
from ifcs.model.control import Control
from ifcs.model.errors import InputError
from ifcs.reports import chance as words
from ifcs.reports.answers.communities import CommunitiesExport, community_of_rank
from ifcs.reports.answers.loads import told_apart
from ifcs.reports.repeating import command_of, motif_flags
from ifcs.result import SearchResult
from ifcs.wording import percent


class ChanceExport(CommunitiesExport):
    """It has at least one of `chance` and `steady`."""

    def __init__(
        self,
        dataset: Dataset,
        result: SearchResult,
        rank: int,
        chance: Chance | None,
        steady: Stability | None,
        anonymous: bool,
        control: Control,
    ) -> None:
        super().__init__(dataset, result, community_of_rank(result, rank), rank, anonymous, control)
        self.chance, self.steady = chance, steady
        if chance and not (isinstance(chance, Chance) and chance.is_about(result)):
            raise InputError("Give as `chance` what `against_chance` returned for this result.")
        if steady and not (isinstance(steady, Stability) and steady.community == self.first):
            raise InputError(f"Give as `stability` that of the community of rank {rank:,}, or give the other's rank.")

    def verdict(self) -> list[str]:
        """The sentences on both tests, the weightiest first."""
        chance, steady = self.chance, self.steady
        sentences = [words.chance_in_words(chance, self.first), words.instances_in_words(chance)] if chance else []
        return sentences + ([words.stability_in_words(steady)] if steady else [])

    def method(self) -> str:
        if not self.chance:
            return ""
        return f"{words.SHUFFLE_IN_WORDS} {words.COPIES_IN_WORDS}" if self.listed_twice else words.SHUFFLE_IN_WORDS

    def certainty(self) -> list[str]:
        return [*super().certainty(), *self.verdict(), self.method()]

    def content(self) -> Content:
        told = " ".join([*self.verdict(), self.method()])
        return super().content()._replace(second_row=(told, self.test_panels()))

    def test_panels(self) -> Panels:
        if not (chance := self.chance):
            return (self.stays(),)
        point = (self.first.size, float(self.first.gini))
        heading = "Lowest Gini, by the minimum number of members"
        envelope = Envelope(heading, chance.sizes, chance.curve, chance.shuffled_curves, point)
        return (envelope, self.stays()) if self.steady else (envelope,)

    def stays(self) -> Bars:
        assert self.steady
        kept = self.steady.kept
        shown = sorted(self.names.ordered(kept), key=kept.__getitem__, reverse=True)[-NAMED_IN_SUMMARY:]
        named = zip(told_apart(self.names, shown), map(kept.__getitem__, shown), strict=True)
        heading = "How often each stays" if len(shown) == len(kept) else f"The {len(shown)} who stay least often"
        return Bars(heading, [Bar(name, share, percent(share)) for name, share in named], full=1)

    def further_columns(self, members: list[str]) -> dict[str, list[Any]]:
        return {"Stays": [percent(self.steady.kept[member]) for member in members]} if self.steady else {}

    def rows(self) -> OutputTable:
        table, more = super().rows(), {}
        if self.chance:
            more["p"] = [float(self.chance.p(self.first))] * self.first.size
        if self.steady:
            more["kept"] = [self.steady.kept[member] for member in self.people()]
        rows = [(*row, *own) for row, *own in zip(table.rows, *more.values(), strict=True)]
        return OutputTable((*table.header, *more), rows)

    def document(self) -> dict[str, Any]:
        document = super().document()
        if chance := self.chance:
            own = ("shuffles", "seed", "instances", "shuffled_instances", "is_count_fixed", "sizes", "curve")
            document["chance"] = {"p": float(chance.p(self.first))} | {name: getattr(chance, name) for name in own}
        if steady := self.steady:
            asked = {name: getattr(steady, name) for name in ("drop", "trials", "seed", "overlap")}
            document["stability"] = asked | {"kept": self.names.keyed(steady.kept)}
        return document

    def repeating(self) -> str:
        chance, steady = self.chance, self.steady
        seed = chance.seed if chance else 0
        asked = {
            "rank": (self.first_rank, 1),
            "shuffles": (chance.shuffles if chance else 0, SHUFFLES),
            "seed": (seed, 0),
            "trials": (steady.trials if steady else 0, TRIALS),
            "drop": (steady.drop if steady else DROP, DROP),
            "trial-seed": (steady.seed if steady else seed, seed),
        }
        flags = [f"--{name}={value}" for name, (value, default) in asked.items() if value != default]
        command = command_of("chance", self.dataset, [*motif_flags(self.motif), *self.result.options.flags(), *flags])
        return super().repeating() and command
