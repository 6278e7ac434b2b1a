"""Has CP-SAT solve edited copies of a model."""

import threading
import time
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from cptrace._proto import add_variable, kind_of

#: Once it is set, no solve goes on.
interrupted = threading.Event()


@dataclass
class Outcome:
    #: `satisfiable`, `unsatisfiable` or `unknown`, which an invalid model is too.
    status: str = "unknown"
    is_optimal: bool = False
    values: dict[int, int] | None = None
    #: The assumptions that are enough for there to be no solution.
    core: list[int] = field(default_factory=list)
    is_invalid: bool = False


class Solver:
    def __init__(self, seconds: float = 1e9) -> None:
        self.end = time.monotonic() + seconds
        self.solves = 0

    @property
    def seconds_left(self) -> float:
        return 0 if interrupted.is_set() else max(0, self.end - time.monotonic())

    def solve(self, proto: Any, seconds: float = 1e9) -> Outcome:
        from ortools.sat.python import cp_model

        if min(seconds, self.seconds_left) <= 0:
            return Outcome()
        self.solves += 1
        model: Any = cp_model.CpModel()
        if hasattr(model.proto, "CopyFrom"):
            model.proto.CopyFrom(proto)
        else:
            model.proto.parse_text_format(str(proto))
        solver: Any = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = min(seconds, self.seconds_left)
        solver.parameters.catch_sigint_signal = False
        # Python handles a signal only on the main thread, and only while that is not in CP-SAT.
        search = threading.Thread(target=solver.solve, args=[model])
        search.start()
        while search.is_alive():
            search.join(0.05)
            if interrupted.is_set():
                solver.stop_search()
        response = solver.response_proto
        status = solver.status_name(response.status)
        if status == "INFEASIBLE":
            return Outcome(
                "unsatisfiable", core=list(response.sufficient_assumptions_for_infeasibility)
            )
        if status not in ("FEASIBLE", "OPTIMAL"):
            return Outcome(is_invalid=status == "MODEL_INVALID")
        return Outcome("satisfiable", status == "OPTIMAL", dict(enumerate(response.solution)))


def copy_of(proto: Any) -> Any:
    copy = type(proto)()
    copy.CopyFrom(proto)
    return copy


def without_goal(proto: Any) -> Any:
    copy = copy_of(proto)
    for name in ("objective", "floating_point_objective", "solution_hint", "search_strategy"):
        copy.ClearField(name)
    return copy


def without(proto: Any, dropped: Collection[int]) -> Any:
    """Other constraints may refer to an interval, so it becomes one that is absent."""
    copy = copy_of(proto)
    never = add_variable(copy, 0, 0)
    for index in dropped:
        constraint = copy.constraints[index]
        if kind_of(constraint) == "interval":
            constraint.enforcement_literal[:] = [never]
        else:
            constraint.Clear()
    return copy


def fix(proto: Any, values: Mapping[int, int]) -> None:
    for index, value in values.items():
        proto.variables[index].domain[:] = [value, value]
