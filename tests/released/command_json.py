"""The fields that each command prints with --json, gathered from runs that fill its lists."""

from collections.abc import Iterator
from pathlib import Path

import json_shapes
import snapshots
from processes import CheckError
from snapshots import Snapshot
from workspace import Workspace

COMMANDS = snapshots.FOLDER / "commands.txt"
FAULTS = (
    "creeping-objective-1",
    "disequality-clique-1",
    "idle-wakeups-1",
    "missing-search-1",
    "slow-convergence-1",
    "thrashing-1",
    "unbounded-variable-1",
    "unsatisfiable-1",
    "value-symmetry-1",
)


def prepare(workspace: Workspace) -> list[str]:
    """Makes the inputs that no single command can, and returns the commands to run."""
    # The first trace's propagators break its FlatZinc, and the second has a kind that none knows.
    queens = "golden/queens-1.jsonl"
    workspace.copy_edited(queens, "wrong.jsonl", "X_INTRODUCED_7_],1)", "X_INTRODUCED_7_],2)")
    workspace.copy_edited(queens, "strange.jsonl", "all_different_int", "strange")
    for fault in FAULTS:
        workspace.record_untimed(f"faults/{fault}.mzn -D mended=false", f"{fault}.jsonl")
    lines = COMMANDS.read_text().splitlines()
    listed = [line for line in lines if line and not line.startswith("#")]
    return listed + [f"doctor {fault}.jsonl" for fault in FAULTS]


def run_all(prefix: Path, scratch: Path) -> tuple[Snapshot, list[str]]:
    """Returns the fields, and the errors of the commands that failed."""
    workspace = Workspace(prefix, scratch)
    snapshot = snapshots.empty()
    errors = []
    for command in prepare(workspace):
        name = " ".join(command.split()[: 2 if command.startswith("rules ") else 1])
        # The names of ports, options and statistics are held once, where `info` prints them.
        maps = () if name == "info" else json_shapes.MAPS
        try:
            snapshot[name].update(json_shapes.fields_of(workspace.answer(command), maps))
        except CheckError as error:
            errors.append(str(error))
    return snapshot, errors


def observe(prefix: Path, scratch: Path) -> Snapshot:
    snapshot, errors = run_all(prefix, scratch)
    if errors:
        raise CheckError("\n".join(errors))
    return snapshot


def breaks(prefix: Path, scratch: Path, released: Snapshot) -> Iterator[str]:
    current, errors = run_all(prefix, scratch)
    yield from errors
    yield from json_shapes.changes(released, current)
