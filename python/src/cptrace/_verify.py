"""Finds the constraints of a CP-SAT model that given values violate."""

from collections.abc import Iterable, Mapping
from typing import Any

from cptrace._program import Error
from cptrace._proto import INFINITY, as_linear, kind_of, linear, literal, ranges, variables_in
from cptrace._snapshot import Snapshot
from cptrace._solving import Solver, copy_of, fix, without
from cptrace._trials import Trials

MOST_VALUES_SHOWN = 10
#: What is known of how a constraint fails, as fields of the program's Breach.
Miss = dict[str, Any]


def ranges_text(allowed: Iterable[tuple[int, int]]) -> str:
    return ", ".join(str(low) if low == high else f"{low}..{high}" for low, high in allowed)


def read_values(
    snapshot: Snapshot, given: list[list[str]], ignores_unknown: bool
) -> dict[int, int]:
    """Each has a name, the text of its value, and its place in the file."""
    indices = {
        name: index for index, name in [*snapshot.identifiers.items(), *snapshot.names.items()]
    }
    values: dict[int, int] = {}
    for name, text, place in given:
        if name not in indices and not ignores_unknown:
            raise Error(
                f"{place}: {snapshot.main} has no variable {name}. Use the names that the script "
                f"gives to CP-SAT, such as {next(iter(snapshot.names.values()), 'x')}. "
                "--ignore-unknown passes over other names."
            )
        if name not in indices or text in ("_", "<>"):
            continue
        allowed = ranges(snapshot.proto.variables[indices[name]].domain)
        digits = {"true": "1", "false": "0"}.get(text, text)
        is_integer = digits.removeprefix("-").isdecimal() and len(digits) <= 20
        if not is_integer or not any(low <= int(digits) <= high for low, high in allowed):
            raise Error(
                f"{place}: {name} is {text[:100]}, but it must be in {ranges_text(allowed)}"
            )
        if values.setdefault(indices[name], int(digits)) != int(digits):
            raise Error(f"{place}: {name} is given twice")
    return values


def _miss(value: int, allowed: list[tuple[int, int]], has_sides: bool = True) -> Miss | None:
    """CP-SAT moves terms between the sides of a linear constraint, so those are not the user's."""
    if any(low <= value <= high for low, high in allowed):
        return None
    if len(allowed) != 1:
        return {}
    low, high = allowed[0]
    limit = low if value < low else high
    relation = "=" if low == high else ">=" if value < low else "<="
    sides = [str(value), relation, str(limit)]
    return {"comparison": sides} if has_sides else {"shortfall": str(abs(value - limit))}


class Judge:
    """Sums and intervals are evaluated here. CP-SAT judges the rest, in ever smaller groups."""

    def __init__(
        self, snapshot: Snapshot, proto: Any, given: Mapping[int, int], solver: Solver
    ) -> None:
        self._snapshot, self._proto, self._solver = snapshot, proto, solver
        constants = (i for i in range(len(snapshot.variable_places)) if i not in snapshot.names)
        self._values = {**{i: proto.variables[i].domain[0] for i in constants}, **given}
        self._broken: dict[int, Miss] = {}
        self.unchecked: list[int] = []

    def run(self, indices: Iterable[int]) -> list[dict[str, Any]]:
        hard = []
        for index in indices:
            constraint = self._proto.constraints[index]
            if not all(v in self._values for v in variables_in(self._proto, constraint)):
                continue
            if not all(literal(ref).value(self._values) for ref in constraint.enforcement_literal):
                continue
            if form := as_linear(constraint):
                miss = _miss(form[0].value(self._values), form[1], kind_of(constraint) != "linear")
            elif kind_of(constraint) == "interval":
                parts = constraint.interval.start, constraint.interval.size, constraint.interval.end
                start, size, end = (linear(part).value(self._values) for part in parts)
                miss = _miss(size, [(0, INFINITY)]) or _miss(end, [(start + size,) * 2])
            else:
                hard.append(index)
                continue
            if miss is not None:
                self._broken[index] = miss
        self._bisect(hard)
        places, files = self._snapshot.constraint_places, list(self._snapshot.files)
        order = sorted(self._broken, key=lambda i: (files.index(places[i].file), places[i].line, i))
        return [self._breach(index) for index in order]

    def _bisect(self, group: list[int]) -> None:
        if not group:
            return
        every = enumerate(self._proto.constraints)
        intervals = {index for index, each in every if kind_of(each) == "interval"}
        kept = set(group) | self._sound(intervals)
        proto = without(self._proto, set(range(len(self._proto.constraints))) - kept)
        fix(proto, self._values)
        status = self._solver.solve(proto).status
        if status == "unknown":
            self.unchecked += group
        elif status == "unsatisfiable" and len(group) == 1:
            self._broken[group[0]] = {}
        elif status == "unsatisfiable":
            self._bisect(group[: len(group) // 2])
            self._bisect(group[len(group) // 2 :])

    def _sound(self, intervals: set[int]) -> set[int]:
        proto = self._proto
        return {
            index
            for index in intervals - set(self._broken)
            if all(v in self._values for v in variables_in(proto, proto.constraints[index]))
        }

    def _breach(self, index: int) -> dict[str, Any]:
        constraint, names = self._proto.constraints[index], self._snapshot.names
        place = self._snapshot.constraint_places[index]
        variables = [each for each in variables_in(self._proto, constraint) if each in names]
        if len(variables) > MOST_VALUES_SHOWN:
            variables = [each for each in variables if self._values[each]][:MOST_VALUES_SHOWN]
        return {
            **self._snapshot.piece(place, constraint.name),
            "indices": place.indices,
            "values": [[names[each], str(self._values[each])] for each in variables],
            "comparison": None,
            "shortfall": "",
            **self._broken[index],
        }


def verify(trials: Trials, given: Mapping[int, int], seconds: float) -> dict[str, Any]:
    """It leaves the trials' variables fixed, for a conflict."""
    snapshot, solver = trials.snapshot, Solver(seconds)
    judge = Judge(snapshot, copy_of(trials.base), given, solver)
    violations = judge.run(range(len(snapshot.constraint_places)))
    fix(trials.base, given)
    left_open = len(snapshot.names) - len(given)
    status = "unsatisfiable" if violations else "unknown" if judge.unchecked else "satisfiable"
    values = None
    if left_open and not violations:
        outcome = solver.solve(trials.base)
        status, values = outcome.status, outcome.values
    unchecked = dict.fromkeys(
        snapshot.constraint_places[i]._replace(indices=()) for i in judge.unchecked
    )
    return {
        "status": status,
        "open": left_open,
        "violations": violations,
        "unchecked": [snapshot.piece(place) for place in unchecked],
        "solution": snapshot.solution(values),
        "solves": solver.solves,
        "whole": status != "unknown" and not unchecked,
    }
