"""A git repository's history as tables: who wrote each commit, and which files it changed by how many lines."""

import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pyarrow.compute as pc

from ifcs.formats.identity import Account, as_seen, is_bot, people_of
from ifcs.formats.mapping import Cells, Edges, LeftOut, Same, TableRules, Vertices, last_of
from ifcs.formats.readers.git_log import Commit, Repository
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.arrays import text_column
from ifcs.formats.tables.table import Declared, Table
from ifcs.model.errors import InputError
from ifcs.wording import counted, joined

Texts = tuple[str, ...]

LETTERS_OF_ID = 12
FEWEST_REFORMATTED = 20  # lines; a smaller change of spacing is as likely a fix
_LEFT_OUT = {"merge": ("merge", "merges"), "bot": ("commit by a bot", "commits by bots")}
_LEFT_OUT |= {"copy": ("cherry-picked copy", "cherry-picked copies")}
_CONTACT = re.compile(r"(?m)^[ \t]*([^<>\n]*?)[ \t]*<([^<>\n]+)>")
_GENERATED = re.compile(
    r"(^|/)((npm-shrinkwrap|package-lock)\.json|pnpm-lock\.yaml|go\.sum|node_modules/.*)$|\.lock(file|\.json)?$"
    r"|\.min\.(js|css)$|\.(js|css)\.map$"
)
_COMMIT, _AUTHOR = Vertices("commit", "commit"), Vertices("author", "author")
_LISTED = replace(_COMMIT, use="lists", label=("commit", "subject"), attributes=("date", "lines"))
_FILE = Vertices("file", "file", attributes=("folder",))
_AUTHORED = Edges("author", "commit", "authored")
_CHANGED = Edges("commit", "file", "changed", attributes=("added", "deleted", "lines"))
_RULES = (
    TableRules("commits", vertices=(_LISTED, _AUTHOR), edges=(_AUTHORED,)),
    TableRules("changes", vertices=(_COMMIT, _FILE), edges=(_CHANGED,), cells=(Cells("folder", kind="text"),)),
    TableRules("co-authors", vertices=(_COMMIT, _AUTHOR), edges=(_AUTHORED,)),
)
_COLUMNS = {
    "commits": ("commit", "kind", "subject", "author", "date", "lines", "all lines"),
    "changes": ("commit", "kind", "file", "folder", "added", "deleted", "lines"),
    "co-authors": ("commit", "kind", "author"),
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
    rows, names, uncounted = defaultdict[str, list[Sequence[str]]](list), _last_names(commits), 0
    for commit in commits:
        row, written = (commit.id[:LETTERS_OF_ID], kinds[commit]), 0
        for change in commit.changes:
            path, is_written = next(names), commit not in reformats and change.path not in generated
            added, deleted = change.lines if change.lines and is_written else (0, 0)
            amounts = (str(added), str(deleted), str(added + deleted)) if change.lines else ("", "", "")
            rows["changes"].append((*row, path, path.split("/")[0] if "/" in path else ".", *amounts))
            written += added + deleted
        author, *others = (spellings.get(each, each[0]) or "(no name)" for each in accounts[commit])
        lines = ("", "") if lacking else (str(written), str(commit.lines))
        rows["commits"].append((*row, commit.subject, author, commit.date, *lines))
        for name in [*{person.get(each, each): each for each in (author, *others)}.values()][1:]:
            rows["co-authors"].append((*row, name))
        uncounted += 0 if kinds[commit] in left_out else commit.lines - written
    parts = [counted(count, *_LEFT_OUT[kind]) for kind, count in Counter(kinds.values()).items() if kind in left_out]
    if uncounted:
        parts.append(counted(uncounted, "generated or reformatted line", "generated or reformatted lines"))
    if parts:
        mend = source.options.mend("all_commits", True)
        source.notes.append(f"Left out of {counted(len(commits), 'commit')}: {joined(parts)}. Keep them with {mend}.")
    if repository.is_shallow:
        mend = "Fetch the rest with 'git fetch --unshallow'"
        source.notes.append(f"{source.name} is a shallow clone, so its oldest commit seems to add every file. {mend}.")
    if lacking:
        mend = "Clone it again without --filter"
        source.notes.append(f"{source.name} lacks {lacking}, so no lines were counted. {mend}.")
    return [_table(source.name, rules, rows[rules.name], left_out, same) for rules in _RULES]


def _table(repository: str, rules: TableRules, rows: list[Sequence[str]], left_out: Texts, same: list[Texts]) -> Table:
    name, (first, *others) = f"{repository}, table {rules.name}", rules.vertices
    if left_out:
        rules = replace(rules, leave_out=(LeftOut("kind", left_out),))
    elif first is _LISTED:
        rules = replace(rules, vertices=(replace(first, attributes=(*first.attributes, "kind")), *others))
    cells = (pc.utf8_trim_whitespace(text_column(each)) for each in zip(*rows, strict=True))
    columns = dict(zip(_COLUMNS[rules.name], cells, strict=False)) or dict.fromkeys(rules.columns, text_column([]))
    people = tuple(Same("author", each) for each in same if first is _LISTED)
    declared = Declared(rules=replace(rules, name=name), same=people)
    return Table(name, columns, "each row", lambda row: f"{name}, row {row + 1}", declared=declared)


def _kinds(repository: Repository, commits: Sequence[Commit], has_contents: bool) -> dict[Commit, str]:
    bots = {account for account in {(each.author, each.address) for each in commits} if is_bot(*account)}
    kinds = {each: "bot" if (each.author, each.address) in bots else "ordinary" for each in commits}
    kinds |= {each: "merge" for each in commits if " " in each.parents}
    # A cherry-pick keeps the author and the date, so only those commits need comparing.
    alike = Counter((each.address, each.date) for each in commits)
    suspects = [each for each in commits if kinds[each] == "ordinary" and alike[each.address, each.date] > 1]
    patches, seen = repository.patch_ids(suspects if has_contents else ()), set[Texts]()
    for commit in reversed(suspects):
        if (change := (commit.address, commit.date, patches.get(commit.id, commit.id))) in seen:
            kinds[commit] = "copy"
        seen.add(change)
    return kinds


def _accounts(repository: Repository, commits: Sequence[Commit]) -> dict[Commit, list[Account]]:
    """The author of each commit, and then its co-authors. A tool signs as a co-author with an address of no reply."""
    signed = {each: [f"{name} <{address}>" for name, address in _CONTACT.findall(each.co_authors)] for each in commits}
    mapped = repository.mapped(contact for own in signed.values() for contact in own)
    people = {text: found[0] for text, contact in mapped.items() if (found := _CONTACT.findall(contact))}
    people = {text: each for text, each in people.items() if not (is_bot(*each) or each[1].startswith("noreply@"))}
    accounts = {each: [(each.author, each.address), *filter(None, map(people.get, signed[each]))] for each in commits}
    return {each: [(as_seen(name), address) for name, address in own] for each, own in accounts.items()}


def _not_written(repository: Repository, commits: Sequence[Commit]) -> tuple[set[Commit], set[str]]:
    """Find the commits that only reformat, and the files that a program writes."""
    paths = {change.path for commit in commits for change in commit.changes}
    marked, ignored = repository.marked_generated(sorted(paths)), repository.ignored_revisions()
    generated = {path for path in paths if marked.get(path, _GENERATED.search(path))}

    def may_reformat(commit: Commit) -> bool:
        """Spacing does not change the length of a file, so most commits need no second comparison."""
        gains = [change.lines[0] - change.lines[1] for change in commit.changes if change.lines]
        is_written = any(change.path not in generated for change in commit.changes)
        return is_written and commit.lines >= FEWEST_REFORMATTED and 10 * sum(map(abs, gains)) < commit.lines

    suspects = [*filter(may_reformat, commits)]
    left = repository.lines_beyond_spacing(suspects)
    reformats = {each for each in suspects if 10 * left.get(each.id, 0) < each.lines}
    return reformats | {each for each in commits if each.id in ignored}, generated


def _last_names(commits: Sequence[Commit]) -> Iterator[str]:
    """For each change, newest first, give the name that its file had last."""
    names, created, moved = dict[str, str](), set[str](), dict[str, str]()
    last = partial(last_of, into=moved)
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
