"""Measures building and solving a CP-SAT model under cptrace. docs/performance.md has the method.

Usage: python overhead.py CPTRACE
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time

from ortools.sat.python import cp_model


def build() -> None:
    model = cp_model.CpModel()
    x = [model.new_int_var(0, 100, f"x{i}") for i in range(1000)]
    for i in range(1000):
        for k in range(1, 101):
            model.add(x[i] + x[(i + k) % 1000] <= 150)


def job_shop() -> cp_model.CpModel:
    rng, model = random.Random(3), cp_model.CpModel()
    end = model.new_int_var(0, 2000, "end")
    machines: list[list[cp_model.IntervalVar]] = [[] for _ in range(12)]
    for _ in range(14):
        ready: cp_model.LinearExprT = 0
        for tasks in rng.sample(machines, len(machines)):
            start, length = model.new_int_var(0, 2000, ""), rng.randint(1, 99)
            tasks.append(model.new_fixed_size_interval_var(start, length, ""))
            model.add(start >= ready)
            ready = start + length
        model.add(end >= ready)
    for tasks in machines:
        model.add_no_overlap(tasks)
    model.minimize(end)
    return model


def as_the_script() -> None:
    start = time.perf_counter()
    build()
    built = time.perf_counter()
    model, solver = job_shop(), cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, 1
    begun = time.perf_counter()
    solver.solve(model)
    print(json.dumps({"building": built - start, "solving": time.perf_counter() - begun}))


def compare(program: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        commands = (
            [sys.executable, __file__],
            [program, "record", __file__, "-o", f"{folder}/t.cptrace"],
        )
        environment = {**os.environ, "CPTRACE_PYTHON": sys.executable}
        runs = [
            [
                json.loads(
                    subprocess.check_output(each, env=environment, stderr=subprocess.DEVNULL)
                )
                for each in commands
            ]
            for _ in range(5)
        ]
    for part in ("building", "solving"):
        plain, traced = (min(pair[side][part] for pair in runs) for side in (0, 1))
        print(f"{part}: {plain:.2f} s untraced, and {traced / plain:.2f} times that under cptrace")


if __name__ == "__main__":
    compare(sys.argv[1]) if len(sys.argv) > 1 else as_the_script()
