"""Fetch the paper's graphs from where PyTorch Geometric does. This is the product's only outside request."""

import http.client
import os
import urllib.request
from collections.abc import Callable
from dataclasses import dataclass

from ifcs.formats.files import MOST_BYTES, File
from ifcs.formats.options import ImportOptions
from ifcs.model.errors import InputError, unknown_name
from ifcs.model.graph import Graph

MIRROR_VARIABLE = "IFCS_MIRROR"
SECONDS_OF_SILENCE = 30


@dataclass(frozen=True)
class Download:
    title: str
    address: str
    type_names: tuple[str, ...]
    terms: str


DOWNLOADS = {
    "imdb": Download(
        "IMDB",
        "https://www.dropbox.com/s/g0btk9ctr1es39x/IMDB_processed.zip?dl=1",
        ("movie", "director", "actor"),
        "Derived from IMDb by Fu, Zhang, Meng and King (MAGNN, 2020). No licence is stated: do not pass it on.",
    ),
    "dblp": Download(
        "DBLP",
        "https://www.dropbox.com/s/yh4grpeks87ugr2/DBLP_processed.zip?dl=1",
        ("author", "paper", "term", "conference"),
        "Derived from DBLP by Fu, Zhang, Meng and King (MAGNN, 2020). For academic and educational use only.",
    ),
}


def download_named(name: str) -> Download:
    if name not in DOWNLOADS:
        raise unknown_name(f"There is no download '{name}'.", name, DOWNLOADS)
    return DOWNLOADS[name]


def fetch_graph(download: Download, progress: Callable[[int, int], None]) -> Graph:
    """Download and read a graph. `progress` gets the bytes received, and their total or 0 if that is unknown."""
    from ifcs.formats.reading import read_graph

    name = download.address.rpartition("/")[2].partition("?")[0]
    mirror = os.environ.get(MIRROR_VARIABLE)
    address = f"{mirror.rstrip('/')}/{name}" if mirror else download.address
    data = bytearray()
    try:
        with urllib.request.urlopen(address, timeout=SECONDS_OF_SILENCE) as response:
            total = int(response.headers.get("Content-Length") or 0)
            while max(total, len(data)) <= MOST_BYTES and (chunk := response.read1(1 << 16)):
                data += chunk
                progress(len(data), total)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise InputError(f"Could not download {address}: {getattr(error, 'reason', error)}.") from None
    if max(total, len(data)) > MOST_BYTES:
        raise InputError(f"{address} is larger than the limit of {MOST_BYTES >> 30} GiB.")
    if len(data) < total:
        raise InputError(f"The download of {address} broke off after {len(data):,} of {total:,} bytes.")
    if not data.startswith(b"PK"):
        raise InputError(f"{address} did not send a zip file. It may have moved.")
    return read_graph([File.of_bytes(name, bytes(data))], ImportOptions(type_names=download.type_names))
