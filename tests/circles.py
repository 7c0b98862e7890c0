#!/usr/bin/env python3
"""Fails if source files under crates/ import each other in a circle.

A Rust file imports each module that one of its paths names, but for those that it lies inside. Tests do not count.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Module = tuple[str, ...]
Imports = dict[Path, set[Path]]

NOT_CODE = re.compile(r"""//.*|r(\#*)"(?s:.*?)"\1|"(?:\\(?s:.)|[^"\\])*"|'\\?["']'""")
TESTS = re.compile(r"^#\[cfg\(test\)\]\n(?:.*;$|(?s:.*?)^\})", re.MULTILINE)


def paths(code: str) -> Iterator[Module]:
    """Every path with a `::` in it. `a::{b, c}` is `a::b` and `a::c`."""
    groups: list[Module] = []
    for match in re.finditer(r"(\w+(?:::\w+)*)(::\{)?|\}", code):
        if match[0] == "}":
            groups = groups[:-1]
            continue
        path = (groups[-1] if groups else ()) + tuple(match[1].split("::"))
        if match[2]:
            groups.append(path)
        if len(path) > 1:
            yield path


def rust(source: Path) -> Imports:
    files: dict[Module, Path] = {}
    for file in source.rglob("*.rs"):
        parts = file.relative_to(source).with_suffix("").parts
        if "tests" not in parts:
            files[parts[:-1] if parts[-1] == "mod" or parts in [("lib",), ("main",)] else parts] = file

    def named(here: Module, path: Module) -> Module:
        for part in path:
            step = {"crate": (), "self": here, "super": here[:-1]}.get(part, (*here, part))
            if step not in files:
                break
            here = step
        return here

    imports: Imports = {}
    for module, file in files.items():
        code = TESTS.sub("", NOT_CODE.sub("", file.read_text(encoding="utf-8")))
        others = {named(module, path) for path in paths(code)}
        imports[file] = {files[other] for other in others if other != module[: len(other)]}
    return imports


def javascript(folder: Path) -> Imports:
    def imported(file: Path) -> set[Path]:
        names = re.findall(
            r'^(?:import|export|\}).* from "(\.[^"]*)";$', file.read_text(encoding="utf-8"), re.MULTILINE
        )
        return {(file.parent / name).resolve() for name in names}

    return {file: imported(file) for file in folder.rglob("*.js")}


def circles(imports: Imports) -> Iterator[list[Path]]:
    while True:
        try:
            graphlib.TopologicalSorter(imports).prepare()
            return
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
        yield circle
        imports[circle[0]].remove(circle[1])


def main() -> None:
    crates = Path(__file__).resolve().parents[1] / "crates"
    graphs = [javascript(crates), *map(rust, sorted(crates.glob("*/src")))]
    found = [
        " -> ".join(str(file.relative_to(crates)) for file in circle) for graph in graphs for circle in circles(graph)
    ]
    if found:
        sys.exit(
            "\n".join(["These files import each other. Move what they share to one of them, or below both.", *found])
        )


if __name__ == "__main__":
    main()
