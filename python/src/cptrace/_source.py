"""What the text of a script says of a call in it: its statement, and the loops around it."""

import ast
import linecache
import os
import sys
import sysconfig
from functools import cache
from itertools import islice
from types import CodeType
from typing import NamedTuple

_PACKAGE = os.path.dirname(__file__)
_LIBRARIES = (
    os.path.join(sysconfig.get_path("stdlib"), ""),
    os.path.join(_PACKAGE, ""),
    os.path.join(os.path.dirname(_PACKAGE), "serve.py"),
    "<frozen",
)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.GeneratorExp, ast.DictComp)


class Call(NamedTuple):
    file: str
    #: Of its statement.
    line: int
    last_line: int
    #: The outermost first.
    loop_variables: tuple[str, ...]


def is_library(file: str) -> bool:
    folders = file.split(os.sep)
    return file.startswith(_LIBRARIES) or "site-packages" in folders or "dist-packages" in folders


def text_of(file: str) -> str:
    """A notebook's cell has one too."""
    return "".join(linecache.getlines(file))


@cache
def _tree_of(text: str) -> ast.AST:
    try:
        return ast.parse(text)
    except (SyntaxError, ValueError):
        return ast.Module([], [])


def _holds(node: ast.AST, line: int, column: int | None) -> bool:
    if not isinstance(node, ast.stmt | ast.expr | ast.excepthandler):
        return any(_holds(child, line, column) for child in ast.iter_child_nodes(node))
    last_line = node.end_lineno or node.lineno
    if column is None:
        return node.lineno <= line <= last_line and not isinstance(node, _COMPREHENSIONS)
    return (node.lineno, node.col_offset) < (line, column) <= (last_line, node.end_col_offset or 0)


def _names_in(target: ast.AST) -> list[str]:
    names = [node for node in ast.walk(target) if isinstance(node, ast.Name)]
    return [name.id for name in sorted(names, key=lambda name: name.col_offset) if name.id != "_"]


def call_at(code: CodeType, offset: int, line: int) -> Call:
    """For the instruction at an offset. Before Python 3.11, only its line is known."""
    end, column = line, None
    if sys.version_info >= (3, 11):
        _, last, _, column = next(islice(code.co_positions(), offset // 2, None))
        end = last or line
    node: ast.AST | None = _tree_of(text_of(code.co_filename))
    first_line = last_line = line
    names: list[str] = []
    while node is not None:
        inner = next((n for n in ast.iter_child_nodes(node) if _holds(n, end, column)), None)
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
            names = []
        elif isinstance(node, ast.For) and inner in node.body:
            names += _names_in(node.target)
        elif isinstance(node, _COMPREHENSIONS) and isinstance(inner, ast.expr):
            names += [name for each in node.generators for name in _names_in(each.target)]
        elif isinstance(node, ast.stmt) and not hasattr(node, "body"):
            first_line, last_line = node.lineno, node.end_lineno or node.lineno
        node = inner
    return Call(code.co_filename, first_line, last_line, tuple(dict.fromkeys(names)))
