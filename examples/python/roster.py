"""A week of shifts for four nurses, which has no solution."""

from ortools.sat.python import cp_model

nurses = ["Ann", "Bob", "Cy", "Dee"]
days = range(7)
needed = [2, 2, 2, 2, 3, 3, 2]
away = {"Ann": [4, 5], "Dee": [5, 6]}

model = cp_model.CpModel()
works = {(n, d): model.new_bool_var(f"{n}_{d}") for n in nurses for d in days}

for day in days:
    model.add(sum(works[nurse, day] for nurse in nurses) >= needed[day])
for nurse in nurses:
    model.add(sum(works[nurse, day] for day in days) <= 5)
for nurse, absences in away.items():
    for day in absences:
        model.add(works[nurse, day] == 0)

solver = cp_model.CpSolver()
print(solver.status_name(solver.solve(model)))
