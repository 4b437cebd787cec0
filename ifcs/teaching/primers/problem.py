"""Why anyone wants a fair community."""

from ifcs.drawing.scene import Json
from ifcs.model.fairness import KnownLevels
from ifcs.player.narration import arithmetic
from ifcs.teaching.primers.authors import communities_of, deck_of, ring_of
from ifcs.teaching.slides import Marks, bars_of, choice, levels_of, marked


def the_problem(title: str) -> Json:
    places = ring_of("ABCDE", 0, 170) | {"F": (480, 0), "G": (480, -210), "H": (680, 0), "I": (480, 210), "J": (280, 0)}
    places = {name: (x + 60 * (x > 200), y) for name, (x, y) in places.items()} | {"p6": (495, -105), "p7": (585, -105)}
    deck = deck_of(title, ["AB", "BC", "CD", "DE", "EA", "FG", "FG", "FH", "FI", "FJ"], places)
    even, uneven = communities_of(deck.graph)
    busiest = max(uneven.levels, key=uneven.levels.__getitem__)
    top, papers = uneven.levels[busiest], [paper for author, paper, _ in deck.graph.edges() if author == busiest]
    around = [*uneven.members, *papers]
    roles: Marks = {"A": {"target": True, "role": "a"}, "p1": {"role": "p"}, "B": {"role": "b"}}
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
            picture=deck.picture(marked(busiest, target=True), lit=around, dim=True),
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
        deck.picture(roles, lit=roles, dim=True),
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
            picture=deck.picture(levels_of({busiest: top}), marked(busiest, target=True), lit=around),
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
