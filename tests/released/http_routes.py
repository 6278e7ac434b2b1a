"""The viewer's routes, with the fields that they give and the parameters that they heed."""

from collections.abc import Iterator
from pathlib import Path

import json_shapes
import snapshots
from json_shapes import fields_of
from processes import CheckError
from snapshots import Snapshot
from viewer_client import Viewer, serving, wait_for
from workspace import Workspace

REQUESTS = snapshots.FOLDER / "requests.txt"
RECORDINGS = (
    "record examples/bridge.mzn -o bridge.cptrace",
    "record examples/roster.mzn -o roster.cptrace",
    "record examples/teams.mzn --node-limit 30 -o teams.cptrace",
    "record examples/queens.mzn examples/queens.dzn --level search -o search.cptrace",
    "record released/shapes.mzn long.mzn -o shapes.cptrace",
    "rules run examples/rules/classics/leq.pl --query 'leq(A,B), leq(B,C), X = 1' -o q.cptrace",
)
LIVE_RUN = "run examples/queens.mzn examples/queens.dzn --live --paused --no-report"


def heeded_parameters(viewer: Viewer, target: str, answer: object) -> Iterator[str]:
    """The server ignores a parameter that it does not know, so each must change the answer."""
    route, _, query = target.partition("?")
    pairs = query.split("&") if query else []
    for pair in pairs:
        rest = f"{route}?{'&'.join(other for other in pairs if other != pair)}"
        if viewer.fetch(f"/api/{rest}")[0] != 200 or viewer.ask(rest) != answer:
            yield f"?{pair.partition('=')[0]} parameter"


def ask_about_traces(viewer: Viewer, targets: list[str], snapshot: Snapshot) -> Iterator[str]:
    """Adds to the snapshot, and yields the errors of the requests that failed."""
    for run in range(len(viewer.runs())):
        # A trace may not be read until it is asked about.
        viewer.ask(f"summary?run={run}")
    wait_for("the traces to load", lambda: all(run.get("loaded") for run in viewer.runs()))
    for target in targets:
        try:
            answer = viewer.ask(target)
            entries = snapshot[f"/api/{target.partition('?')[0]}"]
            entries.update(fields_of(answer), heeded_parameters(viewer, target, answer))
        except CheckError as error:
            yield str(error)


def steer(viewer: Viewer, snapshot: Snapshot) -> None:
    def control(query: str = "") -> dict[str, object]:
        answer: dict[str, object] = viewer.ask(f"control?{query}", "POST")
        snapshot["/api/control"].update(fields_of(answer))
        return answer

    def move(query: str) -> None:
        before = control().get("pauses")
        control(query)
        wait_for(f"a pause after {query}", lambda: control().get("pauses") != before)

    wait_for("the solver to start", viewer.runs)
    wait_for("the solver to pause", lambda: control().get("paused"))
    # A run that has not ended gives `pending` for these.
    for route in ("compare", "findings", "repeats"):
        snapshot[f"/api/{route}"].update(fields_of(viewer.ask(route)))
    for step in ("event", "fixpoint", "node"):
        move(f"step={step}")
    control("break=solution")
    snapshot["/api/status"].update(fields_of(viewer.ask("status")))
    move("resume=1")
    control("pause=1")
    if control("delete=1").get("breakpoints"):
        raise CheckError("POST /api/control?delete=1 left the breakpoint in place")
    for target, status in (("control", 405), ("no-such-route", 404), ("node", 400)):
        snapshot[f"status {status}"].update(fields_of(viewer.ask(target, status=status)))
    if viewer.fetch("/")[0] != 200:
        raise CheckError("GET / does not give the page")


def ask_all(prefix: Path, scratch: Path) -> tuple[Snapshot, list[str]]:
    """Returns the fields and parameters, and the errors of the requests that failed."""
    workspace = Workspace(prefix, scratch)
    # A second source file, with more than one page of lines.
    (scratch / "long.mzn").write_text("constraint a[1] < b[1];\n" + "%\n" * 10_000)
    for command in RECORDINGS:
        workspace.run(command)
    workspace.record_untimed("examples/exams.mzn --node-limit 3000", "exams.jsonl")
    snapshot = snapshots.empty()
    errors: list[str] = []
    for traces, targets in snapshots.parse(REQUESTS).items():
        with serving(workspace, f"view {traces}") as viewer:
            errors += ask_about_traces(viewer, sorted(targets), snapshot)
    with serving(workspace, LIVE_RUN) as viewer:
        try:
            steer(viewer, snapshot)
        except CheckError as error:
            errors.append(str(error))
    return snapshot, errors


def observe(prefix: Path, scratch: Path) -> Snapshot:
    snapshot, errors = ask_all(prefix, scratch)
    if errors:
        raise CheckError("\n".join(errors))
    return snapshot


def breaks(prefix: Path, scratch: Path, released: Snapshot) -> Iterator[str]:
    current, errors = ask_all(prefix, scratch)
    yield from errors
    yield from json_shapes.changes(released, current)
