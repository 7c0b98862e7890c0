#!/usr/bin/env python3
"""Fails if the public API of any crate breaks with the released commit's."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import signatures
from history import ROOT, packages, scratch, unpack
from rustdoc import Json, describe

HIDDEN = {"other": "#[doc(hidden)]"}


def released_workspace() -> Path:
    folder = unpack("api")
    # cargo tells a workspace's crates apart by their paths within it, and must not take these for today's.
    (folder / "crates").rename(folder / "released")
    manifest = folder / "Cargo.toml"
    manifest.write_text(manifest.read_text().replace('"crates/', '"released/'))
    # Today's dependencies are built already, and their types have the same paths on both sides.
    shutil.copy(ROOT / "Cargo.lock", folder)
    return folder


def features(workspace: Path) -> set[str]:
    return {f"{package['name']}/{feature}" for package in packages(workspace) for feature in package["features"]}


def breaks(released: Json, today: Json, folder: Path) -> list[str]:
    """What cargo-semver-checks finds, and the changes of type, which it does not look for."""
    # A hidden field or variant breaks a struct literal or a match just as well.
    for item in today["index"].values():
        item["attrs"] = [attribute for attribute in item["attrs"] if attribute != HIDDEN]
    command = ["cargo-semver-checks", "semver-checks", "--release-type", "minor", "--color", "never"]
    for side, crate in (("baseline", released), ("current", today)):
        (folder / f"{side}.json").write_text(json.dumps(crate))
        command += [f"--{side}-rustdoc", str(folder / f"{side}.json")]
    lints = subprocess.run(command, check=False, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    count, changed = signatures.compare(released, today)
    print(f"Compared {count} signatures with the release.")
    return ([lints.stdout] if lints.returncode else []) + changed


def main() -> None:
    if not shutil.which("cargo-semver-checks"):
        sys.exit("This needs cargo-semver-checks. `source tests/tools.sh && semver_checks` builds it.")
    released = released_workspace()
    found = [f"the feature {feature} is gone" for feature in sorted(features(released) - features(ROOT))]
    found += breaks(describe(released), describe(ROOT), scratch("json"))
    if found:
        sys.exit("\n".join([*found, "", "This breaks the released API. See 'Releases' in docs/architecture.md."]))
    print("The released API is kept.")


if __name__ == "__main__":
    main()
