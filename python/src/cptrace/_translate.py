"""Translates a CP-SAT model to FlatZinc, whose paths are the script's lines."""

import re
from collections import defaultdict

from cptrace._constraints import Constraints
from cptrace._flatzinc import FlatZinc
from cptrace._program import Error
from cptrace._proto import Sum, expressions, kind_of, linear, ranges
from cptrace._snapshot import Snapshot

#: In the order of CP-SAT's enumerations.
VARIABLE_CHOICES = ("input_order", "smallest", "largest", "first_fail", "anti_first_fail")
VALUE_CHOICES = (
    "indomain_min",
    "indomain_max",
    "indomain_split",
    "indomain_reverse_split",
    "indomain_median",
    "indomain_split_random",
)


def _search(snapshot: Snapshot, flat: FlatZinc, constraints: Constraints) -> str:
    searches = []
    for strategy in snapshot.proto.search_strategy:
        names = [flat.name(constraints.own(each)) for each in expressions(strategy, "variables")]
        searches.append(
            f"int_search([{','.join(map(str, names))}],"
            f"{VARIABLE_CHOICES[strategy.variable_selection_strategy]},"
            f"{VALUE_CHOICES[strategy.domain_reduction_strategy]},complete)"
        )
    return f":: seq_search([{','.join(searches)}]) " if searches else ""


def _goal(snapshot: Snapshot, flat: FlatZinc, constraints: Constraints) -> str:
    objective, place = snapshot.proto.objective, snapshot.objective_place
    is_scaled = objective.scaling_factor not in (0, 1, -1) or not objective.offset.is_integer()
    if snapshot.proto.HasField("floating_point_objective") or is_scaled:
        raise Error(
            f"{place}: an objective with floats cannot be translated. Scale it to integers."
        )
    if not snapshot.proto.HasField("objective"):
        return "satisfy"
    value, sign = constraints.own(linear(objective)), -1 if objective.scaling_factor < 0 else 1
    if objective.domain:
        flat.require_in(value - int(objective.offset), ranges(objective.domain))
    result = flat.integer(*flat.bounds(value * sign))
    flat.require(value * sign - result, "eq")
    return f"{'maximize' if sign < 0 else 'minimize'} {next(iter(result.terms))}"


def translate(snapshot: Snapshot, solver: str, largest: int) -> str:
    proto, flat = snapshot.proto, FlatZinc(snapshot.files, largest)
    variables = []
    for index, place in enumerate(snapshot.variable_places):
        flat.enter(place, "vd")
        allowed, name = ranges(proto.variables[index].domain), snapshot.identifiers.get(index)
        variables.append(flat.declare(name, allowed) if name else Sum({}, allowed[0][0]))
    constraints = Constraints(proto, flat, variables, solver == "gecode")
    for constraint, place in zip(proto.constraints, snapshot.constraint_places, strict=True):
        flat.enter(place, "ca|" + kind_of(constraint))
        if not constraints.add(constraint):
            raise Error(f"{place}: the constraint {kind_of(constraint)} cannot be translated")
    flat.enter(snapshot.objective_place, "ca|solve")
    return flat.text(_search(snapshot, flat, constraints) + _goal(snapshot, flat, constraints))


def names_by_identifier(snapshot: Snapshot) -> dict[str, list[str]]:
    """Names that differ only in their numbers, such as `x_2_3`, also get one like `x[2,3]`."""
    names = {snapshot.identifiers[index]: [name] for index, name in snapshot.names.items()}
    families = defaultdict(list)
    for own in names.values():
        if "[" not in own[0] and "#" not in own[0]:
            families[re.sub(r"\d+", "0", own[0])].append(own)
    taken = {own[0].split("[")[0] for own in names.values()}
    for pattern, members in families.items():
        stem = re.match(r"[A-Za-z]+(?:_[A-Za-z]{2,})*", pattern)
        if stem and len(members) > 1 and stem[0] not in taken:
            taken.add(stem[0])
            for own in members:
                own.append(stem[0] + "[" + ",".join(re.findall(r"\d+", own[0])) + "]")
    return names
