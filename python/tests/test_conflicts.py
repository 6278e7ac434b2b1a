"""Scripts with a planted contradiction. A line that ends with `#!` is the planted one."""

import re

import pytest
from ortools.sat.python import cp_model

SCRIPTS = {
    "rostering": """
x = {(n, d): model.new_bool_var(f"x{n}_{d}") for n in range(4) for d in range(7)}
for d in range(7):
    model.add(sum(x[n, d] for n in range(4)) == 2)
for n in range(4):
    model.add(sum(x[n, d] for d in range(7)) <= 4)
    for d in range(5):
        model.add_bool_or([~x[n, d + k] for k in range(3)])
model.add(sum(x[0, d] for d in range(7)) <= 1)  #!
""",
    "job shop": """
jobs = [[(0, 3), (1, 2), (2, 2)], [(0, 2), (2, 1), (1, 4)], [(1, 4), (2, 3)]]
on, end = {0: [], 1: [], 2: []}, model.new_int_var(0, 30, "end")
for j, steps in enumerate(jobs):
    ready = 0
    for machine, length in steps:
        start = model.new_int_var(0, 30, f"s{j}_{machine}")
        on[machine].append(model.new_fixed_size_interval_var(start, length, ""))
        model.add(start >= ready)
        ready = start + length
    model.add(end >= ready)
for machine in on:
    model.add_no_overlap(on[machine])
model.add(end <= 10)  #!
""",
    "routing": """
arc = {(a, b): model.new_bool_var(f"a{a}_{b}") for a in range(6) for b in range(6) if a != b}
model.add_circuit([(a, b, chosen) for (a, b), chosen in arc.items()])
model.add(sum(abs(a - b) * chosen for (a, b), chosen in arc.items()) <= 14)
model.add(arc[1, 2] == 1)
model.add_implication(arc[1, 2], arc[2, 1])  #!
""",
    "vehicles": """
arc = {(a, b): model.new_bool_var(f"a{a}_{b}") for a in range(6) for b in range(6) if a != b}
load = [model.new_int_var(0, 10, f"load{n}") for n in range(6)]
model.add_multiple_circuit([(a, b, chosen) for (a, b), chosen in arc.items()])
for (a, b), chosen in arc.items():
    if b:
        model.add(load[b] >= load[a] + 4).only_enforce_if(chosen)
model.add(sum(arc[0, b] for b in range(1, 6)) <= 2)  #!
""",
    "bin packing": """
sizes = [6, 6, 5, 4, 3, 3]
x = [[model.NewBoolVar(f"x{i}_{b}") for b in range(3)] for i in range(6)]
for i in range(6):
    model.AddExactlyOne(x[i])
for b in range(3):
    model.Add(sum(size * row[b] for size, row in zip(sizes, x)) <= 10)
for b in range(3):
    model.Add(x[0][b] == x[2][b])  #!
""",
    "rectangles": """
xs, ys, left = [], [], []
for at, (width, height) in enumerate([(3, 2), (2, 3), (2, 2), (1, 3)]):
    left.append(model.new_int_var(0, 5 - width, f"x{at}"))
    xs.append(model.new_fixed_size_interval_var(left[at], width, ""))
    top = model.new_int_var(0, 5 - height, f"y{at}")
    ys.append(model.new_fixed_size_interval_var(top, height, ""))
model.add_no_overlap_2d(xs, ys)
model.add(left[3] >= 1)
model.add(sum(left[:3]) == 0)  #!
""",
    "project": """
start = [model.new_int_var(0, 8, f"s{t}") for t in range(4)]
tasks = [model.new_fixed_size_interval_var(s, 3, "") for s in start]
model.add_cumulative(tasks, [2, 2, 1, 1], 3)
model.add(start[2] >= start[0] + 3)
model.add(start[0] >= 1)
model.add_linear_constraint(start[1] - start[0], -2, 2)  #!
""",
    "sudoku": """
cell = [[model.new_int_var(1, 4, f"c{r}{c}") for c in range(4)] for r in range(4)]
for r in range(4):
    model.add_all_different(cell[r])
for c in range(4):
    model.add_all_different([row[c] for row in cell])
for r, c, value in [(0, 0, 1), (0, 1, 2), (1, 2, 3)]:
    model.add(cell[r][c] == value)
model.add(cell[2][3] == 3)  #!
""",
    "shift patterns": """
day = [model.new_int_var(0, 2, f"d{d}") for d in range(6)]
model.add_automaton(day, 0, [0, 1], [(0, 0, 0), (0, 1, 0), (0, 2, 1), (1, 2, 1), (1, 0, 0)])
model.add_forbidden_assignments(day[:2], [(0, 0)])
model.add(day[3] == 2)
model.add_allowed_assignments(day[4:], [(1, 0), (1, 1)])  #!
""",
    "assignment": """
task = [model.new_int_var(0, 3, f"t{w}") for w in range(4)]
worker = [model.new_int_var(0, 3, f"w{t}") for t in range(4)]
cost = [model.new_int_var(0, 9, f"c{w}") for w in range(4)]
model.add_inverse(task, worker)
for w, row in enumerate([[1, 5, 6, 7], [1, 4, 8, 9], [2, 3, 3, 9], [1, 1, 1, 2]]):
    model.add_element(task[w], row, cost[w])
model.add(worker[3] != 0)
model.add(sum(cost) <= 9)  #!
""",
}


def is_feasible(lines, kept):
    """Runs the script with no cptrace, and with only some of its constraints and intervals."""
    text = "\n".join(
        line
        if number in kept
        else re.sub(r"model\.[aA]dd.*", "pass", line).replace(
            "model.new_fixed_size_interval_var(", "absent("
        )
        for number, line in enumerate(lines, 3)
    )
    model = cp_model.CpModel()

    def absent(start, size, name):
        return model.new_optional_fixed_size_interval_var(start, size, False, name)

    exec(text, {"model": model, "absent": absent})
    return cp_model.CpSolver().solve(model) == cp_model.OPTIMAL


@pytest.mark.parametrize("kind", SCRIPTS)
def test_a_conflict_is_minimal_and_has_the_planted_line(kind, space):
    lines = SCRIPTS[kind].strip().split("\n")
    every = set(range(3, 3 + len(lines)))
    (planted,) = (number for number, line in enumerate(lines, 3) if line.endswith("#!"))
    assert is_feasible(lines, every - {planted})

    result = space.json("conflict", space.script(SCRIPTS[kind]))
    found = set(result["lines"])
    assert result["minimal"] and planted in found
    assert not is_feasible(lines, found)
    assert all(is_feasible(lines, found - {line}) for line in found)
    assert result["tradeoffs"]
    assert all(is_feasible(lines, every - set(each["lines"])) for each in result["tradeoffs"])


def test_instances_have_their_loop_values_and_callers(space):
    space.write("rules.py", "def cap(model, x, most):\n    model.add(x <= most)\n")
    script = space.script("""
from rules import cap
x = [model.new_int_var(0, 9, f"x{i}") for i in range(3)]
i = 99
for name, at in [("a", 0), ("b", 1)]:
    cap(model, x[at], 2 + at)
cap(model, x[2], 1)
for row in [x]:
    model.add(sum(row[i] for i in (1, 2)) >= 5).with_name("demand")
""")
    result = space.json("conflict", script)
    demand, cap = result["constraints"]
    assert (demand["name"], demand["line"], cap["file"], cap["line"]) == (
        "demand",
        10,
        "rules.py",
        2,
    )
    assert [each["indices"] for each in cap["instances"]] == [
        "caller = model.py:7, name = 'b', at = 1",
        "caller = model.py:8",
    ]
    assert space.json("conflict", script, "--hard", "demand")["lines"] == [2]


def test_assumptions_count_whether_the_script_or_the_user_makes_them(space):
    body = """
x, on = model.new_int_var(0, 9, "x"), model.new_bool_var("on")
model.add(x <= 4).only_enforce_if(on)
model.add_assumptions([on])
model.maximize(2 * x + 1)
"""
    script = space.script(body)
    assert space.json("conflict", script)["status"] == "satisfiable"
    assert space.json("conflict", script, "--assume", "x == 7")["lines"] == [4, 5]
    assert space.json("conflict", script, "--better-than", "9")["lines"] == [4, 5]
    assert space.json("conflict", script, "--better-than", "8")["status"] == "satisfiable"


def test_relax_gives_the_least_amounts(space):
    script = space.script("""
x = [model.new_int_var(0, 5, f"x{i}") for i in range(3)]
for i in range(3):
    model.add(x[i] >= 4)
model.add(sum(x) <= 9)
model.add(x[0] != 9)
""")
    result = space.json("relax", script)
    assert [(each["lines"], each["amount"]) for each in result["relaxations"]] == [
        ([5], 1),
        ([6], 3),
    ]
    assert result["relaxations"][1]["concessions"][0]["message"] == "misses by 3"


def test_relax_moves_capacities_and_bounds(space):
    script = space.script("""
start = [model.new_int_var(0, 1 if i else 2, f"s{i}") for i in range(3)]
model.add_cumulative([model.new_fixed_size_interval_var(s, 3, "") for s in start], [2] * 3, 4)
""")
    found = {
        each["lines"][0]: each["amount"] for each in space.json("relax", script)["relaxations"]
    }
    assert found == {3: 1, 4: 2}


def test_verify_names_what_fails_and_completes_what_is_open(space):
    script = space.script("""
x = [model.new_int_var(0, 2, f"x[{i}]") for i in range(3)]
for i in range(2):
    model.add(x[i] <= x[i + 1])
model.add_all_different(x)
""")

    def verified(values, exit_code):
        return space.json(
            "verify", script, "--solution", space.write("s.json", values), exit_code=exit_code
        )

    wrong = verified('{"x[0]": 2, "x[1]": 2, "x[2]": 1}', 1)["violations"]
    assert [(each["line"], each["indices"]) for each in wrong] == [(5, {"i": 1}), (6, {})]
    assert wrong[0]["values"] == {"x[1]": 2, "x[2]": 1}
    assert verified('{"x[1]": 1}', 0)["solution"] == {"x[0]": 0, "x[1]": 1, "x[2]": 2}
    assert verified('{"x[1]": 2}', 1)["conflict"]["lines"] == [5, 6]
    refused = space.run("verify", script, "--solution", space.write("s.dzn", "\nx_1 = 7;"))
    assert "s.dzn:2: x_1 is 7, but it must be in 0..2" in refused.stderr


def test_a_conflict_that_needs_no_assumption_says_so(space):
    script = space.script('x = model.new_int_var(0, 9, "x[a]")\nmodel.add(x > 5)\nmodel.add(x < 5)')
    assert space.json("conflict", script, "--assume", "x[a] != 9")["needs_no_assumption"]
    assert "has no variable y" in space.run("conflict", script, "--assume", "y = 1").stderr


def test_names_tell_the_constraints_of_one_line_apart(space):
    script = space.script("""
x = model.new_int_var(0, 9, "x")
for name, value in [("legal", 3), ("wish", 4)]:
    model.add(x == value).with_name(name)
""")
    (member,) = space.json("conflict", script, "--hard", "legal")["constraints"]
    assert member["instances"] == [] and member["name"] == "wish"


def test_fixed_hints_are_blamed_and_no_handler_of_the_script_runs(space):
    script = space.script("""
x, solver = model.new_int_var(0, 9, "x"), cp_model.CpSolver()
model.add(x >= 5)
model.add_hint(x, 2)
solver.parameters.fix_variables_to_their_hinted_value = True
try:
    solver.solve(model)
except BaseException:
    open("handled", "w").close()
""")
    assert space.json("conflict", script)["lines"] == [4, 5]
    assert not (space.folder / "handled").exists()


def test_a_bound_concession_names_every_variable_that_moves(space):
    script = space.script("""
x = [model.new_int_var(0, 3, f"x{i}") for i in range(3)]
model.add(sum(x) >= 12)
""")
    message = space.json("relax", script)["relaxations"][0]["concessions"][0]["message"]
    assert all(name in message for name in ("x0", "x1", "x2", "needs to be 4, not 3"))
