"""How a script is run, and what is recorded of it."""

import subprocess
import sys
import venv

import pytest

import cptrace

SEVERAL = """from ortools.sat.python import cp_model
import sys
model = cp_model.CpModel()
x = model.NewIntVar(0, int(sys.argv[1]), "x")
model.Maximize(x)
for limit in (7, 3, -1):
    model.Add(x <= limit)
    cp_model.CpSolver().Solve(model)
"""


def test_a_script_gets_its_arguments_and_the_user_chooses_a_solve(space):
    script = space.write("my model.py", SEVERAL)
    first = space.json("run", script, "--", "5", "--json")
    assert first["objective"] == 5 and "solve 1 of 3" in first["notes"][0]
    assert space.json("run", script, "--solve", 2, "--", "5")["objective"] == 3
    assert (
        space.json("conflict", script, "--", "5")["constraints"][0]["instances"][0]["indices"]
        == "limit = -1"
    )
    assert space.json("conflict", script, "--solve", 1, "--", "5")["status"] == "satisfiable"
    assert "makes only 3" in space.run("run", script, "--solve", 4, "--", "5").stderr


@pytest.mark.parametrize("logs", [False, True])
def test_a_run_leaves_the_callbacks_and_the_parameters_alone(space, logs):
    space.write(
        "model.py",
        f"""from ortools.sat.python import cp_model
class Counter(cp_model.CpSolverSolutionCallback):
    count = 0
    def on_solution_callback(self):
        self.count += 1
model, solver, counter, log = cp_model.CpModel(), cp_model.CpSolver(), Counter(), []
model.add_all_different([model.new_int_var(0, 3, f"x{{i}}") for i in range(3)])
solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
solver.parameters.log_search_progress, solver.parameters.log_to_stdout = {logs}, False
solver.log_callback = log.append
solver.solve(model, counter)
print(counter.count, len(log) > 0, solver.parameters, solver.log_callback == log.append)
""",
    )
    plain = subprocess.run(
        [sys.executable, "model.py"], cwd=space.folder, capture_output=True, text=True
    )
    assert space.run("record", "model.py", "-o", "t.cptrace").stdout == plain.stdout
    assert plain.stdout.startswith(f"24 {logs}")
    assert space.json("info", "t.cptrace")["solutions"] == 24


def test_a_run_has_sizes_by_line_progress_subsolvers_and_presolve(space, examples):
    result = space.json("run", examples / "python/jobshop.py", "-o", "t.cptrace", "--", 6)
    assert (result["solver"], result["status"], result["nodes"]) == ("cp-sat", "optimal", None)
    assert sorted(row["constraints"] for row in result["rows"])[:3] == [4, 6, 24]
    assert any("resolve" in note for note in result["notes"])
    assert space.json("progress", "t.cptrace")["rows"][-1][1] == result["objective"]
    last = list(cptrace.open(space.folder / "t.cptrace").solutions())[-1]
    assert last["objective"] == result["objective"] and last["label"]
    assert space.json("check", "t.cptrace")["violations"] == []


def test_a_translated_run_has_the_scripts_lines_and_names_and_says_whose_search_it_is(
    space, examples
):
    script = examples / "python/jobshop.py"
    result = space.json("run", script, "--solver", "gecode", "-o", "t.cptrace")
    assert result["objective"] == space.json("run", script)["objective"]
    assert any("not CP-SAT's" in note for note in result["notes"])
    lines = script.read_text().split("\n")
    assert all("model." in lines[row["line"] - 1] for row in result["rows"] if row["constraints"])
    assert space.json("why", "t.cptrace", "--node", 0, "--var", "start_0_1")["lines"]
    assert len(space.json("state", "t.cptrace", "--node", 0, "--var", "start")["variables"]) == 20


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("model.minimize(0.5 * x)", "model.py:4: an objective with floats"),
        ('model.new_int_var(0, 2**40, "wide")', "model.py:4: wide goes beyond"),
    ],
)
def test_what_cannot_be_translated_is_refused_by_name_and_line(space, line, message):
    script = space.script(f'x = model.new_int_var(0, 9, "x")\n{line}')
    done = space.run("run", script, "--solver", "gecode")
    assert done.returncode == 2 and message in done.stderr


@pytest.mark.parametrize("command", ["run", "conflict"])
@pytest.mark.parametrize(
    ("text", "messages"),
    [
        (
            "def f():\n    return 1 / 0\nf()\n",
            ['model.py", line 2, in f', "raised ZeroDivisionError"],
        ),
        ("print('hello')\n", ["never called CpSolver.solve"]),
        ("x = (\n", ["SyntaxError"]),
        ("import os\nos._exit(3)\n", ["Python exited with 3"]),
    ],
)
def test_a_script_that_gives_no_model_gets_a_clear_error(space, command, text, messages):
    space.write("model.cptrace", "kept")
    done = space.run(command, space.write("model.py", text))
    assert done.returncode == 2 and all(message in done.stderr for message in messages)
    assert "_script.py" not in done.stderr and "runpy" not in done.stderr
    assert (space.folder / "model.cptrace").read_text() == "kept"


def test_a_script_that_fails_after_its_solve_keeps_its_trace(space):
    space.write("model.py", (space.folder / space.script("")).read_text() + "raise KeyError\n")
    done = space.run("run", "model.py")
    assert done.returncode == 2 and "raised KeyError after the solve" in done.stderr
    assert space.json("info", "model.cptrace")["complete"]


def test_a_python_without_ortools_is_named(space):
    venv.create(space.folder / "bare")
    done = space.run(
        "conflict", space.script(""), CPTRACE_PYTHON=str(space.folder / "bare/bin/python")
    )
    assert done.returncode == 2 and "bare/bin/python has no ortools" in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "latin-1"])
def test_a_script_is_read_however_it_was_saved(space, encoding):
    text = (space.folder / space.script("model.add_bool_or([])  # café")).read_text(
        encoding="utf-8"
    )
    heading = "# coding: latin-1\n" if encoding == "latin-1" else "\n"
    (space.folder / "model.py").write_text(heading + text, encoding=encoding, newline="\r\n")
    (member,) = space.json("conflict", "model.py")["constraints"]
    assert member["line"] == 4 and member["text"].endswith("café")


def test_opening_a_trace_runs_no_script(space):
    script = space.script("open('ran', 'w').close()\nmodel.new_int_var(1, 3, 'x')")
    space.json("run", script, "--solver", "gecode")
    (space.folder / "ran").unlink()
    space.json("why", "model.cptrace", "--node", 0, "--var", "x", "--value", 7)
    space.json("doctor", "model.cptrace")
    with pytest.raises(cptrace.Error):
        cptrace.open(space.folder / script)
    assert not (space.folder / "ran").exists()


def test_a_recorded_script_ends_as_it_would_by_itself(space):
    script = space.script("import atexit\natexit.register(print, 'goodbye')")
    assert space.run("record", script, "-o", "t.cptrace").stdout == "goodbye\n"
