"""Keys and foreign keys: which columns of one table point to the rows of another."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.identity import placeholders
from ifcs.formats.tables import evidence
from ifcs.formats.tables.arrays import distinct_pairs, pooled, text_column, to_arrow
from ifcs.formats.tables.names import is_id_like, simplified, stem_of, words_of
from ifcs.formats.tables.proposing.ends import Pair
from ifcs.formats.tables.table import Table
from ifcs.wording import singular_of

_OWN_KIND = re.compile(r"parent|manager|boss|supervisor|reportsto|mentor|advis[eo]r|father|mother|spouse|replyto")
_KEY_WORDS = ("id", "key", "code", "no", "nr", "number", "ref", "uuid")


@dataclass(eq=False)
class Guess:
    """What is known of one table. With `ends` its rows are edges; otherwise, with a `key`, they are vertices."""

    table: Table
    said: dict[str, str]  # the columns that the user or the format chose, by purpose. An empty name means none
    shape: str | None  # what the user said that it is
    key: str | None = None
    ends: Pair | None = None
    links: dict[str, Guess] = field(default_factory=dict)  # the table that each foreign key points to
    joins: Guess | None = None  # the table whose vertices it says more about
    is_two_lists: bool = False  # whether its ends are two types, with no table of their own
    are_twins: bool = False  # whether its ends were found among many columns, some of which may describe them

    @property
    def keys(self) -> pa.Array:
        return self.table.columns[self.key or ""]


def noun_of(name: str) -> str:
    """Return 'hometeam' for home_team_id, and nothing for id."""
    noun = "".join(singular_of(word) for word in words_of(name) if word not in _KEY_WORDS)
    return noun.removesuffix("id") if name.islower() else noun


def names_of_rows(table: Table, key: str) -> set[str]:
    """What other tables may call this one's rows: 'shopbuyer' and 'buyer' for shop_buyers.csv."""
    found = {noun_of(key), *_nouns_in(stem_of(table.title))}
    return found - {"", "name", "node", "title", "label", "vertex"}


def find_links(guesses: Sequence[Guess], owners: Sequence[Guess]) -> None:
    """Set `links`. Values that lie within a key point to it if their name agrees, or if they are distinctive."""
    pool = pooled(each.keys for each in owners)
    holders = np.repeat(np.arange(len(owners)), [len(each.keys) for each in owners])
    nouns = {each: names_of_rows(each.table, each.key or "") for each in owners}
    every_noun = set().union(*nouns.values())
    for guess in guesses:
        samples = {name: evidence.sample(guess.table.columns[name]) for name in guess.table.names}
        samples = {name: cells for name, cells in samples.items() if _may_point(name, cells, every_noun)}
        is_met, holders_of = pc.is_in(pool, pooled(samples.values())), defaultdict[str, set[int]](set)
        values, at, _ = distinct_pairs(pool.filter(is_met), to_arrow(holders).filter(is_met))
        for value, holder in zip(values.to_pylist(), at.to_pylist(), strict=True):
            holders_of[value].add(holder)
        for name, cells in samples.items():
            texts = cells.to_pylist()
            held = [holders_of.get(text.removesuffix(".0")) or holders_of.get(text, ()) for text in texts]
            if not (counts := Counter(chain.from_iterable(held))):
                continue
            unknown = text_column(text for text, own in zip(texts, held, strict=True) if not own)
            size = len(cells) - pc.is_in(unknown, text_column(placeholders(unknown))).true_count
            found = {owners[at]: counts[at] / size for at in sorted(counts)}
            are_long_ids = is_id_like(name) and evidence.share_like(cells, r"\d{5,}") > 0.9
            is_distinctive = are_long_ids or evidence.is_words(cells)
            scores = {each: _score(guess, name, is_distinctive, each, nouns[each], found[each]) for each in found}
            if max(scores.values()):
                guess.links[name] = max(scores, key=scores.__getitem__)


@lru_cache(maxsize=1 << 12)
def _nouns_in(name: str) -> tuple[str, ...]:
    """What a column may be named after: 'hometeam' and 'team' for home_team_id."""
    words = words_of(name)
    return tuple(noun_of(" ".join(words[start:])) for start in range(len(words)))


def _may_point(name: str, cells: pa.Array, nouns: set[str]) -> bool:
    is_named = is_id_like(name) or nouns.intersection(_nouns_in(name)) or _OWN_KIND.search(simplified(name))
    return bool(is_named) or evidence.is_words(cells)


def _score(guess: Guess, name: str, is_distinctive: bool, owner: Guess, nouns: set[str], share: float) -> float:
    is_key_again = owner is guess and 2 * pc.equal(guess.keys, guess.table.columns[name]).true_count > len(guess.keys)
    if is_key_again or (owner is guess and (share < 0.5 or name == guess.key)):
        return 0
    is_namesake = guess.table.has_header and nouns.intersection(_nouns_in(name))
    if is_namesake and (is_id_like(name) or words_of(name)[-1] in _KEY_WORDS or share >= 0.9):
        return 2 + share + (_nouns_in(name)[0] in nouns)
    if owner is guess and _OWN_KIND.search(simplified(name)):
        return share if share >= 0.9 else 0
    return share if is_distinctive and share >= (0.5 if owner is guess else 0.8) else 0
