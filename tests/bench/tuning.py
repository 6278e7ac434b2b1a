#!/usr/bin/env python3
"""Measures what `tune` gains on real models, beside one fixed recipe. docs/tune.md has the method.

usage: tuning.py CPTRACE FOLDER RESULTS [BUDGET_SECONDS [PROBLEM...]]

RESULTS is a folder for the tuned models and the runs. What it has already is not run again.
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Request = tuple[str | Path, ...]
Standing = tuple[int, float, str]

LIMIT = "3000"
LONGEST_COMPILATION = "20000"
# tune uses only lower ones.
SEEDS = ("101", "102", "103")
VARIABLE_CHOICES = r"\b(input_order|first_fail|anti_first_fail|smallest|largest|most_constrained)\b"


class Problem:
    def __init__(self, cptrace: str, files: list[Path], folder: Path) -> None:
        self.cptrace = cptrace
        self.model, *self.data = files
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    def ask(self, *requests: Request) -> list[Json]:
        """Runs two commands at a time. Each has a name, under which its JSON is kept."""
        missing = [each for each in requests if not (self.folder / each[0]).exists()]
        for at in range(0, len(missing), 2):
            pair = missing[at : at + 2]
            commands = [[self.cptrace, *map(str, each[1:]), "--json"] for each in pair]
            started = [
                subprocess.Popen(each, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
                for each in commands
            ]
            for request, process in zip(pair, started, strict=True):
                (self.folder / request[0]).write_bytes(process.communicate()[0] or b"{}")
        return [json.loads((self.folder / each[0]).read_bytes()) for each in requests]

    def solving(self, name: str, model: Path, data: Path, *options: str) -> Request:
        trace = self.folder / f"{name}.cptrace"
        limits = ("--cpu-limit", LIMIT, "--compile-limit", LONGEST_COMPILATION)
        level = ("--level", "none", "-o", trace)
        return (f"{name}.json", "record", model, data, *limits, *level, *options)

    def split(self) -> tuple[Path | None, list[Path]]:
        """The unseen file, which the original must not finish, and the others that it can read."""
        runs = self.ask(
            *(self.solving(f"survey-{at}", self.model, each) for at, each in enumerate(self.data))
        )
        readable = [each for each, run in zip(self.data, runs, strict=True) if run]
        for wanted in ("cpu-limit", "compile-limit"):
            for at in (1, 0, 2):
                if runs[at].get("stopped_by") == wanted:
                    return self.data[at], [each for each in readable if each != self.data[at]]
        return None, []

    def recipe(self) -> Path:
        """dom_w_deg, Luby restarts, and 70% of the first int_search's variables kept."""
        text = re.sub(r"%.*", "", self.model.read_text(errors="replace"))
        text = re.sub(VARIABLE_CHOICES, "dom_w_deg", text)
        more = " :: restart_luby(100)"
        first = re.search(r"(?:int|bool)_search\(((?:(?!_search).)*?),\s*dom_w_deg", text, re.S)
        goal = re.search(r"\bsolve\b.*?\b(satisfy|minimize|maximize)\b", text, re.S)
        assert goal, f"{self.model} has no solve item"
        models = [text[: goal.start(1)] + more + " " + text[goal.start(1) :]]
        if first and goal[1] != "satisfy":
            more += f" :: relax_and_reconstruct({first[1]}, 70) "
            models.insert(0, text[: goal.start(1)] + more + text[goal.start(1) :])
        # The variables may be named inside a loop, and then there are only the restarts.
        path = self.folder / "recipe.mzn"
        for model in models:
            path.write_text(model)
            check = ["minizinc", "--solver", "gecode", "--model-check-only", str(path)]
            if subprocess.run(check, capture_output=True, check=False).returncode == 0:
                break
        return path

    def result(self, name: str, model: Path, data: Path, *flags: str) -> Standing:
        """The median run, by a key for which less is better."""
        runs = self.ask(
            *(self.solving(f"{name}-{seed}", model, data, "-r", seed, *flags) for seed in SEEDS)
        )
        return sorted(map(standing, runs))[len(runs) // 2]


def standing(run: Json) -> Standing:
    """The original finishes in none of these runs, so the time does not matter."""
    status, objective = run.get("status", "unknown"), run.get("objective")
    if status == "unknown":
        return (1, 0, "none")
    if objective is None:
        return (0, 0, "solved")
    return (0, -objective if run["goal"] == "maximize" else objective, str(objective))


def verdict(before: Standing, after: Standing) -> str:
    return "better" if after[:2] < before[:2] else "worse" if after[:2] > before[:2] else "same"


def measure(problem: Problem, budget: str) -> tuple[str, str] | None:
    unseen, given = problem.split()
    if unseen is None:
        return None
    tuned = problem.folder / "tuned.mzn"
    options = ("--solver", "gecode", "--budget", budget, "-o", tuned)
    [tuning] = problem.ask(("tune.json", "tune", problem.model, "--data", *given, *options))
    before = problem.result("original", problem.model, unseen)
    after = (
        problem.result("tuned", tuned, unseen, *tuning["flags"]) if tuning["improved"] else before
    )
    recipe = problem.result("recipe", problem.recipe(), unseen)
    kinds = ", ".join(dict.fromkeys(each["kind"] for each in tuning["changes"]))
    print(
        f"| {problem.folder.name} | {before[2]} | {after[2]} | {verdict(before, after)} "
        f"| {recipe[2]} | {verdict(before, recipe)} | {kinds} |",
        flush=True,
    )
    return verdict(before, after), verdict(before, recipe)


def main(cptrace: str, folder: str, results: str, budget: str = "120", *only: str) -> None:
    verdicts = []
    for line in (Path(folder) / "instances.tsv").read_text().splitlines()[1:]:
        name = line.split("/")[0]
        if name in only or not only:
            files = [Path(folder) / each for each in line.split()]
            verdicts.append(measure(Problem(cptrace, files, Path(results) / name), budget))
    for at, name in enumerate(("tune", "the recipe")):
        own = [each[at] for each in verdicts if each]
        print(f"{name}: {own.count('better')} better and {own.count('worse')} worse, of {len(own)}")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
