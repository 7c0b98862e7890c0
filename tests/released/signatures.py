"""The types in a workspace's public API, as text that stays the same when an item moves or is only spelled anew."""

import re
from collections import Counter
from collections.abc import Iterator

from rustdoc import Json, kind_of

# What each of some generic parameters, or `Self`, stands for.
Scope = dict[str, str]

PRIVATE = "(a private type)"


def public_paths(crate: Json) -> dict[str, int]:
    """Each item that a program can name, by its kind and its path."""
    index = crate["index"]

    def contents(id: int, inside: set[int]) -> Iterator[tuple[str, int]]:
        inner = kind_of(index[id]["inner"])[1]
        for item in (index[id] for id in inner.get("items", inner.get("variants", [])) if id in index):
            use = item["inner"].get("use")
            if item["visibility"] != "public" and "variant" not in item["inner"]:
                continue
            if not use:
                yield item["name"], item["id"]
            elif not use["is_glob"]:
                yield use["name"], use["id"]
            elif use["id"] in index and use["id"] not in inside:
                yield from contents(use["id"], inside | {use["id"]})

    def walk(module: int, prefix: str, inside: set[int]) -> Iterator[tuple[str, int]]:
        for name, id in contents(module, {module}):
            kind = kind_of(index[id]["inner"])[0] if id in index else crate["paths"].get(id, {}).get("kind")
            yield f"{kind} {prefix}{name}", id
            if kind == "module" and id in index and id not in inside:
                yield from walk(id, f"{prefix}{name}::", inside | {id})

    return dict(walk(crate["root"], "", set()))


def tidy(text: str) -> str:
    """Numbers the generic parameters, and leaves out the name of a lifetime that ties nothing together."""
    uses = Counter(re.findall(r"'\w+", text))
    numbers: dict[str, int] = {}

    def rename(match: re.Match[str]) -> str:
        name = match[0]
        if name in ("'static", "'_") or uses[name] == 1:
            return name if name == "'static" else "'_"
        return ("'l" if name[0] == "'" else "T") + str(numbers.setdefault(name, len(numbers) + 1))

    return re.sub(r"['$]\w+", rename, text).replace("&'_ ", "&").replace("'_, ", "").replace("<'_>", "")


class Signatures:
    """Writes out the items at the `released` paths. A type goes by the first of those that leads to it."""

    def __init__(self, crate: Json, released: list[str]) -> None:
        self.index, self.paths = crate["index"], crate["paths"]
        today = public_paths(crate)
        self.items = {path: today[path] for path in released if path in today}
        self.names = {id: path.split()[1] for path, id in sorted(self.items.items(), reverse=True)}
        # The items still to be written out. Once there are none, whatever has no name is out of reach.
        self.waiting: list[tuple[str, int]] | None = list(self.items.items())

    def all(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for path, id in self.waiting:
            if id not in self.index or self.index[id]["crate_id"] != 0:
                found[path] = self.name(id)
            elif self.names[id] != path.split()[1]:
                found[path] = f"the same as {self.names[id]}"
            else:
                found.update(self.item(path, self.index[id], {}))
        self.waiting = None
        for item in self.index.values():
            impl = item["inner"].get("impl")
            if impl and impl["trait"] and not impl["is_synthetic"] and item["crate_id"] == 0:
                found.update(self.trait_impl(impl))
        return {tidy(path): tidy(text) for path, text in found.items()}

    def item(self, path: str, item: Json, scope: Scope, context: str = "") -> Iterator[tuple[str, str]]:
        kind, inner = kind_of(item["inner"])
        generics = self.generics(inner["generics"], scope) if "generics" in inner else ""
        if kind in ("struct", "enum", "union", "trait"):
            parameters = [self.parameter(parameter) for parameter in inner["generics"]["params"]]
            own = path.split()[1] + (f"<{', '.join(parameters)}>" if parameters else "")
            scope = {} if kind == "trait" else {"Self": own}
            yield path, own + generics + (": " + self.bounds(inner["bounds"], scope) if inner.get("bounds") else "")
            yield from self.members(path, inner, scope, f"in {own}: " if parameters else "")
        elif kind == "function":
            header = "".join(f"{word} " for word in ("async", "unsafe") if inner["header"][f"is_{word}"])
            yield path, context + header + "fn" + self.call(inner["sig"], scope) + generics
        elif kind == "variant":
            yield path, ", ".join(f"{name}: {text}" for name, text in sorted(self.fields(inner["kind"], scope)))
        elif kind in ("constant", "static", "type_alias", "assoc_const", "assoc_type"):
            value = self.type(inner["type"], scope) if inner["type"] else ""
            yield path, context + value + self.bounds(inner.get("bounds", []), scope) + generics
        else:
            yield path, kind

    def members(self, path: str, inner: Json, scope: Scope, context: str) -> Iterator[tuple[str, str]]:
        owner = path.split()[1]

        def member(id: int, scope: Scope, context: str) -> Iterator[tuple[str, str]]:
            item = self.index[id]
            return self.item(f"{kind_of(item['inner'])[0]} {owner}::{item['name']}", item, scope, context)

        for name, text in self.fields(inner.get("kind", {"plain": inner}), scope):
            yield f"field {owner}::{name}", context + text
        for id in inner.get("variants", []) + inner.get("items", []):
            yield from member(id, scope, context)
        impls = (self.index[id]["inner"]["impl"] for id in inner.get("impls", []))
        for impl in (impl for impl in impls if not impl["trait"]):
            own = self.type(impl["for"], {})
            context = f"in {own}{self.generics(impl['generics'], {'Self': own})}: " if "<" in own else ""
            for id in (id for id in impl["items"] if self.index[id]["visibility"] == "public"):
                for name, text in member(id, {"Self": own}, ""):
                    yield name, context + (text.replace(own, "Self") if context else text)

    def fields(self, shape: Json, scope: Scope) -> Iterator[tuple[str, str]]:
        inner = kind_of(shape)[1] or []
        for id in inner if isinstance(inner, list) else inner.get("fields", []):
            field = self.index.get(id)
            # A variant's fields have no visibility of their own.
            if field and field["visibility"] in ("public", "default"):
                yield field["name"], self.type(field["inner"]["struct_field"], scope)

    def trait_impl(self, impl: Json) -> Iterator[tuple[str, str]]:
        scope = {"Self": self.type(impl["for"], {})}
        header = f"impl {self.path(impl['trait'], scope)} for {scope['Self']}"
        items = (self.index[id] for id in impl["items"] if "assoc_type" in self.index[id]["inner"])
        types = (f" {item['name']} = {self.type(item['inner']['assoc_type']['type'], scope)};" for item in items)
        # `derive(Clone)` adds this unstable marker, which no program can ask for.
        if PRIVATE not in header and "::TrivialClone " not in header:
            yield header, header + self.generics(impl["generics"], scope) + "".join(sorted(types))

    def name(self, id: int) -> str:
        item = self.index.get(id)
        if id in self.names:
            return self.names[id]
        if self.paths.get(id, {}).get("crate_id"):
            return "::".join(self.paths[id]["path"])
        if not item or self.waiting is None:
            return PRIVATE
        # It has no public path, but a program can still get hold of one and use it.
        self.names[id] = f"_::{item['name']}"
        self.waiting.append((f"{kind_of(item['inner'])[0]} {self.names[id]}", id))
        return self.names[id]

    def path(self, path: Json, scope: Scope) -> str:
        kind, inner = kind_of(path["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
        if kind == "parenthesized":
            return self.name(path["id"]) + self.call(inner | {"inputs": [("", x) for x in inner["inputs"]]}, scope)
        arguments = [self.term(argument, scope) for argument in inner["args"]]
        if alias := self.index.get(path["id"], {}).get("inner", {}).get("type_alias"):
            parameters = alias["generics"]["params"]
            given = {parameter["name"]: argument for parameter, argument in zip(parameters, arguments)}
            for parameter in parameters[len(arguments) :]:
                default = parameter["kind"].get("type", {}).get("default")
                given[parameter["name"]] = self.type(default, given) if default else "'_"
            return self.type(alias["type"], given)
        for constraint in inner["constraints"]:
            kind, binding = kind_of(constraint["binding"])
            value = self.term(binding, scope) if kind == "equality" else self.bounds(binding, scope)
            arguments.append(f"{constraint['name']} = {value}")
        return self.name(path["id"]) + (f"<{', '.join(arguments)}>" if arguments else "")

    def term(self, term: Json, scope: Scope) -> str:
        kind, inner = kind_of(term)
        if kind == "type":
            return self.type(inner, scope)
        return scope.get(inner, inner) if kind == "lifetime" else inner["expr"] if inner else "_"

    def type(self, type: Json, scope: Scope) -> str:
        kind, inner = kind_of(type)
        match kind:
            case "resolved_path":
                return self.path(inner, scope)
            case "generic":
                return scope.get(inner, inner if inner == "Self" else f"${inner}")
            case "primitive":
                return inner
            case "tuple":
                return "(" + "".join(f"{self.type(part, scope)}," for part in inner) + ")"
            case "slice":
                return f"[{self.type(inner, scope)}]"
            case "array":
                return f"[{self.type(inner['type'], scope)}; {inner['len']}]"
            case "borrowed_ref" | "raw_pointer":
                lifetime = inner.get("lifetime") or "'_"
                pointer = "*" if kind == "raw_pointer" else f"&{scope.get(lifetime, lifetime)} "
                return pointer + "mut " * inner["is_mutable"] + self.type(inner["type"], scope)
            case "function_pointer":
                return "fn" + self.call(inner["sig"], scope)
            case "impl_trait":
                return "impl " + self.bounds(inner, scope)
            case "dyn_trait":
                traits = sorted(self.path(bound["trait"], scope) for bound in inner["traits"])
                return "dyn " + " + ".join(traits + [scope.get(x, x) for x in [inner["lifetime"]] if x])
            case "qualified_path":
                return f"{self.type(inner['self_type'], scope)}::{inner['name']}"
        raise ValueError(f"rustdoc has a kind of type that is new to this script: {kind}")

    def call(self, signature: Json, scope: Scope) -> str:
        inputs = ("self: " * (name == "self") + self.type(type, scope) for name, type in signature["inputs"])
        output = self.type(signature["output"], scope) if signature["output"] else "()"
        return f"({', '.join(inputs)})" + (f" -> {output}" if output != "()" else "")

    def bounds(self, bounds: Json, scope: Scope) -> str:
        def one(bound: Json) -> str:
            kind, inner = kind_of(bound)
            if kind == "use":
                return "use<" + ", ".join("$" * ("param" in x) + kind_of(x)[1] for x in inner) + ">"
            if kind == "outlives":
                return scope.get(inner, inner)
            return "?" * (inner["modifier"] == "maybe") + self.path(inner["trait"], scope)

        return " + ".join(sorted(map(one, bounds)))

    def parameter(self, parameter: Json) -> str:
        return "$" * ("lifetime" not in parameter["kind"]) + parameter["name"]

    def generics(self, generics: Json, scope: Scope) -> str:
        """The parameters in their order and then the other conditions, wherever each bound is written."""
        conditions: dict[str, list[Json]] = {}
        for parameter in generics["params"]:
            kind, inner = kind_of(parameter["kind"])
            bounds = inner.get("bounds", []) + [{"outlives": lifetime} for lifetime in inner.get("outlives", [])]
            if (bounds or kind != "lifetime") and not inner.get("is_synthetic"):
                conditions[self.parameter(parameter)] = bounds
        for kind, inner in map(kind_of, generics["where_predicates"]):
            if kind == "bound_predicate":
                conditions.setdefault(self.type(inner["type"], scope), []).extend(inner["bounds"])
            elif kind == "lifetime_predicate":
                conditions.setdefault(inner["lifetime"], []).extend({"outlives": other} for other in inner["outlives"])
        texts = [f"{name}: {self.bounds(bounds, scope)}" for name, bounds in conditions.items()]
        return " where " + ", ".join(texts) if texts else ""


def compare(released: Json, today: Json) -> tuple[int, list[str]]:
    """How many signatures the release has, and a message for each that is gone or has changed."""
    paths = list(public_paths(released))
    before, after = (Signatures(crate, paths).all() for crate in (released, today))
    changed = ((path, text) for path, text in sorted(before.items()) if after.get(path) != text)
    return len(before), [f"{path}\n  was {text}\n  is  {after.get(path, 'gone')}" for path, text in changed]
