"""Generates small MiniZinc models from a seed, with every solution printed on one line."""

import random
import re
from collections.abc import Callable


class Generator:
    """Few variables and small domains, so that variables often repeat within a constraint."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.includes: set[str] = set()
        self.first = self.random.choice([1, 1, 0, -1, 3])
        self.low = self.random.choice([-2, -1, 0, 0, 1])

    def pick(self, *choices: str | Callable[[], str]) -> str:
        choice = self.random.choice(choices)
        return choice if isinstance(choice, str) else choice()

    def number(self, low: int = -2, high: int = 3) -> str:
        value = self.random.randint(low, high)
        return str(value) if value >= 0 else f"({value})"

    def several(self, element: Callable[[], str], count: int = 0) -> str:
        return "[" + ", ".join(element() for _ in range(count or self.random.randint(2, 4))) + "]"

    def numbers(self, count: int = 0, low: int = -2, high: int = 3) -> str:
        return self.several(lambda: self.number(low, high), count)

    def values(self) -> str:
        return "{" + self.numbers()[1:-1] + "}"

    def variable(self) -> str:
        return self.pick(*(f"x[{self.first + i}]" for i in range(3)), "y", "z")

    def term(self) -> str:
        return self.pick(*[self.variable] * 6, self.number, lambda: f"{self.variable()} + 1")

    def terms(self, count: int = 0) -> str:
        if count in (0, 3) and self.random.random() < 0.3:
            return "array1d(x)"
        return self.several(self.term, count)

    def indexed(self, count: int = 3) -> str:
        """An array whose first index need not be 1."""
        first = self.random.choice([self.low, self.low, 1])
        return f"array1d({first}..{first + count - 1}, {self.terms(count)})"

    def sizes(self, count: int) -> str:
        """Never negative, and sometimes 0."""
        low = self.random.choice([0, 1])
        fixed = self.random.random() < 0.5
        return self.several(
            lambda: (
                self.number(low, 3)
                if fixed
                else self.pick(lambda: self.number(low, 2), f"z + {low}", f"abs(y) + {low}")
            ),
            count,
        )

    def literal(self) -> str:
        return self.pick("a", "b", "not a", "not b", self.comparison)

    def optional(self) -> str:
        return self.pick(
            "p",
            "q",
            self.term,
            lambda: f"if {self.pick('a', 'b', 'false')} then {self.variable()} else <> endif",
        )

    def a_set(self) -> str:
        return self.pick("s", "t", "s", self.values, "(s union t)", "(s diff t)")

    def relation(self) -> str:
        return self.pick("=", "!=", "!=", "<", "<=", "<=", ">=")

    def comparison(self) -> str:
        return f"({self.term()} {self.relation()} {self.term()})"

    def call(self, name: str, *arguments: str) -> str:
        self.includes |= {name, OTHER_FILES.get(name, name)}
        return f"{name}({', '.join(arguments)})"

    def integer(self) -> str:
        term, terms = self.term, self.terms
        return self.pick(
            lambda: f"({term()}) {self.pick('*', 'div', 'mod', '-')} ({term()})",
            lambda: f"abs({term()})",
            lambda: f"pow({term()}, {self.pick('2', '3', 'z')})",
            lambda: f"{self.pick('min', 'max')}({terms()})",
            lambda: f"{self.indexed()}[{term()}]",
            lambda: f"{self.numbers()}[{term()}]",
            lambda: f"array2d(0..1, -1..1, {self.pick(terms(6), self.numbers(6))})[z, {term()}]",
            lambda: f"if {self.literal()} then {term()} else {term()} endif",
            lambda: " + ".join(
                f"{self.pick('2', '2', '4', '(-2)', '3')} * bool2int({self.literal()})"
                for _ in range(self.random.randint(1, 3))
            ),
            lambda: f"sum(k in {self.numbers(4, 1, 2)})(k * ({term()}))",
            lambda: f"sum(v in {terms()})(v * {self.variable()})",
            lambda: f"sum(k in {self.numbers(3, 1, 2)})(let {{ var int: w = {term()} * k }} in w)",
            lambda: f"sum({self.several(self.optional)})",
            lambda: f"card({self.a_set()})",
            lambda: self.call("count", terms(), term()),
            lambda: self.call("nvalue", terms()),
            lambda: self.call("among", terms(), self.values()),
            lambda: self.call(self.pick("arg_max", "arg_min"), self.indexed()),
        )

    def regular_expression(self) -> str:
        def part() -> str:
            a, b = (str(max(self.low, 0) + self.random.randint(0, 1)) for _ in range(2))
            return self.pick(a, ".", f"({a}|{b})", f"[^{a}]") + self.pick("", "*", "*", "+", "?")

        word = "array1d(x)" if self.low >= 0 else "[abs(v) | v in x]"
        return self.call("regular", word, '"' + " ".join(part() for _ in range(3)) + '"')

    def reifiable(self) -> str:
        term, terms, call = self.term, self.terms, self.call
        return self.pick(
            *[lambda: f"({self.integer()} {self.relation()} {term()})"] * 9,
            lambda: f"({term()} in {self.a_set()})",
            lambda: f"({self.a_set()} {self.pick('=', '!=', 'subset', '<', '<=')} {self.a_set()})",
            lambda: f"({self.optional()} {self.pick('=', '!=', '<', '~=')} {self.optional()})",
            lambda: f"{self.several(self.literal)}[{term()}]",
            lambda: f"{self.pick('xorall', 'exists', 'forall')}({self.several(self.literal)})",
            lambda: f"({self.literal()} {self.pick('xor', '<->', '->')} {self.literal()})",
            lambda: call(self.pick("all_different", "all_equal", "increasing"), terms()),
            lambda: call(self.pick("alldifferent_except_0", "decreasing"), terms()),
            lambda: call("member", terms(), term()),
            lambda: call(self.pick("lex_less", "lex_lesseq"), terms(), terms()),
            lambda: call("lex_less", self.several(self.literal), self.several(self.literal)),
            lambda: call("table", terms(3), f"array2d(1..6, 1..3, {self.numbers(18, -1, 2)})"),
            lambda: call("table", terms(2), f"array2d(1..5, 1..2, {self.numbers(10, 0, 2)})"),
            lambda: call(self.pick("count_eq", "count_leq", "count_gt"), terms(), term(), term()),
            lambda: call("sliding_sum", self.number(), self.number(1, 4), "2", terms()),
        )

    def scheduling(self) -> str:
        call, sizes = self.call, self.sizes
        starts = self.pick(self.terms(3), self.terms(3), self.several(self.optional, 3))
        capacity = self.pick("2", "3", "z + 1", "y")
        return self.pick(
            lambda: call("cumulative", starts, sizes(3), sizes(3), capacity),
            lambda: call(self.pick("disjunctive", "disjunctive_strict"), starts, sizes(3)),
            lambda: call(
                self.pick("diffn", "diffn", "diffn_nonstrict"),
                *(self.terms(3), self.terms(3), sizes(3), sizes(3)),
            ),
        )

    def global_constraint(self) -> str:
        term, terms, call, numbers = self.term, self.terms, self.call, self.numbers
        counting = self.pick("global_cardinality", "global_cardinality_closed")
        automaton = f"array2d(1..3, 1..2, {numbers(6, 0, 3)})"
        sets = self.several(self.a_set, 2)
        return self.pick(
            *[self.scheduling] * 5,
            *[self.regular_expression] * 3,
            lambda: call(counting, terms(), numbers(3, -1, 2), terms(3)),
            lambda: call(counting, terms(), numbers(3, -1, 2), numbers(3, 0, 1), numbers(3, 1, 3)),
            lambda: call("regular", terms(), "3", "2", automaton, "1", "{1, 3}"),
            lambda: call(self.pick("circuit", "subcircuit"), self.indexed()),
            lambda: call("inverse", self.indexed(), self.indexed()),
            lambda: call("sort", terms(3), terms(3)),
            lambda: call("value_precede", self.number(0, 1), self.number(1, 2), terms()),
            lambda: call("seq_precede_chain", terms()),
            lambda: call("bin_packing_load", self.indexed(), terms(3), numbers(3, 0, 2)),
            lambda: call("bin_packing", "3", terms(3), numbers(3, 0, 3)),
            lambda: call("bin_packing_capa", numbers(2, 1, 3), terms(3), numbers(3, 0, 2)),
            lambda: call("all_different", self.several(self.optional)),
            lambda: call("symmetric_all_different", self.indexed()),
            lambda: call("knapsack", "[1, 2]", "[2, 1]", terms(2), term(), term()),
            lambda: call("int_set_channel", terms(2), sets),
            lambda: call("inverse_set", sets, self.several(self.a_set, 2)),
            lambda: call(
                "link_set_to_booleans", "s", f"array1d(0..2, {self.several(self.literal, 3)})"
            ),
            lambda: call(self.pick("range", "roots"), f"array1d(0..2, {terms(3)})", "s", "t"),
            lambda: call("disjoint", self.a_set(), self.a_set()),
            lambda: call("partition_set", sets, "0..2"),
            lambda: call("sum_set", "[0, 1, 2]", numbers(3), "s", term()),
        ) + self.pick("", "", "", " :: domain")

    def with_local_variables(self) -> str:
        """MiniZinc gives two such variables one source path when the loop repeats a value."""
        repeated = self.numbers(3, 1, 2)
        self.includes.add("all_different")
        return self.pick(
            f"sum(k in {repeated})(let {{ var 0..1: w }} in k * w) = {self.term()}",
            f"all_different([let {{ var 0..2: w; constraint w <= {self.term()} + k }} in w"
            f" | k in {repeated}])",
        )

    def constraint(self) -> str:
        part = self.reifiable
        return self.pick(
            *[self.global_constraint] * 6,
            self.with_local_variables,
            part,
            lambda: f"{self.literal()} <-> {part()}",
            lambda: f"{self.literal()} -> {part()}",
            lambda: f"{part()} \\/ {part()}",
            lambda: f"not {part()}",
            lambda: f"a -> ({part()} /\\ (b \\/ {part()}))",
        )

    def model(self) -> str:
        constraints = [self.constraint() for _ in range(self.random.choice([1, 1, 2]))]
        if self.random.random() < 0.1:
            constraints.append(f"{self.variable()} = {self.variable()}")
        body = "".join(f"constraint {each};\n" for each in constraints)
        domain = f"{self.low}..{self.low + 2}"
        declarations = {
            "x": (f"array[{self.first}..{self.first + 2}] of var {domain}", "array1d(x)"),
            "y": ("var -1..2", "y"),
            "z": ("var 0..2", "z"),
            "a": ("var bool", "a"),
            "b": ("var bool", "b"),
            "p": ("var opt 0..1", "p"),
            "q": ("var opt {-1, 2}", "q"),
            "s": ("var set of 0..2", "[k in s | k in 0..2]"),
            "t": ("var set of 1..2", "[k in t | k in 1..2]"),
        }
        used = {k: v for k, v in declarations.items() if re.search(rf"\b{k}\b", body)}
        shown = "".join(f"\\({expression}) " for _, expression in used.values())
        return (
            "".join(f'include "{name}.mzn";\n' for name in sorted(self.includes))
            + "".join(f"{kind}: {name};\n" for name, (kind, _) in used.items())
            + body
            + f'solve satisfy;\noutput ["solution {shown}"];\n'
        )


# Reading all of globals.mzn would take longer than solving. These have forms in a second file.
OTHER_FILES = {
    "among": "among_fn",
    "arg_min": "arg_max",
    "count": "count_fn",
    "cumulative": "cumulative_opt",
    "disjunctive": "disjunctive_opt",
    "disjunctive_strict": "disjunctive_strict_opt",
    "nvalue": "nvalue_fn",
    "regular": "regular_regexp",
}


def generate(seed: int) -> str:
    return Generator(seed).model()
