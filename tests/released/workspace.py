"""A scratch folder in which to run a prefix's cptrace on the project's own inputs."""

import json
import shlex
from pathlib import Path

import snapshots
from processes import CheckError, output_of

PROJECT = snapshots.FOLDER.parent.parent
INPUTS = {
    "examples": PROJECT / "examples",
    "faults": PROJECT / "tests/analyzers/faults",
    "golden": PROJECT / "tests/golden",
    "released": snapshots.FOLDER,
    "seeds": PROJECT / "tests/fuzz/seeds",
}
# A violation gives 1, and a damaged trace 3.
EXITS_WITH_RESULTS = (0, 1, 3)


class Workspace:
    """Commands name their inputs by the keys of INPUTS, as in `examples/queens.mzn`."""

    def __init__(self, prefix: Path, folder: Path) -> None:
        self.cptrace = prefix / "bin/cptrace"
        self.folder = folder
        for name, target in INPUTS.items():
            (folder / name).symlink_to(target)

    def run(self, command: str) -> str:
        words = shlex.split(command)
        return output_of(self.cptrace, *words, folder=self.folder, exits=EXITS_WITH_RESULTS)

    def answer(self, command: str) -> object:
        try:
            return json.loads(self.run(f"{command} --json"))
        except json.JSONDecodeError as error:
            raise CheckError(f"cptrace {command} --json printed no JSON object: {error}") from error

    def record_untimed(self, arguments: str, trace: str) -> None:
        """Records a .jsonl trace with no time samples, so that its findings rest on counts."""
        self.run(f"record {arguments} -o {trace}")
        lines = (self.folder / trace).read_text().splitlines(keepends=True)
        kept = (line for line in lines if not line.startswith('{"sample"'))
        (self.folder / trace).write_text("".join(kept))

    def copy_edited(self, source: str, target: str, old: str, new: str) -> None:
        text = (self.folder / source).read_text()
        if old not in text:
            raise CheckError(f"{source} no longer holds {old}")
        (self.folder / target).write_text(text.replace(old, new))
