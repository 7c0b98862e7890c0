#!/usr/bin/env python3
"""Measures what a farm costs, with nats-server and each role in a process of its own on this Linux machine.

overhead: how much longer `solve --server` takes than `solve`, for the same iterations and so the same work.
load:     the work that NATS, `assign` and the gateway have with many simulated search workers.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# How long crates/farm/examples/simulated_workers.rs keeps each search.
SEARCH_SECONDS = 30


class Farm(ExitStack):
    """Processes that are killed when the block ends."""

    def __init__(self, binary: Path, roles: list[str]) -> None:
        super().__init__()
        self.binary, self.roles = binary, roles
        self.processes: dict[str, subprocess.Popen[bytes]] = {}

    def open(self) -> None:
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        nats = shutil.which("nats-server") or "/usr/sbin/nats-server"
        self.start("nats", [nats, "-js", "-sd", self.folder / "store", "-a", "127.0.0.1", "-p", "-1", "-m", "-1"])
        self.nats = self.logged("nats", r"client connections on (\S+)")
        for role in self.roles:
            self.start(role, [self.binary, "serve", role, "--nats", self.nats, "--listen", "127.0.0.1:0"])
        self.urls = {role: self.logged(role, r"listening on (\S+)") for role in self.roles}

    def start(self, name: str, command: list[str | Path]) -> None:
        with open(self.folder / f"{name}.log", "wb") as log:
            process = self.processes[name] = subprocess.Popen(command, stdout=log, stderr=log, cwd=self.folder)
        self.callback(process.wait)
        self.callback(process.kill)

    def logged(self, name: str, pattern: str) -> str:
        log = self.folder / f"{name}.log"
        for _ in range(2400):
            if found := re.search(pattern + r"\n", log.read_text()):
                return found[1]
            time.sleep(0.05)
        raise SystemExit(f"{name} did not start:\n{log.read_text()}")

    def solve(self, term: Path, *flags: str) -> float:
        started = time.monotonic()
        command = [self.binary, "solve", term, "--out", self.folder / "out", *flags]
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode > 1:
            raise SystemExit("the solve failed")
        return time.monotonic() - started

    def cpu_seconds(self, name: str) -> float:
        fields = Path(f"/proc/{self.processes[name].pid}/stat").read_text().rsplit(")", 1)[1].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def fetch(url: str) -> str:
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as response:
        return response.read().decode()


def overhead(binary: Path, term: Path, _: argparse.Namespace) -> None:
    with Farm(binary, ["gateway", "ingest", "conflicts", "preprocess", "search", "assign"]) as farm:
        farm.open()
        pairs = []
        for seed in range(6):
            # A new seed makes new artifacts, so that no worker has them from the run before.
            flags = ["--threads", "2", "--iterations", "20000", "--seed", str(seed)]
            pairs.append((farm.solve(term, *flags), farm.solve(term, *flags, "--server", farm.urls["gateway"])))
        # The first pair includes the farm's start.
        local, remote = (statistics.median(times) for times in zip(*pairs[1:]))
        added = sorted(remote - local for local, remote in pairs[1:])
        print(f"{term.name}: local {local:.2f} s, farm {remote:.2f} s; ", end="")
        print(f"added {statistics.median(added):.2f} s (from {added[0]:.2f} to {added[-1]:.2f})")


def load(binary: Path, term: Path, arguments: argparse.Namespace) -> None:
    build = [
        "cargo",
        "build",
        "--workspace",
        "--example",
        "simulated_workers",
        "--message-format=json-render-diagnostics",
    ]
    built = subprocess.run([*build, "--profile", arguments.profile], cwd=ROOT, check=True, stdout=subprocess.PIPE)
    simulator = next(filter(None, (json.loads(line).get("executable") for line in built.stdout.splitlines())))
    with Farm(binary, ["gateway", "ingest", "conflicts", "preprocess", "assign"]) as farm:
        farm.open()
        files = sorted(path for path in term.iterdir() if path.is_file()) if term.is_dir() else [term]
        farm.start("workers", [simulator, farm.nats, str(arguments.workers), str(arguments.every), *files])
        farm.logged("workers", "(ready)")
        monitor = farm.logged("nats", r"http monitor on (\S+)")

        def read() -> dict[str, float]:
            nats, metrics = json.loads(fetch(f"http://{monitor}/varz")), fetch(farm.urls["assign"] + "/metrics")
            jobs = re.search(r'jobs_total\{stage="assign",end="done"\} (\d+)', metrics)
            counts = {name: farm.cpu_seconds(name) for name in ("nats", "assign", "gateway")}
            counts |= {"messages": nats["in_msgs"], "sent": nats["out_bytes"], "memory": nats["mem"]}
            return counts | {"jobs": int(jobs[1]) if jobs else 0}

        before = read()
        flags = ["--threads", str(arguments.workers), "--iterations", "1", "--server", farm.urls["gateway"]]
        seconds = farm.solve(term, *flags)
        after = read()
    used = {name: after[name] - before[name] for name in after}
    print(f"{term.name}: {arguments.workers} workers search for {SEARCH_SECONDS} s; the run took {seconds:.1f} s")
    print(
        f"  NATS:    {used['nats'] / seconds:.0%} of a core, {used['messages'] / seconds:.0f} messages in a second,",
        end="",
    )
    print(f" {used['sent'] / 1e6:.0f} MB sent, {after['memory'] / 1e6:.0f} MB of memory")
    print(f"  assign:  {used['assign'] / seconds:.0%} of a core, {used['jobs']:.0f} timetables,", end="")
    print(f" {1000 * used['assign'] / used['jobs']:.1f} ms of CPU each")
    print(f"  gateway: {used['gateway'] / seconds:.0%} of a core")


def main() -> None:
    measures: dict[str, Callable[[Path, Path, argparse.Namespace], None]] = {"overhead": overhead, "load": load}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("terms", nargs="+", type=Path, help="each a file or a folder")
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/timeweave")
    parser.add_argument("--workers", type=int, default=200, help="for load")
    parser.add_argument("--every", type=float, default=20, help="for load: seconds between a worker's timetables")
    parser.add_argument("--profile", default="release", help="for load: how to build the simulated workers")
    arguments = parser.parse_args()
    for term in arguments.terms:
        measures[arguments.measure](arguments.binary.resolve(), term.resolve(), arguments)


if __name__ == "__main__":
    main()
