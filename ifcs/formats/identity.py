"""Who is a person, and which names are one person. Every source asks here, and these are the only lists of names."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from unicodedata import combining, normalize

import pyarrow as pa
import pyarrow.compute as pc

from ifcs.formats.mapping import last_of

Account = tuple[str, str]  # a name and an address

_NOBODY = r"#n/a|<na>|et al\.?|[\[(](no\b.{0,45}|.{0,38}\bavailable|anonymous|unknown|none|blank)[\])]"
_PLACEHOLDER = (
    rf"(?i)^({_NOBODY}|n/?a|n\.a\.|nan|null|nil|none|nobody|unknown|unassigned|anonymous|missing|undefined|tb[acd]"
    r"|not (assigned|available|given|specified|set)|no (assignee|one|project|client)|deleted user|[-–—?.]{1,3})$"
)
MARKED_BOT = r"(?i)\[bot\]$|^(dependabot|greenkeeper|github[ -]actions?|semantic-release|renovate[ -]bot)(-[\w-]+)?$"
MAY_BE_BOT = rf"{MARKED_BOT}|(^|[\s_-])(ro)?bot$|^(automat(ed|ion)\b|(jenkins|renovate|copilot|system)$)|\sCI$"
_BOT_ADDRESS = re.compile(r"(?i)(.*[+._-])?(\w*\[bot\]|bot|actions?|ci|automation|copilot)@.*")
_SHARED_ADDRESS = re.compile(
    r"(?i)(no-?reply|root|none|you|user|unknown|admin|dev|devnull|git|info|team)@.*|.*@(localhost.*|.*\(none\))"
)
MOST_NAMES_OF_ADDRESS = 2  # full names; an address with more is a shared one
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_STOP_OF_INITIAL = re.compile(r"(?<=\b[^\W\d])\.( (?=\w\b))?|(?<=[^\W\d])\.$")


def placeholders(values: pa.Array) -> list[str]:
    """The values that may stand for a missing one."""
    return list(dict.fromkeys(values.filter(pc.match_substring_regex(values, _PLACEHOLDER)).to_pylist()))


def is_nobody(value: str) -> bool:
    """Whether a placeholder cannot be anyone's name."""
    return bool(re.fullmatch(_NOBODY, value, re.IGNORECASE))


def is_bot(name: str, address: str = "") -> bool:
    is_hinted = re.search(MAY_BE_BOT, name) and (re.search(r"(?i)bot\b.*@", address) or not is_personal(address))
    return bool(re.search(MARKED_BOT, name) or _BOT_ADDRESS.fullmatch(address) or (address and is_hinted))


def is_personal(id_or_address: str) -> bool:
    is_shared = re.match(_PLACEHOLDER, id_or_address) or _SHARED_ADDRESS.fullmatch(id_or_address)
    return bool(id_or_address) and not is_shared


def as_seen(name: str) -> str:
    """Drop what no reader can see: direction marks, kinds of space, line breaks, and the Unicode form."""
    return re.sub(r"\s*\n\s*|\s", " ", normalize("NFC", _INVISIBLE.sub("", name))).strip()


def lookalikes(names: Iterable[str]) -> tuple[list[tuple[str, ...]], list[tuple[str, ...]]]:
    """Group the names that differ only in case or full stops. Then group those that differ a little more."""
    groups: defaultdict[str, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for name in names:
        # In a code such as a5Bx, the case may matter.
        is_code = " " not in name and any(map(str.isdigit, name))
        plain = name if is_code else _STOP_OF_INITIAL.sub("", " ".join(name.split())).casefold()
        groups[plain if is_code else _folded(plain)][plain].append(name)
    sure = [tuple(same) for group in groups.values() for same in group.values() if len(same) > 1]
    return sure, [tuple(same[0] for same in group.values()) for group in groups.values() if len(group) > 1]


def people_of(accounts: Counter[Account]) -> tuple[dict[Account, str], list[tuple[str, ...]]]:
    """Give each account a spelling that no other person has, and list the spellings of each person who has several.

    Accounts are one person if they share a personal address or a full name. A bare name such as Alex joins nobody.
    """

    def address_of(account: Account) -> str:
        return re.sub(r"^\d+\+(?=.*@users\.noreply)", "", account[1].lower())

    def is_full(name: str) -> bool:
        return (" " in name or not name.isascii()) and name.casefold() != "your name" and is_personal(name)

    users: defaultdict[str, set[str]] = defaultdict(set)
    for account in (account for account in accounts if is_full(account[0])):
        users[address_of(account)].add(_folded(account[0]))
    into: dict[Hashable, Hashable] = {}
    for account in accounts:
        name, address = account[0], address_of(account)
        is_own = "@" in address and is_personal(address) and len(users[address]) <= MOST_NAMES_OF_ADDRESS
        marks = {("account", _folded(name), address): True, address: is_own, (_folded(name),): is_full(name)}
        for mark in filter(marks.get, marks):
            if (other := last_of(mark, into)) != (own := last_of(account, into)):
                into[own] = other
    people, holders = defaultdict[Hashable, list[Account]](list), defaultdict[str, dict[Hashable, int]](dict)
    for account in accounts:
        people[person := last_of(account, into)].append(account)
        holders[account[0]].setdefault(person, len(holders[account[0]]) + 1)

    def spelling(account: Account) -> str:
        """An address is private, so namesakes are numbered instead, in the order of `accounts`."""
        name, number = account[0], holders[account[0]][last_of(account, into)]
        return name if len(holders[name]) == 1 and is_personal(name) else f"{name or 'no name'} ({number})"

    for group in people.values():
        group.sort(key=lambda own: (not is_personal(own[0]), " " not in own[0], -accounts[own], own))
    spellings = {account: spelling(account) for account in accounts}
    names = (tuple(dict.fromkeys(spellings[each] for each in group)) for group in people.values())
    return spellings, [each for each in names if len(each) > 1]


def _folded(name: str) -> str:
    bare = name if name.isascii() else "".join(sign for sign in normalize("NFKD", name) if not combining(sign))
    return re.sub(r"(?<!\d)[\s.'’-]", "", bare.casefold()) or name
