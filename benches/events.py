#!/usr/bin/env python3
"""Measures how fast enrolment events reach the store, by NATS and by HTTP, for a made-up campus, on Linux."""

import argparse
import csv
import json
import os
import random
import re
import socket
import subprocess
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path

from farm import ROOT, Farm, fetch

# How many events go in one request, or wait at once for NATS to confirm them.
WINDOW = 1000
REPEATS = 0.05


def stream(campus: Path, term: str, count: int) -> list[bytes]:
    """`count` different events and some repeats, shuffled, so that some adds come before their section is opened."""
    dice = random.Random(1)
    with open(campus / "sections.csv", newline="", encoding="utf-8-sig") as file:
        given = sorted({row["section"] for row in csv.DictReader(file)})
    opened = [f"NEW {number}" for number in range(count // 1000)]
    sections, held = given + opened, []
    changes = [("section.opened", {"section": name, "like": dice.choice(given)}) for name in opened]
    while len(changes) < count:
        section, roll = dice.choice(sections), dice.random()
        if roll < 0.02:
            changes.append(("section.resized", {"section": section, "size": dice.randint(10, 120)}))
        elif roll < 0.025:
            changes.append(("section.instructors.changed", {"section": section, "instructors": [f"P{len(changes)}"]}))
        elif roll < 0.25 and held:
            changes.append(("enrolment.dropped", dice.choice(held)))
        else:
            held.append({"student": f"N{dice.randrange(count // 5)}", "section": section})
            changes.append(("enrolment.added", held[-1]))
    envelope = {"specversion": "1.0", "source": "bench", "term": term}
    events = [
        json.dumps({**envelope, "id": str(at), "sequence": at, "type": f"timeweave.v1.{kind}", "data": data}).encode()
        for at, (kind, data) in enumerate(changes)
    ]
    events += dice.sample(events, int(count * REPEATS))
    dice.shuffle(events)
    return events


def by_nats(farm: Farm, events: list[bytes]) -> None:
    host, port = farm.nats.rsplit(":", 1)
    with socket.create_connection((host, int(port))) as link, link.makefile("rb") as lines:
        link.sendall(b'CONNECT {"verbose":false}\r\nSUB confirmed 1\r\n')
        for start in range(0, len(events), WINDOW):
            window = events[start : start + WINDOW]
            link.sendall(b"".join(b"PUB timeweave.events confirmed %d\r\n%s\r\n" % (len(one), one) for one in window))
            while window:
                line = lines.readline()
                if line.startswith(b"PING"):
                    link.sendall(b"PONG\r\n")
                elif not line or line.startswith(b"-ERR") or b'"error"' in line:
                    raise SystemExit(f"NATS refused an event: {line!r}")
                elif line.startswith(b'{"stream"'):
                    window.pop()


def by_http(farm: Farm, events: list[bytes]) -> None:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for start in range(0, len(events), WINDOW):
        body = b"[" + b",".join(events[start : start + WINDOW]) + b"]"
        headers = {"Content-Type": "application/cloudevents-batch+json"}
        opener.open(urllib.request.Request(farm.urls["gateway"] + "/events", body, headers)).close()


def taken(farm: Farm) -> int:
    metrics = fetch(farm.urls["gateway"] + "/metrics")
    return sum(map(int, re.findall(r'events_total\{fate="(?:applied|superseded|released)"\} (\d+)', metrics)))


def measure(farm: Farm, way: Callable[[Farm, list[bytes]], None], count: int) -> None:
    def command(*arguments: str | Path) -> bytes:
        line = [farm.binary, *arguments, "--server", farm.urls["gateway"]]
        return subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout

    term = way.__name__
    command("term", "save", term, farm.folder / "campus")
    events, before = stream(farm.folder / "campus", term, count), taken(farm)
    cpu, started = {name: farm.cpu_seconds(name) for name in farm.processes}, time.monotonic()
    way(farm, events)
    while taken(farm) - before < count and time.monotonic() - started < 900:
        time.sleep(0.05)
    seconds = time.monotonic() - started
    used = ", ".join(f"{name} {farm.cpu_seconds(name) - then:.1f} s" for name, then in cpu.items())
    status = json.loads(command("events", "status", term, "--json"))["terms"][0]
    counts = status["counts"]
    if counts["applied"] + counts["superseded"] != count or counts["set_aside"]:
        raise SystemExit(f"the counts are wrong: {counts}")
    versions = status["version"] - 1
    print(f"{term}: {count} events in {seconds:.1f} s, {count / seconds:.0f} a second, in {versions} versions")
    print(f"  CPU: {used}; {counts}")
    started = time.monotonic()
    command("term", "show", term)
    print(f"  first reading of the edited term: {time.monotonic() - started:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/timeweave")
    parser.add_argument("--sections", type=int, default=8000)
    parser.add_argument("--events", type=int, default=100_000)
    arguments = parser.parse_args()
    # Holding the timetable against the first term must not fall into the second measurement.
    os.environ["TIMEWEAVE_EVENT_SETTLE"] = "1h"
    with Farm(arguments.binary.resolve(), ["gateway", "ingest"]) as farm:
        farm.open()
        generate = ["generate", "--sections", str(arguments.sections), "--seed", "1", "--out", farm.folder / "campus"]
        subprocess.run([farm.binary, *generate], check=True, stdout=subprocess.DEVNULL)
        for way in (by_nats, by_http):
            measure(farm, way, arguments.events)


if __name__ == "__main__":
    main()
