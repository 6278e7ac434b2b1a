"""Builds FlatZinc from sums and literals, with the standard predicates."""

from collections.abc import Iterable, Sequence

from cptrace._program import Error
from cptrace._proto import Sum
from cptrace._snapshot import Place

#: A constant, or the name of a Boolean with `~` before it if it is negated.
Literal = bool | str
Argument = int | str | Sequence["Argument"]

MOST_LISTED_VALUES = 10_000


def negation(literal: Literal) -> Literal:
    if isinstance(literal, bool):
        return not literal
    return literal[1:] if literal[0] == "~" else "~" + literal


def _text(argument: Argument) -> str:
    if isinstance(argument, int | str):
        return str(argument)
    return "[" + ",".join(map(_text, argument)) + "]"


def _path_text(text: str) -> str:
    return text.replace(";", ",").replace("|", "/").replace("\\", "\\\\").replace('"', '\\"')


class FlatZinc:
    """Whatever is added gets the place that was last entered."""

    def __init__(self, files: Iterable[str], largest: int) -> None:
        self._files = {name: at for at, name in enumerate(files)}
        self._largest = largest
        self._declarations: list[str] = []
        self._constraints: list[str] = []
        self._bounds: dict[str, tuple[int, int]] = {}
        #: What has been defined, by its definition.
        self._known: dict[object, str] = {}
        self._place = Place("", 0, 0)
        self._path = ""

    def enter(self, place: Place, kind: str) -> None:
        span = (
            f"{self._files[place.file]}.py|{max(place.line, 1)}|1|{max(place.last_line, 1)}|1000|"
        )
        loops = "".join(f"{span}{name}={_path_text(value)};" for name, value in place.indices)
        self._place, self._path = place, f' :: mzn_path("{span}{kind};{loops}")'

    def _require_range(self, what: str, *numbers: int) -> None:
        if max(map(abs, numbers), default=0) > self._largest:
            raise Error(
                f"{self._place}: {what} goes beyond the solver's range of ±{self._largest:,}. "
                "Give the variables smaller bounds, or use --solver reference."
            )

    def declare(self, name: str, allowed: list[tuple[int, int]]) -> Sum:
        """One of the user's variables."""
        low, high = allowed[0][0], allowed[-1][1]
        self._require_range(name, low, high)
        is_listed = len(allowed) > 1 and sum(b - a + 1 for a, b in allowed) <= MOST_LISTED_VALUES
        values = (str(value) for a, b in allowed for value in range(a, b + 1))
        domain = "{" + ",".join(values) + "}" if is_listed else f"{low}..{high}"
        self._declarations.append(f"var {domain}: {name} :: output_var{self._path};")
        self._bounds[name] = low, high
        if not is_listed:
            self.require_in(Sum({name: 1}), allowed)
        return Sum({name: 1})

    def _introduce(self, domain: str) -> str:
        name = f"X_INTRODUCED_{len(self._declarations)}_"
        self._declarations.append(f"var {domain}: {name} :: var_is_introduced{self._path};")
        return name

    def integer(self, low: int, high: int) -> Sum:
        self._require_range("an expression", low, high)
        name = self._introduce(f"{low}..{high}")
        self._bounds[name] = low, high
        return Sum({name: 1})

    def post(self, predicate: str, *arguments: Argument, defines: str = "") -> None:
        note = f" :: defines_var({defines})" if defines else ""
        listed = ",".join(map(_text, arguments))
        self._constraints.append(f"constraint {predicate}({listed}){note}{self._path};")

    def result(self, predicate: str, arguments: Sequence[Argument], low: int, high: int) -> Sum:
        """The last argument of a function."""
        key = predicate, _text(arguments)
        if key not in self._known:
            self._known[key] = name = next(iter(self.integer(low, high).terms))
            self.post(predicate, *arguments, name, defines=name)
        return Sum({self._known[key]: 1})

    def _truth(self, predicate: str, *arguments: Argument) -> str:
        key = predicate, _text(arguments)
        if key not in self._known:
            self._known[key] = name = self._introduce("bool")
            self.post(predicate, *arguments, name, defines=name)
        return self._known[key]

    def bounds(self, value: Sum) -> tuple[int, int]:
        ends = [sorted(w * end for end in self._bounds[name]) for name, w in value.terms.items()]
        return value.offset + sum(e[0] for e in ends), value.offset + sum(e[1] for e in ends)

    def name(self, value: Sum) -> int | str:
        """A constant, or a variable that equals it."""
        low, high = self.bounds(value)
        if low == high:
            self._require_range("a constant", low)
            return low
        if not value.offset and list(value.terms.values()) == [1]:
            return str(next(iter(value.terms)))
        key = tuple(value.terms.items()), value.offset
        if key not in self._known:
            own = self.integer(low, high)
            self._known[key] = name = next(iter(own.terms))
            predicate, arguments = self._comparison(value - own, "eq")
            self.post(predicate, *arguments, defines=name)
        return self._known[key]

    def boolean(self, literal: Literal) -> str:
        if isinstance(literal, bool):
            return str(literal).lower()
        return self._truth("bool_not", literal[1:]) if literal[0] == "~" else literal

    def count(self, literal: Literal) -> Sum:
        """1 if it holds, and otherwise 0."""
        if isinstance(literal, bool):
            return Sum({}, int(literal))
        own = self.result("bool2int", [literal.lstrip("~")], 0, 1)
        return own * -1 + 1 if literal[0] == "~" else own

    def _comparison(self, value: Sum, relation: str) -> tuple[str, list[Argument]]:
        self._require_range("a coefficient or a constant", value.offset, *value.terms.values())
        names, weights = list(value.terms), list(value.terms.values())
        if weights in ([1], [-1]):
            sides: list[Argument] = [names[0], -value.offset * weights[0]]
            return f"int_{relation}", sides if weights == [1] else sides[::-1]
        return f"int_lin_{relation}", [weights, names, -value.offset]

    def _settled(self, value: Sum, relation: str) -> bool | None:
        low, high = self.bounds(value)
        if relation == "le":
            return True if high <= 0 else False if low > 0 else None
        is_equal = False if low > 0 or high < 0 else True if low == high else None
        return is_equal if relation == "eq" or is_equal is None else not is_equal

    def test(self, value: Sum, relation: str) -> Literal:
        """Whether it is `le` or `eq` to 0."""
        if (settled := self._settled(value, relation)) is not None:
            return settled
        predicate, arguments = self._comparison(value, relation)
        return self._truth(predicate + "_reif", *arguments)

    def require(self, value: Sum, relation: str, condition: Literal = True) -> None:
        """That it is `le`, `eq` or `ne` to 0."""
        if condition is True and self._settled(value, relation) is None:
            predicate, arguments = self._comparison(value, relation)
            self.post(predicate, *arguments)
        elif condition is not False:
            holds = (
                negation(self.test(value, "eq")) if relation == "ne" else self.test(value, relation)
            )
            self.clause([negation(condition), holds])

    def require_in(
        self, value: Sum, allowed: list[tuple[int, int]], condition: Literal = True
    ) -> None:
        if not allowed:
            self.clause([negation(condition)])
        elif allowed[0][0] == allowed[-1][1]:
            self.require(value - allowed[0][0], "eq", condition)
        else:
            self.require(value * -1 + allowed[0][0], "le", condition)
            self.require(value - allowed[-1][1], "le", condition)
        for (_, below), (above, _) in zip(allowed, allowed[1:], strict=False):
            if below + 2 == above:
                self.require(value - (below + 1), "ne", condition)
            else:
                sides = self.test(value - below, "le"), self.test(value * -1 + above, "le")
                self.clause([negation(condition), *sides])

    def clause(self, literals: Iterable[Literal]) -> None:
        own = dict.fromkeys(literals)
        names = [each for each in own if isinstance(each, str)]
        if True in own or any(negation(each) in own for each in names):
            return
        if not names:
            self.post("bool_eq", "false", "true")
        else:
            positive = [each for each in names if each[0] != "~"]
            self.post("bool_clause", positive, [each[1:] for each in names if each[0] == "~"])

    def all_of(self, literals: Iterable[Literal]) -> Literal:
        own = [each for each in dict.fromkeys(literals) if each is not True]
        if len(own) < 2 or False in own:
            return False if False in own else own[0] if own else True
        return self._truth("array_bool_and", [self.boolean(each) for each in own])

    def text(self, solve: str) -> str:
        return "\n".join([*self._declarations, *self._constraints, f"solve {solve};", ""])
