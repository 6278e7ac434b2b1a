"""Builds and runs the release's embedding examples, whose checksums are the snapshot."""

import hashlib
import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import snapshots
from cmake_package import configure
from processes import output_of
from snapshots import Snapshot

SOURCES = snapshots.FOLDER / "embedding"
DEEPEST_FAILURE = "SELECT max(depth) FROM nodes WHERE kind = 'failure'"


def checksums() -> Snapshot:
    return {
        file.name: {hashlib.sha256(file.read_bytes()).hexdigest()} for file in SOURCES.iterdir()
    }


def observe(prefix: Path, _scratch: Path) -> Snapshot:
    """Also copies the release's examples to embedding/."""
    shutil.copytree(prefix / "share/doc/cptrace/examples/embedding", SOURCES, dirs_exist_ok=True)
    return checksums()


def wrong_outputs(cptrace: Path, build: Path) -> Iterator[str]:
    def expect(text: str, program: str | Path, *arguments: str) -> Iterator[str]:
        output = output_of(build / program, *arguments, folder=build)
        if not re.search(rf"\b{text}\b", output):
            yield f"{program} {' '.join(arguments)} printed {output!r}, without {text!r}"

    # 8 and 10 queens have 92 and 724 solutions (OEIS A000170).
    yield from expect("92", "tiny_solver")
    yield from expect("92", "tiny_solver", "c.cptrace")
    yield from expect("724", "gecode_queens")
    yield from expect("starts by 11", "retraction")
    depth = output_of(cptrace, "sql", build / "c.cptrace", "--csv", DEEPEST_FAILURE).split()[-1]
    yield from expect(depth, "deepest_failure", "c.cptrace")
    for trace in ("c", "gecode_queens", "retraction"):
        output_of(cptrace, "check", build / f"{trace}.cptrace")


def breaks(prefix: Path, scratch: Path, released: Snapshot) -> Iterator[str]:
    current = checksums()
    for name, checksum in released.items():
        if current.get(name) != checksum:
            yield f"{SOURCES / name} is not the released file. Restore it, and fix the library."
    configure(SOURCES, prefix, scratch)
    output_of("cmake", "--build", scratch, "--parallel", str(os.cpu_count() or 1))
    yield from wrong_outputs(prefix / "bin/cptrace", scratch)
