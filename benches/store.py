#!/usr/bin/env python3
"""Times each step in the life of a stored term, as whole commands against one `timeweave serve` on this machine.

TERM is a folder of plain tables, such as one that `timeweave generate` writes.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import Any

EDITS_A_VERSION = 10_000
QUESTIONS = 20
DATES = ["--set", "term.first_date=2026-08-31", "--set", "term.last_date=2026-12-11"]


class Gateway:
    """Runs commands against a gateway, and times them."""

    def __init__(self, binary: Path, url: str) -> None:
        self.binary, self.url = binary, url

    def run(self, *words: str | Path) -> tuple[Any, float]:
        started = time.perf_counter()
        done = subprocess.run(
            [self.binary, *words, "--server", self.url, "--json"], capture_output=True, text=True, check=False
        )
        seconds = time.perf_counter() - started
        if done.returncode > 1:
            raise SystemExit(done.stderr)
        return json.loads(done.stdout), seconds

    def timed(self, step: str, *words: str | Path) -> Any:
        answer, seconds = self.run(*words)
        report(step, seconds)
        return answer


def report(step: str, seconds: float) -> None:
    print(f"| {step} | {seconds * 1000:,.0f} ms |", flush=True)


def measure(gateway: Gateway, term: Path, folder: Path, limit: str, edits: int) -> None:
    dice = random.Random(1)
    print("| step | time |\n| --- | --- |")
    gateway.timed("save the term", "term", "save", "t", term, *([] if (term / "timeweave.toml").exists() else DATES))
    draft = gateway.run("term", "solve", "t", "--time", limit)[0]["draft"]
    gateway.timed("publish a solved draft", "timetable", "publish", "t", draft)

    draft = gateway.timed("copy it as a draft", "timetable", "copy", "t", "published")["id"]
    meetings = gateway.run("timetable", "show", "t", draft)[0]["meetings"]
    sections = [meeting["sections"][0] for meeting in dice.choices(meetings, k=QUESTIONS)]
    answers = [gateway.run("timetable", "alternatives", "t", draft, section) for section in sections]
    report("a section's alternatives, the first question", answers[0][1])
    report(f"the median of {QUESTIONS - 1} more", statistics.median(seconds for _, seconds in answers[1:]))
    report("the slowest of them", max(seconds for _, seconds in answers[1:]))

    step = next(offer["moves"][0] for answer, _ in answers for offer in answer["best"] if len(offer["moves"]) == 1)
    when, section = step["to"]["time"], step["meeting"]["section"]
    days = "".join("MTWRFSU"[day - 1] for day in when["weekdays"])
    to = f"{days} {when['start_minute'] // 60}:{when['start_minute'] % 60:02}"
    gateway.timed("preview a move and make it", "timetable", "move", "t", draft, section, "--to", to)
    gateway.timed("alternatives after that move", "timetable", "alternatives", "t", draft, sections[0])
    gateway.timed("publish that", "timetable", "publish", "t", draft)

    link = gateway.run("timetable", "calendar", "t", "--room", step["to"]["room"])[0]["path"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for which in ["first", "second"]:
        started = time.perf_counter()
        direct.open(gateway.url + link).read()
        report(f"a room's calendar, the {which} time", time.perf_counter() - started)

    courses = [section["course"] for section in gateway.run("term", "show", "t")[0]["sections"]]
    for first in range(0, edits, EDITS_A_VERSION):
        numbers = range(first, min(first + EDITS_A_VERSION, edits))
        batch = [{"add_request": {"student": f"new {n // 5}", "course": dice.choice(courses)}} for n in numbers]
        (folder / "edits.json").write_text(json.dumps(batch))
        seconds = gateway.run("term", "edit", "t", "--edits", folder / "edits.json")[1]
    report(f"check and store the last {len(batch):,} of {edits:,} edits", seconds)
    gateway.timed("alternatives on that version, the first question", "timetable", "alternatives", "t", draft, section)
    size = gateway.timed("back up", "backup", folder / "backup.db")["bytes"]
    print(f"\nThe backup has {size / 1e6:.1f} MB.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("term", type=Path, metavar="TERM")
    parser.add_argument(
        "--binary", type=Path, default=Path(__file__).resolve().parent.parent / "target/release/timeweave"
    )
    parser.add_argument("--time", default="20s", help="the limit of the run that makes the first timetable")
    parser.add_argument("--edits", type=int, default=100_000, choices=range(1, 10**7), metavar="N")
    arguments = parser.parse_args()
    os.environ.pop("TIMEWEAVE_TOKEN", None)
    with tempfile.TemporaryDirectory() as folder:
        serve = [arguments.binary, "serve", "--listen", "127.0.0.1:0", "--data", folder, "--log", "warn"]
        with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                gateway = Gateway(arguments.binary, server.stdout.readline().split()[-1])
                measure(gateway, arguments.term, Path(folder), arguments.time, arguments.edits)
            finally:
                server.kill()


if __name__ == "__main__":
    main()
