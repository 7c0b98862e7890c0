"""What the benchmarks that edit terms share: tables as lists of rows, and the command."""

import csv
import json
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Row = dict[str, str]


def read(path: Path) -> list[Row]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write(path: Path, rows: list[Row]) -> None:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns)
        writer.writeheader()
        writer.writerows(rows)


def peak(term: Path) -> None:
    """Makes everyone on a made-up campus prefer the middle of the day, so that the rooms fill up then."""
    hours = {"preferred_start": "10:00", "preferred_end": "14:00"}
    write(term / "instructors.csv", [who | hours for who in read(term / "instructors.csv")])


def print_table(titles: list[str], rows: Iterable[list[str]]) -> None:
    for cells in [titles, ["---"] * len(titles), *rows]:
        print("|", " | ".join(cells), "|", flush=True)


class Timeweave:
    """The command. Each solve is one search of so many moves, so its result is the same on every machine."""

    def __init__(self, binary: Path) -> None:
        self.binary = binary

    def run(self, *arguments: object) -> str:
        done = subprocess.run([self.binary, *map(str, arguments)], capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1):
            raise SystemExit(done.stderr)
        return done.stdout

    def generate(self, sections: int, seed: int, folder: Path) -> None:
        self.run("generate", "--sections", sections, "--seed", seed, "--out", folder)

    def solve(self, term: Path, out: Path, moves: int, settings: list[str], *more: object) -> dict[str, Any]:
        flags = [f"--set={setting}" for setting in settings]
        return json.loads(
            self.run("solve", term, "--out", out, "--iterations", moves, "--threads=1", "--json", *flags, *more)
        )

    def check(self, term: Path, out: Path) -> dict[str, Any]:
        return json.loads(self.run("check", term, "--timetable", out / "timetable.csv", "--json"))
