import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
os.environ.setdefault("CPTRACE", str(ROOT / "build/cptrace"))
os.environ["CPTRACE_PYTHON"] = sys.executable


class Workspace:
    def __init__(self, folder):
        self.folder = folder

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def script(self, body, name="model.py"):
        """The body starts on line 3, and `model` is solved after it."""
        head = "from ortools.sat.python import cp_model\nmodel = cp_model.CpModel()\n"
        return self.write(name, f"{head}{body.lstrip()}\ncp_model.CpSolver().solve(model)\n")

    def run(self, *arguments, **environment):
        return subprocess.run(
            [os.environ["CPTRACE"], *map(str, arguments)],
            cwd=self.folder,
            env={**os.environ, **environment},
            capture_output=True,
            text=True,
        )

    def json(self, command, *arguments, exit_code=0):
        done = self.run(command, "--json", *arguments)
        assert done.returncode == exit_code, done.stderr
        return json.loads(done.stdout)


@pytest.fixture
def space(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def examples():
    return ROOT / "examples"
