"""The snapshot files: sorted headings, each with its sorted and indented entries."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

Snapshot = dict[str, set[str]]

FOLDER = Path(__file__).resolve().parent
INDENT = "  "


def path_of(part: str) -> Path:
    return FOLDER / "snapshot" / f"{part}.txt"


def read(part: str) -> Snapshot:
    return parse(path_of(part))


def parse(file: Path) -> Snapshot:
    snapshot: Snapshot = {}
    entries: set[str] = set()
    for line in file.read_text().splitlines():
        if line.startswith(INDENT):
            entries.add(line.removeprefix(INDENT))
        elif not line.startswith("#"):
            entries = snapshot.setdefault(line, set())
    return snapshot


def write(part: str, snapshot: Snapshot) -> None:
    lines = []
    for heading, entries in sorted(snapshot.items()):
        lines += [heading, *(INDENT + entry for entry in sorted(entries))]
    path_of(part).write_text("\n".join(lines) + "\n")


def empty() -> Snapshot:
    return defaultdict(set)


def missing(released: Snapshot, current: Snapshot) -> Iterator[str]:
    """Compares parts whose entries must stay word for word."""
    for heading, entries in sorted(released.items()):
        if heading not in current:
            yield f"{heading} is missing"
            continue
        for entry in sorted(entries - current[heading]):
            yield f"{heading}: {entry} is missing"
