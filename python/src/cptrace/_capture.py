"""Has each CpModel note the call stack at which its variables and constraints are made.

This runs for every constraint, so it keeps raw values, and leaves their text for later.
"""

import functools
import importlib.abc
import importlib.util
import inspect
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib.machinery import ModuleSpec
from types import CodeType, FrameType, ModuleType
from typing import Any

from cptrace._source import Call, call_at, is_library

MODULE = "ortools.sat.python.cp_model"
MOST_FRAMES = 6

#: The user's frames, the innermost first, each with the values of its loop variables. Those are a
#: tuple, which the garbage collector soon stops visiting.
Stack = list[tuple[Call, tuple[object, ...]]]


@dataclass
class Ledger:
    constraints: dict[int, Stack] = field(default_factory=dict)
    variables: dict[int, Stack] = field(default_factory=dict)
    assumptions: dict[int, Stack] = field(default_factory=dict)
    objective: Stack = field(default_factory=list)
    hints: list[Stack] = field(default_factory=list)
    #: One method of a model may call another.
    is_busy: bool = False


#: What is called in place of each solve, with the real method first.
on_solve: Callable[..., Any] | None = None

#: By the id of a code object, which the entry keeps alive. A library's has no calls.
_codes: dict[int, tuple[CodeType, dict[int, Call] | None]] = {}


def stack_from(frame: FrameType | None) -> Stack:
    stack: Stack = []
    while frame is not None:
        code = frame.f_code
        known = _codes.get(id(code))
        if known is None:
            known = _codes[id(code)] = (code, None if is_library(code.co_filename) else {})
        calls = known[1]
        if calls is not None:
            call = calls.get(frame.f_lasti)
            if call is None:
                call = calls[frame.f_lasti] = call_at(code, frame.f_lasti, frame.f_lineno)
            names = call[3]
            stack.append((call, tuple(map(frame.f_locals.get, names)) if names else ()))
            if code.co_name == "<module>" or len(stack) == MOST_FRAMES:
                break
        frame = frame.f_back
    return stack


def ledger_of(model: Any) -> Ledger:
    ledger: Ledger = model.__dict__.get("_cptrace") or model.__dict__.setdefault(
        "_cptrace", Ledger()
    )
    return ledger


def _noting_one(method: Callable[..., Any], is_variable: bool) -> Callable[..., Any]:
    """For a method whose result has the index of all that it makes."""

    @functools.wraps(method)
    def noting(model: Any, /, *arguments: Any, **named: Any) -> Any:
        ledger = ledger_of(model)
        if ledger.is_busy:
            return method(model, *arguments, **named)
        ledger.is_busy = True
        try:
            made = method(model, *arguments, **named)
        finally:
            ledger.is_busy = False
        places = ledger.variables if is_variable else ledger.constraints
        places[made.index] = stack_from(sys._getframe(1))
        return made

    return noting


def _noting_any(method: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    def noting(model: Any, /, *arguments: Any, **named: Any) -> Any:
        ledger, proto = ledger_of(model), model.proto
        if ledger.is_busy:
            return method(model, *arguments, **named)
        before = len(proto.constraints), len(proto.variables), len(proto.assumptions)
        ledger.is_busy = True
        try:
            made = method(model, *arguments, **named)
        finally:
            ledger.is_busy = False
        stack = stack_from(sys._getframe(1))
        for places, first, all_ in zip(
            (ledger.constraints, ledger.variables, ledger.assumptions),
            before,
            (proto.constraints, proto.variables, proto.assumptions),
            strict=True,
        ):
            for index in range(first, len(all_)):
                places[index] = stack
        if method.__name__.endswith("imize"):
            ledger.objective = stack
        elif method.__name__ == "add_hint":
            ledger.hints.append(stack)
        return made

    return noting


def _keeping_notes(clone: Callable[[Any], Any]) -> Callable[[Any], Any]:
    @functools.wraps(clone)
    def keeping(model: Any) -> Any:
        copy, old = clone(model), ledger_of(model)
        copy._cptrace = Ledger(
            dict(old.constraints),
            dict(old.variables),
            dict(old.assumptions),
            old.objective,
            list(old.hints),
        )
        return copy

    return keeping


def _watching(solve: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(solve)
    def watching(solver: Any, /, model: Any, *arguments: Any, **named: Any) -> Any:
        call = functools.partial(solve, solver, model, *arguments, **named)
        return call() if on_solve is None else on_solve(call, solver, model, sys._getframe(1))

    return watching


def _patch(module: ModuleType) -> None:
    """An old release has each method under two names, and a new one calls it from the other."""
    if hasattr(module.CpModel, "_cptrace_patched") or not hasattr(module.CpSolver, "solve"):
        return
    module.CpModel._cptrace_patched = True
    for name, method in list(vars(module.CpModel).items()):
        own = method.__name__ if inspect.isfunction(method) else ""
        if own in ("new_int_var", "new_bool_var", "new_int_var_from_domain"):
            setattr(module.CpModel, name, _noting_one(method, True))
        elif own.startswith("add") and "Constraint" in str(method.__annotations__.get("return")):
            setattr(module.CpModel, name, _noting_one(method, False))
        elif own.startswith(("add", "new_", "minimize", "maximize")):
            setattr(module.CpModel, name, _noting_any(method))
        elif own == "clone":
            setattr(module.CpModel, name, _keeping_notes(method))
    module.CpSolver.solve = _watching(module.CpSolver.solve)


class _Finder(importlib.abc.MetaPathFinder):
    """Patches the module once it is imported, which takes too long to do for nothing."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name != MODULE:
            return None
        sys.meta_path.remove(self)
        spec = importlib.util.find_spec(name)
        loader: Any = spec and spec.loader
        if loader is not None:
            load = loader.exec_module

            def load_and_patch(module: ModuleType) -> None:
                load(module)
                _patch(module)

            loader.exec_module = load_and_patch
        return spec


def install() -> None:
    if MODULE in sys.modules:
        _patch(sys.modules[MODULE])
    else:
        sys.meta_path.insert(0, _Finder())
