"""Records real instances on one of MiniZinc's solvers, and holds them to a plain run of it.

Where the plain run finishes, the status, the objective and the failures must be the same. Every
trace must pass `check`, and show none of the solver's own names.
"""

import argparse
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from instances import Fault, try_each

SKIPPED = 77
OWN_NAMES = re.compile(r"X_INTRODUCED_\d+|UNKNOWN_LITERAL")


class Trial:
    def __init__(self, files: list[str], folder: str, options: argparse.Namespace) -> None:
        self.folder = folder
        self.options = options
        self.arguments = ["--solver", options.solver, "-r", "1", *files]

    def cptrace(self, *arguments: str) -> str:
        command = [self.options.cptrace, *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise Fault(f"{arguments[0]} exited with {done.returncode}: {done.stderr[-800:]}")
        return done.stdout

    def plain_run(self) -> dict[str, Any] | None:
        """Empty if it does not finish, and None if the solver refuses the model."""
        limit = ["--solver-time-limit", str(self.options.time_limit)]
        command = ["minizinc", "-s", *limit, *self.arguments]
        try:
            done = subprocess.run(
                command,
                capture_output=True,
                text=True,
                timeout=self.options.time_limit / 1000 + self.options.compile_limit,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return None
        if done.returncode != 0:
            return None
        figures = dict(re.findall(r"^%%%mzn-stat: (\w+)=(.*)", done.stdout, re.MULTILINE))
        result: dict[str, Any] = {}
        if "=====UNSATISFIABLE=====" in done.stdout:
            result = {"status": "unsatisfiable"}
        elif figures["method"] == '"satisfy"' and "----------" in done.stdout:
            result = {"status": "satisfiable"}
        elif "==========" in done.stdout:
            result = {"status": "optimal", "objective": round(float(figures["objective"]))}
        if result and "failures" in figures:
            result["failures"] = int(figures["failures"])
        return result

    def attribution(self) -> str:
        learning = json.loads(self.cptrace("profile", "t.cptrace", "--json"))["learning"]
        if not learning or not learning["steps"]:
            return ""
        shares = (
            f"{learning[f'{kind}_share']:.1%} {kind}" for kind in ("exact", "shared", "unknown")
        )
        return f"; {learning['steps']} steps: {', '.join(shares)}"

    def outcome(self) -> str:
        expected = self.plain_run()
        if expected is None:
            return "skipped: plain MiniZinc refuses it, or compiles it too slowly"
        limit = [] if expected else ["--time-limit", str(self.options.time_limit // 2)]
        recording = ["record", *self.arguments, *limit, "-o", "t.cptrace", "--json"]
        info = json.loads(self.cptrace(*recording))
        found = {key: info[key] for key in expected}
        if found != expected or info["checked"] == "refuted":
            raise Fault(f"{found}, where the plain run has {expected}: {info['notes']}")
        self.cptrace("check", "t.cptrace")
        if "nogood" in info["ports"]:
            events = self.cptrace("dump", "t.cptrace", "--port", "choice-point,failure,nogood")
            if own := OWN_NAMES.search(events):
                raise Fault(f"it shows {own[0]}")
        verdict = f"agrees: {found}" if expected else "unfinished: in the plain run"
        return verdict + self.attribution()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cptrace", type=os.path.abspath)
    parser.add_argument("table", type=lambda name: Path(name).resolve())
    parser.add_argument("--solver", required=True)
    parser.add_argument("--time-limit", type=int, default=1000, help="of the plain run, in ms")
    parser.add_argument("--compile-limit", type=float, default=30, help="in seconds")
    parser.add_argument("--only", default="", help="a regular expression for the model's path")
    parser.add_argument("--least", type=int, default=1, help="how many instances must agree")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    asking = ["minizinc", "--solver-json", options.solver]
    if subprocess.run(asking, capture_output=True, check=False).returncode != 0:
        print(f"this MiniZinc has no {options.solver}")
        return SKIPPED

    outcomes = try_each(
        [options.table], lambda files, folder: Trial(files, folder, options).outcome(), options
    )
    print(", ".join(f"{outcomes.count(word)} {word}" for word in sorted(set(outcomes))))
    return 0 if outcomes.count("agrees") >= options.least and "FAILED" not in outcomes else 1


if __name__ == "__main__":
    sys.exit(main())
