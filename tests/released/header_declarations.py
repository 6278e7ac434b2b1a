"""The installed headers, each with the public declarations that it makes.

An entry reads `server::Api::add = SIGNATURE`, with `cptrace::` left out of all names. A type may
move or be renamed if its old name remains as an alias.
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from clang_unit import Cursor, Unit, using_targets
from cpp_scopes import CLASSES, TYPES, Scopes, members, name_of
from cpp_signatures import Signature, signature_of, type_text
from graphs import reachable
from processes import CheckError
from snapshots import Snapshot

SEPARATOR = " = "
QUALIFIED_NAME = re.compile(r"(?<![\w.])(?<!::)\w+(?:::\w+)*")


def is_source(header: str) -> bool:
    return header.endswith((".h", ".hpp"))


def walk(cursors: Iterable[Cursor], scope: str = "") -> Iterator[tuple[str, Cursor]]:
    """Yields each declaration in the project's namespace or the C header, with its name."""
    for cursor in members(cursors):
        name = scope + name_of(cursor)
        if cursor.kind.name != "NAMESPACE":
            yield name, cursor
        if cursor.kind.name == "NAMESPACE" and name == "cptrace":
            yield from walk(cursor.get_children(), "")
        elif cursor.kind.name in TYPES | {"NAMESPACE"}:
            yield from walk(cursor.get_children(), f"{name}::")


def observe(prefix: Path, _scratch: Path) -> Snapshot:
    include = prefix / "include"
    files = sorted(str(file.relative_to(include)) for file in include.rglob("*") if file.is_file())
    headers = list(filter(is_source, files))
    unit = Unit(include, headers, [])
    classes = [name for name, cursor in walk(unit.top_level) if cursor.kind.name in CLASSES]
    unit = Unit(include, headers, classes)
    if errors := list(unit.errors()):
        raise CheckError("\n".join(errors))
    snapshot: Snapshot = {file: set() for file in files}
    for name, cursor in walk(unit.top_level):
        if cursor.kind.name == "CONSTRUCTOR" and cursor.is_default_method():
            # It may become implicit. The marks of its class cover both forms.
            continue
        is_using = cursor.kind.name == "USING_DECLARATION"
        for target in using_targets(cursor) if is_using else [cursor]:
            if signature := signature_of(target, unit.traits[name]):
                snapshot[unit.header_of(cursor)].add(f"{name}{SEPARATOR}{signature}")
    return snapshot


class Comparison:
    """Holds released declarations against the headers of a prefix."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.scopes = Scopes(unit)

    def current_spelling(self, name: str) -> str:
        """The canonical name that a released type has now."""
        for found in self.scopes.lookup(name):
            if found.cursor.kind.name in TYPES - {"CLASS_TEMPLATE"}:
                return type_text(found.cursor.type)
            if found.cursor.kind.name == "CLASS_TEMPLATE":
                return qualified_name(found.cursor)
        scope, _, last = name.rpartition("::")
        return f"{self.current_spelling(scope)}::{last}" if scope else name

    def problem(self, name: str, released: str, visible: set[str]) -> str | None:
        head, _, rest = released.partition(" ")
        renamed = QUALIFIED_NAME.sub(lambda match: self.current_spelling(match[0]), rest)
        old = Signature.parse(f"{head} {renamed}")
        candidates = [
            (signature, found.headers - visible)
            for found in self.scopes.lookup(name)
            if (signature := signature_of(found.cursor, self.unit.traits[name]))
        ]
        if not candidates:
            return f"{name} is missing\n    was {released}"
        lacking = [headers for signature, headers in candidates if signature.stands_for(old)]
        if not lacking:
            now = "".join(f"\n    now {signature}" for signature, _ in candidates)
            return f"{name} has changed\n    was {released}{now}"
        if all(lacking):
            return f"{name} now needs an #include of {', '.join(sorted(lacking[0]))}"
        return None


def qualified_name(cursor: Cursor) -> str:
    parent = cursor.semantic_parent
    is_outermost = parent.kind.name == "TRANSLATION_UNIT" or parent.spelling == "cptrace"
    return f"{'' if is_outermost else qualified_name(parent) + '::'}{cursor.spelling}"


def breaks(prefix: Path, _scratch: Path, released: Snapshot) -> Iterator[str]:
    include = prefix / "include"
    present = [header for header in released if (include / header).is_file()]
    yield from (f"{header} is missing" for header in released if header not in present)
    entries = {
        header: [entry.split(SEPARATOR, 1) for entry in sorted(released[header])]
        for header in filter(is_source, present)
    }
    classes = [name for each in entries.values() for name, text in each if text.startswith("class")]
    unit = Unit(include, list(entries), classes)
    yield from unit.errors()
    comparison = Comparison(unit)
    for header, declarations in entries.items():
        visible = reachable(unit.includes, header)
        for name, text in declarations:
            if problem := comparison.problem(name, text, visible):
                yield f"{header}: {problem}"
