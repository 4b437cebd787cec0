"""A fair part of an unfair giant."""

from collections.abc import Mapping
from itertools import pairwise

from ifcs.drawing.scene import Json
from ifcs.model.community import Community
from ifcs.teaching.primers.authors import communities_of, deck_of, ring_of
from ifcs.teaching.slides import bars_of, choice, levels_of, marked
from ifcs.wording import score_text

GROUP_LIMIT = 0.2


def fair_groups(title: str) -> Json:
    places = ring_of("ABCDEF", 0, 250) | {"H": (0, 0), "I": (480, -130), "J": (-480, 130)}
    places |= {"p13": (345, -92), "p14": (-345, 92)}
    deck = deck_of(title, [*map("".join, pairwise("ABCDEFA")), *(f"H{other}" for other in "ABCDEFIJ")], places)
    [whole], [ring], [largest] = (communities_of(deck.graph, without) for without in ("", "H", "IJ"))

    def shown(group: Community) -> Json:
        left_out = marked((each for each in whole.members if each not in group.levels), dropped=True)
        return deck.picture(levels_of(group.levels), left_out)

    def bars(levels: Mapping[str, int]) -> list[Json]:
        highest = dict(sorted(levels.items(), key=lambda entry: -entry[1])[:8])
        return [bars_of("Active levels", highest, whole.levels["H"])]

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
        "To try it on your own graph, press Form a team on the Search page.",
        shown(largest),
        bars=bars(largest.levels),
        summary=[
            "A fair group's levels are counted inside it, and its Gini is exact.",
            "Both ends matter: the most active, and the least.",
            "A large graph has too many subsets to try, so a group is only the largest found.",
        ],
    )
    return deck.data()
