#!/usr/bin/env python3
"""Measures repairs and alternatives on a campus.

    benches/repair.py target/release/timeweave CAMPUS [--timetable FOLDER]

CAMPUS is a folder of plain tables with a `rooms.csv`. It is solved first, unless FOLDER holds its timetable already.
"""

import argparse
import csv
import json
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

Row = dict[str, str]
GROWN = 10


def read(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def write(path: Path, rows: list[Row]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def run(*command: object) -> tuple[dict[str, Any], float]:
    started = time.monotonic()
    done = subprocess.run([*map(str, command), "--json"], capture_output=True, text=True, check=False)
    if done.returncode > 1:
        raise SystemExit(done.stderr)
    return json.loads(done.stdout), time.monotonic() - started


def features(row: Row) -> set[str]:
    return set(filter(None, row.get("features", "").split(";")))


def overlap(a: Row, b: Row) -> bool:
    return bool(set(a["days"]) & set(b["days"])) and a["start"] < b["end"] and b["start"] < a["end"]


def grow(sections: list[Row], rooms: list[Row], timetable: list[Row], seed: int, free: bool) -> set[str]:
    """Makes ten sections one too large for their rooms. With `free`, each has a room of its own to go to."""
    seats = {room["room"]: int(room["capacity"]) for room in rooms}
    bookings: dict[str, list[Row]] = defaultdict(list)
    for row in timetable:
        bookings[row["room"]].append(row)
    by_name, grown = {row["section"]: row for row in sections}, set()
    for row in random.Random(seed).sample(timetable, len(timetable)):
        if len(grown) == GROWN or not row["room"]:
            continue
        section, size = by_name[row["section"]], seats[row["room"]] + 1
        large = [room["room"] for room in rooms if seats[room["room"]] >= size and features(section) <= features(room)]
        vacant = [room for room in large if not any(overlap(row, other) for other in bookings[room])]
        if large and bool(vacant) == free:
            if free:
                bookings[vacant[0]].append(row)
            section["size"] = str(size)
            grown.add(row["section"])
    return grown


def repair(label: str, binary: Path, term: Path, base: Path, expected: set[str], *flags: object) -> None:
    out = term.parent / "out"
    summary, seconds = run(binary, "solve", term, "--from", base / "timetable.csv", "--out", out, *flags)
    changes = read(out / "changes.csv") if summary["changed"] else []
    moved = read(out / "student-changes.csv") if (out / "student-changes.csv").exists() else []
    cells = [
        label,
        f"{seconds:.1f}",
        "yes" if summary["feasible"] else "no",
        summary["changed"],
        sum(row["section"] not in expected for row in changes),
        sum(row["from_time"] != row["to_time"] for row in changes),
        "yes" if any("proven that no repair" in note for note in summary["notes"]) else "",
        sum(bool(row["to_sections"]) for row in moved),
        sum(not row["to_sections"] for row in moved),
        summary["cost"],
    ]
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("campus", type=Path)
    parser.add_argument("--timetable", type=Path, help="the output folder of an earlier solve")
    parser.add_argument("--time", default="60s", help="the limit of each solve")
    parser.add_argument("--questions", type=int, default=20, help="how many sections to ask the alternatives of")
    arguments = parser.parse_args()
    binary, campus, limit = arguments.binary.resolve(), arguments.campus, ("--time", arguments.time)
    with tempfile.TemporaryDirectory() as scratch:
        term, base = Path(scratch) / "term", arguments.timetable or Path(scratch) / "base"
        shutil.copytree(campus, term, copy_function=shutil.copyfile)
        term.chmod(0o755)
        if not arguments.timetable:
            run(binary, "solve", campus, "--out", base, *limit)
        rooms, timetable = read(campus / "rooms.csv"), read(base / "timetable.csv")

        print("| case | seconds | feasible | changed | others | new times | proven | reseated | dropped | cost |")
        print("| --- |" + " ---: |" * 9)
        repair("nothing changed", binary, term, base, set(), *limit)
        repair("`--max-changes 10`", binary, term, base, set(), "--max-changes", 10, *limit)
        for seed, free in [(1, True), (2, True), (3, True), (1, False)]:
            sections = read(campus / "sections.csv")
            grown = grow(sections, rooms, timetable, seed, free)
            if grown:
                write(term / "sections.csv", sections)
                label = f"{len(grown)} grown, {'each with a' if free else 'none with a'} free room (seed {seed})"
                repair(label, binary, term, base, grown, *limit)
        shutil.copyfile(campus / "sections.csv", term / "sections.csv")
        gone = {room["room"] for room in random.Random(1).sample(rooms, 3)}
        write(term / "rooms.csv", [room for room in rooms if room["room"] not in gone])
        homeless = {row["section"] for row in timetable if row["room"] in gone}
        repair(f"3 rooms gone, with {len(homeless)} sections", binary, term, base, homeless, *limit)

        by_size = sorted(read(campus / "sections.csv"), key=lambda row: -int(row["size"]))
        asked = by_size[:3] + random.Random(1).sample(by_size, max(arguments.questions - 3, 0))
        question = (binary, "alternatives", campus, "--timetable", base / "timetable.csv", "--section")
        times = [1000 * run(*question, row["section"])[0]["seconds"] for row in asked]
        print(f"\nAlternatives of {len(times)} sections, the 3 largest among them: ", end="")
        print(f"median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms.")


if __name__ == "__main__":
    main()
