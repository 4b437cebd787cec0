"""One interface to files on disk, uploaded or in an archive, and the limits on unpacking them."""

import gzip
import io
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO
from urllib.parse import unquote

from ifcs.model.errors import InputError

MOST_BYTES = 4 << 30  # of one file, or one archive, unpacked
MOST_PACKING = 300  # how many times larger a file may become, once it passes SMALL_BYTES
SMALL_BYTES = 64 << 20
MOST_FILES = 10_000  # in one archive or folder
MOST_NESTING = 100  # of XML elements and GML lists

_NO_PARTITION = "__HIVE_DEFAULT_PARTITION__"
_PART = re.compile(r"part[-.]\d")
_GZIP_MARK = b"\x1f\x8b"
_LITTER = (".", "~$", "__MACOSX", "_SUCCESS", "_metadata", "_common_metadata")


@dataclass(frozen=True)
class File:
    """A file to read. `name` has no folder, and `named` is false if it was only found in a folder or an archive."""

    name: str
    size: int
    opener: Callable[[], IO[bytes]]
    named: bool = True
    is_part: bool = False
    partition: tuple[tuple[str, str], ...] = ()  # the columns that the folders around it give, as in year=2020
    path: Path | None = None  # if it is a file on disk
    is_repository: bool = False  # then `path` is git's own folder, and there is nothing to open

    @classmethod
    def within(cls, parts: Sequence[str], size: int, opener: Callable[[], IO[bytes]]) -> "File":
        """Describe a file in a folder or archive. A part of a Spark or pyarrow table takes the table's name."""
        *folders, name = parts
        pairs = [unquote(folder).partition("=") for folder in folders if "=" in folder]
        partition = tuple((key, value.replace(_NO_PARTITION, "")) for key, _, value in pairs)
        whole = next((folder for folder in reversed(folders) if "=" not in folder), None)
        if not whole or not (partition or _PART.match(name) or (_is_table_folder(whole) and name.endswith(".parquet"))):
            return cls(name, size, opener, named=False, partition=partition)
        suffix = "".join(PurePosixPath(name).suffixes[-1 - name.endswith(".gz") :])
        return cls(f"{PurePosixPath(whole).stem}{suffix}", size, opener, False, True, partition)

    @classmethod
    def on_disk(cls, path: Path) -> "File":
        return cls(path.name, path.stat().st_size, partial(_opened, path), path=path)

    @classmethod
    def of_bytes(cls, name: str, data: bytes) -> "File":
        return cls(name, len(data), partial(io.BytesIO, data))

    @property
    def plain_name(self) -> str:
        """The name in lower case, without `.gz`."""
        return self.name.lower().removesuffix(".gz")

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.plain_name).suffix

    def starts_with(self, mark: bytes) -> bool:
        if not self.size:  # a pipe has no size, and can be read only once
            return False
        with _unpacking(self.name), self.opener() as stream:
            return stream.read(len(mark)) == mark

    def read(self) -> bytes:
        """The contents, gunzipped if need be."""
        check_size(self.name, self.size, self.size)
        with _unpacking(self.name), self.opener() as stream:
            data = stream.read()
            if not data.startswith(_GZIP_MARK):
                return data
            chunks: list[bytes] = []
            with io.BytesIO(data) as raw, gzip.open(raw) as packed:
                while chunk := packed.read(1 << 24):
                    chunks.append(chunk)
                    check_size(self.name, raw.tell(), sum(map(len, chunks)))
        return b"".join(chunks)


def check_size(name: str, packed: int, unpacked: int) -> None:
    if unpacked > MOST_BYTES:
        raise InputError(f"{name} is larger than the limit of {MOST_BYTES >> 30} GiB unpacked.")
    if unpacked > max(SMALL_BYTES, MOST_PACKING * packed):
        raise InputError(f"{name} unpacks to more than {MOST_PACKING} times its size, which is the limit.")


def files_at(path: Path) -> list[File]:
    """List the files at `path`. An inner folder is opened only if it holds one table, or the graph must be in it."""
    if not path.is_dir():
        return [File.on_disk(path)]
    entries = _entries(path)
    folders = [entry for entry in entries if entry.is_dir() and not _holds_one_table(entry)]
    if folders == entries and (inner := [entry for entry in entries if len(entries) == 1 or entry.name == "raw"]):
        return files_at(inner[0])
    files = list(islice(_files_under([entry for entry in entries if entry not in folders]), MOST_FILES + 1))
    if not 0 < len(files) <= MOST_FILES:
        found = f"more than {MOST_FILES:,} files" if files else "no nodes.csv and edges.csv, and no other graph file"
        raise InputError(f"The folder '{path}' has {found}.")
    read = []
    for file in files:
        parts = (path.resolve().name, *file.relative_to(path).parts)
        read.append(replace(File.within(parts, file.stat().st_size, partial(_opened, file)), path=file))
    return read + [File(f"{folder.name}/", 0, io.BytesIO, named=False) for folder in folders]


def repository_at(path: Path) -> File | None:
    """The git repository that `path` is, or is the working folder of."""
    for folder in (path, path / ".git"):
        is_bare = (folder / "HEAD").is_file() and (folder / "objects").is_dir()
        if is_bare or (folder.name == ".git" and folder.is_file()):  # a linked working folder has a file there
            real = path.resolve()
            name = real.parent.name if real.name == ".git" else real.name
            return File(name, 0, io.BytesIO, path=folder, is_repository=True)
    return None


def _opened(path: Path) -> IO[bytes]:
    return path.open("rb")


def _entries(folder: Path) -> list[Path]:
    return sorted(entry for entry in folder.iterdir() if not _is_litter(entry.name))


def _files_under(entries: Iterable[Path]) -> Iterator[Path]:
    for entry in entries:
        if entry.is_file():
            yield entry
        elif entry.is_dir() and not entry.is_symlink():
            yield from _files_under(_entries(entry))


def _is_table_folder(name: str) -> bool:
    return name.lower().endswith((".parquet", ".csv"))


def _holds_one_table(folder: Path) -> bool:
    if "=" in folder.name or _is_table_folder(folder.name):
        return True
    try:
        inside = _entries(folder)
    except OSError:
        return False
    return bool(inside) and all(_PART.match(each.name) or ("=" in each.name and each.is_dir()) for each in inside)


def unzipped(file: File) -> list[File]:
    """Open a zip, and check its declared sizes against the limits. Python never reads past those sizes."""
    with _unpacking(file.name):
        archive = zipfile.ZipFile(io.BytesIO(file.read()))
    members = archive.infolist()
    if len(members) > MOST_FILES:
        raise InputError(f"{file.name} holds more than {MOST_FILES:,} files, which is the limit.")
    check_size(file.name, file.size, sum(member.file_size for member in members))
    paths = {member: PurePosixPath(member.filename).parts for member in members if not member.is_dir()}
    kept = (member for member, parts in paths.items() if parts and not any(map(_is_litter, parts)))
    return [File.within(paths[member], member.file_size, partial(archive.open, member)) for member in kept]


def require_writable(path: Path) -> None:
    """Refuse now what `write_atomically` would refuse after the work is done."""
    with _writing(path):
        old, real = _status(path), path.resolve()
        if old and stat.S_ISDIR(old.st_mode):
            raise InputError(f"Cannot write '{path}': it is a folder. Name a file.")
        if not real.parent.is_dir():
            raise InputError(f"Cannot write '{path}': there is no folder '{real.parent}'. Make it, or name another.")
        if old and not os.access(path, os.W_OK):
            raise InputError(f"Cannot write '{path}': it is read-only. Name another file.")
        if old is None or stat.S_ISREG(old.st_mode):
            draft = _draft_of(real)
            draft.touch(exist_ok=False)
            draft.unlink()


def write_atomically(path: Path, data: bytes) -> None:
    """Write through a temporary file, so that `path` is either unchanged or complete.

    A symbolic link is followed, and a file that is there keeps its permissions and, where that is allowed, its owner.
    """
    require_writable(path)
    with _writing(path):
        old, real = _status(path), path.resolve()
        if old and not stat.S_ISREG(old.st_mode):  # a pipe or a device has no contents to replace
            path.write_bytes(data)
            return
        draft = _draft_of(real)
        try:
            # Nobody else may open the draft of a private file, even for a moment.
            draft.touch(0o600 if old else 0o666, exist_ok=False)
            with draft.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            if old:
                _copy_access(old, draft)
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def _draft_of(path: Path) -> Path:
    return path.with_name(f".ifcs-{os.urandom(4).hex()}.part")


def _copy_access(old: os.stat_result, draft: Path) -> None:
    # Only root may give a file away, and some file systems have neither owners nor modes.
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with suppress(OSError):
                os.chown(draft, owner, group)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write '{path}': {error.strerror or error}.") from None


def _is_litter(name: str) -> bool:
    return name.startswith(_LITTER) and name not in (".", "..")


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, RuntimeError, ValueError) as error:
        raise InputError(f"{name} is damaged or locked, and cannot be unpacked: {error}.") from None
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror or error}.") from None
