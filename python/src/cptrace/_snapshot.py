"""A CP-SAT model as it was at a solve, with the place of each variable and constraint."""

import enum
import json
import numbers
import os
import re
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from cptrace._capture import Stack, ledger_of
from cptrace._proto import integer, set_linear
from cptrace._source import text_of

LONGEST_TEXT = 200
_RESERVED = frozenset(
    "ann annotation any array bool case constraint default diff div else elseif endif enum false "
    "float function if in include int intersect let list maximize minimize mod not of op opt "
    "output par predicate record satisfy set solve string subset superset symdiff test then true "
    "tuple type union var where xor".split()
)


class Place(NamedTuple):
    file: str
    #: 0 if it is not known.
    line: int
    last_line: int
    #: The names and the values of the loop variables, the outermost first.
    indices: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file

    @property
    def indices_text(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self.indices)


def _simple_text(value: object, depth: int = 0) -> str | None:
    if isinstance(value, enum.Enum):
        return value.name
    if isinstance(value, numbers.Number):
        return str(value)
    if isinstance(value, str) and len(value) <= 40:
        return repr(str(value))
    if isinstance(value, tuple) and len(value) <= 6 and depth < 2:
        parts = [_simple_text(each, depth + 1) for each in value]
        return None if None in parts else f"({', '.join(map(str, parts))})"
    return None


def _cell_name(file: str, number: int) -> str:
    """As IPython calls it, such as `In[3]`."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    label = getattr(getattr(shell, "compile", None), "format_code_name", lambda _: None)(file)
    return str(label[1]) if label else f"cell {number}"


class _Placer:
    def __init__(self, main: str, stacks: Iterable[Stack]) -> None:
        self.main = main
        self.files = {main: text_of(os.path.abspath(main))}
        self._names = {os.path.abspath(main): main}
        self._callers: dict[tuple[str, int], set[tuple[tuple[str, int], ...]]] = defaultdict(set)
        for stack in filter(None, stacks):
            self._callers[stack[0][0][:2]].add(tuple(call[:2] for call, _ in stack))

    def _name(self, file: str) -> str:
        if file not in self._names:
            name = os.path.relpath(file) if os.path.isfile(file) else file
            is_cell = not os.path.isfile(file) and text_of(file)
            self._names[file] = _cell_name(file, len(self.files)) if is_cell else name
            self.files[self._names[file]] = text_of(file)
        return self._names[file]

    def place(self, stack: Stack | None) -> Place:
        if not stack:
            return Place(self.main, 0, 0)
        own = stack[0][0]
        indices: dict[str, str] = {}
        # A line that is reached in several ways is told apart by the first caller that differs.
        ways = self._callers[own[:2]]
        for depth, (call, _) in enumerate(stack if len(ways) > 1 else []):
            if len({way[depth : depth + 1] for way in ways}) > 1:
                file = "line " if call.file == own.file else self._name(call.file) + ":"
                indices["caller"] = f"{file}{call.line}"
                break
        for call, values in reversed(stack):
            for name, value in zip(call.loop_variables, values, strict=True):
                if (text := _simple_text(value)) is not None:
                    indices[name] = text
        return Place(self._name(own.file), own.line, own.last_line, tuple(indices.items()))


def _proto_of(model: Any) -> Any:
    """From 9.15, a model's own is no Protocol Buffers message."""
    from ortools.sat import cp_model_pb2

    proto = cp_model_pb2.CpModelProto()
    if hasattr(model.proto, "SerializeToString"):
        proto.CopyFrom(model.proto)
        return proto
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "model.pb")
        model.export_to_file(str(file))
        proto.ParseFromString(file.read_bytes())
    return proto


@dataclass
class Snapshot:
    #: A CpModelProto, in which the assumptions have become constraints.
    proto: Any
    constraint_places: list[Place]
    variable_places: list[Place]
    objective_place: Place
    #: The text of each, with the main one first.
    files: dict[str, str]

    @classmethod
    def of(cls, model: Any, main: str, fixes_hints: bool = False) -> "Snapshot":
        """With `fixes_hints`, the hints become constraints too."""
        ledger, proto = ledger_of(model), _proto_of(model)
        stacks = [ledger.constraints.get(index) for index in range(len(proto.constraints))]
        for index, literal in enumerate(proto.assumptions):
            proto.constraints.add().bool_and.literals.append(literal)
            stacks.append(ledger.assumptions.get(index))
        proto.ClearField("assumptions")
        hints = list(zip(proto.solution_hint.vars, proto.solution_hint.values, strict=True))
        for at, (reference, value) in enumerate(hints if fixes_hints else [], -len(hints)):
            set_linear(proto.constraints.add(), integer(reference), [(value, value)])
            stacks.append(ledger.hints[at] if len(ledger.hints) >= len(hints) else None)
        placer = _Placer(main, [*filter(None, stacks), *ledger.variables.values()])
        return cls(
            proto,
            [placer.place(stack) for stack in stacks],
            [placer.place(ledger.variables.get(index)) for index in range(len(proto.variables))],
            placer.place(ledger.objective),
            placer.files,
        )

    def save(self, folder: Path) -> None:
        (folder / "model.pb").write_bytes(self.proto.SerializeToString())
        places = [self.constraint_places, self.variable_places, [self.objective_place]]
        (folder / "places.json").write_text(json.dumps([places, self.files]))

    @classmethod
    def load(cls, folder: Path) -> "Snapshot":
        from ortools.sat import cp_model_pb2

        lists, files = json.loads((folder / "places.json").read_text())
        constraints, variables, (objective,) = (
            [Place(file, line, last, tuple(map(tuple, more))) for file, line, last, more in places]
            for places in lists
        )
        proto = cp_model_pb2.CpModelProto.FromString((folder / "model.pb").read_bytes())
        return cls(proto, constraints, variables, objective, files)

    @property
    def main(self) -> str:
        return next(iter(self.files))

    @cached_property
    def _lines(self) -> dict[str, list[str]]:
        return {name: text.split("\n") for name, text in self.files.items()}

    def text_at(self, place: Place) -> str:
        if not place.line:
            return "(made where cptrace could not see it)"
        text = " ".join(" ".join(self._lines[place.file][place.line - 1 : place.last_line]).split())
        return text if len(text) <= LONGEST_TEXT else text[:LONGEST_TEXT] + "…"

    def piece(self, place: Place, name: str = "") -> dict[str, Any]:
        """As the program's ModelPiece."""
        file, line, last_line, _ = place
        text = self.text_at(place)
        return {"file": file, "line": line, "last_line": last_line, "name": name, "text": text}

    @cached_property
    def names(self) -> dict[int, str]:
        """Of the variables, but not of constants. One that is missing or shared gets its index."""
        variables = self.proto.variables
        uses = Counter(variable.name for variable in variables)
        return {
            index: each.name
            if each.name and uses[each.name] == 1
            else f"{each.name or 'var'}#{index}"
            for index, each in enumerate(variables)
            if each.name or not each.domain or each.domain[0] != each.domain[-1]
        }

    @cached_property
    def identifiers(self) -> dict[int, str]:
        """The same names as MiniZinc takes them."""
        result: dict[int, str] = {}
        taken = {name: index for index, name in self.names.items()}
        for index, name in self.names.items():
            word = re.sub(r"[^A-Za-z0-9_]+", "_", name).strip("_")
            word = word if word[:1].isalpha() and not word.startswith("X_INTRO") else "v_" + word
            while word in _RESERVED or taken.setdefault(word, index) != index:
                word += f"_{index}"
            result[index] = word
        return result

    def solution(self, values: Mapping[int, int] | None) -> dict[str, str] | None:
        """As the program's FoundSolution."""
        if values is None:
            return None
        words = {
            i: f"'{name}'"
            if name != self.identifiers[i] and re.fullmatch(r"[^'\\\n]+", name)
            else self.identifiers[i]
            for i, name in self.names.items()
        }
        return {
            "dzn": "".join(f"{word} = {values[i]};\n" for i, word in words.items()),
            "json": json.dumps({name: values[i] for i, name in self.names.items()}),
        }
