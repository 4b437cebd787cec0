"""How long a step takes to paint at 1,000 vertices, beside a round trip to the server from the same page."""

import tempfile
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from tests.browser.harness import exploring, launch_browser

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


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        write_graph(Path(name))
        browser = launch_browser(playwright)
        if browser is None:
            raise SystemExit("This needs Chrome or Chromium.")
        with exploring(Path(name), name) as address:
            page = browser.new_page(viewport={"width": 1920, "height": 1080})
            page.set_default_timeout(120_000)
            page.goto(f"{address}/steps?algorithm=fva-m&follow=vertex:hub")
            page.locator(".caps").wait_for()
            page.get_by_role("combobox", name="Most drawn").click()
            page.get_by_role("option", name="1000").click()
            page.get_by_text("1,000 of 1,001 vertices are drawn").wait_for()
            page.get_by_role("button", name="Fine").click()
            times = []
            for stage in ("Forward", "Backward", "Count"):
                page.locator(".scrubber").get_by_text(stage, exact=True).click()
                times += page.evaluate(STEPS, 100)
            page.get_by_role("button", name="Options").click()
            trips = []
            for label in ["The tight one", "The paper's"] * 4:
                page.wait_for_timeout(1000)
                trips.append(page.get_by_text(label, exact=True).evaluate(ROUND_TRIP))
    step, trip = median(times), median(trips)
    print(f"step: median {step:.1f} ms, 19 in 20 within {quantiles(times, n=20)[-1]:.1f} ms")
    print(f"round trip: median {trip:.0f} ms, {trip / step:.1f} times as long")


if __name__ == "__main__":
    main()
