"""`conflict` on a model that is in memory."""

import html
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cptrace._program import ask, options


@dataclass(repr=False)
class Explanation:
    """A notebook shows it as a page, and `print` as text."""

    #: As `cptrace conflict --json` gives it.
    result: dict[str, Any]
    page: str = field(default="", compare=False)
    has_hard: bool = False

    @property
    def lines(self) -> list[int]:
        return list(self.result["lines"])

    def __repr__(self) -> str:
        if self.result["status"] != "unsatisfiable":
            is_solved = self.result["status"] == "satisfiable"
            return "The model has a solution." if is_solved else "The search came to no verdict."
        doubt = "" if self.result["minimal"] else " Some may not be needed."
        beside = " with the hard constraints" if self.has_hard else ""
        claim = f"These cannot all hold{beside}."
        claim = claim if self.lines else f"Its domains{beside} allow none."
        lines = [f"The model has no solution. {claim}{doubt}"]
        for each in self.result["constraints"]:
            lines.append(f"  {each['file']}:{each['line']}: {each['text']}")
            lines += [f"    {instance['indices']}" for instance in each["instances"]]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return (
            '<iframe sandbox style="width: 100%; height: 32em; border: 0; resize: vertical" '
            f'srcdoc="{html.escape(self.page)}"></iframe>'
        )


def explain(model: Any, **values: object) -> Explanation:
    """Finds a minimal set of lines that makes a CpModel infeasible, and leaves the model as it is.

    It takes the options of `cptrace conflict`, as in `time_limit=5000`.
    """
    from cptrace._snapshot import Snapshot

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        Snapshot.of(model, "the model").save(folder)
        (folder / "model.py").write_text(
            "import pathlib\nfrom cptrace._script import offer\n"
            "offer(pathlib.Path(__file__).parent)\n"
        )
        page = folder / "page.html"
        result = ask(
            ["conflict", str(folder / "model.py"), *options({**values, "report": page})],
            {"CPTRACE_PYTHON": sys.executable},
        )
        return Explanation(
            result, page.read_text(encoding="utf-8"), bool(values.get("hard") or values.get("soft"))
        )
