"""Two communities, of which only one is more than chance."""

from itertools import pairwise

from ifcs.analysis.chance.envelope import against_chance
from ifcs.analysis.chance.stability import stability
from ifcs.drawing.scene import Json
from ifcs.reports.chance import chance_in_words, instances_in_words
from ifcs.search import search
from ifcs.teaching.primers.authors import SHARED_PAPER, deck_of, ring_of
from ifcs.teaching.slides import choice, levels_of, marked
from ifcs.wording import percent, score_text

RING, TRIO, PAIRS = "ABCDEFGH", "XYZ", ("JK", "LM", "NO", "PQ", "RS", "TU")
TRIALS = 100


def real_or_chance(title: str) -> Json:
    places = ring_of(RING, -330, 270) | {"I": (170, 0)} | ring_of(TRIO, 480, 140)
    for at, pair in enumerate(PAIRS):
        x, y = at % 3 * 440 - 560, -420 if at < 3 else 420
        places |= {pair[0]: (x, y), pair[1]: (x + 260, y)}
    deck = deck_of(title, [*map("".join, pairwise(RING + RING[0])), "CI", TRIO, *PAIRS], places)
    result = search(deck.graph, SHARED_PAPER, min_size=3)
    trio, ring = result.communities
    chance, kept = against_chance(result), stability(result, ring, trials=TRIALS).kept
    named = {f"The {each.size} with Gini {score_text(each.gini)}": each for each in (trio, ring)}
    deck.add(
        "A search always names a fairest community, even in noise. Two of these communities have three members or"
        " more, and that of X, Y and Z is the fairer.",
        deck.picture(levels_of(trio.levels), levels_of(ring.levels)),
        showsMotif=True,
        question=choice(
            "Chance alone would often give one of the two. Which is the other, the real one?",
            list(named),
            min(named, key=lambda name: chance.p(named[name])),
            hint="Imagine the same authors dealt out to the papers at random. Which would be harder to get?",
            explanation="Three authors with one paper each can easily land on the same one. So many seldom hold"
            " together so evenly. The next steps test that.",
        ),
    )
    swapped = [{"from": deck.graph.index(a), "to": deck.graph.index(p)} for a, p in (("A", "p12"), ("L", "p1"))]
    deck.add(
        "To test it, shuffle the graph. Take two edges and swap their papers: A moves from p1 to p12, and L from p12"
        " to p1. Every author still has as many papers, and every paper as many authors. Do that thousands of times.",
        deck.picture(lit=["A", "L", "p1", "p12"], dim=True)
        | {"lines": [ends | {"kind": "instance"} for ends in swapped]},
    )
    for lead, community in (("Search each shuffle, and compare it with X, Y and Z.", trio), ("Now the others.", ring)):
        picture = deck.picture(levels_of(community.levels), marked(community.members, halo="lit"))
        deck.add(f"{lead} {chance_in_words(chance, community)}", picture)
    deck.add(
        f"Data has gaps, too. Drop one edge in twenty at random and search again, {TRIALS} times over.",
        deck.picture(levels_of(ring.levels)),
        question=deck.pick(
            "Who falls out of this community most often?",
            ring.members,
            [min(kept, key=kept.__getitem__)],
            hint="Who hangs on a single paper?",
            explanation=f"I stays in {percent(kept['I'])} of the trials. The others have two ways round the ring.",
        ),
    )
    deck.add(
        f"{instances_in_words(chance)} To test an answer of your own, press Could this be chance? on the Search page.",
        deck.picture(levels_of(ring.levels)),
        summary=[
            "A low Gini is no evidence by itself: small communities get one by luck.",
            "A shuffle keeps every degree. What shuffles seldom give, the degrees do not explain.",
            "A small p does not say why. The cause may be as dull as a paper that is listed twice.",
        ],
    )
    return deck.data()
