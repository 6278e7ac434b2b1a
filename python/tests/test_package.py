"""What `import cptrace` gives."""

import io
import json
import linecache
import os
import random
import sys
from pathlib import Path

import pytest
from ortools.sat.python import cp_model

import cptrace
from cptrace._log import Log
from cptrace._trace import _rows_in

COUNTING = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n"


@pytest.fixture
def queens(space, examples):
    space.json("record", examples / "queens.mzn", "-D", "n=6", "-a", "-o", "six queens.cptrace")
    return cptrace.open(space.folder / "six queens.cptrace")


def test_explain_names_the_lines_of_a_notebooks_cell():
    cell = (
        'x = model.new_int_var(0, 9, "x")\nfor k in (3, 7):\n    model.add(x >= k)\n'
        + "model.add(x<5)\n"
    )
    linecache.cache["<cell>"] = len(cell), None, cell.splitlines(True), "<cell>"
    model = cp_model.CpModel()
    exec(compile(cell, "<cell>", "exec"), {"model": model})
    before = str(model.proto)
    explanation = cptrace.explain(model)
    assert explanation.lines == [3, 4] and "k = 7" in repr(explanation)
    assert "x&amp;lt;5" in explanation._repr_html_()
    assert str(model.proto) == before


def test_explain_numbers_the_constraints_that_it_did_not_see_being_made():
    model = cp_model.CpModel()
    x = model.new_int_var(0, 9, "x")
    for bound in (x >= 1, x >= 7, x <= 5):
        model.add(bound)
    del model._cptrace
    texts = [each["text"] for each in cptrace.explain(model).result["constraints"]]
    assert texts == ["constraint 1, linear on x", "constraint 2, linear on x"]


def test_a_trace_gives_plain_objects_and_frames(queens):
    assert queens.summary["solutions"] == len(list(queens.solutions())) == 4
    assert queens.profile().frame()["failures"].sum() > 0
    assert all("kind" in finding for finding in queens.findings())
    assert list(queens.sql("SELECT 'a]\"' AS t, NULL AS n, 1.5 AS f")) == [
        {"t": 'a]"', "n": None, "f": 1.5}
    ]
    assert list(queens.sql("SELECT 1 WHERE 0")) == []
    assert queens.ask("solutions", limit=1)["count"] == 4
    with pytest.raises(cptrace.Error, match="no such table"):
        list(queens.sql("SELECT * FROM nothing_here"))


def test_an_endless_query_is_streamed(queens):
    frames = queens.sql(COUNTING).frames(50_000)
    assert [next(frames)["i"].iloc[-1] for _ in range(2)] == [50_000, 100_000]
    frames.close()


def test_rows_are_read_wherever_the_stream_is_broken_up():
    class Trickle(io.StringIO):
        def read(self, size=-1):
            return super().read(rng.randint(1, 9))

    rng = random.Random(1)
    for _ in range(200):
        rows = [
            [rng.choice([None, 12345, -0.5, '],["', "é"]) for _ in "ab"]
            for _ in range(rng.randint(0, 4))
        ]
        text = json.dumps({"columns": ["a", "b"], "rows": rows}, separators=(",\n", ":"))
        assert [list(row.values()) for row in _rows_in(Trickle(text))] == rows
        with pytest.raises(EOFError):
            list(_rows_in(Trickle(text[: rng.randrange(len(text) - 2)])))


def test_the_log_reader_takes_any_text():
    rng, log = random.Random(1), Log()
    lines = [
        "#12      1.50s best:1'024 next:[7,1'023] quick_restart (fixed_bools=0/9)",
        "Presolved optimization model '': (x)\n#Variables: 1'200\n#kLinear2: 7\n#kAllDiff: 1",
    ]
    for line in lines:
        log.read(line)
    assert (log.steps[0].objective, log.steps[0].subsolver) == ("1024", "quick_restart")
    assert log.sizes == {"Presolved": (1200, 8)}
    for _ in range(2000):
        letters = list(rng.choice(lines))
        letters[rng.randrange(len(letters))] = rng.choice(["", ".", "'", "[", "9", "\n"])
        log.read("".join(letters))
    assert len(log.steps) > 100


def test_the_example_plug_in_becomes_a_command(space, examples, queens):
    folders = [examples / "python", Path(sys.executable).parent, os.environ["PATH"]]
    done = space.run(
        "busiest",
        queens.path,
        PATH=os.pathsep.join(map(str, folders)),
        PYTHONPATH=str(Path(cptrace.__file__).parents[1]),
    )
    assert done.returncode == 0 and done.stdout.count("failures") == 3


def test_minizinc_python_loads_the_solver_and_is_told_the_trace(space, examples):
    minizinc = pytest.importorskip("minizinc")
    solver = minizinc.Solver.load(Path(os.environ["CPTRACE"]).parent / "cptrace.msc")
    instance = minizinc.Instance(solver, minizinc.Model(examples / "queens.mzn"))
    instance["n"] = 6
    result = instance.solve(**{"--trace": str(space.folder / "t.cptrace")})
    assert result.status.has_solution()
    assert cptrace.open(result.statistics["trace"]).summary["solutions"] == 1
