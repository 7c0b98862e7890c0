#!/usr/bin/env python3
"""Measures how many changes `weights.robustness` saves when a term is disrupted, and what it costs.

Each made-up campus is solved once with each setting. Every timetable then meets the same disruptions, and is repaired
with `solve --from` and the default settings.
"""

import argparse
import random
import shutil
import statistics
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

from terms import Row, Timeweave, print_table, read, write

SETTINGS = {
    "off": [],
    "spare seats alone": ["weights.robustness=3", "points.no_hole=0"],
    "holes alone": ["weights.robustness=3", "points.no_spare_seat=0"],
    "robustness 1": ["weights.robustness=1"],
    "robustness 3": ["weights.robustness=3"],
    "robustness 10": ["weights.robustness=10"],
}


def suits(room: Row, section: Row) -> bool:
    return room["type"] == section["room_type"] and section["features"] in ("", room["features"])


def grow(term: Path, dice: random.Random) -> None:
    """One section in ten grows by 1% to 40%, as far as some room could hold it."""
    sections, rooms = read(term / "sections.csv"), read(term / "rooms.csv")
    for section in dice.sample(sections, len(sections) // 10):
        largest = max(int(room["capacity"]) for room in rooms if suits(room, section))
        section["size"] = str(min(largest, round(int(section["size"]) * dice.uniform(1.01, 1.4))))
    write(term / "sections.csv", sections)


def close(term: Path, dice: random.Random) -> None:
    """One room in twenty closes for the term, but never the last that could hold some section."""
    sections, rooms = read(term / "sections.csv"), read(term / "rooms.csv")
    closed: list[Row] = []
    for room in dice.sample(rooms, len(rooms)):
        left = [other for other in rooms if other is not room and other not in closed]
        if len(closed) < max(1, len(rooms) // 20) and all(
            any(suits(other, section) and int(other["capacity"]) >= int(section["size"]) for other in left)
            for section in sections
        ):
            closed.append(room)
    closures = [{"room": room["room"], "days": "MTWRF", "start": "07:00", "end": "22:00"} for room in closed]
    write(term / "unavailable.csv", read(term / "unavailable.csv") + closures)


def add(term: Path, dice: random.Random) -> None:
    """One section in twenty is copied as a new course, whose new instructor can come at one standard time only."""
    sections, patterns = read(term / "sections.csv"), read(term / "patterns.csv")

    def minutes(clock: str) -> int:
        return 60 * int(clock[:2]) + int(clock[3:])

    for number, model in enumerate(dice.sample(sections, len(sections) // 20)):
        shape = (int(model["meetings"]), int(model["minutes"]))
        time = dice.choice([it for it in patterns if (len(it["days"]), minutes(it["end"]) - minutes(it["start"])) == shape])
        name = f"NEW {number}"
        sections.append(model | time | {"section": name, "course": name, "parent": "", "instructor": "", "fixed": "time"})
    write(term / "sections.csv", sections)


DISRUPTIONS: dict[str, Callable[[Path, random.Random], None]] = {"grow": grow, "close": close, "add": add}


def damage(before: Path, after: Path) -> Counter[str]:
    """The sections of the old timetable that have moved, and those of them that have a new time."""
    old = {row["section"]: row for row in read(before / "timetable.csv")}
    pairs = [(old[row["section"]], row) for row in read(after / "timetable.csv") if row["section"] in old]
    retimed = [(a["days"], a["start"]) != (b["days"], b["start"]) for a, b in pairs]
    return Counter(moved=sum(new or a["room"] != b["room"] for new, (a, b) in zip(retimed, pairs)), retimed=sum(retimed))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--sections", type=int, nargs="+", default=[150, 400], help="the sizes of the campuses")
    parser.add_argument("--campuses", type=int, default=3, help="how many of each size")
    parser.add_argument("--disruptions", type=int, default=4, help="how many of each kind for each campus")
    parser.add_argument("--moves", type=int, default=3000, help="for each section, in a solve; a repair gets a tenth")
    parser.add_argument("--settings", nargs="+", choices=SETTINGS, default=list(SETTINGS))
    options = parser.parse_args()
    timeweave = Timeweave(options.binary)
    for size in options.sections:
        totals: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        plain = defaultdict(list)
        for seed in range(1, options.campuses + 1):
            with tempfile.TemporaryDirectory() as scratch:
                campus, changed, made, repaired = (Path(scratch, name) for name in ("campus", "changed", "made", "repaired"))
                timeweave.generate(size, seed, campus)
                for name in options.settings:
                    timeweave.solve(campus, made, options.moves * size, SETTINGS[name], "--seed", seed)
                    plain[name].append(timeweave.check(campus, made))
                    for kind, disrupt in DISRUPTIONS.items():
                        for turn in range(options.disruptions):
                            shutil.copytree(campus, changed, dirs_exist_ok=True)
                            disrupt(changed, random.Random(f"{size} {seed} {kind} {turn}"))
                            summary = timeweave.solve(changed, repaired, options.moves * size // 10, [], "--from", made / "timetable.csv")
                            totals[name, kind].update(damage(made, repaired), failed=not summary["feasible"])
        trials = options.campuses * options.disruptions

        def row(name: str) -> list[str]:
            each = [f"{totals[name, kind]['moved'] / trials:.1f} ({totals[name, kind]['retimed'] / trials:.1f})" for kind in DISRUPTIONS]
            return [
                name,
                *each,
                str(sum(totals[name, kind]["failed"] for kind in DISRUPTIONS)),
                f"{statistics.mean(summary['cost'] for summary in plain[name]):,.0f}",
                f"{statistics.mean(summary['room_fit'] for summary in plain[name]):.0%}",
                f"{statistics.mean(summary['requests'] - summary['requests_met'] for summary in plain[name]):.1f}",
            ]

        print(f"\n{size} sections: the mean of {trials} repairs of each kind, as sections moved (to a new time)\n")
        titles = ["setting", "classes grow", "rooms close", "sections added", "not feasible", "cost", "seats used", "unmet"]
        print_table(titles, map(row, options.settings))


if __name__ == "__main__":
    main()
