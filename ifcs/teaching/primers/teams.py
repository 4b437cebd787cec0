"""A level is not a workload, and a connected group is not a team."""

from collections.abc import Iterable
from itertools import combinations

from ifcs.drawing.scene import Json
from ifcs.model.fairness import KnownLevels
from ifcs.teaching.primers.authors import communities_of, deck_of, ring_of
from ifcs.teaching.slides import Marks, bars_of, choice, levels_of, marked
from ifcs.wording import joined, score_text

# The pages that each author wrote of p1, p2 and so on.
PAPERS = (
    *({"A": 30, "B": 1}, {"B": 2, "C": 2}, {"C": 1, "D": 20}, {"D": 10, "E": 2}, {"E": 1, "F": 1}, {"F": 2, "A": 18}),
    *({"G": 10, "H": 12, "I": 5, "J": 11, "K": 1}, {"I": 6, "L": 12}),
)
TEAM_LIMIT = 0.1
TEAM = "GHIJ"  # a test holds this to `fair_groups`, which would keep a class waiting for the compiler


def teams(title: str) -> Json:
    places = ring_of("ABCDEF", 0, 230) | ring_of("GHIJK", 560, 170) | {"L": (820, 260), "p8": (720, 250)}
    deck = deck_of(title, ["".join(paper) for paper in PAPERS], places)
    ring, other = communities_of(deck.graph)
    pages = {author: sum(each.get(author, 0) for each in PAPERS) for paper in PAPERS for author in paper}
    met = {pair for paper in PAPERS for pair in combinations(sorted(paper), 2)}
    pairs, others = [*combinations(sorted(ring.members), 2)], ring.size - 1
    colleagues = sorted(author for pair in met if "A" in pair for author in pair if author != "A")

    def pages_of(authors: Iterable[str]) -> dict[str, int]:
        return {author: pages[author] for author in sorted(authors)}

    def gini_of(authors: Iterable[str]) -> str:
        return score_text(KnownLevels(pages_of(authors).values()).gini().value)

    def written(authors: Iterable[str]) -> Marks:
        return {author: {"level": f"{total} pp.", "isCount": True} for author, total in pages_of(authors).items()}

    deck.add(
        f"Each author on the left has level {ring.levels['A']}, so their Gini is {score_text(ring.gini)} and they are"
        f" the fairest community. The right one has {score_text(other.gini)}. But is the left one a fair team?",
        deck.picture(levels_of(ring.levels), levels_of(other.levels), marked(ring.members, halo="good")),
        showsMotif=True,
    )
    deck.add(
        f"A wrote {PAPERS[0]['A']} pages of p1, and B wrote {PAPERS[0]['B']}.",
        deck.picture(lit=["A", "p1", "B"], dim=True),
        showsMotif=True,
        question=choice(
            "How much does p1 add to the level of A?",
            (0, 1, 2, PAPERS[0]["A"]),
            len(PAPERS[0]) - 1,
            hint="Does the motif say anything about pages?",
            explanation="It is one instance for A, and one for B. A level counts ties, and not work.",
        ),
    )
    deck.add(
        "A workload adds up what you choose to call work: here, each author's pages (pp.). The same six now have Gini"
        f" {gini_of(ring.members)}, since two of them wrote nearly everything.",
        deck.picture(written(ring.members), marked(ring.members, halo="lit"), dim=True),
        bars=[bars_of("Active levels", dict(sorted(ring.levels.items()))), bars_of("Pages", pages_of(ring.members))],
    )
    deck.add(
        "A community also needs only to be connected. A wrote with B, and B with C, and that is enough to join A to C.",
        deck.picture(lit=["A", "p1", "B", "p2", "C"]),
        question=choice(
            f"Of the {len(pairs)} pairs on the left, how many wrote together?",
            (3, 6, 12, len(pairs)),
            len(met.intersection(pairs)),
            hint="Each of their papers joins one pair.",
            explanation="Most of them have never worked with each other.",
        ),
    )
    deck.add(
        f"A is tied to {joined(colleagues)}: {len(colleagues)} of the other {others}. Cohesion is the share of the"
        f" others that every member is tied to, here {len(colleagues) / others:g}. At 1, all have met.",
        deck.picture(marked("A", target=True), lit=["A", "p1", "p6", *colleagues]),
    )
    deck.add(
        f"A team asks for both. Let all have met, and their pages have a Gini of {TEAM_LIMIT} at most.",
        deck.picture(written(pages)),
        question=deck.pick(
            "Click the members of the largest such team.",
            sorted(pages),
            TEAM,
            hint="Start from the paper with most authors. Who there does far less than the rest?",
            explanation=f"Their pages have Gini {gini_of(TEAM)}. With K it is {gini_of(TEAM + 'K')},"
            " and L has met only I.",
            picture=deck.picture(written(other.members), lit=[*TEAM, "p7"], dim=True),
        ),
    )
    deck.add(
        "The best team lies in the less fair community. To look for one in your own graph, go to the Teams page.",
        deck.picture(written(TEAM), marked(TEAM, halo="good"), dim=True),
        bars=[bars_of("Pages", pages_of(TEAM))],
        summary=[
            "A level is not a workload: say what ties people, and what counts as work.",
            "A connected group is not a team: ask for a cohesion.",
        ],
    )
    return deck.data()
