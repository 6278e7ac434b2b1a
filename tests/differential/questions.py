#!/usr/bin/env python3
"""Compares verify, relax, repair and solutions with brute force, on seeded small models.

docs/development.md describes it.
"""

import argparse
import itertools
import json
import operator
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Point = tuple[int, ...]
RELATIONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
    "!=": operator.ne,
}
# Widening a domain by more than this is left out of the comparison.
WIDEST = 4


@dataclass
class Constraint:
    text: str
    # For a point and an amount by which comparisons may miss: whether each instance holds.
    holds: Callable[[Point, int], dict[int | None, bool]]


@dataclass
class Model:
    size: int
    low: int
    high: int
    constraints: list[Constraint]

    def text(self) -> str:
        """The declaration is on line 2, and the constraints follow it."""
        return "\n".join(
            ['include "alldifferent.mzn"; include "sliding_sum.mzn";']
            + [f"array[1..{self.size}] of var {self.low}..{self.high}: x;"]
            + [f"constraint {each.text};" for each in self.constraints]
            + [""]
        )

    def points(self, below: int = 0, above: int = 0) -> Iterator[Point]:
        return itertools.product(range(self.low - below, self.high + above + 1), repeat=self.size)

    def allows(self, point: Point, amounts: dict[int, int] | None = None) -> bool:
        return all(
            all(each.holds(point, (amounts or {}).get(line, 0)).values())
            for line, each in enumerate(self.constraints, 3)
        )


def meets(left: int, relation: str, right: int, amount: int) -> bool:
    slack = 0 if relation == "!=" else amount
    nearest = max(right - slack, min(right + slack, left))
    bound = {"<": right + slack, ">": right - slack}.get(relation, nearest)
    return bool(RELATIONS[relation](left, bound))


def linear(rng: random.Random, size: int) -> tuple[str, Callable[[Point, int], bool]]:
    weights = [rng.randint(-2, 3) for _ in range(size)]
    relation, limit = rng.choice(list(RELATIONS)), rng.randint(-3, 10)
    terms = " + ".join(f"({weight}) * x[{at}]" for at, weight in enumerate(weights, 1))
    return f"{terms} {relation} {limit}", lambda x, amount: meets(
        sum(map(operator.mul, weights, x)), relation, limit, amount
    )


def constraint(rng: random.Random, size: int) -> Constraint:
    (first, one), (second, other) = linear(rng, size), linear(rng, size)
    gap, relation = rng.randint(-1, 2), rng.choice(list(RELATIONS))
    most = rng.randint(1, 6)
    return rng.choice(
        [
            Constraint(first, lambda x, k: {None: one(x, k)}),
            Constraint(second, lambda x, k: {None: other(x, k)}),
            Constraint(f"{first} \\/ {second}", lambda x, k: {None: one(x, k) or other(x, k)}),
            Constraint(f"{first} -> {second}", lambda x, k: {None: not one(x, 0) or other(x, k)}),
            Constraint("alldifferent(x)", lambda x, _: {None: len(set(x)) == size}),
            Constraint(
                f"forall (i in 1..{size - 1}) (x[i] + ({gap}) {relation} x[i + 1])",
                lambda x, k: {i: meets(x[i - 1] + gap, relation, x[i], k) for i in range(1, size)},
            ),
            Constraint(
                f"forall (i in 1..{size} where x[i] > 1) (x[i] * x[1] <= {most})",
                lambda x, k: {
                    i: x[i - 1] <= 1 or x[i - 1] * x[0] <= most + k for i in range(1, size + 1)
                },
            ),
            Constraint(
                f"sliding_sum({most - 1}, {most}, 2, x)",
                lambda x, k: {
                    None: all(most - 1 - k <= a + b <= most + k for a, b in itertools.pairwise(x))
                },
            ),
        ]
    )


def islands(points: Sequence[Point]) -> list[tuple[int, list[list[int]]]]:
    left, found = set(points), []
    while left:
        region = [left.pop()]
        for point in region:
            near = {p for p in left if all(abs(a - b) <= 1 for a, b in zip(p, point, strict=True))}
            left -= near
            region += near
        axes = zip(*region, strict=True)
        found.append((len(region), [[min(axis), max(axis)] for axis in axes]))
    return sorted(found)


class Trial:
    """One seed. Each check gives what cptrace has said, and what brute force says."""

    def __init__(self, program: str, seed: int, folder: Path) -> None:
        self.program, self.folder = program, folder
        self.rng = rng = random.Random(seed)
        size, low = rng.randint(2, 3), rng.randint(-1, 1)
        self.model = Model(size, low, low + rng.randint(2, 4), [])
        while len(self.model.constraints) < 2 or any(map(self.model.allows, self.model.points())):
            self.model.constraints.append(constraint(rng, size))
        # The same without its last constraint, which mostly has solutions.
        self.loose = Model(size, low, self.model.high, self.model.constraints[:-1])
        self.solutions = list(filter(self.loose.allows, self.loose.points()))
        self.point = rng.choice(list(self.model.points()))
        (folder / "tight.mzn").write_text(self.model.text())
        (folder / "loose.mzn").write_text(self.loose.text())
        (folder / "point.dzn").write_text(f"x = {list(self.point)};\n")

    def ask(self, *arguments: str) -> Any:
        done = subprocess.run(
            [self.program, *arguments, "--json"], cwd=self.folder, capture_output=True, text=True
        )
        if done.returncode > 1:
            raise RuntimeError(f"{arguments}: {done.stderr}")
        return json.loads(done.stdout)

    def verify(self) -> tuple[object, object]:
        said = self.ask("verify", "tight.mzn", "--solution", "point.dzn")["violations"]
        return {(each["line"], each["indices"].get("i")) for each in said}, {
            (line, index)
            for line, each in enumerate(self.model.constraints, 3)
            for index, holds in each.holds(self.point, 0).items()
            if not holds
        }

    def relax(self) -> tuple[object, object]:
        model, least = self.model, {}
        for line in range(3, 3 + len(model.constraints)):
            for amount in range(1, 60):
                if any(model.allows(point, {line: amount}) for point in model.points()):
                    least[line] = amount
                    break
        for amount in range(WIDEST, 0, -1):
            if any(map(model.allows, [*model.points(amount, 0), *model.points(0, amount)])):
                least[2] = amount
        said = {}
        for each in self.ask("relax", "tight.mzn")["relaxations"]:
            amounts = {part["line"]: part["amount"] for part in each["concessions"]}
            if not model.allows(tuple(each["solution"]["x"]), amounts):
                return each, "a solution with those concessions"
            if len(each["concessions"]) == 1 and amounts.get(2, 0) <= WIDEST:
                said.update(amounts)
        return said, least

    def repair(self) -> tuple[object, object]:
        said = self.ask("repair", "loose.mzn", "--from", "point.dzn")
        distances = {p: sum(map(operator.ne, p, self.point)) for p in self.solutions}
        if not distances:
            return said["status"], "unsatisfiable"
        least = min(distances.values())
        return (said["distance"], distances.get(tuple(said["solution"]["x"]))), (least, least)

    def soft(self) -> tuple[object, object]:
        rng, model = self.rng, self.loose
        is_weighted = rng.random() < 0.4
        scale: list[float] = [0, 1, 2, 5] if is_weighted else [0.0, 0.15, 0.3, 0.55, 0.8, 1.0]
        name = "weighted" if is_weighted else "rated"
        values = range(model.low, model.high + 1)
        unary = [{value: rng.choice(scale) for value in values} for _ in range(model.size)]
        pairs = {pair[:2]: rng.choice(scale) for pair in rng.sample(list(model.points()), 3)}
        (text, holds), missed, rest = linear(rng, model.size), rng.choice(scale), rng.choice(scale)
        rows = "|".join(f"{a}, {b}" for a, b in pairs)
        calls = [f"{text}, {missed}", f"x[1..2], [|{rows}|], {list(pairs.values())}, {rest}"] + [
            f"x[{at}], array1d({model.low}..{model.high}, {list(each.values())})"
            for at, each in enumerate(unary, 1)
        ]
        (self.folder / "soft.mzn").write_text(
            model.text()
            + 'include "soft_constraints.mzn";\n'
            + "".join(f"constraint {name}({call});\n" for call in calls)
        )

        def level(x: Point) -> float:
            parts = [scale[0 if is_weighted else -1] if holds(x, 0) else missed]
            parts += [pairs.get(x[:2], rest), *(each[x[at]] for at, each in enumerate(unary))]
            return sum(parts) if is_weighted else min(parts)

        levels = [level(x) for x in self.solutions if is_weighted or level(x) > 0]
        best = (min if is_weighted else max)(levels, default=None)
        said = self.ask("relax", "soft.mzn", "--soft", "x")["soft"] or {"solution": None}
        if said["solution"] is None:
            return None, best
        return (said["level"], said["bound"], level(tuple(said["solution"]["x"]))), (best,) * 3

    def clusters(self) -> tuple[object, object]:
        self.ask("record", "loose.mzn", "-a", "--no-cache", "-o", "all.cptrace")
        said = self.ask("solutions", "all.cptrace", *(["--vars", "x"] if self.solutions else []))
        names = [f"x[{at}]" for at in range(1, self.model.size + 1)]
        return sorted(
            (each["size"], [each["ranges"].get(name, []) for name in names])
            for each in said["clusters"]
        ), islands(self.solutions)


def faults_of(program: str, seed: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        trial, faults = Trial(program, seed, Path(folder)), []
        for check in (trial.verify, trial.relax, trial.repair, trial.soft, trial.clusters):
            try:
                said, right = check()
            except RuntimeError as error:
                said, right = error, "an answer"
            if said != right:
                faults.append(f"seed {seed}, {check.__name__}: {said}, but brute force has {right}")
        return [*faults, f"{trial.model.text()}x = {trial.point}"] if faults else []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--first", type=int, default=1)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    wrong = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for faults in pool.map(lambda seed: faults_of(str(options.program.resolve()), seed), seeds):
            wrong += bool(faults)
            print(*faults, sep="\n", end="\n" if faults else "", flush=True)
    print(f"{options.count - wrong} of {options.count} models agree with brute force.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
