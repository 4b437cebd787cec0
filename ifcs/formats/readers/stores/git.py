"""A git repository's history: who wrote each commit, and which files it changed by how many lines.

A repository's configuration can name programs to run: a pager, a diff driver, a checker of signatures, a remote to
fetch from. So its history is read through an empty repository of our own, which borrows only its objects.
"""

import os
import re
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ifcs.formats.mapping import Cells, Edges, LeftOut, Same, TableRules, Vertices
from ifcs.formats.readers.source import Source
from ifcs.formats.tables.table import Declared, Rows, Table
from ifcs.model.errors import InputError
from ifcs.wording import counted

LETTERS_OF_ID = 12
_BOT = re.compile(r"(?i)\[bot\]|(^|[\s_-])bot$|^(dependabot|renovate|greenkeeper|github[ -]actions)\b")
_NO_ADDRESS = re.compile(r"(?i)[^@]*|(no-?reply|root|none|you|user|unknown)@.*")
_LOG = (
    "log",
    "-z",
    "--date-order",
    "--raw",
    "--no-ext-diff",
    "--no-textconv",
    "--format=%H%x00%P%x00%aN%x00%aE%x00%aI%x00%s",
)


@dataclass
class _Change:
    status: str  # A for added, R for renamed, and so on
    before: str
    path: str
    lines: Sequence[str] = ("", "")  # added and deleted; unknown for a binary file


@dataclass
class _Commit:
    id: str
    parents: str
    author: str
    address: str
    date: str
    subject: str
    changes: list[_Change] = field(default_factory=list)

    @property
    def is_by_bot(self) -> bool:
        return bool(_BOT.search(self.author)) or "[bot]" in self.address

    @property
    def kind(self) -> str:
        return "merge" if " " in self.parents else "bot" if self.is_by_bot else "ordinary"


def read_repository(source: Source) -> list[Table]:
    if source.file.path is None:
        raise InputError(f"{source.name} is no repository on disk. Name the folder of one.")
    commits = list(_commits(_log(source.file.path, source)))
    kinds, names = Counter(each.kind for each in commits), _last_names(commits)
    left_out = () if source.options.all_commits else ("merge", "bot")
    if left_out and kinds["ordinary"] < len(commits):
        by_bots, mend = sum(each.is_by_bot for each in commits), source.options.mend("all_commits", True)
        both = f" ({by_bots - kinds['bot']:,} both)" * (by_bots > kinds["bot"])
        source.notes.append(
            f"Of {counted(len(commits), 'commit')}, {counted(kinds['merge'], 'merge')} and {by_bots:,} by bots{both}"
            f" are left out by default. Keep them with {mend}."
        )
    of_commits, of_changes = Rows(), Rows()
    has_lines = any(change.lines[0] for commit in commits for change in commit.changes)
    for commit in commits:
        short, counts = commit.id[:LETTERS_OF_ID], [[*map(int, filter(None, each.lines))] for each in commit.changes]
        own = {"commit": short, "subject": commit.subject, "author": commit.author or commit.address or "(no name)"}
        of_commits.append(
            own | {"date": commit.date, "lines": sum(map(sum, counts)) if has_lines else "", "kind": commit.kind}
        )
        for change, lines in zip(commit.changes, counts, strict=True):
            path = next(names)
            row = {"commit": short, "file": path, "folder": path.split("/")[0] if "/" in path else "."}
            row |= {"added": change.lines[0], "deleted": change.lines[1], "lines": str(sum(lines)) if lines else ""}
            of_changes.append(row | {"kind": commit.kind})
    commit_rule, filters = Vertices("commit", "commit"), (LeftOut("kind", left_out),) if left_out else ()
    listed = replace(
        commit_rule, use="lists", label=("commit", "subject"), attributes=("date", "lines", *["kind"] * (not left_out))
    )
    authored = TableRules(
        "", vertices=(listed, Vertices("author", "author")), edges=(Edges("author", "commit", "authored"),)
    )
    changed = TableRules(
        "",
        vertices=(commit_rule, Vertices("file", "file", attributes=("folder",))),
        edges=(Edges("commit", "file", "changed", attributes=("added", "deleted", "lines")),),
        cells=(Cells("folder", kind="text"),),
    )
    same = _same_people([each for each in commits if each.kind not in left_out])
    tables: list[Table] = []
    for title, rows, rules in (("commits", of_commits, authored), ("changes", of_changes, changed)):
        if (table := rows.table(f"{source.name}, table {title}", "row")).row_count:
            rules = replace(rules, name=table.title, leave_out=filters)
            tables.append(replace(table, declared=Declared(rules=rules, same=() if tables else same)))
    return tables


def _log(folder: Path, source: Source) -> str:
    if shutil.which("git") is None:
        raise InputError(f"{source.name} is a git repository, and reading one needs git. Install it.")
    plain = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    plain |= {"GIT_CONFIG_NOSYSTEM": "1", "GIT_CONFIG_GLOBAL": os.devnull, "GIT_ATTR_NOSYSTEM": "1"}
    with tempfile.TemporaryDirectory() as own:

        def git(*words: str, more: Mapping[str, str] | None = None) -> str:
            done = subprocess.run(
                ["git", *words], env=plain | dict(more or {}), cwd=own, capture_output=True, check=False
            )
            if done.returncode:
                reason = done.stderr.decode(errors="replace").strip().partition("\n")[0].rstrip(".")
                raise InputError(f"git cannot read the history of {source.name}, or it has no commit: {reason}.")
            return done.stdout.decode(errors="backslashreplace")

        # This command reads only references and paths. It opens no object, so it cannot fetch one.
        asked = ("--git-path", "objects", "--git-path", "shallow", "--show-object-format", "--verify", "HEAD")
        objects, shallow, hashing, head = git(f"--git-dir={folder.resolve()}", "rev-parse", *asked).splitlines()
        git("init", "--bare", "--template=", f"--object-format={hashing}", ".")
        if Path(shallow).is_file():
            shutil.copyfile(shallow, Path(own, "shallow"))
            source.notes.append(
                f"{source.name} is a shallow clone, so its oldest commit seems to add every file. Fetch the rest with"
                " 'git fetch --unshallow'."
            )
        mailmap = folder.resolve().parent / ".mailmap"
        is_checked_out = folder.name == ".git" and mailmap.is_file() and not mailmap.is_symlink()
        settings = [
            "--git-dir=.",
            "-c",
            f"mailmap.file={mailmap}" if is_checked_out else f"mailmap.blob={head}:.mailmap",
        ]
        borrowed = {"GIT_OBJECT_DIRECTORY": objects}
        try:
            return git(*settings, *_LOG, "--numstat", "-M", head, more=borrowed)
        except InputError:
            text = git(*settings, *_LOG, "-M100%", head, more=borrowed)
    source.notes.append(
        f"{source.name} lacks the contents of some files, as a partial clone does. So no lines were counted, and only"
        " files that moved unchanged were followed. Clone it again without --filter."
    )
    return text


def _commits(log: str) -> Iterator[_Commit]:
    """Parse the log. After a commit's fields come an entry with the status of each file, and one with its lines."""
    words, commit, counted_so_far = iter(log.split("\0")), None, 0
    for word in filter(None, (word.lstrip("\n") for word in words)):
        if commit and word.startswith(":"):
            status, path = word.split()[-1][0], next(words)
            commit.changes.append(_Change(status, path, next(words) if status == "R" else path))
        elif commit and "\t" in word:
            added, deleted, path = word.split("\t", 2)
            if not path:  # a rename, whose two paths follow
                next(words), next(words)
            commit.changes[counted_so_far].lines = added.strip("-"), deleted.strip("-")
            counted_so_far += 1
        else:
            if commit:
                yield commit
            commit, counted_so_far = _Commit(word, next(words), next(words), next(words), next(words), next(words)), 0
    if commit:
        yield commit


def _last_names(commits: Sequence[_Commit]) -> Iterator[str]:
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


def _same_people(commits: Sequence[_Commit]) -> tuple[Same, ...]:
    """Suggest as one person the names that share an address. The name with the most commits comes first."""
    import networkx as nx  # slow to import

    counts = Counter(each.author for each in commits)
    used = nx.Graph(
        [
            (each.author, (each.address.lower(),))
            for each in commits
            if each.author and not _NO_ADDRESS.fullmatch(each.address)
        ]
    )
    groups = (
        sorted(counts.keys() & each, key=lambda name: (-counts[name], name)) for each in nx.connected_components(used)
    )
    several = sorted((names for names in groups if len(names) > 1), key=lambda names: -counts[names[0]])
    return tuple(Same("author", tuple(names), merge=False) for names in several)
