"""Reads and edits CP-SAT's model format, in the forms of all supported releases."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

INFINITY = 2**63 - 1
_LITERAL_LISTS = ("bool_or", "bool_and", "at_most_one", "exactly_one", "bool_xor")


@dataclass
class Sum:
    """A linear expression. Its variables are indices in a model, or names in FlatZinc."""

    terms: dict[Any, int] = field(default_factory=dict)
    offset: int = 0

    def __add__(self, other: "Sum | int") -> "Sum":
        return total([self, other if isinstance(other, Sum) else Sum({}, other)])

    def __mul__(self, factor: int) -> "Sum":
        terms = {name: weight * factor for name, weight in self.terms.items() if factor}
        return Sum(terms, self.offset * factor)

    def __sub__(self, other: "Sum | int") -> "Sum":
        return self + other * -1

    def value(self, values: Mapping[int, int]) -> int:
        return self.offset + sum(weight * values[index] for index, weight in self.terms.items())


def total(parts: Iterable[Sum]) -> Sum:
    terms: dict[Any, int] = {}
    offset = 0
    for part in parts:
        offset += part.offset
        for name, weight in part.terms.items():
            terms[name] = terms.get(name, 0) + weight
    return Sum({name: weight for name, weight in terms.items() if weight}, offset)


def integer(reference: int) -> Sum:
    return Sum({reference: 1}) if reference >= 0 else Sum({~reference: -1})


def literal(reference: int) -> Sum:
    return Sum({reference: 1}) if reference >= 0 else Sum({~reference: -1}, 1)


def linear(message: Any) -> Sum:
    """Of anything that has `vars` and `coeffs`."""
    terms = (
        integer(ref) * weight for ref, weight in zip(message.vars, message.coeffs, strict=True)
    )
    return total(terms) + int(getattr(message, "offset", 0))


def expressions(message: Any, old_field: str = "vars") -> list[Sum]:
    """Older releases have variables where newer ones have expressions."""
    old = [integer(reference) for reference in getattr(message, old_field, ())]
    return old or [linear(each) for each in getattr(message, "exprs", ())]


def ranges(domain: Sequence[int]) -> list[tuple[int, int]]:
    return list(zip(domain[::2], domain[1::2], strict=True))


def kind_of(constraint: Any) -> str:
    return str(constraint.WhichOneof("constraint") or "")


def as_linear(constraint: Any) -> tuple[Sum, list[tuple[int, int]]] | None:
    """An expression and its allowed values, for a kind that is no more than that."""
    kind = kind_of(constraint)
    if kind == "linear":
        return linear(constraint.linear), ranges(constraint.linear.domain)
    if kind not in _LITERAL_LISTS:
        return None
    literals = getattr(constraint, kind).literals
    allowed = {
        "bool_or": [(1, INFINITY)],
        "bool_and": [(len(literals), INFINITY)],
        "at_most_one": [(-INFINITY, 1)],
        "exactly_one": [(1, 1)],
        "bool_xor": [(odd, odd) for odd in range(1, len(literals) + 1, 2)],
    }
    return total(map(literal, literals)), allowed[kind]


def set_linear(constraint: Any, expression: Sum, allowed: Iterable[tuple[int, int]]) -> None:
    """It keeps its enforcement literals."""
    constraint.ClearField("linear")
    constraint.linear.SetInParent()
    constraint.linear.vars.extend(expression.terms)
    constraint.linear.coeffs.extend(expression.terms.values())
    constraint.linear.domain.extend(
        end if abs(end) >= INFINITY else end - expression.offset for ends in allowed for end in ends
    )


def add_variable(proto: Any, low: int, high: int) -> int:
    proto.variables.add().domain.extend([low, high])
    return len(proto.variables) - 1


def intervals_in(constraint: Any) -> list[int]:
    body = getattr(constraint, kind_of(constraint), None)
    fields = ("intervals", "x_intervals", "y_intervals")
    return [index for name in fields for index in getattr(body, name, ())]


def variables_in(proto: Any, constraint: Any) -> list[int]:
    """With those of its intervals, in order, and each once."""
    lists = ("vars", "literals", "enforcement_literal", "active_literals", "f_direct", "f_inverse")

    def references(message: Any) -> Iterable[int]:
        if message.DESCRIPTOR.name == "ElementConstraintProto" and message.vars:
            yield from (message.index, message.target)
        for about, value in message.ListFields():
            if about.message_type is not None:
                for part in [value] if hasattr(value, "ListFields") else value:
                    yield from references(part)
            elif about.name in lists:
                yield from value

    parts = [constraint, *(proto.constraints[index] for index in intervals_in(constraint))]
    return list(dict.fromkeys(max(ref, ~ref) for part in parts for ref in references(part)))
