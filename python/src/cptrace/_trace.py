"""A trace's results as plain objects. Only the program reads the file."""

import json
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import IO, TYPE_CHECKING, Any

from cptrace._program import Error, ask, options, program, require_answer

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]


class Rows:
    """Each iteration gives the rows again, as dicts. Those of a query are not held in memory."""

    def __init__(self, source: Callable[[], Iterable[Row]]) -> None:
        self._source = source

    def __iter__(self) -> Iterator[Row]:
        return iter(self._source())

    def frame(self) -> "pandas.DataFrame":
        return _frame(list(self))

    def frames(self, size: int = 100_000) -> Iterator["pandas.DataFrame"]:
        """With at most `size` rows in each."""
        rows = iter(self)
        while chunk := list(islice(rows, size)):
            yield _frame(chunk)


def _frame(rows: list[Row]) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError as error:
        raise Error("frames need pandas. Install it with `pip install pandas`.") from error
    return pandas.DataFrame(rows)


class _JsonStream:
    def __init__(self, stream: IO[str]) -> None:
        self._stream, self._text, self._at = stream, "", 0
        self._decoder = json.JSONDecoder()

    def _read_more(self) -> None:
        more = self._stream.read(max(1 << 16, len(self._text) - self._at))
        if not more:
            raise EOFError
        self._text, self._at = self._text[self._at :] + more, 0

    def _peek(self) -> str:
        while self._at == len(self._text) or self._text[self._at].isspace():
            if self._at == len(self._text):
                self._read_more()
            else:
                self._at += 1
        return self._text[self._at]

    def take(self, letters: str) -> bool:
        """Passes over the next character, if it is one of these."""
        is_there = self._peek() in letters
        self._at += is_there
        return is_there

    def value(self) -> Any:
        self._peek()
        while True:
            try:
                value, self._at = self._decoder.raw_decode(self._text, self._at)
                return value
            except json.JSONDecodeError:
                self._read_more()


def _rows_in(stream: IO[str]) -> Iterator[Row]:
    """Of an object that starts with `columns` and `rows`. Raises EOFError if it is cut short."""
    reader = _JsonStream(stream)
    columns: list[str] = []
    while reader.take("{,"):
        key = reader.value()
        reader.take(":")
        if key == "rows":
            while reader.take("[,") and not reader.take("]"):
                yield dict(zip(columns, reader.value(), strict=True))
            return
        value = reader.value()
        columns = value if key == "columns" else columns


def _stream(arguments: list[str]) -> Iterator[Row]:
    with (
        tempfile.TemporaryFile("w+", errors="replace") as errors,
        subprocess.Popen(
            [program(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            encoding="utf-8",
        ) as process,
    ):
        assert process.stdout is not None
        is_whole = True
        try:
            yield from _rows_in(process.stdout)
            process.stdout.read()
        except EOFError:
            is_whole = False
        except BaseException:
            process.kill()
            raise
        exit_code = process.wait()
        errors.seek(0)
        require_answer(exit_code if is_whole else 2, errors.read())


class Trace:
    """docs/commands.md lists the fields of each result."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.path.abspath(path)
        #: As `cptrace info` gives it. `complete` is false if the trace is damaged.
        self.summary = self.ask("info")

    def ask(self, command: str, **values: object) -> dict[str, Any]:
        """The JSON of any tool, as in `ask("why", node=12)`."""
        if command in ("run", "record", "conflict", "verify", "relax"):
            raise Error(f"{command} takes a model, and not a trace")
        return ask([command, self.path, *options(values)])

    def profile(self, by: str = "line") -> Rows:
        rows = self.ask("profile", by=by)["rows"]
        return Rows(lambda: rows)

    def findings(self) -> Rows:
        rows = self.ask("doctor")["findings"]
        return Rows(lambda: rows)

    def solutions(self) -> Rows:
        """Each solution's node, objective and label. `summary` has the values of the last."""
        return self.sql(
            "SELECT node, objective, label FROM nodes WHERE kind = 'solution' ORDER BY node"
        )

    def sql(self, query: str) -> Rows:
        return Rows(lambda: _stream(["sql", "--json", "--", self.path, query]))


def open(path: str | os.PathLike[str]) -> Trace:
    """Raises Error if it is no trace. It never runs a script."""
    return Trace(path)
