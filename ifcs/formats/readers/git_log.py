"""Ask git for a repository's history.

A repository's configuration can name programs to run: a pager, a diff driver, a checker of signatures, a remote to
fetch from. So its history is read through an empty repository of our own, which borrows only its objects. No setting
of this machine applies, so every machine gets the same answer.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ifcs.model.errors import InputError
from ifcs.system.machine import usable_cores

MOST_PROCESSES = 8  # each may hold some hundred megabytes of unpacked files
FEWEST_IN_BATCH = 50  # commits
_FIELDS = "%H%x00%P%x00%aN%x00%aE%x00%aI%x00%s%x00%(trailers:key=Co-authored-by,valueonly,unfold)"
_LOG = ("log", "--no-walk=unsorted", "--stdin", "--no-ext-diff", "--no-textconv")
_WITH_LINES = ("--raw", "--numstat", "-M", "-l0")
_SETTINGS = {"GIT_CONFIG_NOSYSTEM": "1", "GIT_CONFIG_GLOBAL": os.devnull, "GIT_ATTR_NOSYSTEM": "1"}
_SETTINGS |= {"GIT_ALLOW_PROTOCOL": "", "GIT_NO_LAZY_FETCH": "1"}


@dataclass
class Change:
    status: str  # A for added, R for renamed, and so on
    before: str
    path: str
    lines: tuple[int, ...] = ()  # added and deleted; unknown for a binary file


@dataclass(eq=False)
class Commit:
    id: str
    parents: str
    author: str
    address: str
    date: str
    subject: str
    co_authors: str  # a line for each
    changes: list[Change] = field(default_factory=list)
    lines: int = 0  # added and deleted, in all its files


class Repository:
    """The repository whose own folder is `folder`, borrowed into the empty folder `own`."""

    def __init__(self, name: str, folder: Path, own: Path) -> None:
        if shutil.which("git") is None:
            raise InputError(f"{name} is a git repository, and reading one needs git. Install it.")
        self._name, self._own, self._settings = name, own, list[str]()
        self._environment = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")} | _SETTINGS
        # These commands read only references and paths.
        theirs = (f"--git-dir={folder.resolve()}", "rev-parse")
        asked = ("--git-path", "objects", "--git-path", "shallow", "--show-object-format", "--verify", "HEAD")
        objects, shallow, hashing, self._head = self._git(*theirs, *asked).splitlines()
        replaced = self._git(*theirs, "--glob=refs/replace/*", "--symbolic", "--glob=refs/replace/*").split()
        self._git("init", "--template=", f"--object-format={hashing}", ".")
        pairs = zip(replaced, replaced[len(replaced) // 2 :], strict=False)
        (own / ".git" / "packed-refs").write_text("".join(f"{new} {old}\n" for new, old in pairs), newline="\n")
        self.is_shallow = Path(shallow).is_file()
        if self.is_shallow:
            shutil.copyfile(shallow, own / ".git" / "shallow")
        mailmap = folder.resolve().parent / ".mailmap"
        is_checked_out = folder.name == ".git" and mailmap.is_file() and not mailmap.is_symlink()
        names = f"mailmap.file={mailmap}" if is_checked_out else f"mailmap.blob={self._head}:.mailmap"
        self._settings = ["-c", names, "-c", f"core.attributesFile={os.devnull}", "-c", "core.symlinks=false"]
        self._environment["GIT_OBJECT_DIRECTORY"] = objects
        with suppress(InputError):  # a partial clone may lack them
            self._git("read-tree", self._head)
            files = self._git("ls-files", "-z", ":(glob)**/.gitattributes")
            self._git("checkout-index", "-z", "--stdin", given=files)

    def commits(self) -> tuple[list[Commit], str]:
        """Give the commits, newest first, and say what a partial clone lacks."""
        ids = self._git("rev-list", "--date-order", self._head, "--").split()
        for words, lacking in ((_WITH_LINES, ""), (("--raw", "-M100%"), "the contents of some files")):
            with suppress(InputError):
                return self._log(ids, *words), lacking
        return self._log(ids), "its folders"

    def lines_beyond_spacing(self, commits: Iterable[Commit]) -> dict[str, int]:
        return {each.id: each.lines for each in self._log([each.id for each in commits], *_WITH_LINES, "-w")}

    def patch_ids(self, commits: Iterable[Commit]) -> dict[str, str]:
        """Two commits with one patch id make the same change, as a cherry-pick and its original do."""
        ids = "".join(f"{commit.id}\n" for commit in commits)
        patches = ids and self._git(*_LOG, "--format=commit %H", "-p", given=ids)
        lines = self._git("patch-id", "--stable", given=patches).splitlines()
        return {commit: patch for patch, commit in map(str.split, lines)}

    def marked_generated(self, paths: Iterable[str]) -> dict[str, bool]:
        """What .gitattributes says of whether each path is generated or vendored, where it says anything."""
        asked = ("check-attr", "-z", "--stdin", "linguist-generated", "linguist-vendored")
        words = self._git(*asked, given="".join(f"{path}\0" for path in paths)).split("\0")
        said = zip(words[::3], words[2::3], strict=False)
        return dict(sorted((path, value in ("set", "true")) for path, value in said if value != "unspecified"))

    def ignored_revisions(self) -> set[str]:
        """The commits that the project itself tells `git blame` to pass over."""
        with suppress(InputError):
            text = self._git("cat-file", "blob", f"{self._head}:.git-blame-ignore-revs")
            return set(re.findall(r"(?m)^\s*([0-9a-f]{40,64})\b", text))
        return set()

    def mapped(self, contacts: Iterable[str]) -> dict[str, str]:
        """Apply the mailmap to texts of the form 'Name <address>'."""
        asked = list(dict.fromkeys(contacts))
        found = self._git("check-mailmap", "--stdin", given="".join(f"{each}\n" for each in asked)) if asked else ""
        return dict(zip(asked, found.split("\n"), strict=False))

    def _log(self, ids: Sequence[str], *words: str) -> list[Commit]:
        """Comparing files is most of the wait, and git does that on one core. So batches run side by side."""
        asked = (*_LOG, "-z", "--ignore-submodules=all", f"--format={_FIELDS}", *words)
        # Each process unpacks its first files afresh, so more batches than cores would only add work.
        size = max(len(ids) // min(usable_cores(), MOST_PROCESSES) + 1, FEWEST_IN_BATCH)
        batches = ("\n".join(ids[at : at + size]) for at in range(0, len(ids), size))
        with ThreadPoolExecutor(MOST_PROCESSES) as pool:
            logs = pool.map(lambda batch: self._git(*asked, given=batch), batches)
            return [commit for log in logs for commit in _parsed(log)]

    def _git(self, *words: str, given: str = "") -> str:
        command, environment = ["git", *self._settings, *words], self._environment
        done = subprocess.run(command, input=given.encode(), env=environment, cwd=self._own, capture_output=True)
        if done.returncode:
            reason = done.stderr.decode(errors="replace").strip().partition("\n")[0].rstrip(".")
            raise InputError(f"git cannot read the history of {self._name}, or it has no commit: {reason}.")
        return done.stdout.decode(errors="backslashreplace")


def _parsed(log: str) -> list[Commit]:
    """After a commit's fields come an entry with the status of each file, and one with its lines."""
    words, commits, counted_so_far = iter(log.split("\0")), list[Commit](), 0
    for word in filter(None, (word.lstrip("\n") for word in words)):
        if word.startswith(":"):
            status, path = word.split()[-1][0], next(words)
            commits[-1].changes.append(Change(status, path, next(words) if status == "R" else path))
        elif "\t" in word:
            added, deleted, path = word.split("\t", 2)
            if not path:  # a rename, whose two paths follow
                next(words), next(words)
            commits[-1].changes[counted_so_far].lines = lines = () if added == "-" else (int(added), int(deleted))
            commits[-1].lines += sum(lines)
            counted_so_far += 1
        else:
            parents, author, address, date, subject, co_authors = (next(words) for _ in range(6))
            commits.append(Commit(word, parents, author, address, date, subject, co_authors))
            counted_so_far = 0
    return commits
