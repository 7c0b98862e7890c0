"""The released commit, out of git's history."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import Any

COMMIT = "45cab51fe6779a3312b301cb60685ff82691d4ea"
ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")


def scratch(name: str) -> Path:
    """An empty folder. It has the same path each time, so that cargo can keep what it builds from it."""
    folder = TARGET / "released" / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def git(*arguments: str) -> bytes:
    return subprocess.run(["git", *arguments], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout


def unpack(name: str) -> Path:
    """Writes the released tree into a scratch folder."""
    if subprocess.run(["git", "cat-file", "-e", COMMIT], cwd=ROOT, check=False, capture_output=True).returncode:
        sys.exit(
            f"This copy of the repository lacks the released commit {COMMIT[:7]}, so there is nothing to compare with. "
            "In a shallow clone, run `git fetch --unshallow`."
        )
    folder = scratch(name)
    with tarfile.open(fileobj=io.BytesIO(git("archive", COMMIT))) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return folder


def cargo(workspace: Path, *arguments: str, **variables: str) -> None:
    """Runs cargo on the repository's own target folder, whose dependencies are already built."""
    environment = os.environ | variables | {"CARGO_TARGET_DIR": str(TARGET)}
    if status := subprocess.run(["cargo", *arguments], cwd=workspace, env=environment, check=False).returncode:
        sys.exit(status)


def packages(workspace: Path) -> list[dict[str, Any]]:
    command = ["cargo", "metadata", "--no-deps", "--format-version", "1"]
    return json.loads(subprocess.run(command, cwd=workspace, stdout=subprocess.PIPE, check=True).stdout)["packages"]
