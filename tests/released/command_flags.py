"""The commands, options and positional arguments, as --help and the completions list them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from processes import output_of
from snapshots import Snapshot

DESCRIPTION_COLUMN = 30
COMPLETED_CHOICES = re.compile(r"subcommand_from ([\w-]+)'(?: -s \w)? -l ([\w-]+) -x -a '(.*?)'")


@dataclass(frozen=True)
class Option:
    """Its entry reads `-o,--output value required`. The first positional is named `#1`."""

    names: list[str]
    takes: str
    required: bool
    choices: list[str]

    def __str__(self) -> str:
        need = "required" if self.required else "optional"
        return f"{','.join(self.names)} {self.takes} {need} {'|'.join(self.choices)}".strip()

    @staticmethod
    def parse(entry: str) -> "Option":
        names, takes, need, *choices = entry.replace("|", " ").split()
        return Option(names.split(","), takes, need == "required", choices)

    def stands_for(self, old: "Option") -> bool:
        """An option that lists no choices is taken to accept any value."""
        return (
            set(old.names) <= set(self.names)
            and (self.takes == old.takes or (old.takes, self.takes) == ("value", "values"))
            and (old.required or not self.required)
            and (not self.choices or set() < set(old.choices) <= set(self.choices))
        )


def rows_under(heading: str, help_text: str) -> Iterator[list[str]]:
    """Yields the words that stand before each description in one section of the help."""
    section = help_text.partition(f"\n{heading}:\n")[2].partition("\n\n")[0]
    margin = " " * DESCRIPTION_COLUMN
    for line, following in pairwise([*section.splitlines(), ""]):
        if not line.startswith(margin):
            yield (line if following.startswith(margin) else line[:DESCRIPTION_COLUMN]).split()


def commands_in(help_text: str) -> list[str]:
    """They stand under any heading but these, since the main help sorts them into groups."""
    others = {"Positionals", "Options", "Example", "Tables", "Outputs"}
    headings = set(re.findall(r"^(\S.*):$", help_text, re.MULTILINE)) - others
    return sorted({row[0] for heading in headings for row in rows_under(heading, help_text)})


def option_of(names: list[str], words: list[str], completed: list[str]) -> Option:
    value = [word for word in words if word != "REQUIRED"]
    takes = "values" if "..." in value else "value" if value else "flag"
    choices = value[0].split("|") if value and "|" in value[0] else completed
    return Option(names, takes, "REQUIRED" in words, sorted(choices))


def observe(prefix: Path, _scratch: Path) -> Snapshot:
    cptrace = prefix / "bin/cptrace"
    # The help abbreviates long lists of choices, which the completions spell out.
    completed = {
        (command, f"--{name}"): choices.split()
        for command, name, choices in COMPLETED_CHOICES.findall(
            output_of(cptrace, "completion", "fish")
        )
    }
    snapshot: Snapshot = {}
    waiting: list[list[str]] = [[]]
    while waiting:
        command = waiting.pop()
        help_text = output_of(cptrace, *command, "--help")
        waiting += [[*command, name] for name in commands_in(help_text)]
        entries = snapshot[" ".join(["cptrace", *command])] = set()
        for position, (_, *words) in enumerate(rows_under("Positionals", help_text), 1):
            entries.add(str(option_of([f"#{position}"], words, [])))
        for spellings, *words in rows_under("Options", help_text):
            names = spellings.split(",")
            choices = completed.get(("".join(command[:1]), names[-1]), [])
            entries.add(str(option_of(names, words, choices)))
    return snapshot


def changes(released: list[Option], current: list[Option]) -> Iterator[str]:
    for old in released:
        namesakes = [new for new in current if set(new.names) & set(old.names)]
        if not namesakes:
            yield f"`{old}` is missing"
        elif not any(new.stands_for(old) for new in namesakes):
            yield f"`{old}` is now `{namesakes[0]}`"
    known = {name for old in released for name in old.names}
    for new in current:
        if new.required and known.isdisjoint(new.names):
            yield f"`{new}` is new, so it must be optional"


def breaks(prefix: Path, scratch: Path, released: Snapshot) -> Iterator[str]:
    current = observe(prefix, scratch)
    for command, entries in released.items():
        if command not in current:
            yield f"{command} is missing"
            continue
        old = [Option.parse(entry) for entry in sorted(entries)]
        new = [Option.parse(entry) for entry in sorted(current[command])]
        yield from (f"{command}: {change}" for change in changes(old, new))
