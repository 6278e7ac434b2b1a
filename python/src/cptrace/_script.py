"""Runs a script as Python would, and takes its model at a solve."""

import importlib.util
import os
import runpy
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import FrameType
from typing import Any, NoReturn

from cptrace import _capture
from cptrace._program import Error
from cptrace._snapshot import Snapshot
from cptrace._source import is_library

#: Takes a function that makes the solve, the solver and the model. Returns the status.
Watcher = Callable[[Callable[[], Any], Any, Any], Any]


#: Takes over for good, with the model and notes for the user. An exception might be caught.
Handover = Callable[[Snapshot, list[str]], NoReturn]

_handover: list[Handover] = []


def offer(folder: Path) -> None:
    """For a script that stands in for a notebook."""
    _handover[0](Snapshot.load(folder), [])


@contextmanager
def stopping(solver: Any, seconds: float) -> Iterator[threading.Event]:
    """Ends the search after that long, unless it is 0, and leaves the parameters alone."""
    has_passed = threading.Event()

    def stop() -> None:
        has_passed.set()
        solver.stop_search()

    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), stop)
    if seconds > 0:
        timer.start()
    try:
        yield has_passed
    finally:
        timer.cancel()


@dataclass
class Script:
    file: str
    arguments: list[str]
    #: Reports an error of ours from inside the script.
    give_up: Callable[[Error], NoReturn]
    #: The line of each solve so far.
    solves: list[int] = field(default_factory=list)

    def run(self, watcher: Watcher) -> str:
        """Returns a message if the script fails, whose traceback it prints."""

        def on_solve(solve: Callable[[], Any], solver: Any, model: Any, frame: FrameType) -> Any:
            stack = _capture.stack_from(frame)
            self.solves.append(stack[0][0].line if stack else 0)
            try:
                return watcher(solve, solver, model)
            except Error as error:
                self.give_up(error)

        path = os.path.abspath(self.file)
        sys.argv = [self.file, *self.arguments]
        sys.path[0] = os.path.dirname(os.path.realpath(path))
        _capture.on_solve = on_solve
        try:
            runpy.run_path(path, run_name="__main__")
        except SystemExit as exit_:
            if exit_.code not in (0, None):
                return f"{self.file} exited with {exit_.code!r}"
        except (Exception, KeyboardInterrupt) as error:
            return self._report(error)
        finally:
            _capture.on_solve = None
            sys.stdout.flush()
        return ""

    def _report(self, error: BaseException) -> str:
        start = error.__traceback__
        while start is not None and is_library(start.tb_frame.f_code.co_filename):
            start = start.tb_next
        report = traceback.TracebackException(type(error), error, start)
        package = os.path.dirname(__file__)
        report.stack[:] = [each for each in report.stack if not each.filename.startswith(package)]
        sys.stderr.writelines(report.format())
        if isinstance(error, ImportError) and importlib.util.find_spec("ortools") is None:
            return (
                f"{self.file}: {sys.executable} has no ortools. Install it with `pip install "
                "ortools`, or set CPTRACE_PYTHON to a Python that has it."
            )
        return f"{self.file} raised {type(error).__name__}"

    def refuse(self, fault: str, wanted: int) -> Error:
        """For a script that has ended before the solve that is wanted."""
        if fault:
            return Error(fault if ": " in fault else f"{fault} before it came to the solve")
        if self.solves:
            return Error(f"--solve {wanted}: {self.file} makes only {len(self.solves)}")
        return Error(
            f"{self.file} never called CpSolver.solve in its own process, so there is no model. "
            "cptrace needs ortools 9.10 or later."
        )

    def choice_note(self, number: int, has_ended: bool) -> list[str]:
        if len(self.solves) < 2:
            return []
        return [
            f"This is solve {number}{f' of {len(self.solves)}' if has_ended else ''}, on line "
            f"{self.solves[number - 1]}. --solve N takes another."
        ]


@dataclass
class Taking:
    """Takes the solve of a number. With 0, it takes the first, or the first that is infeasible."""

    script: Script
    wanted: int
    until_infeasible: bool
    #: For all the solves that the script makes meanwhile.
    seconds: float
    handover: Handover
    spent: float = 0
    snapshot: Snapshot | None = None

    def _hand_over(self, snapshot: Snapshot, has_ended: bool) -> NoReturn:
        notes = [] if self.wanted else self.script.choice_note(len(self.script.solves), has_ended)
        self.handover(snapshot, notes)

    def _watch(self, solve: Callable[[], Any], solver: Any, model: Any) -> Any:
        if len(self.script.solves) < self.wanted:
            return solve()
        if fault := model.validate():
            raise Error(f"{self.script.file}: CP-SAT finds the model invalid: {fault[:500]}")
        fixes_hints = solver.parameters.fix_variables_to_their_hinted_value
        self.snapshot = snapshot = Snapshot.of(model, self.script.file, fixes_hints)
        if self.until_infeasible and not self.wanted:
            start = time.monotonic()
            with stopping(solver, max(self.seconds - self.spent, 0.001)) as has_passed:
                status = solve()
            self.spent += time.monotonic() - start
            if solver.status_name(status) in ("FEASIBLE", "OPTIMAL") and not has_passed.is_set():
                return status
        self._hand_over(snapshot, False)

    def run(self) -> NoReturn:
        _handover[:] = [self.handover]
        fault = self.script.run(self._watch)
        if self.snapshot is None:
            raise self.script.refuse(fault, self.wanted)
        if fault:
            raise Error(f"{fault} after a solve that had a solution. --solve N stops it at one.")
        self._hand_over(self.snapshot, True)
