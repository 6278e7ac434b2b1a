"""The fields of JSON answers, as entries such as `rows[].wakeups integer`."""

from collections import defaultdict
from collections.abc import Container, Iterator

from snapshots import Snapshot

# Objects whose keys depend on the model, the solver or the query. `*` stands for any key.
MAPS = frozenset({"bindings", "options", "ports", "statistics", "unknown_kinds"})
TYPE_NAMES = {
    type(None): "null",
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "string",
    list: "array",
    dict: "object",
}


def fields_of(value: object, maps: Container[str] = MAPS, path: str = "") -> Iterator[str]:
    # Sampled time decides how deep the tree of costs is opened, so its levels share one path.
    path = path.replace("children[].children", "children")
    if path:
        yield f"{path} {TYPE_NAMES[type(value)]}"
    if isinstance(value, list):
        for item in value:
            yield from fields_of(item, maps, f"{path}[]")
    elif isinstance(value, dict):
        is_map = path.rpartition(".")[2] in maps
        for key, item in value.items():
            yield from fields_of(item, maps, f"{path}.{'*' if is_map else key}".lstrip("."))


def types_by_path(entries: set[str]) -> dict[str, set[str]]:
    """Leaves out null, which may stand for any unknown value."""
    types: dict[str, set[str]] = defaultdict(set)
    for entry in entries:
        path, _, name = entry.rpartition(" ")
        types[path] |= {name} - {"null"}
    return types


def is_compatible(path: str, old: set[str], new: set[str]) -> bool:
    if path.endswith("*"):
        # A new key may have a value of another type.
        return old <= new
    return not old or new <= old | ({"integer"} if "number" in old else set())


def changes(released: Snapshot, current: Snapshot) -> Iterator[str]:
    for heading, entries in released.items():
        now = types_by_path(current.get(heading, set()))
        for path, old in sorted(types_by_path(entries).items()):
            if path not in now:
                yield f"{heading}: {path} is missing"
            elif not is_compatible(path, old, now[path]):
                was, became = (" or ".join(sorted(types)) for types in (old, now[path]))
                yield f"{heading}: {path} was {was}, and is now {became or 'null'}"
