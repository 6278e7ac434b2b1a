"""A model's lines and loop instances, and whether some of them have a solution."""

import math
import os
import re
import time
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from cptrace._program import Error
from cptrace._proto import (
    INFINITY,
    Sum,
    add_variable,
    as_linear,
    kind_of,
    linear,
    set_linear,
    variables_in,
)
from cptrace._snapshot import Place, Snapshot
from cptrace._solving import Outcome, Solver, without, without_goal

_ASSUMPTION = re.compile(r"\s*(.+?)\s*(==|=|!=|<=|>=|<|>)\s*(-?\d{1,18})\s*")


def _allowed(relation: str, value: int) -> list[tuple[int, int]]:
    below = [(-INFINITY, value - (relation != "<="))] if relation in ("<", "<=", "!=") else []
    above = [(value + (relation != ">="), INFINITY)] if relation in (">", ">=", "!=") else []
    return below + above or [(value, value)]


def widen(variable: Any, below: int, above: int) -> None:
    variable.domain[0] -= below
    variable.domain[-1] += above


class Trials:
    """An item is a line, and its instances are its constraints for each value of its loops."""

    def __init__(self, snapshot: Snapshot, names: Collection[str] = ()) -> None:
        """The constraints that have one of the names are items of their own."""
        self.snapshot = snapshot
        #: The model with no goal. Constraints that are added to it always hold.
        self.base = without_goal(snapshot.proto)
        named = defaultdict(set)
        for place, constraint in zip(
            snapshot.constraint_places, snapshot.proto.constraints, strict=True
        ):
            named[place[:2]].add(constraint.name)
        shown = {name for own in named.values() if len(own) > 1 for name in own if name}
        lines: dict[Place, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for index, place in enumerate(snapshot.constraint_places):
            name = snapshot.proto.constraints[index].name
            # With no line, each constraint stands for itself.
            apart = str(index) if not place.line else name if name in names else ""
            key = place._replace(indices=(("", apart),))
            lines[key][place.indices_text + (f' "{name}"' if name in shown else "")].append(index)
        files = list(snapshot.files)
        self.places = sorted(lines, key=lambda place: (files.index(place.file), place.line))
        self.instances = [lines[place] for place in self.places]
        self._cores: list[frozenset[int]] = []

    def constraints_of(self, item: int) -> list[int]:
        return [index for group in self.instances[item].values() for index in group]

    def item_piece(self, item: int) -> dict[str, Any]:
        place, own = self.places[item], self.constraints_of(item)
        names = {self.base.constraints[index].name for index in own}
        piece = self.snapshot.piece(place, names.pop() if len(names) == 1 else "")
        if not place.line:
            variables = variables_in(self.base, self.base.constraints[own[0]])
            listed = ", ".join(
                self.snapshot.names[v] for v in variables[:8] if v in self.snapshot.names
            )
            piece["text"] = (
                f"constraint {own[0]}, {kind_of(self.base.constraints[own[0]])} on {listed}"
            )
        return piece

    def instance_pieces(self, item: int) -> list[dict[str, Any]]:
        piece = self.snapshot.piece(self.places[item])
        names = list(self.instances[item])
        return [{**piece, "name": name} for name in names if len(names) > 1]

    def domains(self, items: Iterable[int]) -> list[tuple[Place, list[int]]]:
        """The lines that make their integer variables, each with all that it makes."""
        proto, places = self.base, self.snapshot.variable_places
        used = {
            places[variable][:3]
            for item in items
            for index in self.constraints_of(item)
            for variable in variables_in(proto, proto.constraints[index])
        }
        lines: dict[Place, list[int]] = defaultdict(list)
        for index in self.snapshot.names:
            domain = self.snapshot.proto.variables[index].domain
            if places[index].line and places[index][:3] in used and list(domain) != [0, 1]:
                lines[places[index]._replace(indices=())].append(index)
        return list(lines.items())

    def name_of(self, variables: list[int]) -> str:
        names = [self.snapshot.names[index] for index in variables]
        stem = re.sub(r"[\W\d_]+$", "", os.path.commonprefix(names))
        return stem if len(names) > 1 and stem else names[0]

    def assume(self, texts: list[str], better_than: str) -> list[str]:
        indices = {name: index for index, name in self.snapshot.names.items()}
        for text in texts:
            parts = _ASSUMPTION.fullmatch(text)
            if parts and parts[1] not in indices:
                raise Error(f"--assume '{text}': {self.snapshot.main} has no variable {parts[1]}")
            if not parts:
                raise Error(
                    f"--assume '{text}': for a script, compare a variable's name with an integer, "
                    "as in 'start_2 == 3'"
                )
            variable = Sum({indices[parts[1]]: 1})
            set_linear(self.base.constraints.add(), variable, _allowed(parts[2], int(parts[3])))
        return texts + ([self._beat(better_than)] if better_than else [])

    def forget_assumptions(self) -> None:
        del self.base.constraints[len(self.snapshot.constraint_places) :]
        self._cores.clear()

    def _beat(self, text: str) -> str:
        if not self.snapshot.proto.HasField("objective"):
            raise Error(f"--better-than: {self.snapshot.main} has no integer objective")
        objective = self.snapshot.proto.objective
        scale = objective.scaling_factor or 1
        try:
            limit = math.ceil(float(text) / scale - objective.offset)
        except (ValueError, OverflowError):
            raise Error(f"--better-than: {text} is no number") from None
        terms = Sum(linear(objective).terms)
        set_linear(self.base.constraints.add(), terms, _allowed("<", limit))
        return f"the objective {'<' if scale > 0 else '>'} {text}"

    def _groups(self, items: list[int], narrowed: Mapping[int, list[int]]) -> list[list[int]]:
        every = ((item, list(self.instances[item].values())) for item in items)
        return [
            groups[at] for item, groups in every for at in narrowed.get(item, range(len(groups)))
        ]

    def _keeping(self, kept: frozenset[int]) -> Any:
        return without(self.base, set(range(len(self.snapshot.constraint_places))) - kept)

    def solve(
        self,
        items: list[int],
        narrowed: Mapping[int, list[int]],
        widened: int | None,
        seconds: float,
    ) -> Outcome:
        groups = self._groups(items, narrowed)
        kept = frozenset(index for group in groups for index in group)
        if widened is None and any(core <= kept for core in self._cores):
            return Outcome("unsatisfiable")
        proto, solver, start = self._keeping(kept), Solver(seconds), time.monotonic()
        for index in [] if widened is None else self.domains(items)[widened][1]:
            domain = proto.variables[index].domain
            margin = max(10, domain[-1] - domain[0])
            widen(proto.variables[index], margin, margin)
        outcome = solver.solve(proto)
        if outcome.status == "unsatisfiable" and widened is None:
            # Assumptions turn off much of the presolve, so they get only a little longer.
            patience = 0.5 + 3 * (time.monotonic() - start)
            self._cores.append(self._core(proto, groups, solver, patience) or kept)
        return outcome

    def _core(
        self, proto: Any, groups: list[list[int]], solver: Solver, seconds: float
    ) -> frozenset[int] | None:
        """Solves with an assumption for each instance that can have one. The others stay in it."""
        core: set[int] = set()
        assumed: dict[int, list[int]] = {}
        for group in groups:
            forms = [as_linear(proto.constraints[index]) for index in group]
            if None in forms:
                core.update(group)
                continue
            switch = add_variable(proto, 0, 1)
            assumed[switch] = group
            for index, form in zip(group, filter(None, forms), strict=True):
                set_linear(proto.constraints[index], *form)
                proto.constraints[index].enforcement_literal.append(switch)
        proto.assumptions.extend(assumed)
        outcome = solver.solve(proto, seconds) if assumed else Outcome()
        if outcome.status != "unsatisfiable" or not outcome.core:
            return None
        return frozenset(core.union(*(assumed[switch] for switch in outcome.core)))
