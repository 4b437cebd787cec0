"""What a visitor of `ifcs site` downloads and waits for on Southern Women, from a plain local file server."""

import gzip
import subprocess
import sys
import tempfile
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

from benchmarks.browsing import chromium

PLAYED = ".site[data-state=played]"
PRESETS = 4


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        subprocess.run([sys.executable, "-m", "ifcs", "site", folder, "--exercises", "0"], check=True)
        loaded = [Path(folder, "index.html"), Path(folder, "ifcs.js"), *Path(folder, "ifcs-runtime").iterdir()]
        print(f"Download, gzipped: {sum(len(gzip.compress(each.read_bytes())) for each in loaded) / 1e6:.1f} MB")
        server = ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder))
        Thread(target=server.serve_forever, daemon=True).start()
        for title, address in (("The first example", ""), ("The first live answer", "?graph=southern-women")):
            page, start = browser.new_context().new_page(), time.perf_counter()
            page.goto(f"http://localhost:{server.server_port}/{address}")
            page.wait_for_selector(PLAYED, timeout=0)
            print(f"{title}: {time.perf_counter() - start:.1f} s")
            if not address:
                page.close()
        page.get_by_role("button", name="Draw a motif").click()
        for card in reversed(page.locator(".card").all()[:PRESETS]):
            card.click()
            start = time.perf_counter()
            page.wait_for_selector(PLAYED, timeout=0)
            print(f"{card.locator('b').inner_text()}: {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    main()
