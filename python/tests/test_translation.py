"""The FlatZinc of random models has the solutions that CP-SAT itself finds."""

import itertools
import os
import random
import re

import pytest
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model

from cptrace._snapshot import Snapshot
from cptrace._translate import translate

MODELS = int(os.environ.get("CPTRACE_RANDOM_MODELS", 500))
KINDS = [
    field.name
    for field in cp_model_pb2.ConstraintProto.DESCRIPTOR.oneofs_by_name["constraint"].fields
    if field.name != "dummy_constraint"
]


class RandomModel:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.model = model = cp_model.CpModel()
        domains = [rng.sample(range(-2, 5), rng.randint(2, 4)) for _ in range(3)]
        self.integers = [
            model.new_int_var_from_domain(cp_model.Domain.from_values(values), f"x{at}")
            for at, values in enumerate(domains)
        ]
        self.booleans = [model.new_bool_var(f"b{at}") for at in range(3)]
        self.variables = self.integers + self.booleans
        for kind in [KINDS[seed % len(KINDS)], *rng.sample(KINDS[:10], rng.randint(0, 1))]:
            made = getattr(self, kind)()
            if made is not None and rng.random() < 0.4:
                made.only_enforce_if(self.literals(1, 2))
                # Older releases allow that for only a few kinds.
                if model.validate():
                    literals = model.proto.constraints[made.index].enforcement_literal
                    literals.clear() if hasattr(literals, "clear") else literals.__delitem__(
                        slice(None)
                    )
        if seed % 3 == 0:
            rng.choice([model.minimize, model.maximize])(self.sum())

    def fresh(self, low, high):
        self.variables.append(self.model.new_int_var(low, high, f"y{len(self.variables)}"))
        return self.variables[-1]

    def literal(self):
        boolean = self.rng.choice(self.booleans)
        return self.rng.choice([boolean, ~boolean])

    def literals(self, least=1, most=3):
        return [self.literal() for _ in range(self.rng.randint(least, most))]

    def affine(self):
        return self.rng.choice(self.integers) * self.rng.choice([1, 1, -1, 2]) + self.rng.randint(
            -1, 1
        )

    def sum(self):
        return self.affine() + self.affine() * 2 + self.rng.choice(self.booleans)

    def task(self):
        rng, model = self.rng, self.model
        start = rng.choice(self.integers) + rng.randint(0, 1)
        if rng.random() < 0.25:
            size = rng.choice(self.booleans) + rng.randint(0, 1)
            return model.new_optional_interval_var(
                start, size, self.fresh(0, 3), self.literal(), ""
            )
        if rng.random() < 0.4:
            return model.new_optional_fixed_size_interval_var(
                start, rng.randint(0, 3), self.literal(), ""
            )
        return model.new_fixed_size_interval_var(start, rng.choice([0, 1, 1, 2, 2, 3]), "")

    def arcs(self, has_depot):
        arcs = [(tail, (tail + 1) % 4, self.fresh(0, 1)) for tail in range(4)]
        others = [(a, b) for a, b in itertools.product(range(4), repeat=2) if b != (a + 1) % 4]
        for tail, head in self.rng.sample(others[has_depot:], 6):
            arcs.append(
                (tail, head, self.fresh(0, 1) if self.rng.random() < 0.7 else self.literal())
            )
        return arcs

    def bool_or(self):
        return self.model.add_bool_or(self.literals())

    def bool_and(self):
        return self.model.add_bool_and(self.literals(1, 2))

    def at_most_one(self):
        return self.model.add_at_most_one(self.literals())

    def exactly_one(self):
        return self.model.add_exactly_one(self.literals())

    def bool_xor(self):
        return self.model.add_bool_xor(self.literals(1, 4))

    def int_div(self):
        divisor = self.fresh(*self.rng.choice([(1, 3), (-3, -1)]))
        return self.model.add_division_equality(self.affine(), self.affine(), divisor)

    def int_mod(self):
        return self.model.add_modulo_equality(self.affine(), self.affine(), self.fresh(1, 3))

    def int_prod(self):
        factors = [self.affine() for _ in range(self.rng.randint(2, 3))]
        return self.model.add_multiplication_equality(self.affine(), factors)

    def lin_max(self):
        add = self.rng.choice([self.model.add_max_equality, self.model.add_min_equality])
        return add(self.affine(), [self.affine(), self.sum()])

    def linear(self):
        if self.rng.random() < 0.5:
            domain = cp_model.Domain.from_values(self.rng.sample(range(-6, 9), 7))
            return self.model.add_linear_expression_in_domain(self.sum(), domain)
        left, right = self.sum(), self.affine()
        return self.model.add(self.rng.choice([left <= right, left != right, left == right]))

    def all_diff(self):
        return self.model.add_all_different([x + self.rng.randint(0, 1) for x in self.integers])

    def element(self):
        index, target, other = self.rng.sample(self.integers, 3)
        return self.model.add_element(
            index, [other, self.rng.randint(0, 3), self.fresh(0, 2)], target
        )

    def circuit(self):
        return self.model.add_circuit(self.arcs(False))

    def routes(self):
        return self.model.add_multiple_circuit(self.arcs(True))

    def table(self):
        add = self.rng.choice(
            [self.model.add_allowed_assignments, self.model.add_forbidden_assignments]
        )
        rows = self.rng.sample(list(itertools.product(range(-1, 4), repeat=2)), 10)
        return add(self.rng.choices(self.integers, k=2), rows)

    def automaton(self):
        moves = self.rng.sample(list(itertools.product(range(3), range(-2, 5))), 16)
        rows = [(state, label, self.rng.randint(0, 2)) for state, label in moves]
        return self.model.add_automaton(self.integers, 0, self.rng.sample(range(3), 2), rows)

    def inverse(self):
        return self.model.add_inverse(
            self.integers[:2] + [self.fresh(0, 2)], [self.fresh(0, 2) for _ in range(3)]
        )

    def reservoir(self):
        times, changes = [self.affine() for _ in range(3)], self.rng.choices([-2, -1, 1, 2], k=3)
        if self.rng.random() < 0.5:
            return self.model.add_reservoir_constraint(times, changes, -1, 2)
        return self.model.add_reservoir_constraint_with_active(
            times, changes, self.literals(3, 3), 0, 2
        )

    def interval(self):
        self.model.new_interval_var(self.affine(), self.fresh(0, 2), self.affine(), "")

    def no_overlap(self):
        return self.model.add_no_overlap([self.task() for _ in range(self.rng.randint(2, 3))])

    def no_overlap_2d(self):
        return self.model.add_no_overlap_2d([self.task(), self.task()], [self.task(), self.task()])

    def cumulative(self):
        tasks = [self.task() for _ in range(self.rng.randint(2, 3))]
        demands = [self.rng.choice([1, 1, 2, 2, 0, self.booleans[0] + 1]) for _ in tasks]
        return self.model.add_cumulative(
            tasks, demands, self.rng.choice([1, 2, 2, 3, self.integers[0]])
        )


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables):
        super().__init__()
        self.variables, self.found = variables, set()

    def on_solution_callback(self):
        self.found.add(frozenset((each.name, self.value(each)) for each in self.variables))


def solved_by_cp_sat(subject):
    solver, collector = cp_model.CpSolver(), Collector(subject.variables)
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = not subject.model.has_objective()
    status = solver.status_name(solver.solve(subject.model, collector))
    assert status in ("OPTIMAL", "INFEASIBLE"), subject.model.validate()
    if subject.model.has_objective():
        return solver.objective_value if status == "OPTIMAL" else None
    return collector.found


def solved_as_flatzinc(subject, space, solver):
    space.write("m.fzn", translate(Snapshot.of(subject.model, __file__), solver, 2**31 - 2))
    command = "m.fzn", "--solver", solver, "--no-check", "-o", "t.cptrace"
    if subject.model.has_objective():
        result = space.json("record", *command)
        return result["objective"], result["solution"]
    done = space.run("record", *command, "-a")
    assert done.returncode == 0, done.stderr
    return {
        frozenset((name, int(value)) for name, value in re.findall(r"(\w+) = (-?\d+);", text))
        for text in done.stdout.split("----------")[:-1]
    }


def objective_at(subject, values):
    """CP-SAT's verdict on one assignment: its objective, or None if it is no solution."""
    model, solver = subject.model.clone(), cp_model.CpSolver()
    for each in subject.variables:
        model.add(model.get_int_var_from_proto_index(each.index) == values[each.name])
    solver.parameters.num_workers = 1
    return solver.objective_value if solver.solve(model) == cp_model.OPTIMAL else None


def agrees(subject, expected, found):
    """CP-SAT's search misses a few solutions, so it is asked about each one that it lacks."""
    if not subject.model.has_objective():
        extra = found - expected
        return expected <= found and all(objective_at(subject, dict(s)) is not None for s in extra)
    objective, values = found
    if objective is None or objective == expected:
        return objective == expected
    sign = -1 if subject.model.proto.objective.scaling_factor < 0 else 1
    is_better = expected is None or sign * objective < sign * expected
    return is_better and objective_at(subject, values) == objective


@pytest.mark.parametrize("kind", KINDS)
def test_a_translation_has_the_same_solutions_or_optimum(kind, space):
    solvable = 0
    for seed in range(KINDS.index(kind), MODELS, len(KINDS)):
        subject = RandomModel(seed)
        expected = solved_by_cp_sat(subject)
        solvable += expected not in (None, set())
        for solver in ["gecode"] + ["reference"] * (seed % 4 == 0):
            assert agrees(subject, expected, solved_as_flatzinc(subject, space, solver)), seed
    assert solvable >= MODELS // len(KINDS) // 4
