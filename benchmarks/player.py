"""How long a step takes to paint at 1,000 vertices, beside a round trip to the server from the same page."""

import argparse
import tempfile
from contextlib import ExitStack
from itertools import product
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import Browser, Page

from benchmarks.browsing import chromium
from tests.support.harness import exploring

GROUPS, GROUP_SIZE = 111, 8

# The time runs from the key press until the frame that shows the step has been presented.
STEPS = """async (count) => {
  const times = [];
  for (let step = 0; step < count; step++) {
    const start = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    times.push(performance.now() - start);
  }
  return times;
}"""
# The cheapest rerun: the bound changes, which FVA-M does not use, so the search and the trace stay as they are.
ROUND_TRIP = """async (widget) => {
  const app = document.querySelector("[data-testid=stApp]");
  const until = async (test) => {
    while (!test(app.dataset.testScriptState)) await new Promise((next) => setTimeout(next));
  };
  const start = performance.now();
  widget.click();
  await until((state) => state !== "notRunning");
  await until((state) => state === "notRunning");
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return performance.now() - start;
}"""


def write_graph(folder: Path) -> None:
    """One author with 111 papers, each with 8 other authors; and one more author, so that it is an excerpt."""
    papers = [f"p{group}" for group in range(GROUPS)]
    edges = [(author, paper) for paper in papers for author in ("hub", *(f"{paper}a{at}" for at in range(GROUP_SIZE)))]
    nodes = {author: "author" for author, _ in edges} | dict.fromkeys(papers, "paper") | {"alone": "author"}
    (folder / "nodes.csv").write_text("id,type\n" + "".join(f"{name},{kind}\n" for name, kind in nodes.items()))
    (folder / "edges.csv").write_text("source,target\n" + "".join(f"{source},{target}\n" for source, target in edges))


def open_player(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1920, "height": 1080})
    page.set_default_timeout(120_000)
    page.goto(f"{address}/steps?algorithm=fva-m&follow=vertex:hub")
    page.locator(".caps").wait_for()
    page.get_by_role("combobox", name="Most drawn").click()
    page.get_by_role("option", name="1000").click()
    page.get_by_text("1,000 of 1,001 vertices are drawn").wait_for()
    page.get_by_role("button", name="Fine").click()
    return page


def round_trip(page: Page) -> float:
    page.get_by_role("button", name="Options").click()
    trips = []
    for label in ["The tight one", "The paper's"] * 4:
        page.wait_for_timeout(1000)
        trips.append(page.get_by_text(label, exact=True).evaluate(ROUND_TRIP))
    return float(median(trips))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a checkout of the release to compare with")
    checkouts = [*filter(None, (parser.parse_args().release, Path.cwd()))]
    with tempfile.TemporaryDirectory() as name, chromium() as browser, ExitStack() as servers:
        write_graph(Path(name))
        pages = [open_player(browser, servers.enter_context(exploring(each, name))) for each in checkouts]
        times: dict[Page, list[float]] = {page: [] for page in pages}
        for stage, page in product(("Forward", "Backward", "Count") * 2, pages):  # in turns, since the machine drifts
            page.locator(".scrubber").get_by_text(stage, exact=True).click()
            times[page] += page.evaluate(STEPS, 100)
        for checkout, page in zip(checkouts, pages, strict=True):
            print(
                f"{checkout.name}: median {median(times[page]):.0f} ms, 19 in 20 within"
                f" {quantiles(times[page], n=20)[-1]:.0f} ms; a round trip {round_trip(page):.0f} ms"
            )


if __name__ == "__main__":
    main()
