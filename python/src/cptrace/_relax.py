"""Finds by how much each line of a CP-SAT model must give, by minimising a slack variable."""

from dataclasses import dataclass
from typing import Any

from cptrace._proto import INFINITY, Sum, add_variable, as_linear, kind_of, linear, set_linear
from cptrace._snapshot import Place
from cptrace._solving import Outcome, Solver, copy_of
from cptrace._trials import Trials, widen
from cptrace._verify import Judge

MOST_FOR_A_CONSTRAINT = 2**30
MOST_FOR_A_BOUND = 2**16


@dataclass
class Candidate:
    place: Place
    piece: dict[str, Any]
    #: Of constraints, or of variables if it has a side.
    members: list[int]
    side: str = ""


def _can_give(constraint: Any) -> bool:
    kind = kind_of(constraint)
    is_range = kind == "linear" and len(constraint.linear.domain) == 2
    return is_range or kind in ("at_most_one", "exactly_one", "cumulative")


def _require_within(proto: Any, old: Any, expression: Sum, low: int, high: int, slack: int) -> None:
    for sign, ends in ((1, (low, INFINITY)), (-1, (-INFINITY, high))):
        if abs(ends[sign < 0]) < INFINITY:
            new = proto.constraints.add()
            new.enforcement_literal.extend(old)
            set_linear(new, expression + Sum({slack: sign}), [ends])


def _concede(proto: Any, candidate: Candidate) -> tuple[int, list[int]]:
    """Returns the variable for its amount, and one for the miss of each member."""
    most = MOST_FOR_A_BOUND if candidate.side else MOST_FOR_A_CONSTRAINT
    amount, misses = add_variable(proto, 0, most), []
    for index in candidate.members:
        miss = add_variable(proto, 0, most)
        misses.append(miss)
        set_linear(proto.constraints.add(), Sum({miss: 1, amount: -1}), [(-INFINITY, 0)])
        if candidate.side:
            domain, is_upper = proto.variables[index].domain, candidate.side == "upper"
            low, high = (-INFINITY, domain[-1]) if is_upper else (domain[0], INFINITY)
            widen(proto.variables[index], 0 if is_upper else most, most if is_upper else 0)
            _require_within(proto, [], Sum({index: 1}), low, high, miss)
        elif form := as_linear(constraint := proto.constraints[index]):
            _require_within(proto, constraint.enforcement_literal, form[0], *form[1][0], miss)
            constraint.Clear()
        else:
            capacity = add_variable(proto, 0, 2**40)
            more = linear(constraint.cumulative.capacity) + Sum({miss: 1, capacity: -1})
            set_linear(proto.constraints.add(), more, [(0, 0)])
            constraint.cumulative.capacity.Clear()
            constraint.cumulative.capacity.vars.append(capacity)
            constraint.cumulative.capacity.coeffs.append(1)
    return amount, misses


def _minimise(proto: Any, variables: list[int]) -> None:
    proto.ClearField("objective")
    proto.objective.vars.extend(variables)
    proto.objective.coeffs.extend([1] * len(variables))


class Relaxer:
    def __init__(self, trials: Trials, hard: list[int], seconds: float) -> None:
        """`hard` has positions among the items, and then the domains."""
        self._trials, self._snapshot, self._solver = trials, trials.snapshot, Solver(seconds)
        self._candidates = []
        for item, place in enumerate(trials.places):
            members = [
                i for i in trials.constraints_of(item) if _can_give(trials.base.constraints[i])
            ]
            if members and item not in hard:
                self._candidates.append(Candidate(place, trials.item_piece(item), members))
        count = len(trials.places)
        for at, (place, variables) in enumerate(trials.domains(range(count)), count):
            for side in () if at in hard else ("upper", "lower"):
                self._candidates.append(
                    Candidate(place, self._snapshot.piece(place), variables, side)
                )

    def run(self) -> dict[str, Any]:
        status = self._solver.solve(self._trials.base, self._solver.seconds_left / 4).status
        candidates = [] if status == "satisfiable" else self._candidates
        best: dict[tuple[Place, bool], dict[str, Any]] = {}
        unsettled = []
        for at, candidate in enumerate(candidates):
            outcome, found = self._least(
                [candidate], self._solver.seconds_left / (len(candidates) - at)
            )
            if outcome.status == "unknown":
                unsettled.append(candidate)
            elif found and not found["concessions"]:
                status, best, unsettled = "satisfiable", {}, []
                break
            elif found:
                key = candidate.place, bool(candidate.side)
                best[key] = min(best.get(key, found), found, key=_amount_of)
        relaxations = sorted(best.values(), key=_amount_of)
        is_whole = status != "unknown" and not unsettled
        if status != "satisfiable" and not relaxations and len(candidates) > 1:
            usable = [each for each in candidates if each not in unsettled]
            outcome, found = self._least(usable, self._solver.seconds_left)
            relaxations, is_whole = (
                [found] if found else [],
                is_whole and outcome.status != "unknown",
            )
        return {
            "status": status,
            "relaxations": relaxations,
            "unsettled": list({each.place: each.piece for each in unsettled}.values()),
            "solves": self._solver.solves,
            "whole": is_whole and all(each["least"] for each in relaxations),
        }

    def _least(
        self, candidates: list[Candidate], seconds: float
    ) -> tuple[Outcome, dict[str, Any] | None]:
        proto = copy_of(self._trials.base)
        slacks = [_concede(proto, candidate) for candidate in candidates]
        _minimise(proto, [amount for amount, _ in slacks])
        outcome = self._solver.solve(proto, seconds)
        if outcome.is_invalid:
            # A divisor cannot become 0, say, so that bound cannot give.
            return Outcome("unsatisfiable"), None
        if outcome.values is None:
            return outcome, None
        # A second, short solve takes back the misses that are not needed.
        for amount, _ in slacks:
            proto.variables[amount].domain[:] = [outcome.values[amount]] * 2
        _minimise(proto, [miss for _, misses in slacks for miss in misses])
        values = self._solver.solve(proto, min(seconds, 2)).values or outcome.values
        return outcome, {
            "least": outcome.is_optimal,
            "solution": self._snapshot.solution(values),
            "concessions": [
                self._concession(candidate, values[amount], values)
                for candidate, (amount, _) in zip(candidates, slacks, strict=True)
                if values[amount]
            ],
        }

    def _concession(
        self, candidate: Candidate, amount: int, values: dict[int, int]
    ) -> dict[str, Any]:
        base, result = self._trials.base, {**candidate.piece, "amount": amount, "misses": []}
        if not candidate.side:
            sums = [index for index in candidate.members if as_linear(base.constraints[index])]
            return {**result, "misses": Judge(self._snapshot, base, values, self._solver).run(sums)}
        end, sign = (-1, 1) if candidate.side == "upper" else (0, -1)
        worst = max(
            candidate.members, key=lambda i: sign * (values[i] - base.variables[i].domain[end])
        )
        old = base.variables[worst].domain[end]
        bound = {"side": candidate.side, "old": str(old), "new": str(old + sign * amount)}
        names = self._snapshot.names
        others = [
            names[i]
            for i in candidate.members
            if i != worst and sign * (values[i] - base.variables[i].domain[end]) > 0
        ]
        listed = ", ".join(others[:6]) + (f" and {len(others) - 6} more" if others[6:] else "")
        also = f" (and, by no more, of {listed})" if others else ""
        return {**result, **bound, "variable": names[worst] + also}


def _amount_of(relaxation: dict[str, Any]) -> int:
    return sum(part["amount"] for part in relaxation["concessions"])
