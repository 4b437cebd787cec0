"""The lessons that need no player. Every number in them comes from a search."""

from collections.abc import Mapping
from itertools import pairwise
from math import cos, sin, tau

import numpy as np

from ifcs.model.community import Community
from ifcs.model.fairness import KnownLevels
from ifcs.model.graph import Graph
from ifcs.motif.motif import Motif
from ifcs.pictures.layout import sketch_of
from ifcs.pictures.playback.narration import arithmetic
from ifcs.pictures.scene import Json
from ifcs.search import search
from ifcs.teaching.slides import Deck, authors_and_papers, bars_of, choice, levels_of, marked
from ifcs.wording import score_text

SHARED_PAPER = Motif.parse("(a:author)-->(p:paper)<--(b:author)")
GROUP_LIMIT = 0.2

Places = dict[str, tuple[float, float]]


def _deck(title: str, teams: list[str], places: Places) -> Deck:
    graph = authors_and_papers({f"p{at}": team for at, team in enumerate(teams, start=1)}, places)
    return Deck(title, graph, sketch_of(SHARED_PAPER.pattern, "a", {"a": (0, 0), "p": (110, 80), "b": (220, 0)}))


def _ring(names: str, x: float, radius: float) -> Places:
    return {
        name: (x + radius * sin(tau * at / len(names)), -radius * cos(tau * at / len(names)))
        for at, name in enumerate(names)
    }


def _communities(graph: Graph, without: str = "") -> list[Community]:
    return search(graph.induced(~np.isin(graph.id_array, list(without))), SHARED_PAPER).communities


def the_problem(title: str) -> Json:
    places = _ring("ABCDE", 0, 170) | {"F": (480, 0), "G": (480, -210), "H": (680, 0), "I": (480, 210), "J": (280, 0)}
    places = {name: (x + 60 * (x > 200), y) for name, (x, y) in places.items()} | {"p6": (495, -105), "p7": (585, -105)}
    deck = _deck(title, ["AB", "BC", "CD", "DE", "EA", "FG", "FG", "FH", "FI", "FJ"], places)
    even, uneven = _communities(deck.graph)
    busiest = max(uneven.levels, key=uneven.levels.__getitem__)
    top, papers = uneven.levels[busiest], [paper for author, paper, _ in deck.graph.edges() if author == busiest]
    all_of_it = deck.picture(marked(busiest, target=True), lit=[*uneven.members, *papers], dim=True)
    both = (levels_of(even.levels), levels_of(uneven.levels))
    bars = [bars_of("Left group", even.levels, top), bars_of("Right group", uneven.levels, top)]
    score = KnownLevels(uneven.levels.values()).gini()

    deck.add(
        "Here are two groups of authors, with an arrow to each paper that they wrote. Each group has five authors,"
        " five papers and ten arrows. By any count of connections, they are alike."
    )
    deck.add(
        "Yet you would not find them alike to work in. Say you want a team that does not hang on one person, or"
        " peers who can fairly be compared.",
        question=deck.pick(
            "Click the author who is on every paper of a group, and then Check.",
            [*even.members, *uneven.members],
            [busiest],
            hint="Count the arrows that leave each author.",
            explanation=f"Without {busiest}, that group has no joint work at all.",
            picture=all_of_it,
        ),
    )
    deck.add(
        "To measure that, first say what counts as taking part. A motif is a small pattern for it. Ours is an author,"
        " the target a, who wrote a paper p with another author b.",
        showsMotif=True,
    )
    deck.add(
        "An instance is one way to lay the motif on the graph. This one is around A, since A stands in the target's"
        " place.",
        deck.picture(
            {"A": {"target": True, "role": "a"}, "p1": {"role": "p"}, "B": {"role": "b"}},
            lit=["A", "p1", "B"],
            dim=True,
        ),
        showsMotif=True,
    )
    deck.add(
        f"An author's active level is the number of instances around them. A has {even.levels['A']}: one with B, and"
        " one with E.",
        deck.picture(levels_of({"A": even.levels["A"]}), marked("A", target=True), lit=["A", "p1", "B", "p5", "E"]),
        showsMotif=True,
        question=choice(
            f"What is the level of {busiest}?",
            (1, 4, 5, 10),
            top,
            hint="Each paper with a co-author is an instance, even if the co-author is the same.",
            explanation=f"{busiest} has four co-authors, but two papers with G, and each counts.",
            picture=deck.picture(
                levels_of({busiest: top}), marked(busiest, target=True), lit=[*uneven.members, *papers]
            ),
        ),
    )
    deck.add(
        f"Here are all the levels. They add up to {score.total} in both groups, but only the left one shares them"
        " evenly.",
        deck.picture(*both),
        bars=bars,
    )
    deck.add(
        "The Gini score puts a number on that. Take every pair of members, and add up the differences between their"
        " levels. Then divide by the members times the sum of the levels.",
        deck.picture(*both),
        bars=bars,
        question=choice(
            "What is the left group's score?",
            (0, 1, 2, 10),
            even.gini,
            hint="What is the difference between any two of its levels?",
            explanation="Every difference is 0, and so is their sum.",
        ),
    )
    deck.add(
        f"On the right, the ten pairs differ by {score.spread} in all. So its Gini is {arithmetic(score)}. The more one"
        " member does everything, the nearer the score comes to 1.",
        deck.picture(*both),
        bars=bars,
        sums=[{"known": [*map(str, uneven.levels.values())], "filled": [], "result": f"add up to {score.total}"}],
    )
    deck.add(
        "That is the whole problem. The next lessons are about solving it without wasted work.",
        deck.picture(*both, marked(even.members, halo="good", state="fairest")),
        summary=[
            "A motif says what counts, and a member's active level is the instances around it.",
            "Members that instances tie together are a community.",
            "The fairest community is the one with the lowest Gini.",
        ],
    )
    return deck.data()


def counting(title: str) -> Json:
    places: Places = {"A": (0, 0), "p1": (-190, -60), "p2": (190, -60), "p3": (0, 150), "G": (0, 290)}
    places |= {"B": (-330, -170), "C": (-360, 20), "D": (270, -220), "E": (370, -80), "F": (320, 70)}
    deck = _deck(title, ["ABC", "ADEF", "AG"], places)
    sizes = {paper: sum(head == paper for _, head, _ in deck.graph.edges()) for paper in ("p1", "p2", "p3")}
    level, walks, target = _communities(deck.graph)[0].levels["A"], sum(sizes.values()), marked("A", target=True)
    counts = {paper: mark | {"isCount": True} for paper, mark in levels_of(sizes).items()}
    deck.add(
        "The paper's algorithms find an active level by listing the instances one by one. On real data there can be"
        " trillions. The engine gets the same number without listing any.",
        deck.picture(target, lit=["A", "p1", "B"], dim=True),
        showsMotif=True,
    )
    deck.add(
        "First, write on each paper how many authors it has. That is done once, and serves every author.",
        deck.picture(counts),
        showsMotif=True,
    )
    deck.add(
        f"Then add up the numbers on A's papers. That gives {walks}: the ways to walk from A to a paper and on to an"
        " author.",
        deck.picture(counts, target, lit=["A", *sizes]),
        showsMotif=True,
        sums=[{"known": [*map(str, sizes.values())], "filled": [], "result": f"add up to {walks}"}],
        question=choice(
            "How many of those walks are no instance?",
            (0, 1, 3, 6),
            walks - level,
            hint="An instance needs a different vertex in each place. Where can a walk end?",
            explanation="From each of its papers, one walk goes straight back to A.",
        ),
    )
    deck.add(
        "Those are the walks in which a and b are the same author. They match a smaller motif, an author with a paper,"
        f" which is as easy to count. So A's level is {walks} − {walks - level} = {level}.",
        deck.picture(levels_of({"A": level}), target, lit=deck.graph.ids),
        showsMotif=True,
    )
    deck.add(
        "A larger motif has more ways for vertices to coincide, but the idea is the same.",
        deck.picture(levels_of(_communities(deck.graph)[0].levels)),
        summary=[
            "Count walks by adding up numbers along the edges.",
            "Take away those in which two vertices of the motif coincide.",
            "The work grows with the edges and not with the instances, and the level is exact.",
        ],
    )
    return deck.data()


def fair_groups(title: str) -> Json:
    places = _ring("ABCDEF", 0, 250) | {
        "H": (0, 0),
        "I": (480, -130),
        "J": (-480, 130),
        "p13": (345, -92),
        "p14": (-345, 92),
    }
    deck = _deck(title, [*map("".join, pairwise("ABCDEFA")), *(f"H{other}" for other in "ABCDEFIJ")], places)
    [whole], [ring], [largest] = (_communities(deck.graph, without) for without in ("", "H", "IJ"))

    def shown(group: Community) -> Json:
        left_out = marked((each for each in whole.members if each not in group.levels), dropped=True)
        return deck.picture(levels_of(group.levels), left_out)

    def bars(levels: Mapping[str, int]) -> list[Json]:
        return [
            bars_of("Active levels", dict(sorted(levels.items(), key=lambda entry: -entry[1])[:8]), whole.levels["H"])
        ]

    deck.add(
        f"In real data, nearly everyone is tied into one giant community. This one has Gini {score_text(whole.gini)}."
        " It is the fairest only because there is no other.",
        shown(whole),
    )
    deck.add(
        "A fair group is a part of it that is a community by itself. Leave the other authors out, and count the"
        " levels again.",
        deck.picture(marked("H", dropped=True), marked("A", target=True)),
        showsMotif=True,
        question=choice(
            "Without H, what is the level of A?",
            (0, 2, 3, 6),
            ring.levels["A"],
            hint="An instance that uses H no longer counts.",
            explanation="A keeps its papers with B and F. I and J had only H, so they fall out too.",
            picture=shown(ring),
        ),
    )
    deck.add(
        f"These {ring.size} have Gini {score_text(ring.gini)}. But a limit is usually looser, such as {GROUP_LIMIT}.",
        shown(ring),
        bars=bars(ring.levels),
    )
    deck.add(
        f"Here is everyone again. Each of them matters to the score, and the limit is {GROUP_LIMIT}.",
        shown(whole),
        question=deck.pick(
            "Which two would you leave out, to keep the most authors within that limit?",
            whole.members,
            [each for each in whole.members if each not in largest.levels],
            hint="Leaving out H costs three authors. Try the other end of the levels.",
            explanation=f"That also lowers H to {largest.levels['H']}, and leaves {largest.size} with Gini"
            f" {score_text(largest.gini)}.",
            picture=shown(largest),
        ),
    )
    deck.add(
        "To try it on your own graph, choose Fair groups on the Search page.",
        shown(largest),
        bars=bars(largest.levels),
        summary=[
            "A fair group's levels are counted inside it, and its Gini is exact.",
            "Both ends matter: the most active, and the least.",
            "A large graph has too many subsets to try, so a group is only the largest found.",
        ],
    )
    return deck.data()
