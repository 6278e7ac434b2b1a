"""Translates each kind of CP-SAT constraint. `on` is the literal that enforces it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, product
from typing import Any, NamedTuple

from cptrace._flatzinc import FlatZinc, Literal, negation
from cptrace._proto import Sum, as_linear, expressions, integer, kind_of, linear, total

#: Gecode's scheduling constraints add a start and a duration.
LARGEST_NATIVE = 2**30 - 2


class Task(NamedTuple):
    start: Sum
    size: Sum
    end: Sum
    is_present: Literal


class Constraints:
    def __init__(self, proto: Any, flat: FlatZinc, variables: list[Sum], has_globals: bool) -> None:
        """With `has_globals`, it uses Gecode's own constraints where they mean the same."""
        self._proto, self._flat, self._variables = proto, flat, variables
        self._has_globals = has_globals

    def own(self, value: Sum) -> Sum:
        """With FlatZinc's variables for the model's."""
        return (
            total(self._variables[i] * weight for i, weight in value.terms.items()) + value.offset
        )

    def _sum(self, message: Any) -> Sum:
        return self.own(linear(message))

    def _sums(self, message: Any) -> list[Sum]:
        return [self.own(each) for each in expressions(message)]

    def _literal(self, reference: int) -> Literal:
        is_true = self._flat.test(self._variables[max(reference, ~reference)] - 1, "eq")
        return is_true if reference >= 0 else negation(is_true)

    def _enforcement(self, constraint: Any) -> Literal:
        return self._flat.all_of(map(self._literal, constraint.enforcement_literal))

    def add(self, constraint: Any) -> bool:
        """Returns whether it knows the kind."""
        kind, on = kind_of(constraint), self._enforcement(constraint)
        translate: Callable[[Any, Literal], None] | None = getattr(self, "_add_" + kind, None)
        if kind in ("", "dummy_constraint") or on is False:
            return True
        if translate is not None:
            translate(getattr(constraint, kind), on)
        elif form := as_linear(constraint):
            self._flat.require_in(self.own(form[0]), form[1], on)
        else:
            return False
        return True

    def _add_bool_or(self, body: Any, on: Literal) -> None:
        self._flat.clause([negation(on), *map(self._literal, body.literals)])

    def _add_bool_and(self, body: Any, on: Literal) -> None:
        for reference in body.literals:
            self._flat.clause([negation(on), self._literal(reference)])

    def _times(self, left: Sum, right: Sum) -> Sum:
        flat = self._flat
        for one, other in ((left, right), (right, left)):
            if (ends := flat.bounds(one))[0] == ends[1]:
                return other * ends[0]
        corners = [a * b for a, b in product(flat.bounds(left), flat.bounds(right))]
        return flat.result(
            "int_times", [flat.name(left), flat.name(right)], min(corners), max(corners)
        )

    def _add_int_prod(self, body: Any, on: Literal) -> None:
        result = Sum({}, 1)
        for factor in self._sums(body):
            result = self._times(result, factor)
        self._flat.require(self._sum(body.target) - result, "eq", on)

    def _divide(self, predicate: str, body: Any, on: Literal) -> None:
        flat, (dividend, divisor) = self._flat, self._sums(body)
        flat.require(divisor, "ne", on)
        safe = divisor if on is True else divisor + flat.count(flat.test(divisor, "eq"))
        most = max(map(abs, flat.bounds(dividend)))
        result = flat.result(predicate, [flat.name(dividend), flat.name(safe)], -most, most)
        flat.require(self._sum(body.target) - result, "eq", on)

    def _add_int_div(self, body: Any, on: Literal) -> None:
        self._divide("int_div", body, on)

    def _add_int_mod(self, body: Any, on: Literal) -> None:
        self._divide("int_mod", body, on)

    def _add_lin_max(self, body: Any, on: Literal) -> None:
        flat, values = self._flat, self._sums(body)
        if not values:
            return flat.clause([negation(on)])
        result = values[0]
        for value in values[1:]:
            low, high = map(max, flat.bounds(result), flat.bounds(value))
            result = flat.result("int_max", [flat.name(result), flat.name(value)], low, high)
        flat.require(self._sum(body.target) - result, "eq", on)

    def _add_all_diff(self, body: Any, on: Literal) -> None:
        flat, values = self._flat, self._sums(body)
        names = [flat.name(value) for value in values] if self._has_globals and on is True else []
        if len(set(names)) == len(values) > 2:
            return flat.post("all_different_int", names)
        for one, other in combinations(values, 2):
            flat.require(one - other, "ne", on)

    def _add_element(self, body: Any, on: Literal) -> None:
        flat, values = self._flat, self._sums(body)
        if not values:
            return flat.clause([negation(on)])
        index, target = (
            map(self.own, (integer(body.index), integer(body.target)))
            if body.vars
            else map(self._sum, (body.linear_index, body.linear_target))
        )
        position = flat.integer(1, len(values))
        flat.require(position - index - 1, "eq", on)
        flat.require(position - 1, "eq", negation(on))
        ends = [end for value in values for end in flat.bounds(value)]
        arguments = flat.name(position), [flat.name(value) for value in values]
        result = flat.result("array_var_int_element", arguments, min(ends), max(ends))
        flat.require(target - result, "eq", on)

    def _one_of(self, values: list[Sum], rows: Iterable[Sequence[int]], on: Literal) -> None:
        flat = self._flat
        bounds = [flat.bounds(value) for value in values]
        usable = [r for r in rows if all(a <= v <= b for v, (a, b) in zip(r, bounds, strict=True))]
        if self._has_globals and on is True and usable and values:
            names = [flat.name(value) for value in values]
            if len(set(names)) == len(names):
                return flat.post(
                    "gecode_table_int", names, [cell for row in usable for cell in row]
                )
        flat.clause([negation(on), *(flat.all_of(self._matches(values, row)) for row in usable)])

    def _matches(self, values: list[Sum], row: Sequence[int]) -> list[Literal]:
        return [
            self._flat.test(value - cell, "eq") for value, cell in zip(values, row, strict=True)
        ]

    def _add_table(self, body: Any, on: Literal) -> None:
        values = self._sums(body)
        rows = [
            body.values[at : at + len(values)]
            for at in range(0, len(body.values), len(values) or 1)
        ]
        if not body.negated:
            return self._one_of(values, rows, on)
        for row in rows:
            self._flat.clause(map(negation, [on, *self._matches(values, row)]))

    def _add_automaton(self, body: Any, on: Literal) -> None:
        rows = list(
            zip(body.transition_tail, body.transition_label, body.transition_head, strict=True)
        )
        heads, state = list(body.transition_head) or [0], Sum({}, body.starting_state)
        for label in self._sums(body):
            following = self._flat.integer(min(heads), max(heads))
            self._flat.require(following - min(heads), "eq", negation(on))
            self._one_of([state, label, following], rows, on)
            state = following
        self._one_of([state], [[final] for final in body.final_states], on)

    def _add_inverse(self, body: Any, on: Literal) -> None:
        flat = self._flat
        direct, inverse = (
            [self.own(integer(r)) for r in f] for f in (body.f_direct, body.f_inverse)
        )
        for one, other in ((direct, inverse), (inverse, direct)):
            for i, value in enumerate(one):
                flat.require_in(value, [(0, len(other) - 1)], on)
                for j, back in enumerate(other):
                    sides = negation(flat.test(value - j, "eq")), flat.test(back - i, "eq")
                    flat.clause([negation(on), *sides])

    def _add_reservoir(self, body: Any, on: Literal) -> None:
        flat, times = self._flat, [self._sum(each) for each in body.time_exprs]
        active = [self._literal(each) for each in body.active_literals] or [True] * len(times)
        events = list(zip(times, map(self._sum, body.level_changes), active, strict=True))
        for now in times:
            level = total(
                self._times(change, flat.count(flat.all_of([counts, flat.test(time - now, "le")])))
                for time, change, counts in events
            )
            flat.require_in(level, [(body.min_level, body.max_level)], on)

    def _add_tours(self, body: Any, on: Literal, has_depot: bool) -> None:
        """Each node that is visited has a rank, which rises along every arc but those to a root."""
        flat = self._flat
        arcs = list(zip(body.tails, body.heads, map(self._literal, body.literals), strict=True))
        entering: dict[int, list[Literal]] = defaultdict(list)
        leaving: dict[int, list[Literal]] = defaultdict(list)
        loops: dict[int, list[Literal]] = defaultdict(list)
        for tail, head, chosen in arcs:
            leaving[tail].append(chosen)
            entering[head].append(chosen)
            loops[tail] += [chosen] * (tail == head)
        nodes = sorted({*body.tails, *body.heads})
        ranks, roots = {}, {}
        none_so_far: Literal = True
        for node in nodes:
            is_depot = has_depot and node == 0
            for chosen_ones in () if is_depot else (entering[node], leaving[node]):
                flat.require(total(map(flat.count, chosen_ones)) - 1, "eq", on)
            is_visited = flat.all_of(map(negation, loops[node]))
            roots[node] = is_depot if has_depot else flat.all_of([none_so_far, is_visited])
            none_so_far = flat.all_of([none_so_far, negation(is_visited)])
            ranks[node] = flat.integer(0, len(nodes))
            has_rank = flat.all_of([on, is_visited, negation(roots[node])])
            flat.require(ranks[node], "eq", negation(has_rank))
        for tail, head, chosen in arcs:
            if tail != head:
                rises = flat.all_of([on, chosen, negation(roots[head])])
                flat.require(ranks[head] - ranks[tail] - 1, "eq", rises)

    def _add_circuit(self, body: Any, on: Literal) -> None:
        self._add_tours(body, on, False)

    def _add_routes(self, body: Any, on: Literal) -> None:
        self._add_tours(body, on, True)

    def _task(self, index: int) -> Task:
        constraint = self._proto.constraints[index]
        body = constraint.interval
        start, size, end = map(self._sum, (body.start, body.size, body.end))
        return Task(start, size, end, self._enforcement(constraint))

    def _add_interval(self, body: Any, on: Literal) -> None:
        start, size, end = map(self._sum, (body.start, body.size, body.end))
        self._flat.require(start + size - end, "eq", on)
        self._flat.require(size * -1, "le", on)

    def _apart(self, one: Task, other: Task) -> list[Literal]:
        return [
            negation(one.is_present),
            negation(other.is_present),
            self._flat.test(one.end - other.start, "le"),
            self._flat.test(other.end - one.start, "le"),
        ]

    def _are_plain(self, tasks: list[Task], on: Literal, amounts: Iterable[Sum] = ()) -> bool:
        """Whether they have fixed sizes and amounts above 0, and starts of their own."""
        if not self._has_globals or on is not True or len(tasks) < 2:
            return False
        fixed = [self._flat.bounds(each) for each in [*(task.size for task in tasks), *amounts]]
        ends = [end for task in tasks for end in self._flat.bounds(task.start)]
        return (
            all(0 < low == high <= LARGEST_NATIVE for low, high in fixed)
            and max(map(abs, ends)) <= LARGEST_NATIVE
            and len({self._flat.name(task.start) for task in tasks}) == len(tasks)
        )

    def _add_no_overlap(self, body: Any, on: Literal) -> None:
        flat, tasks = self._flat, [self._task(index) for index in body.intervals]
        if not self._are_plain(tasks, on):
            for one, other in combinations(tasks, 2):
                flat.clause([negation(on), *self._apart(one, other)])
            return
        starts, sizes = [flat.name(t.start) for t in tasks], [flat.name(t.size) for t in tasks]
        if all(task.is_present is True for task in tasks):
            flat.post("gecode_schedule_unary", starts, sizes)
        else:
            present = [flat.boolean(task.is_present) for task in tasks]
            flat.post("gecode_schedule_unary_optional", starts, sizes, present)

    def _add_no_overlap_2d(self, body: Any, on: Literal) -> None:
        boxes = zip(
            map(self._task, body.x_intervals), map(self._task, body.y_intervals), strict=True
        )
        for (x, y), (other_x, other_y) in combinations(boxes, 2):
            self._flat.clause([negation(on), *self._apart(x, other_x), *self._apart(y, other_y)])

    def _add_cumulative(self, body: Any, on: Literal) -> None:
        flat, tasks = self._flat, [self._task(index) for index in body.intervals]
        demands, capacity = [self._sum(each) for each in body.demands], self._sum(body.capacity)
        flat.require(capacity * -1, "le", on)
        if self._are_plain(tasks, on, [*demands, capacity]):
            if all(demand.offset <= capacity.offset and not demand.terms for demand in demands):
                columns = [t.start for t in tasks], [t.size for t in tasks], demands
                return flat.post(
                    "gecode_schedule_cumulative_optional",
                    *([flat.name(each) for each in column] for column in columns),
                    [flat.boolean(task.is_present) for task in tasks],
                    flat.name(capacity),
                )
        # The load is at its highest when some task starts.
        for now in tasks:
            load = []
            for task, demand in zip(tasks, demands, strict=True):
                has_begun = flat.test(task.start - now.start, "le")
                has_ended = flat.test(task.end - now.start, "le")
                runs = flat.all_of([task.is_present, has_begun, negation(has_ended)])
                load.append(self._times(demand, flat.count(runs)))
            flat.require(total(load) - capacity, "le", on)
