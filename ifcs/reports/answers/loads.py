"""People's loads as the bars of a figure, and as figures in words."""

from collections import Counter
from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate

from ifcs.drawing.figure.content import MOST_NAMED, NAMED_IN_SUMMARY, Bar, Bars, Profile
from ifcs.formats.writers.names import Names
from ifcs.wording import amount_text, counted

Amount = int | Fraction
Ranking = Sequence[tuple[str, Amount]]  # ids and loads, the busiest first


def load_bars(names: Names, heading: str, people: Ranking, ringed: Collection[str] = (), strong: int = 0) -> Bars:
    """With `strong`, that many carry half, and the others are drawn fainter.

    Of too many people, the busiest are named, and those who are `ringed`.
    """
    mean, places = Fraction(sum(load for _, load in people)) / len(people), list(range(len(people)))
    if len(people) > MOST_NAMED:
        asked = [at for at in places[NAMED_IN_SUMMARY:] if people[at][0] in ringed][: NAMED_IN_SUMMARY // 2]
        places = places[:NAMED_IN_SUMMARY] + asked
        heading = f"The {NAMED_IN_SUMMARY} busiest" + (f", and {len(asked)} asked for" if asked else "")
    rows = [
        Bar(name, people[at][1], short_amount(people[at][1]), people[at][0] in ringed, 0 < strong <= at)
        for at, name in zip(places, told_apart(names, [people[at][0] for at in places]), strict=True)
    ]
    if people[0][1] == people[-1][1]:
        return Bars(heading, rows)
    rounded = round(mean, 0 if mean >= 100 else 1 if mean >= 1 else 4) or mean
    bars = Bars(heading, rows, mean, f"mean {short_amount(rounded)}")
    if not strong:
        return bars
    half = "the one who carries half" if strong == 1 else f"the {strong:,} who carry half"
    return bars._replace(strong_means=half, faint_means=f"the other {len(people) - strong:,}".removesuffix(" 1"))


def load_profile(heading: str, type_name: str, people: Ranking, strong: int = 0) -> Profile:
    everyone = counted(len(people), type_name)
    return Profile(f"{heading} of all {everyone}", [load for _, load in people], strong or len(people))


def carrying_half(people: Ranking) -> int:
    """The fewest who carry half of the load, or 0 if all carry the same."""
    running = list(accumulate(load for _, load in people))
    return 0 if people[0][1] == people[-1][1] else sum(2 * each < running[-1] for each in running) + 1


def told_apart(names: Names, people: Sequence[str]) -> list[str]:
    """Their names, each with its id if another of them has the same name."""
    labels = [*map(names.label, people)]
    uses = Counter(labels)
    return [f"{name} ({names.id(one)})" if uses[name] > 1 else name for name, one in zip(labels, people, strict=True)]


def short_amount(amount: Amount) -> str:
    """As `amount_text`, but rounded without a mark, and as a power of ten where the digits would fill the figure."""
    return f"{Decimal(int(amount)):.2e}" if amount >= 10**15 else amount_text(amount).removeprefix("≈ ")


def range_in_words(people: Ranking) -> str:
    """'from 3 to 5', or '4 each'."""
    least, most = short_amount(people[-1][1]), short_amount(people[0][1])
    return f"from {least} to {most}" if least != most else f"{most} each"


def gini_in_words(gini: Fraction) -> str:
    """With two places, or as many as show that it is not 0."""
    return f"Gini {float(gini):.2f}" if gini >= Fraction(1, 100) else f"Gini {float(gini):.1g}"
