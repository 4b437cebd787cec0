"""Each community's part of a walkthrough: its bounds as they rise, its verdict, and the work saved."""

from collections.abc import Sequence
from fractions import Fraction

from ifcs import events
from ifcs.model.fairness import Ratio, lorenz_curve
from ifcs.player.narration import Narrator, arithmetic
from ifcs.player.recorder import Recorder
from ifcs.player.trace import BoundPoint, BoundValue, Outcome, ScoreCard
from ifcs.result import SearchResult
from ifcs.wording import counted, score_text

MOST_BARS = 40


class Scoreboard:
    """`everything` is a full search, from which we know what the pruned counts would have cost."""

    def __init__(self, narrator: Narrator, everything: SearchResult, recorder: Recorder) -> None:
        self.groups: list[ScoreCard] = []
        self._graph, self._name, self._recorder = everything.graph, narrator.name, recorder
        self._community_of = {member: each for each in everything.communities for member in each.levels}
        self._known: list[int] = []

    def note(self, event: events.Event, step: int) -> None:
        match event:
            case events.CommunityStarted(seed, room):
                self._open(seed, step, room)
            case events.BoundComputed(member, level, paper, tight, best):
                self._known += [*self._recorder.untold_levels.get(member, ()), level]
                self.groups[-1]["points"].append(self._point(step, _bound(paper), _bound(tight), best))
            case events.CommunityScored(levels, score, best):
                bars = sorted(levels.items(), key=lambda entry: -entry[1])[:MOST_BARS]
                group = self._close(list(levels), step, "scored", f"Gini {score_text(score.value)}")
                group["sum"], group["lorenz"] = f"Gini = {arithmetic(score)}", lorenz_curve(levels.values())
                group["bars"] = [(self._label(member), level / bars[0][1], f"{level:,}") for member, level in bars]
                group["isBest"] = best is None or score.value < best
            case events.CommunityPruned(members) | events.TiedToPruned(members=members):
                group = self._close(members, step, "pruned", "pruned")
                group["sum"] = self._work_saved(members)
                group["lorenz"] = lorenz_curve(self._known) if self._known else None
            case events.CommunityTooSmall(members, min_size):
                self._close(members, step, "small", "too small")["sum"] = f"Fewer than {min_size} members."

    def _point(self, step: int, paper: BoundValue, tight: BoundValue, best: Fraction | None) -> BoundPoint:
        to_beat = None if best is None else float(best)
        lorenz = lorenz_curve(self._known)
        return BoundPoint(step=step, known=len(self._known), paper=paper, tight=tight, best=to_beat, lorenz=lorenz)

    def _label(self, member: int) -> str:
        """The trace leaves with exported pages, so it names nobody who is not drawn."""
        return self._graph.labels[member] if member in self._name.drawn else "…"

    def _open(self, seed: int, step: int, room: int) -> None:
        self.groups.append({"started": step, "seed": self._name.listed([seed]), "room": room, "points": []})
        self._known = []

    def _close(self, members: Sequence[int], step: int, outcome: Outcome, verdict: str) -> ScoreCard:
        if not self.groups or "ended" in self.groups[-1]:
            self._open(members[0], step, len(members))
        self.groups[-1] |= {"ended": step, "outcome": outcome, "verdict": verdict, "name": self._name.braces(members)}
        return self.groups[-1]

    def _work_saved(self, known: Sequence[int]) -> str:
        levels = self._community_of[self._graph.ids[known[0]]].levels
        spared = [level for other, level in levels.items() if self._graph.index(other) not in self._recorder.counted]
        whole = f"The {len(known):,} known here are part of a community of {len(levels):,}. "
        return (whole if len(known) < len(levels) else "") + (
            f"Work saved: {len(spared):,} of its {counted(len(levels), 'member')} never counted in full,"
            f" who hold {sum(spared):,} of its {counted(sum(levels.values()), 'instance')}."
        )


def _bound(ratio: Ratio) -> BoundValue:
    filler = ratio.filler or Fraction()
    shown = f"{filler.numerator // filler.denominator:,}" + ("" if filler.denominator == 1 else ".5")
    return {"value": float(ratio.value), "sum": arithmetic(ratio), "filler": shown}
