"""Files on disk, uploaded or packed, all alike, and the limits on unpacking them."""

import gzip
import io
import os
import secrets
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from ifcs.model.errors import InputError

MOST_BYTES = 4 << 30  # of one file, or one archive, unpacked
MOST_PACKING = 300  # how many times larger a file may become, once it passes SMALL_BYTES
SMALL_BYTES = 64 << 20
MOST_FILES = 10_000  # in one archive or folder
MOST_NESTING = 100  # of XML elements

_GZIP_MARK = b"\x1f\x8b"


@dataclass(frozen=True)
class File:
    """`name` has no folder. `named` is false for a file that merely lay in a folder or an archive."""

    name: str
    size: int
    opener: Callable[[], IO[bytes]]
    named: bool = True

    @classmethod
    def on_disk(cls, path: Path, named: bool) -> "File":
        return cls(path.name, path.stat().st_size, lambda: path.open("rb"), named)

    @classmethod
    def of_bytes(cls, name: str, data: bytes) -> "File":
        return cls(name, len(data), partial(io.BytesIO, data))

    @property
    def plain_name(self) -> str:
        """In lower case, without `.gz`."""
        return self.name.lower().removesuffix(".gz")

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.plain_name).suffix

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
    if not path.is_dir():
        return [File.on_disk(path, named=True)]
    entries = sorted(entry for entry in path.iterdir() if not _is_litter(entry.name))
    files = [entry for entry in entries if entry.is_file()]
    if not files and (inner := [entry for entry in entries if len(entries) == 1 or entry.name == "raw"]):
        return files_at(inner[0])
    if not 0 < len(files) <= MOST_FILES:
        found = f"more than {MOST_FILES:,} files" if files else "no nodes.csv and edges.csv, and no other graph file"
        raise InputError(f"The folder '{path}' has {found}.")
    return [File.on_disk(file, named=False) for file in files]


def _open_archive(file: File) -> zipfile.ZipFile:
    """A zip whose contents are within the limits. Python never reads past the sizes that it declares."""
    with _unpacking(file.name):
        archive = zipfile.ZipFile(io.BytesIO(file.read()))
    members = archive.infolist()
    if len(members) > MOST_FILES:
        raise InputError(f"{file.name} holds more than {MOST_FILES:,} files, which is the limit.")
    check_size(file.name, file.size, sum(member.file_size for member in members))
    return archive


def unzipped(file: File) -> list[File]:
    archive = _open_archive(file)
    members = [(PurePosixPath(member.filename), member) for member in archive.infolist() if not member.is_dir()]
    return [
        File(path.name, member.file_size, partial(archive.open, member), named=False)
        for path, member in members
        if not any(map(_is_litter, path.parts))
    ]


def write_atomically(path: Path, data: bytes) -> None:
    """The file is either as it was, or whole."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        try:
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write '{path}': {error.strerror or error}.") from None


def _is_litter(name: str) -> bool:
    return name.startswith(("~$", "__MACOSX")) or (name.startswith(".") and name not in (".", ".."))


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, RuntimeError) as error:
        raise InputError(f"{name} is damaged or locked, and cannot be unpacked: {error}.") from None
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror or error}.") from None
