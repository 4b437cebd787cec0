"""A git repository's history as tables: who wrote each commit, and which files it changed by how many lines."""

import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ifcs.formats.identity import Account, as_seen, is_bot, people_of
from ifcs.formats.mapping import Cells, Edges, LeftOut, Same, TableRules, Vertices
from ifcs.formats.readers.source import Source
from ifcs.formats.readers.stores.git_log import Commit, Repository
from ifcs.formats.tables.arrays import text_column
from ifcs.formats.tables.table import Declared, Rows, Table
from ifcs.model.errors import InputError
from ifcs.wording import counted, joined

LETTERS_OF_ID = 12
FEWEST_REFORMATTED = 20  # lines; a smaller change of spacing is as likely a fix
_LEFT_OUT = {"merge": ("merge", "merges"), "bot": ("commit by a bot", "commits by bots")}
_LEFT_OUT |= {"copy": ("cherry-picked copy", "cherry-picked copies")}
_CONTACT = re.compile(r"(?m)^[ \t]*([^<>\n]*?)[ \t]*<([^<>\n]+)>")
_GENERATED = re.compile(
    r"(^|/)((npm-shrinkwrap|package-lock)\.json|pnpm-lock\.yaml|go\.sum|node_modules/.*)$|\.lock(file|\.json)?$"
    r"|\.min\.(js|css)$|\.(js|css)\.map$"
)
_COMMIT, _AUTHOR, _AUTHORED = (
    Vertices("commit", "commit"),
    Vertices("author", "author"),
    Edges("author", "commit", "authored"),
)
_RULES = {
    "commits": TableRules(
        "",
        vertices=(replace(_COMMIT, use="lists", label=("commit", "subject"), attributes=("date", "lines")), _AUTHOR),
        edges=(_AUTHORED,),
    ),
    "changes": TableRules(
        "",
        vertices=(_COMMIT, Vertices("file", "file", attributes=("folder",))),
        edges=(Edges("commit", "file", "changed", attributes=("added", "deleted", "lines")),),
        cells=(Cells("folder", kind="text"),),
    ),
    "co-authors": TableRules("", vertices=(_COMMIT, _AUTHOR), edges=(_AUTHORED,)),
}


def read_repository(source: Source) -> list[Table]:
    if source.file.path is None:
        raise InputError(f"{source.name} is no repository on disk. Name the folder of one.")
    with tempfile.TemporaryDirectory() as own:
        repository = Repository(source.name, source.file.path, Path(own))
        commits, lacking = repository.commits()
        kinds, accounts = _kinds(repository, commits, not lacking), _accounts(repository, commits)
        is_filtered = not (lacking or source.options.all_commits)
        reformats, generated = _not_written(repository, commits) if is_filtered else (set(), set())
    left_out = () if source.options.all_commits else tuple(_LEFT_OUT)
    counts = Counter(account for each in reversed(commits) if kinds[each] not in left_out for account in accounts[each])
    spellings, same = people_of(counts)
    person = {name: names[0] for names in same for name in names}
    rows, names, uncounted = {title: Rows() for title in _RULES}, _last_names(commits), 0
    for commit in commits:
        row, written = {"commit": commit.id[:LETTERS_OF_ID], "kind": kinds[commit]}, 0
        for change in commit.changes:
            path, is_written = next(names), commit not in reformats and change.path not in generated
            lines = [each if is_written else 0 for each in change.lines]
            amounts = dict(zip(("added", "deleted", "lines"), [*lines, sum(lines)] if lines else [""] * 3, strict=True))
            rows["changes"].append(row | {"file": path, "folder": path.split("/")[0] if "/" in path else "."} | amounts)
            written += sum(lines)
        author, *others = (spellings.get(each, each[0]) or "(no name)" for each in accounts[commit])
        amounts = {"lines": "" if lacking else written, "all lines": "" if lacking else commit.lines}
        rows["commits"].append(row | {"subject": commit.subject, "author": author, "date": commit.date} | amounts)
        for name in [*{person.get(each, each): each for each in (author, *others)}.values()][1:]:
            rows["co-authors"].append(row | {"author": name})
        uncounted += 0 if kinds[commit] in left_out else commit.lines - written
    parts = [counted(count, *_LEFT_OUT[kind]) for kind, count in Counter(kinds.values()).items() if kind in left_out]
    if parts := parts + (
        [counted(uncounted, "generated or reformatted line", "generated or reformatted lines")] if uncounted else []
    ):
        mend = source.options.mend("all_commits", True)
        source.notes.append(f"Left out of {counted(len(commits), 'commit')}: {joined(parts)}. Keep them with {mend}.")
    if repository.is_shallow:
        source.notes.append(
            f"{source.name} is a shallow clone, so its oldest commit seems to add every file. Fetch the rest with"
            " 'git fetch --unshallow'."
        )
    if lacking:
        source.notes.append(
            f"{source.name} lacks {lacking}, so no lines were counted. Clone it again without --filter."
        )
    tables = (_table(f"{source.name}, table {title}", rows[title], _RULES[title], left_out) for title in _RULES)
    first, *rest = tables
    assert first.declared
    return [replace(first, declared=replace(first.declared, same=tuple(Same("author", each) for each in same))), *rest]


def _table(name: str, rows: Rows, rules: TableRules, left_out: tuple[str, ...]) -> Table:
    first, *others = rules.vertices
    if left_out:
        rules = replace(rules, leave_out=(LeftOut("kind", left_out),))
    elif first.use == "lists":
        rules = replace(rules, vertices=(replace(first, attributes=(*first.attributes, "kind")), *others))
    table = rows.table(name, "row")
    columns = table.columns or dict.fromkeys(rules.columns, text_column([]))
    return replace(table, columns=columns, declared=Declared(rules=replace(rules, name=name)))


def _kinds(repository: Repository, commits: Sequence[Commit], has_contents: bool) -> dict[Commit, str]:
    bots = {account for account in {(each.author, each.address) for each in commits} if is_bot(*account)}
    kinds = {
        each: "merge" if " " in each.parents else "bot" if (each.author, each.address) in bots else "ordinary"
        for each in commits
    }
    # A cherry-pick keeps the author and the date, so only those commits need comparing.
    alike = Counter((each.address, each.date) for each in commits)
    suspects = [
        each for each in commits if has_contents and kinds[each] == "ordinary" and alike[each.address, each.date] > 1
    ]
    patches, seen = repository.patch_ids(suspects), set[tuple[str, ...]]()
    for commit in reversed(suspects):
        if (change := (commit.address, commit.date, patches.get(commit.id, commit.id))) in seen:
            kinds[commit] = "copy"
        seen.add(change)
    return kinds


def _accounts(repository: Repository, commits: Sequence[Commit]) -> dict[Commit, list[Account]]:
    """The author of each commit, and then its co-authors. A tool signs as a co-author with an address of no reply."""
    contacts = {
        each: [f"{name} <{address}>" for name, address in _CONTACT.findall(each.co_authors)] for each in commits
    }
    mapped = repository.mapped(contact for own in contacts.values() for contact in own)
    people = {text: found[0] for text, contact in mapped.items() if (found := _CONTACT.findall(contact))}
    people = {text: each for text, each in people.items() if not (is_bot(*each) or each[1].startswith("noreply@"))}
    return {
        each: [
            (as_seen(name), address)
            for name, address in ((each.author, each.address), *filter(None, map(people.get, own)))
        ]
        for each, own in contacts.items()
    }


def _not_written(repository: Repository, commits: Sequence[Commit]) -> tuple[set[Commit], set[str]]:
    """Find the commits that only reformat, and the files that a program writes."""
    paths = {change.path for commit in commits for change in commit.changes}
    marked, ignored = repository.marked_generated(sorted(paths)), repository.ignored_revisions()
    even = [
        each
        for each in commits
        if each.lines >= FEWEST_REFORMATTED
        and 0.45 <= sum(sum(change.lines[:1]) for change in each.changes) / each.lines <= 0.55
    ]
    left = repository.lines_beyond_spacing(even)
    reformats = {each for each in even if 10 * left.get(each.id, 0) < each.lines}
    reformats |= {each for each in commits if each.id in ignored}
    return reformats, {path for path in paths if marked.get(path, _GENERATED.search(path))}


def _last_names(commits: Sequence[Commit]) -> Iterator[str]:
    """For each change, newest first, give the name that its file had last."""
    names, created, moved = dict[str, str](), set[str](), dict[str, str]()

    def last(name: str) -> str:
        while name in moved:
            name = moved[name]
        return name

    found: list[str] = []
    for commit in commits:
        own = [last(names.setdefault(each.path, each.path)) for each in commit.changes]
        created.update(each.path for each in commit.changes if each.status in "AR")
        for change, name in zip(commit.changes, own, strict=True):
            if change.status == "R":
                # Unless a new file took the old name, later changes under it were made on another branch.
                if change.before in names and change.before not in created and last(names[change.before]) != last(name):
                    moved[last(names[change.before])] = last(name)
                names[change.before] = name
                created.discard(change.before)
        found += own
    return map(last, found)
