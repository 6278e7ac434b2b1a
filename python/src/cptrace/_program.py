"""Finds and runs the cptrace program."""

import json
import os
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from typing import Any


class Error(Exception):
    """Something that the user can put right. The message says what."""


def program() -> str:
    found = os.environ.get("CPTRACE") or shutil.which("cptrace")
    if not found or not shutil.which(found):
        raise Error("cannot find the cptrace program. Put it on PATH, or set CPTRACE to its path.")
    return found


def require_answer(exit_code: int, errors: str) -> None:
    """1 is a violation, and 3 the intact part of a damaged trace. The answer tells of both."""
    if exit_code not in (0, 1, 3):
        raise Error(errors.strip().removeprefix("cptrace: ") or f"cptrace exited with {exit_code}")


def options(values: Mapping[str, object]) -> list[str]:
    """`time_limit=5` is `--time-limit=5`. A list gives its option once for each value."""
    words = []
    for name, given in values.items():
        for value in given if isinstance(given, list | tuple) else [given]:
            if value is not None and value is not False:
                words.append("--" + name.replace("_", "-") + ("" if value is True else f"={value}"))
    return words


def ask(arguments: Sequence[str], environment: Mapping[str, str] | None = None) -> dict[str, Any]:
    done = subprocess.run(
        [program(), *arguments, "--json"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, **(environment or {})},
    )
    require_answer(done.returncode if done.stdout else 2, done.stderr)
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer
