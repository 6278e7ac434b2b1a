"""Describes a C++ declaration in one line, and decides whether a new one can stand for it."""

import re
from dataclasses import dataclass

from clang_unit import Cursor, source_text
from cpp_scopes import ALIASES, CLASSES, is_exposed, public_bases

FUNCTIONS = {"FUNCTION_DECL", "FUNCTION_TEMPLATE", "CXX_METHOD", "CONSTRUCTOR"}
FUNCTIONS |= {"CONVERSION_FUNCTION"}
DEFAULT = " = ?"
# A program that compiled with one of these marks still compiles without it. The other marks are
# the reverse: they may be gained, but not lost.
RESTRICTIONS = re.compile(r"explicit|protected|private|pure|must-override:.*")
ABBREVIATIONS = {
    "cptrace::": "",
    "std::basic_string<char>": "std::string",
    "std::basic_string_view<char>": "std::string_view",
    ", 18446744073709551615>": ">",
    "unsigned long": "ulong",
    "unsigned int": "uint",
    "type-parameter-": "T",
}


@dataclass(frozen=True)
class Signature:
    """Its text reads `function bool | int; long = ? | const static`."""

    head: str
    """The kind, with the type, result type or value."""
    items: tuple[str, ...] = ()
    """The parameters of a function, or the bases and fields of an aggregate, in order."""
    marks: frozenset[str] = frozenset()

    def __str__(self) -> str:
        parts = [self.head, "; ".join(self.items), " ".join(sorted(self.marks))]
        return re.sub(" +", " ", " | ".join(parts)).rstrip(" |")

    @staticmethod
    def parse(text: str) -> "Signature":
        head, items, marks = (part.strip() for part in f"{text}||".split("|")[:3])
        return Signature(head, tuple(items.split("; ") if items else ()), frozenset(marks.split()))

    def stands_for(self, old: "Signature") -> bool:
        gained, lost = self.marks - old.marks, old.marks - self.marks
        if self.head != old.head or any(map(RESTRICTIONS.fullmatch, gained)):
            return False
        if not all(map(RESTRICTIONS.fullmatch, lost)) or len(self.items) < len(old.items):
            return False
        kept = zip(old.items, self.items, strict=False)
        if any(new not in (item, item + DEFAULT) for item, new in kept):
            return False
        added = self.items[len(old.items) :]
        if "virtual" in old.marks:
            # An override has to match exactly.
            return not added and gained.isdisjoint({"const", "noexcept"})
        return self.head == "class" or all(item.endswith(DEFAULT) for item in added)


def type_text(cursor_type: Cursor) -> str:
    """The canonical spelling, made shorter."""
    text: str = cursor_type.get_canonical().spelling
    for long, short in ABBREVIATIONS.items():
        text = text.replace(long, short)
    return re.sub(r"\((lambda|unnamed \w+) at .*?:\d+:\d+\)", r"(\1)", text)


def function_signature(cursor: Cursor, marks: set[str]) -> Signature:
    function = cursor.type.get_canonical()
    types = list(function.argument_types())
    # A template has no list of arguments, and its children also hold those of its result type.
    parameters = list(cursor.get_arguments()) or [
        child for child in cursor.get_children() if child.kind.name == "PARM_DECL"
    ]
    items = []
    for each, parameter in zip(types, parameters[len(parameters) - len(types) :], strict=True):
        has_default = "=" in source_text(parameter.extent.start, parameter.extent.end)
        items.append(type_text(each) + DEFAULT * has_default)
    specifiers = source_text(cursor.extent.start, cursor.location).split()
    marks |= {"constexpr", "explicit"}.intersection(specifiers)
    # For a defaulted function, the compiler works out noexcept only where something asks for it.
    throws_nothing = cursor.exception_specification_kind.name == "BASIC_NOEXCEPT"
    tests = {
        "const": cursor.is_const_method(),
        "noexcept": throws_nothing and not cursor.is_default_method(),
        "pure": cursor.is_pure_virtual_method(),
        "static": cursor.is_static_method(),
        "virtual": cursor.is_virtual_method() and is_derivable(cursor.semantic_parent),
    }
    marks |= {mark for mark, holds in tests.items() if holds}
    head = f"function {type_text(function.get_result())}"
    return Signature(head, tuple(items), frozenset(marks))


def is_derivable(record: Cursor) -> bool:
    return all(child.kind.name != "CXX_FINAL_ATTR" for child in record.get_children())


def ancestors(record: Cursor) -> list[Cursor]:
    return [each for base in public_bases(record) for each in (base, *ancestors(base))]


def pure_methods(record: Cursor) -> set[str]:
    """The names of the methods that a subclass has to override."""
    methods = [child for child in record.get_children() if child.kind.name == "CXX_METHOD"]
    inherited = {name for base in public_bases(record) for name in pure_methods(base)}
    inherited -= {method.spelling for method in methods}
    return inherited | {method.spelling for method in methods if method.is_pure_virtual_method()}


def class_signature(cursor: Cursor, marks: set[str]) -> Signature:
    items = []
    if "aggregate" in marks:
        items = [type_text(base.type) for base in public_bases(cursor)]
        items += [f".{c.spelling}" for c in cursor.get_children() if c.kind.name == "FIELD_DECL"]
    marks |= {f"base:{type_text(base.type).replace(' ', '')}" for base in ancestors(cursor)}
    marks |= {f"must-override:{name}" for name in pure_methods(cursor)}
    return Signature("class", tuple(items), frozenset(marks))


def signature_of(cursor: Cursor, traits: set[str]) -> Signature | None:
    """None for what a program cannot name or call. `traits` apply if it is a class."""
    kind = cursor.kind.name
    if kind == "MACRO_DEFINITION":
        return Signature("macro")
    if cursor.availability.name == "NOT_AVAILABLE" or not is_exposed(cursor):
        return None
    marks = {cursor.access_specifier.name.lower()} & {"protected", "private"}
    if kind in FUNCTIONS:
        return function_signature(cursor, marks)
    if kind in CLASSES:
        return class_signature(cursor, marks | traits)
    if kind in ALIASES:
        head = f"alias {type_text(cursor.underlying_typedef_type)}"
    elif kind in ("FIELD_DECL", "VAR_DECL"):
        head = f"{'field' if kind == 'FIELD_DECL' else 'variable'} {type_text(cursor.type)}"
    elif kind == "ENUM_DECL":
        head = "enum class" if cursor.is_scoped_enum() else "enum"
    elif kind == "ENUM_CONSTANT_DECL":
        head = f"enumerator {cursor.enum_value}"
    elif kind in ("TYPE_ALIAS_TEMPLATE_DECL", "CONCEPT_DECL"):
        head = "template"
    else:
        return None
    return Signature(head, marks=frozenset(marks))
