#include "support/catch.hpp"
#include "support/chr.hpp"
#include "support/flatzinc_run.hpp"
#include "support/random.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::test::library_test {

Arguments solver(const std::string& name) {
    return {source("solvers/rules/library/" + name + ".pl")};
}

struct Published {
    std::string query;
    std::string transcript;
};

void require_published(const Arguments& files, const std::vector<Published>& cases) {
    Arguments queries;
    std::ranges::transform(cases, std::back_inserter(queries), &Published::query);
    const std::vector<std::string> theirs = their_transcripts(files, queries);
    for (std::size_t i = 0; i < cases.size(); ++i) {
        CAPTURE(queries[i]);
        CHECK(our_transcript(files, queries[i]) == cases[i].transcript);
        CHECK(theirs[i] == cases[i].transcript);
    }
}

TEST_CASE("the library's solvers give the published answers, here and under SWI-Prolog") {
    const std::string twice = "and(X,Y,Z), and(X,Y,W), neg(Z,W)";
    require_published({example("rules/adder.pl")},
                      {{"adder(A,B,0,1,S)", "A=1\nB=1\nS=0\n--\n"},
                       {twice, "and(X,Y,W)\nand(X,Y,Z)\nneg(Z,W)\n--\n"},
                       {twice + ", label_booleans([X,Y])", ""}});
    // Unlike the table's rules, the gates' do not find the carry.
    CHECK_THAT(our_transcript({example("rules/adder.pl")}, "adder(1,X,Y,Z,0)"),
               Contains("--") && !Contains("Z=1"));
    require_published(solver("intervals"), {{"add(U,V,W), U in 1..3, V in 2..4, W in 0..4",
                                             "Uin1..2\nVin2..3\nWin3..4\nadd(U,V,W)\n--\n"}});
    require_published(solver("domains"),
                      {{"X le Y, X in [4,6,7], Y in [3,7]", "Xin[4,6,7]\nY=7\n--\n"}});
    require_published(solver("trees"), {{"h(Y, f(a), g(X,a)) eq h(f(U), Y, g(h(Y),U))",
                                         "U=a\nX=h(f(a))\nY=f(a)\n--\n"},
                                        {"X eq f(X), X eq f(f(X))", "Xeqf(X)\n--\n"},
                                        {"X eq f(X), X eq f(f(g(X)))", ""}});
    require_published(solver("linear"),
                      {{"{X + 3*Y + 5 = 0, 3*X + 2*Y + 8 = 0}", "X=-2\nY=-1\n--\n"},
                       {"{3*S1 + 4*S2 = 0, S1 >= 0, S2 > 0}", ""},
                       {"{X >= 1/2, 2*X =< 1}", "X=1r2\n--\n"},
                       {"{X + _Y =< 10, _Y > 2}", "holds(X<8)\n--\n"},
                       {"{X = _A + 1, Y = 2*_A}", "holds(Y=2*X-2)\n--\n"},
                       {"{X + Y = 3}, X = Y", "X=3r2\nY=3r2\n--\n"}});
}

TEST_CASE("the mortgage has its published figures") {
    const auto answer = [](const std::string& query, std::size_t decimals) {
        return our_transcript({example("rules/mortgage.pl")}, query,
                              {.most_answers = 1, .decimals = decimals});
    };
    CHECK(answer("mortgage(100000, 360, 0.01, 1025, S)", 2) == "S=12625.90\n--\n");
    CHECK(answer("mortgage(D, 360, 0.01, 1025, 0)", 2) == "D=99648.79\n--\n");
    CHECK(answer("{-1025 < S, S =< 0}, mortgage(100000, T, 0.01, 1025, S)", 2) ==
          "S=-807.96\nT=374\n--\n");
    // The book prints 0.0102861198, which is right to seven places. This is the annuity formula.
    CHECK(answer("mortgage(D, 360, 0.01, R, 0)", 10) ==
          fmt::format("holds(R={:.10f}*D)\n--\n", 0.01 / (1 - std::pow(1.01, -360))));
}

TEST_CASE("the finite solvers find the solutions of brute force") {
    struct Kind {
        std::string name;
        std::string domain;
        std::int64_t values;
        /// Each constraint, and what it means.
        std::vector<std::pair<std::string, std::string>> constraints;
    };
    const std::vector<std::pair<std::string, std::string>> orders{{"{0} le {1}", "{0} =< {1}"},
                                                                  {"{0} lt {1}", "{0} < {1}"},
                                                                  {"{0} ne {1}", "{0} =\\= {1}"},
                                                                  {"{0} = {1}", "{0} =:= {1}"}};
    std::vector<Kind> kinds{{"booleans",
                             "true",
                             2,
                             {{"and({},{},{})", "min({},{}) =:= {}"},
                              {"or({},{},{})", "max({},{}) =:= {}"},
                              {"xor({},{},{})", "abs({} - {}) =:= {}"},
                              {"neg({},{})", "{} =\\= {}"},
                              {"implies({},{})", "{} =< {}"}}},
                            {"domains", "{} in [0,1,2,3]", 4, orders},
                            {"intervals", "{} in 0..3", 4, orders}};
    kinds.back().constraints.emplace_back("add({},{},{})", "{} + {} =:= {}");
    Random random(1);
    for (unsigned round = 0; round < seeds(300); ++round) {
        const Kind& kind = kinds[round % kinds.size()];
        Arguments goals;
        Arguments tests;
        for (const char* name : {"A", "B", "C", "D"}) {
            goals.push_back(fmt::format(fmt::runtime(kind.domain), name));
            tests.push_back(fmt::format("between(0, {}, {})", kind.values - 1, name));
        }
        for (std::uint64_t left = 1 + random.below(4); left > 0; --left) {
            const auto [goal, test] = random.pick(kind.constraints);
            Arguments on(3);
            std::ranges::generate(on, [&] {
                return random.pick<std::string>({"A", "B", "C", "D", "A", "B", "C", "D", "1"});
            });
            goals.insert(goals.begin() + random.below(goals.size() + 1),
                         fmt::format(fmt::runtime(goal), on[0], on[1], on[2]));
            tests.push_back(fmt::format(fmt::runtime(test), on[0], on[1], on[2]));
        }
        const std::string query =
            fmt::format("findall([A,B,C,D], ({}, label_{}([A,B,C,D])), _Found), findall([A,B,C,D], "
                        "({}), _Found)",
                        fmt::join(goals, ", "), kind.name, fmt::join(tests, ", "));
        CAPTURE(query);
        CHECK(our_transcript(solver(kind.name), query) == "--\n");
    }
}

TEST_CASE(
    "the linear solver and its projection agree with SWI-Prolog's CLP(Q), on random systems") {
    Random random(1);
    Arguments systems(seeds(100));
    Arguments asked;
    for (std::string& system : systems) {
        Arguments rows(2 + random.below(4));
        for (std::string& row : rows) {
            for (const char* name : {"X", "_Y", "_Z"}) {
                row += fmt::format("({}) * {} + ", random.between(-2, 2), name);
            }
            row +=
                fmt::format("0 {} ", random.pick<std::string>({"=", "<", "=<", ">=", ">", ">="}));
            row += std::to_string(random.between(-3, 3));
        }
        system = fmt::format("{{{}}}", fmt::join(rows, ", "));
        asked.push_back("findall(N, (" + system + ", between(-8, 8, N), {2 * X = N}), L)");
    }
    Workspace folder;
    const std::vector<std::string> theirs = their_transcripts(
        {folder.path(folder.write("q.pl", ":- use_module(library(clpq)).\n"))}, asked);
    for (std::size_t i = 0; i < systems.size(); ++i) {
        CAPTURE(systems[i]);
        CHECK(our_transcript(solver("linear"), asked[i]) == theirs[i]);
        CHECK(our_transcript(solver("linear"),
                             "findall(N, (" + systems[i] +
                                 ", term_variables(X, _Free), project_attributes(_Free, []), "
                                 "between(-8, 8, N), X is N rdiv 2, "
                                 "forall(find_chr_constraint(holds(_C)), {_C})), L)") == theirs[i]);
    }
}

} // namespace cptrace::test::library_test
