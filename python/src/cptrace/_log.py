"""Reads CP-SAT's log, which is the only account of its presolve and its subsolvers."""

import re
from dataclasses import dataclass, field

_STEP = re.compile(
    r"#(?P<what>\d+|Bound)\s+(?P<seconds>\d+\.\d+)s\s+"
    r"(?:best:(?P<best>\S+)\s+next:\[(?P<next>[^\]]*)\]\s*)?(?P<who>[\w.-]*)"
)


@dataclass
class Step:
    seconds: float
    #: Of a solution, from 1. It is 0 for a new bound.
    number: int
    objective: str | None
    #: The least and the greatest objective that is still possible, if any is.
    left: list[str]
    subsolver: str


@dataclass
class Log:
    steps: list[Step] = field(default_factory=list)
    #: The numbers of variables and of constraints, by `Initial` and `Presolved`.
    sizes: dict[str, tuple[int, int]] = field(default_factory=dict)
    search_start: float | None = None
    is_closed_by_presolve: bool = False

    def read(self, message: str) -> None:
        plain = re.sub(r"(?<=\d)'(?=\d)", "", message)
        if step := _STEP.match(plain):
            best = step["best"] if step["best"] and "inf" not in step["best"] else None
            left = [end for end in (step["next"] or "").split(",") if end]
            number = int(step["what"]) if step["what"].isdecimal() else 0
            self.steps.append(Step(float(step["seconds"]), number, best, left, step["who"]))
        elif size := re.match(
            r"(Initial|Presolved) \w+ model.*?^#Variables: (\d+)", plain, re.S | re.M
        ):
            constraints = sum(map(int, re.findall(r"^#k\w+: (\d+)", plain, re.M)))
            self.sizes[size[1]] = int(size[2]), constraints
        elif start := re.match(r"Starting (?:\w+ )?search at (\d+\.\d+)s", plain):
            self.search_start = float(start[1])
        elif plain.startswith("Problem closed by presolve"):
            self.is_closed_by_presolve = True
