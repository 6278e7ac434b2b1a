"""Runs the programs that the checks need."""

import shlex
import subprocess
from collections.abc import Container
from pathlib import Path

TIMEOUT_SECONDS = 300


class CheckError(Exception):
    """A part of the surface could not be observed."""


def output_of(
    *command: str | Path, folder: Path | None = None, exits: Container[int] = (0,)
) -> str:
    """Returns standard output. Raises CheckError unless the exit status is one of `exits`."""
    text = shlex.join(map(str, command))
    try:
        result = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=TIMEOUT_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise CheckError(f"{text}: {error}") from error
    if result.returncode not in exits:
        details = (result.stdout[-3000:] + result.stderr[-3000:]).strip()
        raise CheckError(f"{text} exited with {result.returncode}: {details}")
    return result.stdout
