"""What the names of columns, files and sheets tell."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import product

# A format's own key columns, which outrank any ordinary property: Neo4j, its APOC export, Neptune and ArangoDB.
KEYS = {
    "id": (":id", "~id", "_id"),
    "type": (":label", "~label", "_labels"),
    "source": (":start_id", "~from", "_start", "_from"),
    "target": (":end_id", "~to", "_end", "_to"),
    "relation": (":type", "~label", "_type"),
}
_KIND_WORDS = ("type", "kind", "label")
# What each purpose's column may be called, in order of preference, once `simplified`.
COLUMN_NAMES = {
    "id": ("id", "nodeid", "vertexid", "node", "vertex"),
    "type": ("type", "nodetype", "vertextype", "labelv"),
    "label": ("label", "name", "title"),
    "source": ("source", "sourceid", "from", "src"),
    "target": ("target", "targetid", "to", "dst"),
    "relation": (
        *("relation", "labele", "relationship", "relationtype", "edgetype", "type", "kind", "label"),
        *("predicate", "interaction", "metaedge", "rel"),
        *map("".join, product(("rel", "relation", "relationship", "edge", "link", "tie", "interaction"), _KIND_WORDS)),
    ),
    "source_type": ("sourcetype", "fromtype", "srctype"),
    "target_type": ("targettype", "totype", "dsttype"),
}
# The words for an edge's two ends, alone or with the same ending, as in start_id and end_id.
END_WORDS = (
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("start", "end"), ("subject", "object"), ("head", "tail")),
    *(("source", "destination"), ("origin", "destination"), ("origin", "dest"), ("src", "dest"), ("src", "tgt")),
    *(("parent", "child"), ("sender", "recipient"), ("sender", "receiver"), ("follower", "followee")),
    *(("citing", "cited"), ("u", "v")),
)
_HEADER_WORDS = {
    *(name for names in COLUMN_NAMES.values() for name in names),
    *(word + ending for pair in END_WORDS[:-1] for word in pair for ending in ("", "id", "nodeid")),
}
_NAME_PARTS = (("firstname", "givenname", "forename", "namefirst"), ("lastname", "familyname", "surname", "namelast"))
_PEOPLE = re.compile(
    r"(?i)\b(who|(co)?author|assignee|owner|person[ae]?|people|employee|staff|worker|member|user|student|pupil|actor|cast"
    r"|director|player|speaker|agent|consultant|volunteer|reporter|reviewer|contributor|(first|given|full) name)s?\b"
)
WORK_WORDS = ("project", "job", "matter", "client", "customer", "activity", "task", "site")  # the likeliest first
_GENERIC_STEMS = {"node", "nodes", "vertices", "vertex", "edge", "edges", "links", "data", "sheet", "table", "graph"}
# Neo4j writes `personId:ID(Actor-ID){label:Actor}`, `:START_ID(Actor-ID)` and `year:int`.
_NEO4J = re.compile(r"(?P<name>[^:]*):(?P<kind>\w+)(?:\[\])?(?:\((?P<space>[^)]*)\))?(?:\{(?P<options>.*)\})?")
_PART_NUMBER = re.compile(r"(?:[\s_.(-]*(?:part|page)?[\s_-]*\d+\)?)+$", re.IGNORECASE)


@lru_cache(maxsize=1 << 14)
def key_of(name: str) -> str:
    """Return a column's name in the form that `KEYS` uses, such as ':id' for 'personId:ID(Actor)'."""
    neo4j = _NEO4J.fullmatch(name)
    return (f":{neo4j['kind']}" if neo4j else name).casefold()


@lru_cache(maxsize=1 << 14)
def is_key(name: str) -> bool:
    return any(key_of(name) in keys for keys in KEYS.values())


@lru_cache(maxsize=1 << 14)
def simplified(name: str) -> str:
    if _NEO4J.fullmatch(name):
        name = key_of(name) if is_key(name) else without_kind(name)
    return re.sub(r"^[#%]|[\s_.-]", "", name).casefold()


def without_kind(name: str) -> str:
    """Strip Neo4j's data type from a column's name: `since:int` becomes `since`."""
    neo4j = _NEO4J.fullmatch(name)
    return neo4j["name"] or name if neo4j else name


def id_space(name: str) -> str | None:
    neo4j = _NEO4J.fullmatch(name)
    return neo4j["space"] if neo4j else None


def declared_label(name: str) -> str | None:
    """The type in Neo4j's `:ID{label:Actor}`."""
    neo4j = _NEO4J.fullmatch(name)
    found = re.search(r"""\blabel\s*:\s*['"]?([^,'"]+)""", neo4j["options"] or "") if neo4j else None
    return found[1].strip() if found else None


def known_words(cells: Sequence[str], wanted: Collection[str] = ()) -> int:
    """How many cells are words that headers have, or names that the user gave."""
    words = _HEADER_WORDS | set(map(simplified, wanted)) if wanted else _HEADER_WORDS
    return len({simplified(cell) for cell in cells if cell and (simplified(cell) in words or is_key(cell))})


def stem_of(name: str) -> str:
    """What a file's or sheet's name says of its rows: 'people' for people_2.csv, and nothing for nodes.csv."""
    *is_sheet, sheet = re.split(", (?:sheet|table) ", name, maxsplit=1)
    if ", table " in name:  # a database's task2023 and task2024 are no parts of one table: each has ids of its own
        return "" if sheet.casefold() in _GENERIC_STEMS else sheet
    stem = _PART_NUMBER.sub("", sheet if is_sheet else re.sub(r"\.\w+(\.gz)?$", "", name, flags=re.IGNORECASE))
    stem = re.sub(r"^(nodes?|edges?|rels?)[\s_-]+|[\s_-]+(nodes?|edges?|rels?)$", "", stem.strip(), flags=re.IGNORECASE)
    return "" if stem.casefold() in _GENERIC_STEMS else stem


def without_id(name: str) -> str:
    """Return 'user' for user_id or userId, and '' for a name with no such ending."""
    found = re.fullmatch(r"(.*?\w)(?:[\s_.-]+(?i:id)|(?<=[a-z])I[dD])", name)
    return found[1] if found else ""


def words_of(name: str) -> list[str]:
    """Split a name into lower-case words, at signs and where a capital or a number begins."""
    return re.sub(r"(?<=[a-z])(?=[A-Z\d])|[\W_]+", " ", name).casefold().split()


def is_id_like(name: str) -> bool:
    return bool({*words_of(name)[-1:], *words_of(name)[:1]} & {"id", "key", "code", "uuid", "index", "zip"})


def is_of_people(name: str) -> bool:
    return bool(_PEOPLE.search(" ".join(words_of(name))))


def is_of_titles(name: str) -> bool:
    return not {"title", "film", "movie", "book", "album", "song", "paper"}.isdisjoint(words_of(name))


def is_of_work(name: str) -> bool:
    return simplified(name).removesuffix("name") in WORK_WORDS


def name_parts(names: Sequence[str]) -> tuple[str, str] | None:
    """Find the columns of given and of family names."""
    given, family = (next((name for name in names if simplified(name) in words), "") for words in _NAME_PARTS)
    return (given, family) if given and family else None


def without_number(name: str) -> str:
    """Strip numbers from a name: actor_1 becomes 'actor', and 'Actor 2 name' becomes 'Actor name'."""
    return re.sub(r"[\s_-]*\d+", "", name)
