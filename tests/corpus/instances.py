"""Records real instances with the minizinc on PATH, and holds them to plain MiniZinc.

Each instance that plain MiniZinc compiles must record, pass `check`, have 99% of its wake-ups on a
line of the model, and have plain MiniZinc's answer where both finish. Where MiniZinc's own library
for Gecode works, our FlatZinc may be larger than with it only for a reason that the trace notes.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

LARGEST_RATIO = 1.25


class Fault(Exception):
    pass


def instances_in(table: Path) -> list[list[str]]:
    """Each row has a model, and then its data files or `-`. The first of them is taken."""
    rows = [line.split("\t") for line in table.read_text(encoding="utf-8").splitlines()[1:]]
    return [
        [str(table.parent / name) for name in (row[0], row[1].split()[0]) if name != "-"]
        for row in rows
    ]


def minizinc_release() -> tuple[int, ...]:
    text = subprocess.check_output(["minizinc", "--version"], text=True)
    return tuple(int(part) for part in re.findall(r"\d+", text)[:2])


class Trial:
    def __init__(self, files: list[str], folder: str, options: argparse.Namespace) -> None:
        self.files = files
        self.folder = folder
        self.options = options
        # Debian's MiniZinc 2.6.4 comes with a library for Gecode that does not fit it.
        self.own_library = options.release >= (2, 7)
        self.plain = ["minizinc", "--solver", "gecode"] + (
            [] if self.own_library else ["-G", "std"]
        )

    def run(
        self, command: list[str], limit: float | None = None
    ) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, timeout=limit, check=False
        )

    def cptrace(self, *arguments: str) -> Any:
        done = self.run([self.options.cptrace, *arguments, "--json"])
        if done.returncode != 0:
            raise Fault(f"{arguments[0]} exited with {done.returncode}: {done.stderr[-800:]}")
        return json.loads(done.stdout)

    def plain_answer(self) -> str | None:
        """None if it does not finish."""
        flags = ["--time-limit", "10000", "--output-mode", "dzn", "--output-objective"]
        text = self.run(self.plain + flags + self.files).stdout
        if objectives := re.findall(r"^_objective = (-?\d+);", text, re.MULTILINE):
            return f"optimal {objectives[-1]}" if "==========" in text else None
        if "=====UNSATISFIABLE=====" in text:
            return "unsatisfiable"
        return "satisfiable" if "----------" in text else None

    def compare_answers(self, info: Any) -> str:
        if info["checked"] == "refuted":
            raise Fault(f"refuted: {info['notes']}")
        if info["stopped_by"] not in (None, "solution-limit"):
            return "unfinished"
        answer = f"optimal {info['objective']}" if info["status"] == "optimal" else info["status"]
        expected = self.plain_answer()
        if expected not in (None, answer):
            raise Fault(f"{answer}, where plain MiniZinc has {expected}")
        return f"{answer}, {'agrees' if expected else 'unfinished in plain MiniZinc'}"

    def compare_sizes(self, info: Any) -> str:
        with Path(self.folder, "plain.fzn").open(encoding="utf-8") as lines:
            plain = sum(line.startswith("constraint ") for line in lines)
        ratio = info["constraints"] / max(plain, 1)
        if ratio > LARGEST_RATIO and not any("posted differently" in n for n in info["notes"]):
            raise Fault(f"{info['constraints']} constraints for plain MiniZinc's {plain}")
        return f"{ratio:.2f} times the constraints"

    def count_unplaced(self, rows: Any, field: str) -> str:
        total = sum(row[field] or 0 for row in rows)
        unplaced = sum(row[field] or 0 for row in rows if "line" not in row)
        text = f"{unplaced} of {total} {field} have no line"
        if unplaced * 100 > total:
            raise Fault(text)
        return text

    def outcome(self) -> str:
        compiling = [*self.plain, "-c", "--no-output-ozn", "--fzn", "plain.fzn", *self.files]
        try:
            if self.run(compiling, self.options.compile_limit).returncode != 0:
                return "skipped: plain MiniZinc refuses it"
        except subprocess.TimeoutExpired:
            return "skipped: plain MiniZinc takes longer than --compile-limit"
        limits = ["--time-limit", str(self.options.time_limit), "--max-size", "4M"]
        info = self.cptrace("record", *self.files, *limits, "-o", "t.cptrace")
        self.cptrace("check", "t.cptrace")
        rows = self.cptrace("profile", "t.cptrace")["rows"]
        # A model that takes longer to post than the time limit has constraints, but no wake-ups.
        unplaced = [self.count_unplaced(rows, field) for field in ("wakeups", "constraints")]
        parts = [self.compare_answers(info), info["checked"], *unplaced]
        return "passed: " + "; ".join(
            parts + ([self.compare_sizes(info)] if self.own_library else [])
        )


def try_each(
    tables: list[Path], trial: Callable[[list[str], str], str], options: argparse.Namespace
) -> list[str]:
    """Prints the outcome for each instance that --only chooses, and returns their first words."""

    def outcome(files: list[str]) -> str:
        with tempfile.TemporaryDirectory() as folder:
            try:
                text = trial(files, folder)
            except Fault as fault:
                text = f"FAILED: {fault}"
        print(f"{Path(files[0]).parent.name}: {text}", flush=True)
        return text.split(":")[0]

    instances = [each for table in tables for each in instances_in(table)]
    with ThreadPoolExecutor(options.jobs) as pool:
        return list(pool.map(outcome, [i for i in instances if re.search(options.only, i[0])]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cptrace", type=os.path.abspath)
    parser.add_argument("tables", nargs="+", type=lambda name: Path(name).resolve())
    parser.add_argument("--time-limit", type=int, default=2000, help="of a search, in ms")
    parser.add_argument("--compile-limit", type=float, help="in seconds (default: none)")
    parser.add_argument("--only", default="", help="a regular expression for the model's path")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    options.release = minizinc_release()
    if os.environ.get("CPTRACE_THOROUGH"):
        options.compile_limit = None

    outcomes = try_each(
        options.tables, lambda files, folder: Trial(files, folder, options).outcome(), options
    )
    passed, failed, skipped = (outcomes.count(word) for word in ("passed", "FAILED", "skipped"))
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return 0 if passed > skipped and failed == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
