"""Numbers and names in sentences, alike on the command line and in the explorer."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import TypeVar

LONGEST_FRACTION = 7

Key = TypeVar("Key")


_IRREGULAR = {
    "vertex": "vertices",
    "person": "people",
    "hero": "heroes",
    "child": "children",
    "man": "men",
    "woman": "women",
}
_IRREGULAR |= {name: name for name in ("data", "media", "staff", "species", "series", "news", "personnel")}
_IRREGULAR |= {"movie": "movies", "analysis": "analyses", "alias": "aliases", "alumnus": "alumni"}
_SINGULARS = {plural: singular for singular, plural in _IRREGULAR.items()}


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """'1 vertex', '4,082 members'."""
    return f"{number:,} {singular_of(noun) if number == 1 else plural or plural_of(noun)}"


def plural_of(noun: str) -> str:
    """The plural of a type's name, which may be one already. A name that is not a plain word takes 'vertices'."""
    word = noun.lower()
    if _is_plural(word):
        return noun
    if word in _IRREGULAR:
        return _in_case_of(noun, _IRREGULAR[word])
    if not _is_word(word) or word.endswith(("ory", "al", "ed")):
        return f"{noun} vertices"
    if word.endswith("y") and word[-2] not in "aeiou":
        return _in_case_of(noun, word[:-1] + "ies")
    return _in_case_of(noun, word + ("es" if word.endswith(("s", "x", "ch", "sh")) else "s"))


def singular_of(noun: str) -> str:
    word = noun.lower()
    if not _is_plural(word):
        return noun
    singular = _SINGULARS.get(word) or re.sub(r"ies$", "y", re.sub(r"(?<=ss|ch|sh)es$|(?<=x)es$|(?<!ie)s$", "", word))
    return _in_case_of(noun, singular)


def _is_word(word: str) -> bool:
    return len(word) >= 3 and word.replace(" ", "").replace("-", "").isalpha()


def _is_plural(word: str) -> bool:
    ends_so = word.endswith("s") and not word.endswith(("ss", "us", "is")) and word not in _IRREGULAR
    return word in _SINGULARS or (_is_word(word) and ends_so)


def _in_case_of(noun: str, word: str) -> str:
    kept = sum(noun[:length].lower() == word[:length] for length in range(1, len(noun) + 1))
    return word.upper() if noun.isupper() else noun[:kept] + word[kept:]


def with_article(noun: str) -> str:
    vowel_sound = noun.upper() in "AEFHILMNORSX" if len(noun) == 1 else noun[:1].lower() in "aeiou"
    return f"{'an' if vowel_sound else 'a'} {singular_of(noun)}"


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
    if len(str(score)) <= LONGEST_FRACTION:
        return f"{score} {sign} {decimal}"
    return decimal if sign == "=" else f"≈ {decimal}"


def short_score(score: Fraction) -> str:
    """'0.198', for a reader who has no use for the fraction."""
    return f"{float(score):.3g}" if score >= Fraction(1, 1000) or not score else "below 0.001"


def number_text(cell: object) -> str:
    """A cell of a table of measurements: three significant digits, or all of a whole number."""
    if isinstance(cell, int) or (isinstance(cell, float) and cell >= 100):
        return f"{round(cell):,}"
    return "" if cell is None else f"{cell:.3g}" if isinstance(cell, float) else str(cell)


def distinct(titles: Mapping[Key, str]) -> dict[Key, str]:
    """Number each title that an earlier one has, as 'clubs.csv (2)', so that a list can tell them apart."""
    taken, found = set(titles.values()), dict[str, Key]()
    for key, title in titles.items():
        if title in found:
            title = next(each for number in count(2) if (each := f"{title} ({number})") not in taken)
            taken.add(title)
        found[title] = key
    return {key: title for title, key in found.items()}


def percent(share: float | Fraction) -> str:
    """Never 0% or 100% unless it is."""
    number = float(share)
    return "<1%" if 0 < number < 0.01 else ">99%" if 0.99 < number < 1 else f"{number:.0%}"


def amount_text(amount: int | Fraction) -> str:
    """'1,204', '0.3', or for a long decimal '≈ 33.33'."""
    places = 4 if -1 < amount < 1 else 2
    scaled = round(Fraction(amount) * 10**places)
    whole, part = divmod(abs(scaled), 10**places)
    text = f"{'-' if scaled < 0 else ''}{whole:,}.{part:0{places}}".rstrip("0").rstrip(".")
    return text if scaled == amount * 10**places else f"≈ {text}" if scaled else f"≈ {float(amount):.2g}"
