"""Records CP-SAT's own solve as a trace in JSON Lines."""

import json
import math
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from cptrace._log import Log
from cptrace._program import Error
from cptrace._proto import kind_of, ranges, variables_in
from cptrace._script import Script, stopping
from cptrace._snapshot import Place, Snapshot

UNREPORTED = (
    "CP-SAT reports its solutions, bounds and presolve, but not its search tree, its propagation "
    "or where its time goes. --solver gecode shows those for another search of the same model."
)
MOST_SOLUTIONS_LISTED = 5


@dataclass
class Solve:
    log: Log = field(default_factory=Log)
    status: str = "UNKNOWN"
    response: Any = None
    stopped_by: str = ""


def _copy(source: Any, target: Any) -> None:
    (getattr(target, "copy_from", None) or target.CopyFrom)(source)


def watch(solve: Callable[[], Any], solver: Any, seconds: float) -> tuple[Any, Solve]:
    """Turns the log on for the solve. The script gets to see it only if it has asked for it."""
    result, parameters, own_callback = Solve(), solver.parameters, solver.log_callback
    saved, wants_log = type(parameters)(), parameters.log_search_progress
    _copy(parameters, saved)

    def listen(message: str) -> None:
        result.log.read(message)
        if wants_log and own_callback is not None:
            own_callback(message)

    solver.log_callback = listen
    if not wants_log:
        parameters.log_search_progress = True
        parameters.log_to_stdout = parameters.log_to_response = False
    try:
        with stopping(solver, seconds) as has_passed:
            status = solve()
    finally:
        solver.log_callback = own_callback
        _copy(saved, parameters)
    result.status, result.response = solver.status_name(status), solver.response_proto
    is_late = has_passed.is_set() or result.response.wall_time >= 0.95 * saved.max_time_in_seconds
    if result.status in ("FEASIBLE", "UNKNOWN"):
        result.stopped_by = "time-limit" if is_late else "solver"
    elif result.status == "OPTIMAL" and not saved.enumerate_all_solutions:
        result.stopped_by = "solution-limit"
    return status, result


def _number(value: str | float) -> int | float:
    return int(float(value)) if float(value).is_integer() else float(value)


class _Writer:
    def __init__(self, snapshot: Snapshot, solve: Solve) -> None:
        self._snapshot, self._solve, proto = snapshot, solve, snapshot.proto
        self._frames: dict[tuple[Any, ...], int] = {}
        self._files = {name: at for at, name in enumerate(snapshot.files)}
        maximises = proto.objective.scaling_factor < 0 or proto.floating_point_objective.maximize
        has_goal = proto.HasField("objective") or proto.HasField("floating_point_objective")
        self._goal = "satisfy" if not has_goal else "maximize" if maximises else "minimize"
        self._is_solved = solve.status in ("OPTIMAL", "FEASIBLE")
        values = dict(enumerate(solve.response.solution)) if self._is_solved else None
        self.solution = snapshot.solution(values)

    def _frames_for(self, place: Place) -> Iterator[dict[str, Any]]:
        """Declares those that are new. The last one's id is then `_frames[place]`."""
        span = {"file_id": self._files[place.file], "line": place.line, "end_line": place.last_line}
        parent: dict[str, Any] = {}
        for depth in range(len(place.indices) + 1 if place.line else 0):
            key = place._replace(indices=place.indices[:depth])
            if key not in self._frames:
                self._frames[key] = len(self._frames)
                name, value = place.indices[depth - 1] if depth else ("", "")
                loop = {"kind": "loop-index", "name": name, "value": value} if depth else {}
                yield {"frame": {"id": self._frames[key], **span, **parent, **loop}}
            parent = {"parent": self._frames[key]}

    def _model(self) -> Iterator[dict[str, Any]]:
        snapshot, proto = self._snapshot, self._snapshot.proto
        for name, at in self._files.items():
            yield {"file": {"id": at, "name": name, "text": snapshot.files[name]}}
        for index, name in snapshot.names.items():
            place = snapshot.variable_places[index]
            yield from self._frames_for(place)
            domain = ranges(proto.variables[index].domain)
            own = {"variable": index, "name": name, "domain": domain}
            yield {"port": "new-variable", **own, "frame_id": self._frames.get(place)}
        for index, place in enumerate(snapshot.constraint_places):
            yield from self._frames_for(place)
            constraint = proto.constraints[index]
            scope = [each for each in variables_in(proto, constraint) if each in snapshot.names]
            listed = ", ".join(
                [snapshot.names[each] for each in scope[:6]] + ["…"] * (len(scope) > 6)
            )
            yield {
                "port": "new-constraint",
                "constraint": index,
                "kind": kind_of(constraint),
                "text": f"{kind_of(constraint)}({listed})",
                "name": constraint.name,
                "scope": scope,
                "frame_id": self._frames.get(place),
            }
            yield {"port": "post", "constraint": index}

    def _search(self) -> Iterator[dict[str, Any]]:
        count = 0
        for step in self._solve.log.steps:
            # The log skips lines when solutions come fast.
            for count in range(count + 1, step.number + 1):  # noqa: B020
                is_known = count == step.number
                objective = _number(step.objective) if is_known and step.objective else None
                label = step.subsolver if is_known else None
                yield {"port": "solution", "parent": -1, "objective": objective, "label": label}
            if self._goal != "satisfy":
                ends = step.left or [step.objective or "-"]
                bound = ends[0 if self._goal == "minimize" else -1]
                bound = "-" if "inf" in bound else bound
                text = f"progress {step.seconds} {step.objective or '-'} {bound}"
                yield {"port": "annotation", "text": text}
        if self._is_solved and not count:
            yield {"port": "solution", "parent": -1}

    def _notes(self) -> Iterator[str]:
        log = self._solve.log
        if log.is_closed_by_presolve:
            yield "CP-SAT's presolve settled it, with no search."
        elif "Initial" in log.sizes and "Presolved" in log.sizes:
            (variables, constraints), (fewer, rest) = log.sizes["Initial"], log.sizes["Presolved"]
            start = (
                "" if log.search_start is None else f" The search began at {log.search_start} s."
            )
            yield (
                f"Presolve turned {variables:,} variables and {constraints:,} constraints into "
                f"{fewer:,} and {rest:,}.{start}"
            )
        found = [step for step in log.steps if step.number and step.subsolver]
        if found and self._goal != "satisfy":
            last = found[-MOST_SOLUTIONS_LISTED:]
            listed = "; ".join(f"{s.objective} at {s.seconds} s by {s.subsolver}" for s in last)
            yield f"{'The last solutions' if len(found) > len(last) else 'Solutions'}: {listed}."
        elif found:
            finders = Counter(step.subsolver for step in found)
            yield f"Found by {', '.join(name for name, _ in finders.most_common())}."
        if self._solve.status == "INFEASIBLE":
            yield f"`cptrace conflict {self._snapshot.main}` tells which lines are at odds."

    def _summary(self, notes: list[str]) -> dict[str, Any]:
        solve, response, has_goal = self._solve, self._solve.response, self._goal != "satisfy"
        statistics = {
            "nodes_known": "false",
            "failures_known": "false",
            "conflicts": response.num_conflicts,
            "branches": response.num_branches,
            "last_solution": self.solution and self.solution["json"],
        }
        if has_goal and self._is_solved and math.isfinite(response.best_objective_bound):
            statistics["objective_bound"] = _number(response.best_objective_bound)
        for stage, (variables, constraints) in solve.log.sizes.items():
            statistics[f"{stage.lower()}Variables"] = variables
            statistics[f"{stage.lower()}Constraints"] = constraints
        is_optimal = has_goal and solve.status == "OPTIMAL"
        statuses = {"INFEASIBLE": "unsatisfiable", "UNKNOWN": "unknown"}
        has_gap = is_optimal and response.objective_value != response.best_objective_bound
        return {
            "status": "optimal"
            if is_optimal and not has_gap
            else statuses.get(solve.status, "satisfiable"),
            "objective": _number(response.objective_value)
            if has_goal and self._is_solved
            else None,
            "solve_seconds": response.wall_time,
            "stopped_by": "solver" if has_gap else "" if is_optimal else solve.stopped_by,
            "answer": self.solution and self.solution["dzn"],
            "notes": [*notes, *self._notes()],
            "statistics": {
                name: str(value) for name, value in statistics.items() if value is not None
            },
        }

    def lines(self, notes: list[str]) -> Iterator[dict[str, Any]]:
        yield {
            "header": {
                "model": self._snapshot.main,
                "solver": "cp-sat",
                "solver_version": getattr(sys.modules["ortools"], "__version__", ""),
                "goal": self._goal,
                "ports": ["new-variable", "new-constraint", "post", "solution", "annotation"],
                "options": {"unreported": UNREPORTED},
                "ends_with_summary": True,
            }
        }
        yield from self._model()
        yield from self._search()
        yield {"summary": self._summary(notes)}


def record(script: Script, wanted: int, seconds: float, path: str) -> dict[str, Any]:
    """Runs the script to its end, and writes the trace of one solve."""
    taken: list[tuple[Snapshot, Solve]] = []

    def on_solve(solve: Callable[[], Any], solver: Any, model: Any) -> Any:
        if len(script.solves) != max(wanted, 1):
            return solve()
        snapshot = Snapshot.of(model, script.file)
        status, watched = watch(solve, solver, seconds)
        if watched.status == "MODEL_INVALID":
            cause = model.validate() or watched.response.solution_info
            raise Error(f"{script.file}: CP-SAT finds the model invalid: {cause[:500]}")
        taken.append((snapshot, watched))
        return status

    fault = script.run(on_solve)
    if not taken:
        raise script.refuse(fault, wanted)
    writer = _Writer(*taken[0])
    with open(path, "w", encoding="utf-8") as file:
        for line in writer.lines(script.choice_note(max(wanted, 1), True)):
            file.write(json.dumps(line) + "\n")
    return {
        "fault": fault and f"{fault} after the solve. The trace is whole.",
        "solution": writer.solution,
    }
