#include "support/catch.hpp"
#include "support/chr.hpp"
#include "support/classics.hpp"
#include "support/encodings.hpp"
#include "support/flatzinc_run.hpp"
#include "support/random.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace cptrace::test::engine_test {

const Arguments semantics{source("tests/solvers/rules/semantics.pl")};

/// Returns the transcripts.
std::vector<std::string> require_agreement(const Arguments& files, const Arguments& queries) {
    std::vector<std::string> theirs = their_transcripts(files, queries);
    for (std::size_t i = 0; i < queries.size(); ++i) {
        CAPTURE(files.back(), queries[i]);
        CHECK(our_transcript(files, queries[i]) == theirs[i]);
    }
    return theirs;
}

std::string fault_of(const std::string& text, const std::string& query) try {
    (void)run(*chr_program(text, query));
    return "no fault";
} catch (const Error& error) {
    return error.what();
}

std::string random_expression(Random& random, int depth) {
    if (depth == 0 || random.one_in(5)) {
        return random.pick<std::string>({"0", "1", "2", "7", "(-3)", "(-1)", "1r3", "(-7r2)",
                                         "2305843009213693951", "(-2305843009213693952)",
                                         "100000000000000000001", "4294967296"});
    }
    const std::string a = random_expression(random, depth - 1);
    if (random.one_in(4)) {
        return fmt::format("{}({})",
                           random.pick<std::string>({"-", "abs", "sign", "round", "truncate",
                                                     "floor", "ceiling", "\\", "numerator"}),
                           a);
    }
    return fmt::format("{}({}, {})",
                       random.pick<std::string>({"+", "-", "*", "+", "*", "//", "mod", "rem", "div",
                                                 "rdiv", "min", "max", "gcd", "/\\", "xor"}),
                       a, random_expression(random, depth - 1));
}

std::string random_term(Random& random, int depth) {
    if (depth == 0 || random.one_in(4)) {
        return random.pick<std::string>({"a", "'A b'", "[]", "1", "-1", "2.5", "-1r2", "\"s\\n\"",
                                         "(-)", "'\\\\'", "é", "{}", "(mod)", "1.0e-9", "''"});
    }
    const std::string a = random_term(random, depth - 1);
    const std::string b = random_term(random, depth - 1);
    const auto name = random.pick<std::string>(
        {"-", "+", "^", "','", "=", "mod", ":-", "\\+", "f", "'[|]'", "{}", ";", "'|'", "dynamic"});
    const std::string quoted = name == "{}" ? "'{}'" : name;
    return random.one_in(3) ? fmt::format("{}({})", quoted, a)
                            : fmt::format("{}({}, {})", quoted, a, b);
}

/// Rules of one or two heads on four constraints, whose names end in `id`. A body adds only later
/// constraints than its heads, so the rules end. Returns a query.
std::string add_random_rules(Random& random, unsigned id, std::string& program) {
    const auto constraint = [&](std::uint64_t kind, const Arguments& terms) {
        const std::string first = random.pick(terms);
        return fmt::format("c{}_{}({}{})", kind, id, first,
                           kind < 2 ? "" : "," + random.pick(terms));
    };
    program += fmt::format(":- chr_constraint c0_{0}/1, c1_{0}/1, c2_{0}/2, c3_{0}/2.\n", id);
    for (std::uint64_t left = 2 + random.below(4); left > 0; --left) {
        const std::array kinds{random.below(4), random.below(4)};
        const Arguments patterns{"_X", "_Y", "_X", "_Y", "0", "f(_X)"};
        const auto joint = random.pick<std::string>({"", "", ", ", ", ", " \\ "});
        program += constraint(kinds[0], patterns);
        program += joint.empty() ? "" : joint + constraint(kinds[1], patterns);
        program += joint == " \\ " || random.one_in(3) ? " <=> " : " ==> ";
        program += random.pick<std::string>(
            {"", "", "nonvar(_X) | ", "_X \\== _Y | ", "ground(_Y), member(_Y, [0,1]) | "});
        program += fmt::format("writeln({})", left);
        for (std::uint64_t kind = std::max(kinds[0], kinds[1]) + 1; kind < 4; ++kind) {
            program += random.one_in(2) ? ", " + constraint(kind, {"_X", "_Y", "1"}) : "";
        }
        program += random.one_in(4) ? ", ignore(_X = 1).\n" : ".\n";
    }
    Arguments goals(4 + random.below(6));
    std::ranges::generate(goals, [&] {
        return random.one_in(4) ? random.pick<std::string>({"ignore(A = 0)", "ignore(A = B)",
                                                            "ignore(B = f(C))", "ignore(C = 1)"})
                                : constraint(random.below(4), {"A", "B", "C", "0", "1", "f(0)"});
    });
    return fmt::format("{}", fmt::join(goals, ", "));
}

TEST_CASE("random rules fire as they do under SWI-Prolog") {
    Random random(1);
    std::string program =
        ":- use_module(library(chr)).\n:- style_check(-singleton).\n"
        ":- chr_option(guard_simplification, off).\n:- chr_option(check_impossible_rules, off).\n";
    Arguments queries;
    while (queries.size() < seeds(40)) {
        queries.push_back(add_random_rules(random, queries.size(), program));
    }
    Workspace folder;
    CAPTURE(program);
    require_agreement({folder.path(folder.write("p.pl", program))}, queries);
}

TEST_CASE("the classic programs give the answers and the stores that SWI-Prolog gives") {
    for (const Classic& classic : classics) {
        const std::vector<std::string> transcripts =
            require_agreement({classic.file()}, classic.queries);
        CHECK_THAT(transcripts.back(), Contains("--") && !Contains("error"));
    }
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long query takes several lines.

TEST_CASE("rules fire and wake in SWI-Prolog's order") {
    require_agreement(
        semantics,
        {"q(X,1), p(X,2), q(X,3), p(X,4), p(Y,5), X = Y, X = 1",
         "a(1), a(2), a(3), k(1), k(2), k(3)", "s(1), s(2), t(1), t(2), r(1), r(2), t(3)",
         "u(1), u(2), u(3), u(4)", "r(X), s(Y), t(1), X = 1, Y = 2",
         "r(X), s(1), t(1), (X = 1 ; X = 2)", "inside(f(X,1)), inside(f(Y,2)), probe(X), X = Y",
         "inside(T), probe(g(Z)), T = f(g(W),3), W = Z, Z = 1",
         "first(1), second(1), second(2), first(2)",
         "seen(X), limit([1,5,9]), seen(5), X = 0, seen(9)", "pick(X)", "pick(3)", "pick(4)",
         "tally(0), numlist(1, 100, _L), maplist(item, _L)",
         "\\+ (k(1), fail), findall(X, (k(2), find_chr_constraint(k(X))), L)",
         "r(1), r(2), findall(X, current_chr_constraint(r(X)), L)", "shape(C), C = red"});
}

TEST_CASE("the built-ins do what SWI-Prolog's do") {
    require_agreement(
        semantics,
        {"first_of(X) ; sign_of(-2, X) ; size([a,b], X)",
         "member(X, [1,2,3]), (X > 1 -> true)",
         "(member(X, [1,2]), ! -> true ; X = 0)",
         "((!, fail) -> X = 1 ; X = 2)",
         "_G = (member(X, [1,2,3]), X > 1, !), call(_G)",
         "call((X = 1 ; X = 2)), call(call, =, Y, X)",
         "forall(member(X, [1,2]), X > 0), \\+ forall(member(Y, [1,2]), Y > 1), ignore(fail), "
         "once(between(3, inf, Z))",
         "findall(X-L, (member(X, [1,2]), findall(Y, between(1, X, Y), L)), All)",
         "aggregate_all(max(X), member(X, [1,3,2]), M), aggregate_all(count, fail, N)",
         "bagof(X, member(X-Y, [1-b, 2-a, 3-b]), L)",
         "setof(X, Y^member(X-Y, [2-a, 1-b, 2-c]), L)",
         "bagof(X, fail, L)",
         "setof(X, member(X, [2, 1, A]), [_|L])",
         "f(A, B) =@= f(B, C), f(A, A) \\=@= f(A, B), subsumes_term(f(_), f(A)), \\+ "
         "subsumes_term(f(a), f(A))",
         "predsort(compare, [3, 1, 2, 3, 0], L)",
         "bump, bump, counter(N)",
         "fact(X, N) ; fact(c, N)",
         "asserta(fact(z, 0)), retractall(fact(a, _)), findall(X, fact(X, _), L)",
         "nb_setval(v, f(1)), (nb_setval(v, 2), fail ; nb_getval(v, X))",
         "f(X, g(Y), Y) = f(1, Z, X), f(A) \\= g(A), \\+ A \\= b",
         "functor(T, f, 2), functor(g(a), N, A), arg(I, h(a, b), B), U =.. [p, 1], q(1, 2) =.. L",
         "copy_term(f(X, Y, X), C), C = f(1, _, _), term_variables(g(Y, X, Y), V)",
         "msort([b, 1, f(x), 1.0, a, g(a, b), 1r2, [], b, h(a)], L), sort([c, a, c], S), "
         "keysort([2-a, 1-b, 2-c], K), sort(0, @>=, [1, 3, 3], D)",
         "compare(A, 1, a), compare(B, f(b), f(a)), compare(C, 2, 2)",
         "append(X, Y, [1,2])",
         "append([[1],[2,3]], L), reverse(L, R), last(L, X), flatten([1,[2,[]],[[3]]], F)",
         "select(X, [a,b,c], R)",
         "permutation([1,2,3], P)",
         "length(L, 2), length([a|T], 3), nth0(1, [a,b], X), nth1(N, [a,b], _)",
         "length(L, N), N > 1, !",
         "numlist(1, 4, L), sum_list(L, S), max_list(L, A), min_list(L, B), max_member(M, [a, c, "
         "b]), foldl(plus, L, 0, F), maplist(succ, L, K)",
         "delete([a,b,a], a, D), subtract([1,2,3], [2], S), union([1,2], [2,3], U), "
         "intersection([1,2], [2,3], I), list_to_set([b,a,b], T)",
         "partition(<(1), [1,2,3], I, O), pairs_keys_values(P, [a], [1]), memberchk(f(X), [g(1), "
         "f(2), f(3)])",
         "ord_union([a,c], [b], U), ord_subtract(U, [a], S), ord_intersection(U, [c,d], I), "
         "ord_add_element(I, a, A), ord_subset(I, U)",
         "atom_codes(é, C), atom_chars(A, [a, b]), atom_length(héé, N), char_code(X, 0'a), "
         "number_codes(M, `12`), atom_number('1.5', F)",
         "atom_concat(X, Y, ab)",
         "atomic_list_concat([a, 1, \"s\"], A), atomic_list_concat(L, ',', 'a,,b')",
         "format('~w ~q ~a ~d ~2f ~2d ~D~n~s~c ~e~~~n', ['a b', 'a b', x, 3, 2r3, 314, 1234567, "
         "`hi`, 33, 1.5])",
         "format('~w~t~8|~`.t~w~6+~n', [ab, cd]), tab(2), print('A'), nl",
         "A is 7/2, B is 4/2, C is 2 ** -1, D is 2^100, E is 1r2 ** -2, F is sqrt(4), G is "
         "rationalize(0.1), H is 1 << 70 >> 68, I is 0x1F + 0b11 + 1_000",
         "A is 1e22, B is 1.5e-7, C is 10.0 ** 15, D is float(1r3), E is round(-2.5), F is max(1, "
         "2.0), G is pi, H is 10 ** 400 // 10 ** 399",
         "X is 1 / 0",
         "X is a + 1",
         "X is _ + 1",
         "1 < a",
         "X is 1.5 mod 2",
         "atom_length(_, N)",
         "call(1)",
         "throw(stop)",
         "length(a, N)",
         "atom(a), \\+ atom([]), atomic(\"s\"), rational(1r2), is_list([a]), \\+ is_list([a|_]), "
         "callable(f(x)), \\+ ground(f(_)), 1 =:= 1.0, 1 \\== 1.0"});
}

// NOLINTEND(bugprone-suspicious-missing-comma)

TEST_CASE("exact arithmetic gives what SWI-Prolog gives, on random expressions") {
    Random random(1);
    Arguments queries(seeds(300));
    std::ranges::generate(queries, [&] { return "X is " + random_expression(random, 3); });
    const std::vector<std::string> transcripts = require_agreement(semantics, queries);
    CHECK(std::ranges::count(transcripts, "error\n") < std::ssize(queries) * 2 / 3);
}

TEST_CASE("a term that is written reads back the same") {
    Random random(1);
    for (unsigned round = 0; round < seeds(200); ++round) {
        Arguments terms(10);
        std::ranges::generate(terms, [&] { return random_term(random, 4); });
        rules::RunOptions options;
        std::string list;
        options.on_output = [&](std::string_view text) { list += text; };
        (void)run(*chr_program("", fmt::format("writeq([{}])", fmt::join(terms, ",\n"))), options);
        CAPTURE(list);
        CHECK(run(*chr_program("", fmt::format("[{}] == {}", fmt::join(terms, ",\n"), list)))
                  .answers == 1);
    }
}

TEST_CASE("a fault in a program is named with its line") {
    const std::string start = ":- chr_constraint a/1.\n";
    const auto [text, query, message] = GENERATE_COPY(table<std::string, std::string, std::string>({
        {"a(X) <=> true\na(1) <=> true.", "a(1)",
         "p.pl:3:1: syntax error: expected an operator or a full stop, but found `a`"},
        {"a(X) <=> foo(X.\n", "a(1)", "p.pl:2:15: syntax error: expected an operator, `,` or `)`"},
        {"a(X) <=> X = 'b.\n", "a(1)", "p.pl:2:14: this quote is never closed"},
        {"/* a\n", "a(1)", "p.pl:2:1: this comment is never closed"},
        {"a(X) <=>\n  true,\n  freeze(X, true).", "true", "p.pl:4: freeze/2 is not defined"},
        {"a(X) <=> b(X).\nb(X) :-\n  a(X, 1).", "true",
         "p.pl:4: a/2 is not defined, and is no built-in that cptrace supports. There is a/1."},
        {"", "a(1), b", "query:1: b/0 is not defined"},
        {"", "a(1", "query:1:4: syntax error"},
        {"a(X), b(X) <=> true.", "a(1)", "p.pl:2: the head b/1 is not declared"},
        {"a(1) \\ a(2) ==> true.", "a(1)", "p.pl:2: a rule with \\ removes heads"},
        {"a(1).", "a(1)", "p.pl:2: a/1 is a constraint"},
        {"a(1), a(2).", "a(1)", "p.pl:2: ','/2 cannot be defined again"},
        {":- use_module(missing).", "a(1)", "p.pl:2: there is no file missing"},
        {"s --> [].", "a(1)", "p.pl:2: clauses with --> are not supported"},
        {"a(X) <=>\n  X > 0 | true.", "a(_)",
         "p.pl:3: arithmetic needs the value of an unbound variable"},
        {"\na(X) <=> sum_list([X], _).", "a(b)", "p.pl:3: b/0 is no number"},
        {"a(G) <=> G.", "a(nothing(1))", "p.pl:2: nothing/1 is not defined"},
        {":- chr_constraint b(+int).", "b(_)", "query:1: argument 1 of b/1 is unbound"},
        {"a(X) <=> Y is X * X, a(Y).", "a(3)", "p.pl:2: a number has more than 20 million digits"},
        {"a(X) <=> " + std::string(100'000, '(') + "true.", "a(1)",
         "terms nest more than 2000 deep"},
        {"a(X) <=> X is " + fmt::format("{}", fmt::join(Arguments(100'000, "X"), "+")) + ".",
         "a(1)", "p.pl:2: terms nest more than 2000 deep"},
    }));
    CHECK_THAT(fault_of(start + text, query), Contains(message));
}

TEST_CASE("a cyclic term is a fault, and no endless loop") {
    CHECK_THAT(fault_of("", "_X = f(_X), _Y = f(_Y), _X = _Y"), Contains("cyclic"));
}

TEST_CASE("a program that does not end is stopped, and told which rules are looping") {
    Workspace folder;
    folder.write("p.pl", ":- chr_constraint go/0, ping/1, pong/1, grow/1.\n"
                         "go <=> ping(0).\n"
                         "serve @ ping(N) <=> M is N + 1, pong(M).\n"
                         "pong(N) <=> ping(N).\n"
                         "grow(L) <=> grow([x|L]).\n"
                         "spin :- spin.\n");
    const auto stopped = [&](const Arguments& more, const std::string& by) {
        const Json run = folder.json(Arguments{"rules", "run", "p.pl", "--query"} + more);
        CHECK(run["stopped_by"] == by);
        CHECK(run["status"] == "unknown");
        std::set<int> lines;
        for (const Json& part : run["looping"]) {
            lines.insert(part["line"].get<int>());
        }
        return lines;
    };
    CHECK(stopped({"go", "--max-steps", "100000"}, "step-limit") == std::set{3, 4});
    CHECK(stopped({"grow([])", "--max-memory", "2M"}, "memory-limit") == std::set{5});
    CHECK(stopped({"spin", "--max-steps", "0", "--time-limit", "100"}, "time-limit") ==
          std::set{6});
    CHECK_THAT(
        folder.cptrace({"rules", "run", "p.pl", "--query", "go", "--max-steps", "100000"}).errors,
        Contains("p.pl:3: rule serve"));
}

TEST_CASE("deep recursion and deep terms take no stack, and garbage no memory") {
    const std::string text = ":- chr_constraint down/2, count/1, kept/1.\n"
                             "down(0, T) <=> T = z.\n"
                             "down(N, T) <=> M is N - 1, down(M, U), T = s(U, N).\n"
                             "kept(_) \\ count(0) <=> true.\n"
                             "count(N), kept(_) <=> M is N - 1, kept(M), count(M).\n";
    const std::string size = std::to_string(seeds(1000) < 1000 ? 200'000 : 1'000'000);
    const auto answer_of = [&](const std::string& query, std::uint64_t most_bytes) {
        return run(*chr_program(text, query), {.most_bytes = most_bytes}).summary;
    };
    CHECK(answer_of("down(" + size + ", _A), copy_term(_A, _B), _A == _B, _A = _B, kept(_A), fail",
                    1 << 30)
              .status == Status::unsatisfiable);
    CHECK(answer_of("down(" + size + ", A)", 1 << 30).answer.size() > std::stoul(size));
    // Under a choice, which then restores the store as it was before many collections.
    CHECK(answer_of("kept(7), (count(" + size + "), fail ; true)", 1 << 21).answer == "kept(7).\n");
}

TEST_CASE("a long query and a long list do not count as nesting") {
    const Arguments goals(20'000, "_X = _X");
    const Arguments items(20'000, "_X");
    CHECK(run(*chr_program("", fmt::format("{}, length([{}], N)", fmt::join(goals, ","),
                                           fmt::join(items, ","))))
              .summary.answer == "N = 20000.\n");
}

TEST_CASE("a guard may be forbidden to bind") {
    const std::string text = ":- chr_constraint a/1.\na(X) <=> X = 1 | true.\n";
    CHECK(run(*chr_program(text, "a(X)")).summary.answer == "X = 1.\n");
    CHECK(run(*chr_program(":- chr_option(check_guard_bindings, on).\n" + text, "a(X)"))
              .summary.answer == "a(X).\n");
}

TEST_CASE("a program runs alike however it was saved") {
    for (const auto& [form, bytes] :
         saved_forms(U"% Café\n:- chr_constraint a/1.\na(é) <=> writeln('où').\n")) {
        CAPTURE(form);
        Workspace folder;
        CHECK(folder.text({"rules", "run", folder.write("my rules.chr", bytes), "--query",
                           "a(é)."}) == "où\ntrue.\n");
    }
}

TEST_CASE("a garbled program runs or is refused by name, and never crashes") {
    const std::string whole = read_file(semantics[0], UINT32_MAX);
    Random random(1);
    unsigned ran = 0;
    for (unsigned round = 0; round < seeds(1000); ++round) {
        const std::string text = random.mutated(whole);
        CAPTURE(text);
        try {
            (void)run(
                *chr_program(text, "r(X), s(1), t(2), pick(X), seen(Y), limit([1,2]), Y = 0, bump"),
                {.most_steps = 10'000});
            ++ran;
        } catch (const Error& error) {
            CHECK_THAT(error.what(), StartsWith("p.pl:") || StartsWith("query:"));
        }
    }
    CHECK(ran > 0);
}

} // namespace cptrace::test::engine_test
