"""Looks up qualified names as a program would: through aliases, `using` and base classes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from clang_unit import Cursor, Unit, using_targets

CLASSES = {"CLASS_DECL", "STRUCT_DECL", "UNION_DECL", "CLASS_TEMPLATE"}
TYPES = CLASSES | {"ENUM_DECL"}
ALIASES = {"TYPE_ALIAS_DECL", "TYPEDEF_DECL"}
CONSTRUCTOR = "(constructor)"


@dataclass(frozen=True)
class Found:
    """A declaration, with the headers that a program needs in order to use it by this name."""

    cursor: Cursor
    headers: frozenset[str]


def name_of(cursor: Cursor) -> str:
    """Constructors share one name, so that a class can be renamed."""
    spelling: str = cursor.spelling
    parent = cursor.semantic_parent
    in_class = parent is not None and parent.kind.name in CLASSES
    return CONSTRUCTOR if in_class and spelling.partition("<")[0] == parent.spelling else spelling


def is_exposed(cursor: Cursor) -> bool:
    """A subclass can use protected members, and can override private virtual ones."""
    overridable = cursor.kind.name == "CXX_METHOD" and cursor.is_virtual_method()
    return bool(cursor.access_specifier.name != "PRIVATE" or overridable)


def members(cursors: Iterable[Cursor]) -> Iterator[Cursor]:
    """The named declarations among the children of a scope."""
    for cursor in cursors:
        kind = cursor.kind.name
        if kind in ("UNEXPOSED_DECL", "LINKAGE_SPEC"):
            yield from members(cursor.get_children())
        elif kind == "MACRO_DEFINITION":
            yield cursor
        elif kind in TYPES and not cursor.is_definition():
            continue
        elif cursor.kind.is_declaration() and cursor.spelling and is_exposed(cursor):
            if not is_out_of_line(cursor):
                yield cursor


def is_out_of_line(cursor: Cursor) -> bool:
    """Whether this defines a member outside its class."""
    parent = cursor.semantic_parent
    return bool(parent.kind.name in CLASSES and cursor.lexical_parent != parent)


def public_bases(record: Cursor) -> list[Cursor]:
    """Direct bases only."""
    return [
        child.type.get_canonical().get_declaration()
        for child in record.get_children()
        if child.kind.name == "CXX_BASE_SPECIFIER" and child.access_specifier.name == "PUBLIC"
    ]


class Scopes:
    """Names are relative to `namespace cptrace`, but for the global ones of the C header."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.tables: dict[str, dict[str, list[Found]]] = {}

    def lookup(self, name: str) -> list[Found]:
        """An alias gives both itself and the class or enumeration that it stands for."""
        scope, _, last = name.rpartition("::")
        if scope not in self.tables:
            table = self.tables[scope] = defaultdict(list)
            for member_name, found in self.contents(scope):
                table[member_name].append(found)
        return self.tables[scope].get(last, [])

    def contents(self, scope: str) -> Iterator[tuple[str, Found]]:
        if scope:
            for outer in self.lookup(scope):
                yield from self.inside(outer)
            return
        for name, found in self.declared(self.unit.top_level, frozenset()):
            yield from self.inside(found) if name == "cptrace" else [(name, found)]

    def inside(self, outer: Found) -> Iterator[tuple[str, Found]]:
        kind = outer.cursor.kind.name
        if kind == "NAMESPACE":
            # A namespace is opened in many headers, and a member needs only its own.
            needed = outer.headers - {self.unit.header_of(outer.cursor)}
            yield from self.declared(outer.cursor.get_children(), needed)
        elif kind in TYPES:
            own = list(self.declared(outer.cursor.get_children(), outer.headers))
            yield from own
            hidden = {CONSTRUCTOR, *(name for name, _ in own)}
            for base in public_bases(outer.cursor):
                inherited = self.inside(Found(base, outer.headers))
                yield from (entry for entry in inherited if entry[0] not in hidden)

    def declared(
        self, cursors: Iterable[Cursor], needed: frozenset[str]
    ) -> Iterator[tuple[str, Found]]:
        for member in members(cursors):
            headers = needed | {self.unit.header_of(member)}
            name = name_of(member)
            is_using = member.kind.name == "USING_DECLARATION"
            for target in using_targets(member) if is_using else [member]:
                yield from ((name, found) for found in self.followed(target, headers))

    def followed(self, cursor: Cursor, headers: frozenset[str]) -> Iterator[Found]:
        if cursor.kind.name in ALIASES:
            yield Found(cursor, headers)
            cursor = cursor.underlying_typedef_type.get_canonical().get_declaration()
            if cursor.kind.name not in TYPES:
                return
        if cursor.kind.name in TYPES:
            cursor = cursor.get_definition()
            if cursor is None or not self.unit.header_of(cursor):
                return
            headers |= {self.unit.header_of(cursor)}
        yield Found(cursor, headers)
