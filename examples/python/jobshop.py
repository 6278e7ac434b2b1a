"""The shortest schedule of some random jobs. Its argument is their number."""

import random
import sys

from ortools.sat.python import cp_model

jobs = int(sys.argv[1]) if len(sys.argv) > 1 else 5
machines = 4
horizon = 9 * jobs * machines
rng = random.Random(1)

model = cp_model.CpModel()
makespan = model.new_int_var(0, horizon, "makespan")
on_machine: list[list[cp_model.IntervalVar]] = [[] for _ in range(machines)]
starts = []
for job in range(jobs):
    ready: cp_model.LinearExprT = 0
    for step, machine in enumerate(rng.sample(range(machines), machines)):
        start = model.new_int_var(0, horizon, f"start_{job}_{step}")
        length = rng.randint(1, 9)
        on_machine[machine].append(model.new_fixed_size_interval_var(start, length, ""))
        model.add(start >= ready)
        ready = start + length
        starts.append(start)
    model.add(makespan >= ready)
for machine in range(machines):
    model.add_no_overlap(on_machine[machine])
model.minimize(makespan)
model.add_decision_strategy(starts, cp_model.CHOOSE_LOWEST_MIN, cp_model.SELECT_MIN_VALUE)

solver = cp_model.CpSolver()
solver.solve(model)
print("makespan", solver.value(makespan))
