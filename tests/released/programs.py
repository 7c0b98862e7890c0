#!/usr/bin/env python3
"""Compiles the released commit's examples and integration tests, unchanged, against today's crates."""

import argparse
import os
import shutil
from pathlib import Path

from history import ROOT, cargo, git, packages, scratch, unpack

FOLDERS = {"test": "tests", "example": "examples"}


def copy_of_today() -> Path:
    """The working tree with its times of change, by which cargo knows that it has built these crates already."""
    copy = scratch("programs")
    listed = git("ls-files", "-z", "--cached", "--others", "--exclude-standard").split(b"\0")
    files = {Path(os.fsdecode(name)) for name in listed if name}
    files = {file for file in files if os.path.lexists(ROOT / file)}
    for file in files:
        (copy / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / file, copy / file, follow_symlinks=False)
    for folder in {folder for file in files for folder in file.parents}:
        shutil.copystat(ROOT / folder, copy / folder)
    return copy


def put_released_programs_in(workspace: Path) -> dict[str, list[str]]:
    """Gives the flags that select them, by kind."""
    homes = {package["name"]: Path(package["manifest_path"]).parent for package in packages(workspace)}
    flags: dict[str, list[str]] = {kind: [] for kind in FOLDERS}
    for package in packages(unpack("source")):
        old, new = Path(package["manifest_path"]).parent, homes[package["name"]]
        targets = [target for target in package["targets"] if target["kind"][0] in FOLDERS]
        for folder in {FOLDERS[target["kind"][0]] for target in targets}:
            shutil.rmtree(new / folder, ignore_errors=True)
            shutil.copytree(old / folder, new / folder, symlinks=True)
        for target in targets:
            # Under its own name, cargo would take it for today's program of that name.
            kind, name = target["kind"][0], f"released_{target['name']}"
            path = Path(target["src_path"]).relative_to(old).as_posix()
            with open(new / "Cargo.toml", "a", encoding="utf-8") as manifest:
                manifest.write(f'\n[[{kind}]]\nname = "{name}"\npath = "{path}"\n')
            flags[kind] += [f"--{kind}", name]
    return flags


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--run", nargs=argparse.REMAINDER, help="run the tests too; what follows goes to each of them")
    run = parser.parse_args().run
    workspace = copy_of_today()
    flags = put_released_programs_in(workspace)
    cargo(workspace, "build", "--locked", "--workspace", *flags["test"], *flags["example"])
    print("The released examples and integration tests compile.", flush=True)
    if run is not None:
        cargo(workspace, "test", "--locked", "--workspace", "--no-fail-fast", *flags["test"], "--", *run)


if __name__ == "__main__":
    main()
