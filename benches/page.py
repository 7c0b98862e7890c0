#!/usr/bin/env python3
"""Measures the web page in Chromium: how long each view takes to open, and a section's alternatives to appear.

The term is uploaded and solved through the page. A time runs from the click to the frame that shows the result.
Needs selenium, chromium and chromium-driver, which tests/run installs.
"""

import argparse
import random
import statistics
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from urllib.parse import urlencode

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests/page"))
from rig import ROOT, Browser, Gateway

VIEW_LIMIT, ALTERNATIVES_LIMIT = 1000, 200
VIEWS = [
    "overview",
    "tables",
    "sections",
    "rooms",
    "departments",
    "rules",
    "problems",
    "solve",
    "what-if",
    "compare",
    "publish",
    "history",
]
# Clicks `arguments[0]` or goes to that address, and gives the milliseconds until `arguments[1]` has been painted.
TIMED = """
const [start, wanted, done] = arguments;
const began = performance.now();
new MutationObserver((_, observer) => {
  if (!document.querySelector(wanted)) return;
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)));
}).observe(document.body, { subtree: true, childList: true, attributes: true });
if (typeof start === "string") location.hash = start; else start.click();
"""


def report(name: str, times: list[float], limit: float = float("inf")) -> bool:
    verdict = "" if max(times) <= limit else f"  over {limit} ms"
    print(f"{name:24} {times[0]:7.0f} {statistics.median(times):7.0f} {max(times):7.0f}{verdict}", flush=True)
    return not verdict


def measure(page: Browser, gateway: Gateway, arguments: argparse.Namespace) -> bool:
    page.open(gateway.url)
    page.upload(path for path in sorted(arguments.term.resolve().iterdir()) if path.is_file())
    page.type("Name", "Term")
    page.press("Create the term")
    page.tab("Solve")
    page.choose("Search for at most", arguments.search)
    page.press("Start")
    page.sees("saved as a draft")
    address = {"term": "Term", "timetable": str(page.control("Timetable").get_attribute("value"))}
    overview = gateway.call("ShowOverview", **address)
    print(f"{overview['summary']['placed']} sections placed; milliseconds\n{'':24}   first  median    most")

    def opens(view: str, wanted: str = "main:not([aria-busy])", **more: str) -> float:
        page.open(f"{gateway.url}/#terms")
        route = f"{view}?{urlencode(address | more)}"
        milliseconds = page.driver.execute_async_script(TIMED, route, wanted)
        if page.all("main [role=alert]"):
            raise SystemExit(f"{view}: {page.text('main')}")
        return float(milliseconds)

    views = [(view, view, {}) for view in [*VIEWS, "booklet", "people", "operations"]]
    views += [(f"week by {by}", "week", {"by": by}) for by in ["all", *overview["owners"]]]
    passed = [
        report(name, [opens(view, **more) for _ in range(arguments.repeats)], VIEW_LIMIT) for name, view, more in views
    ]

    # This view is in use at once, while its list waits for every output file to be made.
    shells, lists = [], []
    for _ in range(arguments.repeats):
        shells.append(opens("share"))
        page.find("td", "timetable.csv")
        lists.append(opens("share", wanted="main td.actions"))
    passed.append(report("download", shells, VIEW_LIMIT))
    report("its list of files", lists)

    sections = [it["name"] for it in gateway.call("ShowSections", **address) if it["meetings"]]
    shading, previews = [], []
    for section in random.Random(1).sample(sections, min(len(sections), arguments.sections)):
        opens("week", section=section)
        shading.append(page.driver.execute_async_script(TIMED, page.find(".panel .primary"), ".track .slot"))
        if slots := page.all(".track .slot:not(.here)"):
            previews.append(page.driver.execute_async_script(TIMED, slots[0], ".move-preview"))
    passed.append(report("alternatives", shading, ALTERNATIVES_LIMIT))
    report("preview of a drop", previews or [0])
    return all(passed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("term", type=Path, help="a folder of tables")
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/timeweave")
    parser.add_argument("--search", default="15 seconds", help="how long to solve, as the page's menu says it")
    parser.add_argument("--repeats", type=int, default=5, help="how often each view is opened")
    parser.add_argument("--sections", type=int, default=30, help="how many are picked up")
    arguments = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Gateway(arguments.binary.resolve(), Path(folder))) as gateway,
        closing(Browser(Path(folder))) as page,
    ):
        sys.exit(0 if measure(page, gateway, arguments) else 1)


if __name__ == "__main__":
    main()
