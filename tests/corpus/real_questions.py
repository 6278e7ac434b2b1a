#!/usr/bin/env python3
"""Tries verify and relax on real models, with plain MiniZinc as the judge.

docs/development.md describes it.
"""

import argparse
import csv
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

UNREAD = re.compile(r'%[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"', re.DOTALL)
START = re.compile(r"\s*(\w+)\s*(?:::\s*)?")


@dataclass
class Item:
    keyword: str
    first: int
    end: int
    line: int
    # With blanks for its comments and strings.
    code: str


def blanked(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def items_of(text: str) -> Iterator[Item]:
    code = UNREAD.sub(lambda found: blanked(found[0]), text)
    first = depth = 0
    for at, letter in enumerate(code + ";"):
        depth += (letter in "([{") - (letter in ")]}")
        if letter == ";" and depth == 0:
            if start := START.match(code, first, at):
                body = start.end() if start[1] == "constraint" else start.start(1)
                line = code.count("\n", 0, body) + 1
                yield Item(start[1], first, at + 1, line, code[first : at + 1])
            first = at + 1


class Subject:
    """A copy of a model, which is edited in place."""

    def __init__(self, program: str, files: list[Path], folder: Path) -> None:
        shutil.copytree(files[0].parent, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
        self.program, self.folder, self.model = program, folder, folder / files[0].name
        self.files = [str(self.model), *map(str, files[1:])]
        self.text = files[0].read_text(encoding="latin-1")
        self.items = list(items_of(self.text))
        self.rng = random.Random(files[0].name)

    def solve(self, text: str, *more: str) -> str:
        self.model.write_text(text, encoding="latin-1")
        plain = ["minizinc", "--solver", "gecode", "-G", "std", "--time-limit", "4000"]
        command = [*plain, "--output-mode", "json", *self.files, *more]
        return subprocess.run(command, capture_output=True, text=True, errors="replace").stdout

    def ask(self, command: str, *more: str) -> Any:
        line = [self.program, command, *self.files, *more, "--json"]
        done = subprocess.run(line, capture_output=True, text=True)
        return json.loads(done.stdout) if done.stdout else {"error": done.stderr[:300]}

    def with_only(self, kept: list[Item]) -> str:
        text = self.text
        for item in self.items:
            if item.keyword in ("constraint", "solve", "output") and item not in kept:
                text = text[: item.first] + blanked(item.code) + text[item.end :]
        return text

    def corrupted(self, solution: dict[str, Any]) -> dict[str, Any]:
        """One element gets the value of another, so that it stays in its domain."""
        copy: dict[str, Any] = json.loads(json.dumps(solution))
        cells: list[list[tuple[list[Any], int]]] = []
        for value in copy.values():
            rows = [value] if isinstance(value, list) else []
            while rows and rows[0] and isinstance(rows[0][0], list):
                rows = [inner for row in rows for inner in row]
            cells += [[(row, at) for row in rows for at in range(len(row))]]
        for array in filter(None, cells):
            (row, at), (other, place) = self.rng.choice(array), self.rng.choice(array)
            row[at] = other[place]
        return copy

    def try_verify(self) -> str:
        constraints = [item for item in self.items if item.keyword == "constraint"]
        if not 0 < len(constraints) <= 25:
            return "skipped"
        printed = self.solve(self.with_only(constraints))
        if "----------" not in printed:
            return "skipped"
        solution, file = json.loads(printed.split("----------")[0]), self.folder / "given.json"
        file.write_text(json.dumps(solution))
        self.model.write_text(self.text, encoding="latin-1")
        if (said := self.ask("verify", "--solution", str(file))).get("valid") is not True:
            return f"WRONG: a solution is not valid: {said}"
        for _ in range(4):
            file.write_text(json.dumps(self.corrupted(solution)))
            if "----------" not in self.solve(self.with_only([]), str(file)):
                continue
            broken = {
                item.line
                for item in constraints
                if "UNSATISFIABLE" in self.solve(self.with_only([item]), str(file))
            }
            if broken:
                self.model.write_text(self.text, encoding="latin-1")
                said = self.ask("verify", "--solution", str(file))
                named = {each["line"] for each in said.get("violations", [])}
                return "right" if named == broken else f"WRONG: {named}, not {broken}: {said}"[:600]
        return "skipped"

    def tightenings(self) -> Iterator[tuple[Item, int, str]]:
        """Each has the place and the text for an amount."""
        for item in self.items:
            if item.keyword == "constraint" and not re.search(r"->|<-|\\/|assert|sum", item.code):
                if found := re.search(r"(<=|>=)[^<>=]*$", item.code):
                    yield (
                        item,
                        item.first + found.start(),
                        " + {} " if found[1] == "<=" else " - {} ",
                    )
        for item in self.items:
            if item.keyword in ("array", "var") and "=" not in item.code:
                if found := re.search(r"var[^:]*\.\.[^:]*(:)", item.code):
                    if "set" not in found[0] and "}" not in found[0]:
                        yield item, item.first + found.start(1), " - {} "

    def try_relax(self) -> str:
        goal = [item for item in self.items if item.keyword in ("constraint", "solve")]
        for item, at, pattern in list(self.tightenings())[:3]:
            for amount in (4**power for power in range(7)):
                text = self.with_only(goal)
                text = text[:at] + pattern.format(amount) + text[at:]
                printed = self.solve(re.sub(r"\b(min|max)imize\b[^;]*", "satisfy", text))
                if "UNSATISFIABLE" in printed:
                    self.model.write_text(text, encoding="latin-1")
                    said = self.ask("relax", "--time-limit", "30000")
                    amounts = [
                        each["amount"]
                        for each in said.get("relaxations", [])
                        if each["lines"] == [item.line]
                    ]
                    if amounts and min(amounts) <= amount:
                        return "right"
                    return f"WRONG: line {item.line} by {amount}: {amounts}: {said}"[:600]
                if "----------" not in printed:
                    break
        return "skipped"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("table", type=Path, help="a corpus's answers.tsv")
    parser.add_argument("--only", default="", help="a pattern for the models' paths")
    parser.add_argument("--least", type=int, default=20, help="the models that each must get right")
    options = parser.parse_args()
    right, wrong = {"verify": 0, "relax": 0}, 0
    for model, data, *_ in list(csv.reader(options.table.open(), delimiter="\t"))[1:]:
        if not re.search(options.only, model) or min(right.values()) >= options.least:
            continue
        files = [options.table.resolve().parent / each for each in (model, data) if each != "-"]
        with tempfile.TemporaryDirectory() as folder:
            subject, start = (
                Subject(str(options.program.resolve()), files, Path(folder)),
                time.time(),
            )
            results = {"verify": subject.try_verify()}
            results["relax"] = "skipped" if results["verify"] == "skipped" else subject.try_relax()
        for name, result in results.items():
            right[name] += result == "right"
            wrong += result.startswith("WRONG")
        print(f"{model} ({time.time() - start:.0f} s): {results}", flush=True)
    print(f"Right: {right}. Wrong: {wrong}.")
    return 1 if wrong or min(right.values()) < options.least else 0


if __name__ == "__main__":
    sys.exit(main())
