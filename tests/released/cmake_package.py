"""The CMake components, the imported targets, and the targets that each one brings along."""

from collections.abc import Iterator
from pathlib import Path

import snapshots
from graphs import reachable
from processes import CheckError, output_of
from snapshots import Snapshot


def configure(source: Path, prefix: Path, build: Path) -> None:
    """Configures a project that must find the package in `prefix`, and no other copy of it."""
    output_of("cmake", "-G", "Ninja", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    if f"cptrace_DIR:PATH={prefix}/" not in (build / "CMakeCache.txt").read_text():
        raise CheckError(f"find_package(cptrace) found a package outside {prefix}")


def observe(prefix: Path, scratch: Path) -> Snapshot:
    configure(snapshots.FOLDER / "cmake_probe", prefix, scratch)
    snapshot: Snapshot = {}
    links = {}
    for line in (scratch / "package.txt").read_text().splitlines():
        kind, name, *libraries = line.split(";")
        snapshot[f"{kind} {name}"] = set()
        links[name] = {library for library in libraries if library.startswith("cptrace::")}
    for name in filter(links.get, links):
        snapshot[f"target {name}"] = {f"link to {each}" for each in reachable(links, name) - {name}}
    return snapshot


def breaks(prefix: Path, scratch: Path, released: Snapshot) -> Iterator[str]:
    return snapshots.missing(released, observe(prefix, scratch))
