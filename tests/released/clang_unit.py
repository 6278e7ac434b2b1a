"""Parses installed headers as one translation unit, with libclang."""

import importlib
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from processes import CheckError, output_of

# libclang's bindings have no type annotations.
Cursor = Any

MAIN_FILE = "released.cpp"
PROBES = "released_probes"
TRAITS = {
    "aggregate": "__is_aggregate({0})",
    "copyable": "__is_constructible({0}, const {0}&)",
    "default-constructible": "__is_constructible({0})",
    "derivable": "!__is_final({0})",
    "movable": "__is_constructible({0}, {0}&&)",
    "virtual-destructor": "__has_virtual_destructor({0})",
}


@cache
def bindings() -> Any:
    try:
        return importlib.import_module("clang.cindex")
    except ImportError as error:
        raise CheckError("libclang is missing. Run `pip install libclang==14.0.6`.") from error


def using_targets(using: Cursor) -> list[Cursor]:
    """What a using-declaration names. Copy and move constructors are not inherited."""
    library = bindings().conf.lib
    overloads = using.referenced
    count = library.clang_getNumOverloadedDecls(overloads)
    named = [library.clang_getOverloadedDecl(overloads, index) for index in range(count)]
    return [one for one in named if not (one.is_copy_constructor() or one.is_move_constructor())]


@cache
def bytes_of(file: str) -> bytes:
    return Path(file).read_bytes()


def source_text(start: Any, end: Any) -> str:
    """The text between two locations in one file."""
    return bytes_of(start.file.name)[start.offset : end.offset].decode() if start.file else ""


def unit_text(headers: list[str], classes: list[str]) -> str:
    """The compiler works out each trait of each class as the value of an enumerator."""
    lines = [f"#include <{header}>" for header in headers]
    lines.append(f"namespace cptrace {{}} namespace {PROBES} {{ using namespace cptrace;")
    for index, name in enumerate(classes):
        values = (f"t{at} = {test.format(name)}" for at, test in enumerate(TRAITS.values()))
        lines.append(f"enum class c{index} {{ {', '.join(values)} }};")
    return "\n".join([*lines, "}"])


class Unit:
    """Headers are named as in an #include. `classes` are those whose traits are wanted."""

    def __init__(self, include: Path, headers: list[str], classes: list[str]) -> None:
        self.root = f"{include}/"
        resources = output_of("clang", "-print-resource-dir").strip()
        flags = bindings().TranslationUnit
        self.parsed = flags.from_source(
            MAIN_FILE,
            ["-std=c++20", "-w", "-ferror-limit=0", f"-I{include}", "-resource-dir", resources],
            [(MAIN_FILE, unit_text(headers, classes))],
            flags.PARSE_DETAILED_PROCESSING_RECORD | flags.PARSE_SKIP_FUNCTION_BODIES,
        )
        self.top_level: list[Cursor] = []
        self.includes: dict[str, set[str]] = defaultdict(set)
        self.traits: dict[str, set[str]] = defaultdict(set)
        for cursor in self.parsed.cursor.get_children():
            header = self.header_of(cursor)
            if not header:
                if cursor.spelling == PROBES:
                    self.read_traits(cursor, classes)
            elif cursor.kind.name == "INCLUSION_DIRECTIVE":
                self.includes[header].add(self.included_by(cursor))
            else:
                self.top_level.append(cursor)

    def header_of(self, cursor: Cursor) -> str:
        """Empty for a cursor outside the prefix."""
        file = cursor.location.file
        name: str = file.name if file else ""
        return name.removeprefix(self.root) if name.startswith(self.root) else ""

    def included_by(self, directive: Cursor) -> str:
        beside = Path(directive.location.file.name).parent / directive.spelling
        quoted = source_text(directive.extent.start, directive.extent.end).endswith('"')
        name = beside.resolve() if quoted and beside.exists() else directive.spelling
        return str(name).removeprefix(self.root)

    def read_traits(self, probes: Cursor, classes: list[str]) -> None:
        for probe in probes.get_children():
            if probe.kind.name == "ENUM_DECL":
                values = [enumerator.enum_value for enumerator in probe.get_children()]
                held = {trait for trait, value in zip(TRAITS, values, strict=False) if value}
                self.traits[classes[int(probe.spelling[1:])]] = held

    def errors(self) -> Iterator[str]:
        """Leaves out errors in the probes, since a missing class is reported by name."""
        for diagnostic in self.parsed.diagnostics:
            place = diagnostic.location
            file = place.file.name.removeprefix(self.root) if place.file else "clang"
            if diagnostic.severity >= diagnostic.Error and file != MAIN_FILE:
                yield f"{file}:{place.line}: {diagnostic.spelling}"
