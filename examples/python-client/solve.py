"""Solves a term on a timeweave gateway, and prints the timetable. README.md says how to generate the imports."""

import argparse
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import grpc
from google.protobuf.duration_pb2 import Duration
from timeweave.v1 import run_pb2, solver_pb2, solver_pb2_grpc, term_pb2, timetable_pb2

CHUNK_BYTES = 1 << 20


def parts(files: dict[Path, bytes]) -> Iterator[solver_pb2.SubmitTermRequest]:
    """Each file in pieces. Only the first piece of a file has its name."""
    for path, data in files.items():
        for start in range(0, max(len(data), 1), CHUNK_BYTES):
            chunk = term_pb2.FileChunk(name="" if start else path.name, data=data[start : start + CHUNK_BYTES])
            yield solver_pb2.SubmitTermRequest(file=chunk)


def describe(meeting: timetable_pb2.Meeting) -> str:
    sections = " / ".join(meeting.sections)
    if not meeting.placed:
        return f"{sections}\tunplaced"
    days = "".join("MTWRFSU"[day - 1] for day in meeting.time.weekdays)
    minutes = (meeting.time.start_minute, meeting.time.end_minute)
    hours = "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in minutes)
    return f"{sections}\t{days} {hours}\t{meeting.room}"


def solve(solver: solver_pb2_grpc.SolverStub, files: dict[Path, bytes], seconds: int) -> int:
    token = os.environ.get("TIMEWEAVE_TOKEN")
    metadata = [("authorization", f"Bearer {token}")] if token else []

    term = solver.SubmitTerm(parts(files), metadata=metadata)
    options = run_pb2.RunOptions(time_limit=Duration(seconds=seconds))
    started = solver.StartRun(solver_pb2.StartRunRequest(term_id=term.term_id, options=options), metadata=metadata)

    shown = ""
    for run in solver.WatchRun(solver_pb2.WatchRunRequest(run_id=started.id), metadata=metadata):
        best = f", best cost {run.best.cost}" if run.HasField("best") else ""
        line = run.waiting_for or run_pb2.RunState.Name(run.state) + best
        if line != shown:
            print(shown := line, file=sys.stderr)

    if run.state == run_pb2.RUN_STATE_FAILED:
        print(run.failure.message, file=sys.stderr)
        for fault in run.failure.faults:
            print(f"{fault.file}:{fault.row or fault.line}: {fault.problem}; {fault.mend}", file=sys.stderr)
        return 2 if run.failure.faults else 3

    timetable = timetable_pb2.TimetablePart()
    for part in solver.GetTimetable(solver_pb2.GetTimetableRequest(run_id=run.id), metadata=metadata):
        timetable.MergeFrom(part)
    for meeting in timetable.meetings:
        print(describe(meeting))
    summary = timetable.summary
    print(f"placed {summary.placed} of {summary.sections} sections at cost {summary.cost}", file=sys.stderr)
    return 0 if summary.feasible else 1


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="the files of the term")
    parser.add_argument("--server", default="127.0.0.1:7411", help="the gateway, as HOST:PORT")
    parser.add_argument("--seconds", default=10, type=int, help="how long to solve")
    parser.add_argument("--ca", type=Path, help="use TLS, and trust this certificate authority")
    arguments = parser.parse_args()
    try:
        files = {path: path.read_bytes() for path in arguments.files}
        trust = grpc.ssl_channel_credentials(arguments.ca.read_bytes()) if arguments.ca else None
    except OSError as error:
        parser.error(str(error))
    with grpc.secure_channel(arguments.server, trust) if trust else grpc.insecure_channel(arguments.server) as channel:
        try:
            return solve(solver_pb2_grpc.SolverStub(channel), files, arguments.seconds)
        except grpc.RpcError as error:
            print(f"{error.code().name}: {error.details()}", file=sys.stderr)
            return 3


if __name__ == "__main__":
    sys.exit(main())
