"""Answers the cptrace program, which sends a line of JSON for each question on descriptor 3."""

import json
import os
import signal
import socket
import sys
import threading
import traceback
from pathlib import Path
from typing import Any, NoReturn

from cptrace import _capture, _solving
from cptrace._program import Error
from cptrace._record import record
from cptrace._relax import Relaxer
from cptrace._script import Script, Taking
from cptrace._snapshot import Snapshot
from cptrace._solving import Outcome
from cptrace._translate import names_by_identifier, translate
from cptrace._trials import Trials
from cptrace._verify import read_values, verify

CHANNEL = 3
Message = dict[str, Any]


class Answers:
    """A method for each question. All but `record` need `take` first."""

    _trials: Trials

    def __init__(self) -> None:
        os.set_inheritable(CHANNEL, False)
        self._channel = socket.socket(fileno=CHANNEL)
        self._questions = self._channel.makefile("rb")

    def _send(self, answer: Message) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        self._channel.sendall(json.dumps(answer).encode() + b"\n")

    def _give_up(self, error: Error) -> NoReturn:
        self._send({"error": str(error)})
        os._exit(2)

    def serve(self) -> None:
        for line in self._questions:
            question = json.loads(line)
            try:
                self._send(getattr(self, question["do"])(question))
            except Error as error:
                self._give_up(error)
            except Exception as error:
                traceback.print_exc()
                self._give_up(Error(f"the Python adapter failed: {error!r}"))

    def _script(self, question: Message) -> Script:
        return Script(question["script"], question["arguments"], self._give_up)

    def record(self, question: Message) -> Message:
        script = self._script(question)
        return record(script, question["solve"], question["seconds"], question["trace"])

    def take(self, question: Message) -> NoReturn:
        """The later questions are answered from inside the script's call of `solve`."""

        def go_on(snapshot: Snapshot, notes: list[str]) -> NoReturn:
            _capture.on_solve = None
            if threading.current_thread() is threading.main_thread():
                signal.signal(signal.SIGINT, lambda *_: _solving.interrupted.set())
            about = {"files": snapshot.files, "notes": notes, "solve_seconds": taking.spent}
            self._send({**about, **self._items_of(Trials(snapshot))})
            self.serve()
            os._exit(0)

        taking = Taking(
            self._script(question),
            question["solve"],
            question["infeasible"],
            question["seconds"],
            go_on,
        )
        taking.run()

    def _items_of(self, trials: Trials) -> Message:
        self._trials = trials
        return {"items": [trials.item_piece(item) for item in range(len(trials.places))]}

    def split(self, question: Message) -> Message:
        given = question["hard"] + question["soft"]
        names = {*given, *(name.strip() for text in given for name in text.split(","))}
        return self._items_of(Trials(self._trials.snapshot, names))

    def forget(self, question: Message) -> Message:
        self._trials.forget_assumptions()
        return {}

    def instances(self, question: Message) -> Message:
        return {"pieces": self._trials.instance_pieces(question["item"])}

    def domains(self, question: Message) -> Message:
        trials = self._trials
        found = trials.domains(question["items"])
        return {"pieces": [trials.snapshot.piece(at, trials.name_of(own)) for at, own in found]}

    def assume(self, question: Message) -> Message:
        return {"texts": self._trials.assume(question["texts"], question["better_than"])}

    def _outcome(self, question: Message) -> Outcome:
        narrowed = dict(question["instances"])
        return self._trials.solve(
            question["items"], narrowed, question["widened"], question["seconds"]
        )

    def solve(self, question: Message) -> Message:
        return {"status": self._outcome(question).status}

    def solution(self, question: Message) -> Message:
        """The values that are not 0, on lines that fit a terminal."""
        values, names = self._outcome(question).values, self._trials.snapshot.names
        if values is None:
            return {"text": ""}
        words = [f"{name} = {values[index]}" for index, name in names.items() if values[index]]
        words += ["the rest are 0" if words else "all are 0"] * (len(words) < len(names))
        lines = [""]
        for word in words:
            if lines[-1] and len(lines[-1]) + len(word) > 90:
                lines.append("")
            lines[-1] += word + "; "
        return {"text": "\n".join(line.rstrip() for line in lines)}

    def verify(self, question: Message) -> Message:
        given = read_values(self._trials.snapshot, question["values"], question["ignore_unknown"])
        return verify(self._trials, given, question["seconds"])

    def relax(self, question: Message) -> Message:
        return Relaxer(self._trials, question["hard"], question["seconds"]).run()

    def translate(self, question: Message) -> Message:
        snapshot = self._trials.snapshot
        text = translate(snapshot, question["solver"], question["largest"])
        Path(question["path"]).write_text(text, encoding="utf-8")
        return {"names": names_by_identifier(snapshot)}
