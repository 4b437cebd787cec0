"""A class on a new server: each visitor opens a lesson and searches baseball, beside one search that never ends.

The visitors speak Streamlit's WebSocket protocol, since thirty browsers would measure this machine and not the server.
"""

import argparse
import asyncio
import tempfile
import time
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

import ifcs
from benchmarks.common import instances
from ifcs.drawing.dataset import sample_dataset
from ifcs.teaching.curriculum import LESSONS
from tests.support.harness import exploring

DIFFERENT_MOTIFS = 12
ENDLESS = (
    ", ".join(f"({one}:player)-->(t:team)" for one in "abcdefgh")
    + " WHERE "
    + " AND ".join(f"{one}.id < {other}.id" for one, other in pairwise("bcdefgh"))
)


@dataclass
class Page:
    texts: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    was_in_line: bool = False
    seconds: float = 0


async def open_page(socket: ClientConnection, name: str, query: dict[str, str]) -> Page:
    """As a browser does: run the page, and poll its progress bar until a whole run has none."""
    page, start, fragment, pause = Page(), time.perf_counter(), "", 0.0
    request = BackMsg()
    request.rerun_script.page_name, request.rerun_script.query_string = name, urlencode(query)
    while True:
        request.rerun_script.fragment_id, request.rerun_script.is_auto_rerun = fragment, bool(fragment)
        await socket.send(request.SerializeToString())
        is_busy = False
        async for payload in socket:
            assert isinstance(payload, bytes)
            message = ForwardMsg.FromString(payload)
            element = message.delta.new_element
            if message.HasField("auto_rerun"):
                fragment, pause = message.auto_rerun.fragment_id, message.auto_rerun.interval
            elif message.HasField("navigation"):
                request.rerun_script.page_script_hash = message.navigation.page_script_hash
            elif element.HasField("progress"):
                is_busy = True
                page.was_in_line |= "in line" in element.progress.text
            elif element.HasField("exception") or "ifcs-notice error" in element.html.body:
                page.errors.append(element.exception.message or element.html.body)
            elif element.HasField("html"):
                page.texts.append(element.html.body)
            elif message.HasField("script_finished"):
                if message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                    break
                is_busy = False  # the poll saw the end, and the whole page follows
        if not is_busy:
            page.seconds = time.perf_counter() - start
            return page
        await asyncio.sleep(pause)


async def visit(address: str, name: str, query: dict[str, str]) -> Page:
    stream = address.replace("http", "ws") + "/_stcore/stream"
    async with connect(stream, max_size=None, open_timeout=None, ping_interval=None, proxy=None) as socket:
        return await open_page(socket, name, query)


async def student(address: str, lesson: str, motif: ifcs.Motif) -> tuple[Page, Page]:
    query = {"graph": "baseball", "motif": str(motif), "target": motif.target}
    return await visit(address, "lessons", {"lesson": lesson}), await visit(address, "", query)


async def hold_class(address: str, motifs: list[ifcs.Motif]) -> tuple[list[tuple[Page, Page]], int]:
    [server] = psutil.Process().children()
    endless = asyncio.create_task(visit(address, "", {"graph": "baseball", "motif": ENDLESS}))
    lessons, peak = list(LESSONS), 0
    students = asyncio.gather(*(student(address, lessons[at % len(lessons)], each) for at, each in enumerate(motifs)))
    while not students.done():
        peak = max(peak, server.memory_info().rss)
        await asyncio.sleep(0.05)
    if endless.done():
        raise SystemExit(f"The endless search ended: {endless.result().errors or endless.result().texts[-3:]}")
    endless.cancel()
    return students.result(), peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("visitors", type=int, nargs="?", default=30)
    baseball = sample_dataset("baseball")
    counts = {
        each.motif: instances(ifcs.search(baseball.graph, each.motif)) for each in baseball.presets[:DIFFERENT_MOTIFS]
    }
    motifs = [list(counts)[at % len(counts)] for at in range(parser.parse_args().visitors)]
    with tempfile.TemporaryDirectory() as folder, exploring(Path(folder)) as address:
        visits, peak = asyncio.run(hold_class(address, motifs))
    lessons, searches = zip(*visits, strict=True)
    for name, pages in (("a lesson", lessons), ("an answer, with its picture", searches)):
        times = [page.seconds for page in pages]
        print(f"{name}: median {median(times):.1f} s, slowest {max(times):.1f} s")
    right = sum(
        f"<b>{counts[motif]:,}</b>" in "".join(page.texts) for motif, page in zip(motifs, searches, strict=True)
    )
    print(f"{right} of {len(motifs)} got their own motif's count; {sum(page.was_in_line for page in searches)} queued")
    print("errors:", [error for page in lessons + searches for error in page.errors])
    print(f"the server's peak memory: {peak / 1e9:.2f} GB")


if __name__ == "__main__":
    main()
