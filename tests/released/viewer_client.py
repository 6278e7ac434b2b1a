"""Starts a cptrace that serves the viewer on a free loopback port, and asks it questions."""

import json
import re
import shlex
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from typing import Any

from processes import TIMEOUT_SECONDS, CheckError
from workspace import Workspace

PATIENCE_SECONDS = 60
ADDRESS = re.compile(r"http://(127\.0\.0\.1:\d+)/")


def wait_for(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise CheckError(f"waited {PATIENCE_SECONDS} s for {what}")
        time.sleep(0.02)


class Viewer:
    def __init__(self, host: str) -> None:
        self.host = host

    def fetch(self, path: str, method: str = "GET") -> tuple[int, bytes]:
        try:
            with closing(HTTPConnection(self.host, timeout=TIMEOUT_SECONDS)) as connection:
                connection.request(method, path, headers={"Origin": f"http://{self.host}"})
                response = connection.getresponse()
                return response.status, response.read()
        except (OSError, HTTPException) as error:
            raise CheckError(f"{method} {path}: {error}") from error

    def ask(self, target: str, method: str = "GET", status: int = 200) -> Any:
        """Raises CheckError unless /api/TARGET answers in JSON with that status."""
        actual, body = self.fetch(f"/api/{target}", method)
        if actual != status or not body.startswith(b"{"):
            raise CheckError(f"{method} /api/{target} gave {actual}, not {status}: {body[:300]!r}")
        return json.loads(body)

    def runs(self) -> list[Any]:
        return list(self.ask("status").get("runs", []))


@contextmanager
def serving(workspace: Workspace, command: str) -> Iterator[Viewer]:
    log = workspace.folder / "viewer.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [str(workspace.cptrace), *shlex.split(command), "--no-open"],
            cwd=workspace.folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        wait_for(command, lambda: ADDRESS.search(log.read_text()) or process.poll() is not None)
        address = ADDRESS.search(log.read_text())
        if address is None:
            raise CheckError(f"cptrace {command} printed no address: {log.read_text()}")
        yield Viewer(address[1])
    finally:
        process.kill()
        process.wait()
