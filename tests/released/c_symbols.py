"""The symbols that the C library exports, under the name that programs link to."""

from collections.abc import Iterator
from pathlib import Path

import snapshots
from processes import output_of
from snapshots import Snapshot

LIBRARY = "libcptrace.so.1"


def observe(prefix: Path, _scratch: Path) -> Snapshot:
    library = next(prefix.glob(f"lib*/**/{LIBRARY}"), prefix / "lib" / LIBRARY)
    symbols = output_of("nm", "--dynamic", "--defined-only", "--format=just-symbols", library)
    return {LIBRARY: set(symbols.split())}


def breaks(prefix: Path, scratch: Path, released: Snapshot) -> Iterator[str]:
    return snapshots.missing(released, observe(prefix, scratch))
