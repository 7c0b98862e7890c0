#!/usr/bin/env python3
"""Measures how many changes `weights.robustness` saves when a term is disrupted, and what it costs.

Each made-up campus is solved once with each setting. Every timetable then meets the same disruptions, and is repaired
with `solve --from` and the default settings.
"""

import argparse
import itertools
import math
import random
import shutil
import statistics
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

from terms import Row, Timeweave, peak, print_table, read, write

SETTINGS = {
    "off": [],
    "spare seats alone": ["weights.robustness=1", "points.no_hole=0"],
    "holes alone": ["weights.robustness=1", "points.no_spare_seat=0"],
    "both": ["weights.robustness=1"],
}

# A type of room, its equipment and its seats.
Need = tuple[str, str, int]


def need_of(section: Row) -> Need:
    return section["room_type"], section["features"], int(section["size"])


def offer_of(room: Row) -> Need:
    return room["type"], room["features"], int(room["capacity"])


def covers(offer: Need, need: Need) -> bool:
    return offer[0] == need[0] and need[1] in ("", offer[1]) and offer[2] >= need[2]


def grow(term: Path, dice: random.Random) -> None:
    """One section in ten grows by 1% to 40%, as far as some room could hold it."""
    sections, rooms = read(term / "sections.csv"), read(term / "rooms.csv")
    for section in dice.sample(sections, len(sections) // 10):
        largest = max(int(room["capacity"]) for room in rooms if covers(offer_of(room), need_of(section)))
        section["size"] = str(min(largest, round(int(section["size"]) * dice.uniform(1.01, 1.4))))
    write(term / "sections.csv", sections)


def spare_rooms(term: Path, dice: random.Random, fullest: float) -> list[Row]:
    """Rooms, in a random order, that can all go before some kind is fuller than this share of a 45-hour week."""
    sections, rooms = read(term / "sections.csv"), read(term / "rooms.csv")
    hours: Counter[Need] = Counter()
    for section in sections:
        hours[need_of(section)] += int(section["meetings"]) * math.ceil(int(section["minutes"]) / 30) / 2
    slack = {
        need: 45 * fullest * sum(covers(offer_of(room), need) for room in rooms)
        - sum(count for rival, count in hours.items() if covers(rival, need))
        for need in hours
    }
    gone = []
    for room in dice.sample(rooms, len(rooms)):
        met = [need for need in hours if covers(offer_of(room), need)]
        if all(slack[need] >= 45 * fullest for need in met):
            gone.append(room)
            slack |= {need: slack[need] - 45 * fullest for need in met}
    return gone


def crowd(term: Path, dice: random.Random) -> None:
    """Takes rooms away until they are 75% full, as large lecture rooms often are."""
    gone = spare_rooms(term, dice, 0.75)
    write(term / "rooms.csv", [room for room in read(term / "rooms.csv") if room not in gone])


def close(term: Path, dice: random.Random) -> None:
    """One room in twenty closes for the term, of those that the campus can do without."""
    closed = spare_rooms(term, dice, 0.9)[: max(1, len(read(term / "rooms.csv")) // 20)]
    closures = [{"room": room["room"], "days": "MTWRF", "start": "07:00", "end": "22:00"} for room in closed]
    write(term / "unavailable.csv", read(term / "unavailable.csv") + closures)


def add(term: Path, dice: random.Random) -> None:
    """One section in twenty is copied as a new course, whose new instructor can come at one standard time only."""
    sections, patterns = read(term / "sections.csv"), read(term / "patterns.csv")

    def minutes(clock: str) -> int:
        return 60 * int(clock[:2]) + int(clock[3:])

    for number, model in enumerate(dice.sample(sections, len(sections) // 20)):
        shape = (int(model["meetings"]), int(model["minutes"]))
        time = dice.choice(
            [it for it in patterns if (len(it["days"]), minutes(it["end"]) - minutes(it["start"])) == shape]
        )
        name = f"NEW {number}"
        sections.append(
            model | time | {"section": name, "course": name, "parent": "", "instructor": "", "fixed": "time"}
        )
    write(term / "sections.csv", sections)


Change = Callable[[Path, random.Random], None]
KINDS: dict[str, Change] = {"as generated": lambda *_: None, "crowded": crowd, "peaked": lambda term, _: peak(term)}
DISRUPTIONS: dict[str, Change] = {"grow": grow, "close": close, "add": add}


def damage(before: Path, after: Path) -> Counter[str]:
    """The sections of the old timetable that have moved, and those of them that have a new time."""
    old = {row["section"]: row for row in read(before / "timetable.csv")}
    pairs = [(old[row["section"]], row) for row in read(after / "timetable.csv") if row["section"] in old]
    retimed = [(a["days"], a["start"]) != (b["days"], b["start"]) for a, b in pairs]
    return Counter(
        moved=sum(new or a["room"] != b["room"] for new, (a, b) in zip(retimed, pairs)), retimed=sum(retimed)
    )


def row(name: str, totals: dict[tuple[str, str], Counter[str]], checked: list[dict], trials: int) -> list[str]:
    each = [
        f"{totals[name, kind]['moved'] / trials:.1f} ({totals[name, kind]['retimed'] / trials:.1f})"
        for kind in DISRUPTIONS
    ]
    return [
        name,
        *each,
        str(sum(totals[name, kind]["failed"] for kind in DISRUPTIONS)),
        f"{statistics.mean(summary['cost'] for summary in checked):,.0f}",
        f"{statistics.mean(summary['room_fit'] for summary in checked):.0%}",
        f"{statistics.mean(summary['requests'] - summary['requests_met'] for summary in checked):.1f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--sections", type=int, nargs="+", default=[300], help="the sizes of the campuses")
    parser.add_argument("--campuses", type=int, default=3, help="how many of each size")
    parser.add_argument("--disruptions", type=int, default=3, help="how many of each kind for each campus")
    parser.add_argument("--moves", type=int, default=1500, help="for each section, in a solve; a repair gets a tenth")
    parser.add_argument("--settings", nargs="+", choices=SETTINGS, default=list(SETTINGS))
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS), help="of campus")
    parser.add_argument("--requests", action="store_true", help="keep the students' requests as well as the curricula")
    options = parser.parse_args()
    timeweave = Timeweave(options.binary)
    for size, kind_of_campus in itertools.product(options.sections, options.kinds):
        totals: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        plain = defaultdict(list)
        for seed in range(1, options.campuses + 1):
            with tempfile.TemporaryDirectory() as scratch:
                campus, changed, made, repaired = (
                    Path(scratch, name) for name in ("campus", "changed", "made", "repaired")
                )
                timeweave.generate(size, seed, campus)
                if not options.requests:
                    (campus / "requests.csv").unlink()
                KINDS[kind_of_campus](campus, random.Random(seed))
                for name in options.settings:
                    timeweave.solve(campus, made, options.moves * size, SETTINGS[name], "--seed", seed)
                    plain[name].append(timeweave.check(campus, made))
                    for kind, disrupt in DISRUPTIONS.items():
                        for turn in range(options.disruptions):
                            shutil.copytree(campus, changed, dirs_exist_ok=True)
                            disrupt(changed, random.Random(f"{size} {seed} {kind} {turn}"))
                            summary = timeweave.solve(
                                changed, repaired, options.moves * size // 10, [], "--from", made / "timetable.csv"
                            )
                            totals[name, kind].update(damage(made, repaired), failed=not summary["feasible"])
        trials = options.campuses * options.disruptions

        measure = f"the mean of {trials} repairs of each kind, as sections moved (to a new time)"
        print(f"\n{size} sections, {kind_of_campus}: {measure}\n")
        titles = [
            "setting",
            "classes grow",
            "rooms close",
            "sections added",
            "not feasible",
            "cost",
            "seats used",
            "unmet",
        ]
        print_table(titles, (row(name, totals, plain[name], trials) for name in options.settings))


if __name__ == "__main__":
    main()
