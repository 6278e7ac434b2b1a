"""Holds both of cptrace's solvers to plain MiniZinc on Chuffed, on generated models.

Example: python3 tests/differential/run.py build/cptrace DIR/bin/minizinc --count 2000
cptrace finds its own MiniZinc as always, so CPTRACE_MINIZINC chooses the version under test.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from models import generate

SOLVERS = ("gecode", "reference")
ENDINGS = ("==========", "=====UNSATISFIABLE=====")


@dataclass
class Answer:
    """`solutions` is None if the solver did not list them all."""

    solutions: frozenset[str] | None
    errors: str


def solve(command: list[str], folder: str) -> Answer:
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=120, check=False
        )
    except subprocess.TimeoutExpired:
        return Answer(None, "timed out")
    lines = done.stdout.splitlines()
    whole = done.returncode == 0 and any(ending in lines for ending in ENDINGS)
    found = frozenset(line for line in lines if line.startswith("solution"))
    return Answer(found if whole else None, done.stderr)


def difference(solver: str, answer: Answer, expected: frozenset[str]) -> str:
    if answer.solutions is None:
        return f"{solver} failed: {answer.errors[-600:]}"
    if answer.solutions == expected:
        return ""
    return (
        f"{solver} has {len(answer.solutions)} solutions of {len(expected)}; "
        f"wrong: {sorted(answer.solutions - expected)[:2]}, "
        f"missing: {sorted(expected - answer.solutions)[:2]}"
    )


def ask_chuffed(oracle: str, folder: str, *arguments: str) -> frozenset[str] | None:
    command = [oracle, "--solver", "chuffed", "-a", "--time-limit", "3000", *arguments, "m.mzn"]
    return solve(command, folder).solutions


def ask_cptrace(cptrace: str, folder: str, solver: str) -> Answer:
    answer = solve(
        [cptrace, "record", "--solver", solver, "-a", "m.mzn", "-o", "m.cptrace"], folder
    )
    if answer.solutions is not None:
        info = json.loads(
            subprocess.check_output([cptrace, "info", "m.cptrace", "--json"], cwd=folder)
        )
        if info["checked"] == "refuted":
            return Answer(None, f"its verdict was refuted: {info['notes']}")
    return answer


def compare(seed: int, cptrace: str, oracle: str) -> tuple[str, str]:
    """Returns the outcome, and what to say of it."""
    model = generate(seed)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "m.mzn").write_text(model, encoding="utf-8")
        expected = ask_chuffed(oracle, folder)
        if expected is None:
            return "refused or unfinished by Chuffed", ""
        answers = {solver: ask_cptrace(cptrace, folder, solver) for solver in SOLVERS}
        faults = [difference(solver, answer, expected) for solver, answer in answers.items()]
        if not any(faults):
            return ("equal, with solutions" if expected else "equal, with none"), ""
        minizinc = os.environ.get("CPTRACE_MINIZINC", "minizinc")
        compiling = [minizinc, "--solver", "gecode", "-G", "std", "-c", "m.mzn"]
        if all(each.solutions is None for each in answers.values()):
            if subprocess.run(compiling, cwd=folder, capture_output=True, check=False).returncode:
                return "refused by the MiniZinc under test, without cptrace too", ""
        # Chuffed's own globals have faults too. MiniZinc's decompositions define what is right.
        Path(folder, "sets.mzn").write_text('include "nosets.mzn";', encoding="utf-8")
        decomposed = ask_chuffed(oracle, folder, "-G", "std", "sets.mzn")
        if decomposed is not None and all(
            each.solutions == decomposed for each in answers.values()
        ):
            return "equal to Chuffed only without its globals", ""
    return "different", f"seed {seed}:\n{model}" + "\n".join(filter(None, faults)) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cptrace", type=os.path.abspath)
    parser.add_argument("oracle", help="a MiniZinc that has Chuffed")
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()

    outcomes: Counter[str] = Counter()
    with ThreadPoolExecutor(options.jobs) as pool:
        seeds = range(options.first, options.first + options.count)
        for outcome, report in pool.map(
            lambda seed: compare(seed, options.cptrace, options.oracle), seeds
        ):
            outcomes[outcome] += 1
            print(report, end="\n" if report else "", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in sorted(outcomes.items())))
    # A generator that had gone wrong would give models that are refused, or have no solution.
    telling = outcomes["equal, with solutions"] * 2 >= options.count
    return 0 if telling and not outcomes["different"] else 1


if __name__ == "__main__":
    sys.exit(main())
