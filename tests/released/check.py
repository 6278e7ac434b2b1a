#!/usr/bin/env python3
"""Checks that an install prefix still has everything that was released.

Prints each thing that is missing or changed, and exits with 1 if there is any. Additions pass.
The `headers` part needs clang and the Python package libclang, of the same major version.
"""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import c_symbols
import cmake_package
import command_flags
import command_json
import embedding_examples
import header_declarations
import http_routes
import snapshots
from processes import CheckError
from snapshots import Snapshot


@dataclass(frozen=True)
class Part:
    """Both functions take the prefix and an empty scratch folder."""

    observe: Callable[[Path, Path], Snapshot]
    breaks: Callable[[Path, Path, Snapshot], Iterator[str]]


PARTS = {
    "flags": Part(command_flags.observe, command_flags.breaks),
    "json": Part(command_json.observe, command_json.breaks),
    "routes": Part(http_routes.observe, http_routes.breaks),
    "symbols": Part(c_symbols.observe, c_symbols.breaks),
    "cmake": Part(cmake_package.observe, cmake_package.breaks),
    "headers": Part(header_declarations.observe, header_declarations.breaks),
    "embedding": Part(embedding_examples.observe, embedding_examples.breaks),
}


def problems_of(name: str, prefix: Path, write: bool) -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="cptrace-released-") as scratch:
        try:
            if write:
                snapshots.write(name, PARTS[name].observe(prefix, Path(scratch)))
            else:
                yield from PARTS[name].breaks(prefix, Path(scratch), snapshots.read(name))
        except CheckError as error:
            yield str(error)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefix", type=Path, help="the folder with bin/, include/ and lib/")
    parser.add_argument("--only", action="append", choices=PARTS, help="run this part (repeatable)")
    parser.add_argument("--write", action="store_true", help="take the snapshot from a release")
    arguments = parser.parse_args()
    prefix = arguments.prefix.resolve()
    if not (prefix / "bin/cptrace").is_file():
        parser.error(f"{prefix} has no bin/cptrace. Give the prefix of `cmake --install`.")

    # The user's own plug-ins must not change an answer.
    os.environ.update(CPTRACE_TOOLS="", XDG_CONFIG_HOME=str(prefix), XDG_CACHE_HOME=str(prefix))
    failed = False
    for name in arguments.only or PARTS:
        start = time.monotonic()
        problems = list(problems_of(name, prefix, arguments.write))
        for problem in problems:
            print(f"{name}: {problem}")
        verdict = "FAILED" if problems else "written" if arguments.write else "passed"
        print(f"{verdict}: the released {name} ({time.monotonic() - start:.0f} s)", flush=True)
        failed |= bool(problems)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
