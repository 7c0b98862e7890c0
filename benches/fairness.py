#!/usr/bin/env python3
"""Measures what exaggerating gains and what silence loses, with `weights.fairness` off and on.

example:  examples/fairness, by counting each department's classes.
campuses: made-up campuses on which all prefer midday, taken as the truth. One department then exaggerates and
          another says nothing, and each timetable is judged against the truth.
"""

import argparse
import shutil
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from terms import Timeweave, peak, print_table, read, write

EXAMPLE = Path(__file__).resolve().parent.parent / "examples" / "fairness"
WEIGHTS = [0, 1, 10]


def example(timeweave: Timeweave, scratch: Path) -> Iterator[list[str]]:
    for weight in WEIGHTS:
        summary = timeweave.solve(EXAMPLE, scratch, 500_000, [f"weights.fairness={weight}"])
        for outcome in summary["departments"]:
            rows = [row for row in read(scratch / "timetable.csv") if row["section"].startswith(outcome["department"])]
            counts = [
                sum("10:00" <= row["start"] < "13:00" for row in rows),
                sum(not "09:00" <= row["start"] < "15:00" for row in rows),
                sum(row["room"].startswith("Main") for row in rows),
            ]
            shares = [f"{outcome[key]:.0%}" for key in ("good_times", "near_rooms")]
            yield [str(weight or "off"), outcome["department"], *map(str, counts), *shares]


def misstate(term: Path, loud: str, quiet: str) -> None:
    """`loud` puts a penalty of 100 on all that it would rather avoid, and `quiet` withdraws what it has said."""
    instructors, preferences = read(term / "instructors.csv"), read(term / "preferences.csv")
    preferences = [row for row in preferences if row["section"].split()[0] != quiet]
    for row in preferences:
        row["penalty"] = "100" if row["section"].split()[0] == loud else row["penalty"]
    rooms = read(term / "rooms.csv")
    for who in instructors:
        department, said = who["instructor"].split()[0], {"instructor": who["instructor"], "penalty": "100"}
        if department == quiet:
            # One office stays known, or nothing could tell which rooms are near.
            kept = ["instructor", "building"] if who["instructor"].endswith(" 1") else ["instructor"]
            who.update({column: "" for column in who if column not in kept})
        if department != loud:
            continue
        if who["preferred_days"]:
            days = "".join(day for day in "MTWRF" if day not in who["preferred_days"])
            preferences.append(said | {"days": days, "start": "07:00", "end": "22:00"})
        if who["preferred_start"]:
            preferences.append(said | {"days": "MTWRF", "start": "07:00", "end": who["preferred_start"]})
            preferences.append(said | {"days": "MTWRF", "start": who["preferred_end"], "end": "22:00"})
        preferences.append(said | {"room": ";".join(it["room"] for it in rooms if it["building"] != who["building"])})
    write(term / "instructors.csv", instructors)
    write(term / "preferences.csv", preferences)


def campuses(timeweave: Timeweave, scratch: Path, sections: int, count: int) -> Iterator[list[str]]:
    figures = defaultdict(lambda: defaultdict(list))
    for seed in range(1, count + 1):
        truth, misstated, out = (scratch / f"{name}{seed}" for name in ("truth", "misstated", "out"))
        timeweave.generate(sections, seed, truth)
        (truth / "requests.csv").unlink()
        peak(truth)
        loud, quiet = list(dict.fromkeys(row["department"] for row in read(truth / "sections.csv")))[:2]
        shutil.copytree(truth, misstated)
        misstate(misstated, loud, quiet)
        for weight in WEIGHTS:
            for told, term in (("the truth", truth), ("misstated", misstated)):
                timeweave.solve(term, out, 3000 * sections, [f"weights.fairness={weight}"], "--seed", seed)
                summary, kept = timeweave.check(truth, out), figures[str(weight or "off"), told]
                outcomes = {outcome["department"]: outcome for outcome in summary["departments"]}
                for department, key in ((loud, "preferences_met"), (quiet, "good_times")):
                    kept[department == loud, key].append(outcomes[department][key])
                    kept[department == loud, "near_rooms"].append(outcomes[department]["near_rooms"])
                for key in ("good_times", "near_rooms"):
                    kept[key].append(min(outcome[key] for outcome in outcomes.values()))
                kept["cost"].append(summary["cost"])
    for names, kept in figures.items():
        *shares, cost = map(statistics.mean, kept.values())
        yield [*names, *(f"{share:.0%}" for share in shares), f"{cost:,.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--sections", type=int, default=150)
    parser.add_argument("--campuses", type=int, default=6)
    options = parser.parse_args()
    timeweave = Timeweave(options.binary)
    with tempfile.TemporaryDirectory() as scratch:
        titles = [
            "fairness",
            "department",
            "10:00 to 13:00",
            "at 08:00, or from 15:00",
            "in Main",
            "good times",
            "near rooms",
        ]
        print_table(titles, example(timeweave, Path(scratch, "example")))
        print()
        titles = [
            "fairness",
            "told",
            "loud: preferences met",
            "loud: near rooms",
            "quiet: good times",
            "quiet: near rooms",
        ]
        titles += ["worst good times", "worst near rooms", "cost"]
        print_table(titles, campuses(timeweave, Path(scratch), options.sections, options.campuses))


if __name__ == "__main__":
    main()
