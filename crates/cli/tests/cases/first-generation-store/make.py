"""Wrote the store and the answers beside it: make.py FIRST-RELEASE-BINARY TERM-FOLDER...

Each term is saved and published as its files give it. It is then solved, and that is published too.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
FIGURES = ["feasible", "cost", "costs", "sections", "placed", "requests_met"]


def ask(*words):
    answer = subprocess.run([binary, *words, "--server", url, "--json"], capture_output=True, check=False)
    assert answer.returncode in (0, 1), answer
    return json.loads(answer.stdout)


def timetable(term, name):
    whole = ask("timetable", "show", term, name)
    return {"summary": {key: whole["summary"][key] for key in FIGURES}, "meetings": whole["meetings"]}


binary, *folders = sys.argv[1:]
with tempfile.TemporaryDirectory() as data:
    server = subprocess.Popen([binary, "serve", "--listen", "127.0.0.1:0", "--data", data], stdout=subprocess.PIPE)
    try:
        url, lines = server.stdout.readline().split()[-1].decode(), []
        for folder in folders:
            term = Path(folder).name
            ask("term", "save", term, folder)
            ask("timetable", "publish", term, "present")
            draft = ask("term", "solve", term, "--iterations", "2000", "--threads", "1")["draft"]
            ask("timetable", "publish", term, draft)
            lines.append([f"term show {term}", ask("term", "show", term)])
            for name in ["publication-1", "published", "present"]:
                lines.append([f"timetable show {term} {name}", timetable(term, name)])
        (HERE / "timeweave.db").unlink(missing_ok=True)
        ask("backup", str(HERE / "timeweave.db"))
        (HERE / "answers.jsonl").write_text("".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines))
    finally:
        server.terminate()
