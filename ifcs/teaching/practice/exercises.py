"""Practice: a small graph made from a seed, and five questions whose answers are events of a real run on it."""

from itertools import combinations, pairwise
from random import Random

from ifcs import events
from ifcs.drawing.layout import preset_sketch
from ifcs.drawing.scene import Json
from ifcs.formats.samples import samples
from ifcs.model.graph import Graph
from ifcs.teaching.practice.quiz import Dull, Quiz
from ifcs.teaching.slides import authors_and_papers, choice, levels_of, marked
from ifcs.wording import counted, joined

LARGEST_SEED = 999_999
LEVELS_ASKED = range(4, 13)


def exercise(seed: int) -> Json:
    rng = Random(seed)
    while True:
        try:
            return _Exercise(f"Exercise {seed}", _random_graph(rng), rng).data()
        except Dull:
            continue


def _random_graph(rng: Random) -> Graph:
    """A small ring and a denser group; two authors with one paper; and one who leans on such an author."""
    names = rng.sample("ABCDEFGHJKLM", 12)
    ring, (leaning, lone, other_lone), dense = names[:3], names[3:6], names[6 : rng.choice([10, 10, 11])]
    teams = [[*pair] for group in (ring, dense) for pair in pairwise([*group, group[0]])]
    teams += [[*pair] for pair in rng.sample([*combinations(dense, 2)], rng.randint(1, 2))]
    if rng.random() < 0.4:
        teams.append(rng.sample(ring, 2))
    teams += [
        [leaning, lone],
        [leaning, *rng.sample(dense, rng.randint(1, 2))],
        [other_lone, rng.choice([*ring, *dense])],
    ]
    rng.shuffle(teams)
    return authors_and_papers({f"p{at}": team for at, team in enumerate(teams, start=1)})


class _Exercise(Quiz):
    def __init__(self, title: str, graph: Graph, rng: Random) -> None:
        super().__init__(title, graph, preset_sketch(samples()["running-example"].presets[0]), rng)
        self._authors = self._ids(graph.vertices_of("author"))
        self._beside: dict[str, list[str]] = {vertex: [] for vertex in graph.ids}
        for author, paper, _ in graph.edges():
            self._beside[author].append(paper)
            self._beside[paper].append(author)

    def data(self) -> Json:
        for ask in (self._nlf, self._backward, self._messages, self._level, self._pruning):
            ask()
        return self._ended()

    def _nlf(self) -> None:
        failing = self._ids(
            each.target for each in self._all(events.TargetDeleted) if isinstance(each.reason, events.TooFewNeighbours)
        )
        slips = {
            author: self._slip(
                f"{author} has {counted(len(self._beside[author]), 'paper')}, and u3 needs 2.",
                author,
                self._beside[author],
            )
            for author in self._authors
        }
        self._deck.add(
            "You are FVA-L. The motif's target, u3, is an author with two papers, each with a different co-author.",
            showsMotif=True,
            question=self._deck.pick(
                "Click every author who fails the NLF filter.",
                self._authors,
                failing,
                slips=slips,
                explanation=f"{joined(failing)} have only one paper each.",
                picture=self._deck.picture(marked(failing, state="deleted", halo="bad")),
            ),
        )

    def _backward(self) -> None:
        opened = [each for each in self._all(events.RegionOpened) if self._drops_after(each)]
        opening = self._one_of(opened)
        [target], removed, deleted = self._ids([opening.target]), self._drops_after(opening), self._deleted(opening)
        forward = next(each for each in self._all(events.RegionClosed) if each.target == opening.target)
        region = self._ids(sorted({vertex for found in forward.candidates.values() for vertex in found}))
        papers, around = self._beside[target], marked([target], target=True)

        def slip(paper: str) -> Json:
            others = [author for author in self._beside[paper] if author != target]
            left = [author for author in others if author not in deleted]
            text = (
                f"{paper} still leads to {joined(left)}."
                if left
                else f"{paper} leads only to {joined(others)}, who is deleted."
            )
            return self._slip(text, paper, self._beside[paper], deleted, around)

        self._deck.add(
            f"Forward exploration has gathered the region of {target}, which is lit. The backward pass keeps a paper"
            " only if the region has a co-author for it.",
            self._deck.picture(deleted, around, lit=region, kind="region"),
            showsMotif=True,
            question=self._deck.pick(
                "Click every paper that it removes.",
                papers,
                removed,
                slips={paper: slip(paper) for paper in papers},
                explanation=f"No author is left on {joined(removed)} but {target}.",
                picture=self._deck.picture(
                    deleted,
                    around,
                    marked(removed, dropped=True, halo="bad"),
                    lit=[each for each in region if each not in removed],
                    kind="region",
                ),
            ),
        )

    def _drops_after(self, opening: events.RegionOpened) -> list[str]:
        """What a pass removes for want of a neighbour, if it removes nothing else and keeps the region."""
        dropped = []
        for event in self._events[len(self._before(opening)) + 1 :]:
            if isinstance(event, events.CandidateDropped) and isinstance(event.reason, events.NoNeighbourIn):
                dropped.append(event.vertex)
            elif not isinstance(event, events.CandidateKept):
                return self._ids(sorted(set(dropped))) if isinstance(event, events.RegionClosed) else []
        return []

    def _messages(self) -> None:
        sent = self._one_of([each for each in self._all(events.MessagesSent) if each.receivers])
        [sender], receivers, deleted = self._ids([sent.target]), self._ids(sent.receivers), self._deleted(sent)
        left, around = [author for author in self._authors if author not in deleted], marked([sender], target=True)

        def slip(author: str) -> Json:
            shared = [paper for paper in self._beside[author] if paper in self._beside[sender]]
            text = (
                f"{author} wrote {joined(shared)} with {sender}."
                if shared
                else f"{author} wrote nothing with {sender}."
            )
            return self._slip(text, author, [*shared, sender] if shared else self._beside[author], deleted, around)

        answered = self._deck.picture(deleted, around, marked(receivers, halo="lit", state="due"))
        answered["lines"] = [
            {"from": each, "to": sent.target, "kind": "newCandidate", "curved": True, "message": True}
            for each in sent.receivers
        ]
        self._deck.add(
            f"{sender} has no instance among those who are left, and is deleted. An author's region holds its"
            " co-authors.",
            self._deck.picture(deleted, around),
            showsMotif=True,
            question=self._deck.pick(
                "Click every author who gets a message to check again.",
                left,
                receivers,
                slips={author: slip(author) for author in left},
                explanation=f"{sender} was in the region of {joined(receivers)}, and of nobody else.",
                picture=answered,
            ),
        )

    def _level(self) -> None:
        event = self._one_of([each for each in self._all(events.LevelCounted) if each.level in LEVELS_ASKED])
        [target], level, deleted = self._ids([event.target]), event.level, self._deleted()
        instances = [each.instance for each in self._all(events.InstanceCounted) if each.target == event.target]
        used, around = (
            self._ids({vertex for each in instances for vertex in each.values()}),
            marked([target], target=True),
        )
        arms = joined(sorted({" with ".join(self._ids([each["u2"], each["u1"]])) for each in instances}), most=9)
        others = self._rng.sample(sorted({level - 2, level + 2, level + 4, 2 * level} - {level // 2}), 2)
        choices = sorted({level, level // 2, *others})
        text = f"An arm can be {arms}. An instance takes two arms with nothing in common, in either order."
        slip = {"text": text, "picture": self._deck.picture(deleted, around, lit=used, dim=True)}
        self._deck.add(
            "The checks are over, and all who are left are members. Now instances are counted. The same five vertices"
            " with the motif's arms swapped count again.",
            self._deck.picture(deleted, around),
            showsMotif=True,
            question=choice(
                f"What is the active level of {target}?",
                choices,
                level,
                slips=dict.fromkeys(range(len(choices)), slip),
                explanation=f"There are {level // 2} pairs of arms, and each can be laid in two ways.",
                picture=self._deck.picture(deleted, around, levels_of({target: level}), lit=used),
            ),
        )
