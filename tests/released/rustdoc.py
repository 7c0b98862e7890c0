"""rustdoc's JSON for a whole workspace, as one crate.

rustdoc describes one crate at a time, and an item that a crate re-exports from another is only a name there. Once
joined, an item that has moved is found at its old path, with all its fields and methods.
"""

import json
from pathlib import Path
from typing import Any

from history import TARGET, cargo, packages

Json = Any

# The keys under which a number, or a list of numbers, refers to items.
REFERENCES = {"id", "items", "impls", "implementations", "fields", "variants", "tuple"}

# JSON is an unstable output. Were cargo itself to see the variable, it would build many dependencies again.
WRAPPER = """#!/bin/sh
case "$*" in *--crate-name*)
    set -- "$@" -Z unstable-options --output-format json --document-private-items --document-hidden-items
    set -- "$@" --cap-lints allow
esac
RUSTC_BOOTSTRAP=1 exec rustdoc "$@"
"""


def describe(workspace: Path) -> Json:
    """Every library of a workspace, each as a module of one crate."""
    targets = [target for package in packages(workspace) for target in package["targets"]]
    files = [TARGET / "doc" / f"{target['name']}.json" for target in targets if target["kind"] == ["lib"]]
    for file in files:
        file.unlink(missing_ok=True)
    wrapper = TARGET / "released" / "rustdoc"
    wrapper.parent.mkdir(parents=True, exist_ok=True)
    wrapper.write_text(WRAPPER)
    wrapper.chmod(0o755)
    # With the examples, dependencies get the features that they have under clippy, which has checked them already.
    flags = ["--workspace", "--lib", "--examples", "--all-features", "--no-deps", "--quiet"]
    cargo(workspace, "doc", *flags, RUSTDOC=str(wrapper))
    return join([json.loads(file.read_bytes()) for file in files])


def join(crates: list[Json]) -> Json:
    root = {"id": 0, "crate_id": 0, "name": "workspace", "span": None, "visibility": "public", "docs": None}
    modules: list[int] = []
    root |= {"links": {}, "attrs": [], "deprecation": None}
    root["inner"] = {"module": {"is_crate": True, "items": modules, "is_stripped": False}}
    paths = {0: {"crate_id": 0, "path": ["workspace"], "kind": "module"}}
    whole = crates[0] | {"root": 0, "index": {0: root}, "paths": paths, "external_crates": {}}

    ids: dict[object, int] = {}
    places = {
        (entry["kind"], *entry["path"]): (number, int(old))
        for number, crate in enumerate(crates)
        for old, entry in crate["paths"].items()
        if entry["crate_id"] == 0
    }
    foreign: dict[str, int] = {}
    for number, crate in enumerate(crates):

        def new_id(old: int, number: int = number, crate: Json = crate) -> int:
            entry, key = crate["paths"].get(str(old)), (number, old)
            if entry and entry["crate_id"] != 0:
                place = (entry["kind"], *entry["path"])
                key = places.get(place, place)
            return ids.setdefault(key, len(ids) + 1)

        def new_crate(old: int, crate: Json = crate) -> int:
            if old == 0:
                return 0
            external = crate["external_crates"][str(old)]
            new = foreign.setdefault(external["name"], len(foreign) + 1)
            whole["external_crates"][new] = external
            return new

        for table in ("index", "paths"):
            for old, entry in crate[table].items():
                # What one crate says of a sibling's item gives way to the sibling's own word.
                if entry["crate_id"] == 0 or new_id(int(old)) not in whole[table]:
                    entry = renumber(entry | {"links": {}} if table == "index" else entry, new_id)
                    whole[table][new_id(int(old))] = entry | {"crate_id": new_crate(entry["crate_id"])}
        modules.append(new_id(crate["root"]))
        whole["index"][modules[-1]]["inner"]["module"]["is_crate"] = False
    attach_impls(whole["index"])
    return whole


def renumber(value: Json, new_id: Any, is_reference: bool = False) -> Json:
    if isinstance(value, dict):
        return {key: renumber(inner, new_id, key in REFERENCES) for key, inner in value.items()}
    if isinstance(value, list):
        return [renumber(inner, new_id, is_reference) for inner in value]
    return new_id(value) if is_reference and isinstance(value, int) else value


def kind_of(item: Json) -> tuple[str, Json]:
    """The one key and value by which rustdoc writes an enum."""
    return (item, None) if isinstance(item, str) else next(iter(item.items()))


def attach_impls(index: dict[int, Json]) -> None:
    """Gives each type the impls that other crates have for it, and drops the blanket ones that all types have."""
    impls = {id: item["inner"]["impl"] for id, item in index.items() if "impl" in item["inner"]}
    lists = {id: kind_of(item["inner"])[1] for id, item in index.items()}
    lists = {id: inner["impls"] for id, inner in lists.items() if isinstance(inner, dict) and "impls" in inner}
    for listed in lists.values():
        listed[:] = [id for id in listed if id in impls and not impls[id]["blanket_impl"]]
    for id, impl in impls.items():
        listed = lists.get(impl["for"].get("resolved_path", {}).get("id"))
        if impl["blanket_impl"]:
            del index[id]
        elif listed is not None and id not in listed:
            listed.append(id)
