"""How the engine counts without listing."""

from ifcs.drawing.scene import Json
from ifcs.teaching.primers.authors import Places, communities_of, deck_of
from ifcs.teaching.slides import choice, levels_of, marked


def counting(title: str) -> Json:
    places: Places = {"A": (0, 0), "p1": (-190, -60), "p2": (190, -60), "p3": (0, 150), "G": (0, 290)}
    places |= {"B": (-330, -170), "C": (-360, 20), "D": (270, -220), "E": (370, -80), "F": (320, 70)}
    deck = deck_of(title, ["ABC", "ADEF", "AG"], places)
    sizes = {paper: sum(head == paper for _, head, _ in deck.graph.edges()) for paper in ("p1", "p2", "p3")}
    level, walks, target = communities_of(deck.graph)[0].levels["A"], sum(sizes.values()), marked("A", target=True)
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
        deck.picture(levels_of(communities_of(deck.graph)[0].levels)),
        summary=[
            "Count walks by adding up numbers along the edges.",
            "Take away those in which two vertices of the motif coincide.",
            "The work grows with the edges and not with the instances, and the level is exact.",
        ],
    )
    return deck.data()
