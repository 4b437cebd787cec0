"""Numbers and names in sentences, alike on the command line and in the explorer."""

from collections.abc import Sequence
from fractions import Fraction

LONGEST_FRACTION = 13


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """'1 vertex', '4,082 members'."""
    return f"{number:,} {noun if number == 1 else plural or plural_of(noun)}"


def plural_of(noun: str) -> str:
    """The plural of a type's name. A name that is not a plain word takes 'vertices'."""
    irregular = {"vertex": "vertices", "person": "people", "hero": "heroes", "child": "children"}
    if noun in irregular:
        return irregular[noun]
    if len(noun) < 3 or not noun.replace(" ", "").replace("-", "").isalpha() or noun.endswith(("s", "ory", "al", "ed")):
        return f"{noun} vertices"
    if noun in ("man", "woman"):
        return noun[:-2] + "en"
    if noun.endswith("y") and noun[-2] not in "aeiou":
        return noun[:-1] + "ies"
    return noun + ("es" if noun.endswith(("x", "ch", "sh")) else "s")


def with_article(noun: str) -> str:
    vowel_sound = noun.upper() in "AEFHILMNORSX" if len(noun) == 1 else noun[:1].lower() in "aeiou"
    return f"{'an' if vowel_sound else 'a'} {noun}"


def joined(names: Sequence[str], most: int = 6) -> str:
    """'a, b and c', or 'a, b and 7 more'."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    comma = "; " if any(", " in name for name in names) else ", "
    return " and ".join(filter(None, [comma.join(names[:-1]), *names[-1:]]))


def score_text(score: Fraction) -> str:
    """'0', '2/5 = 0.4' or '1/6 ≈ 0.167'. A long fraction gives way to its decimal."""
    if score.denominator == 1:
        return str(score)
    decimal = f"{float(score):.3g}"
    sign = "=" if Fraction(decimal) == score else "≈"
    return f"{score} {sign} {decimal}" if len(str(score)) <= LONGEST_FRACTION else f"{sign} {decimal}"


def number_text(cell: object) -> str:
    """A cell of a table of measurements: three significant digits, or all of a whole number."""
    if isinstance(cell, int) or (isinstance(cell, float) and cell >= 100):
        return f"{round(cell):,}"
    return "" if cell is None else f"{cell:.3g}" if isinstance(cell, float) else str(cell)
