// The figures of the papers in LNAI 3010 that docs/reference-solver.md names.
#include "support/catch.hpp"
#include "support/flatzinc_run.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/solvers/reference/constraints/binary_table.hpp>
#include <cptrace/solvers/reference/constraints/interval.hpp>
#include <cptrace/solvers/reference/constraints/polynomial.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::published_test {

using namespace reference;
using reference::Comparison;

/// What `info` reads from the trace, which must pass `check`.
Json solved(const Workspace& folder, const std::string& name, const Arguments& more = {}) {
    folder.text(Arguments{"record", "--solver", "reference", "-a", "-o", "t.cptrace",
                          example("reference/" + name + ".mzn")} +
                more);
    folder.text({"check", "t.cptrace"});
    return folder.json({"info", "t.cptrace"});
}

std::uint64_t nodes_in(const Json& info) {
    const Json& ports = info["ports"];
    return ports["choice-point"].get<std::uint64_t>() + ports["solution"].get<std::uint64_t>() +
           ports["failure"].get<std::uint64_t>();
}

TEST_CASE("intervals divide and take roots as Apt and Zoeteweij have it") {
    CHECK((Interval{3, 5} / Interval{-1, 2} == Interval{-5, 5}));
    CHECK((Interval{-3, 5} / Interval{-1, 2} == everything));
    CHECK((Interval{10, 100} / Interval{0, 0}).empty());
    CHECK((Interval{155, 161} / Interval{9, 11} == Interval{16, 16}));
    CHECK((root({-30, 100}, 3) == Interval{-3, 4}));
    CHECK((root({4, 9}, 2, {-1, 8}) == Interval{2, 3}));
}

TEST_CASE("polynomials narrow their variables as Apt and Zoeteweij have it") {
    Solver solver;
    const auto variable = [&](Value low, Value high) { return solver.variable("", {{low, high}}); };
    const auto after = [&](const Polynomial& sum, Comparison comparison, const Vars& variables,
                           Form form = Form::direct) {
        post_polynomial(solver, sum, comparison, form);
        std::vector<Range> bounds;
        for (const Var x : solver.propagate() == Propagation::stable ? variables : Vars()) {
            bounds.push_back(solver.store().bounds(x));
        }
        return bounds;
    };
    using Bounds = std::vector<Range>;
    SECTION("a product") {
        const Vars v{variable(1, 20), variable(9, 11), variable(155, 161)};
        CHECK(after(Polynomial(v[0]) * v[1] - v[2], Comparison::equal, v) ==
              Bounds{{16, 16}, {10, 10}, {160, 160}});
    }
    SECTION("an inequality") {
        const Vars v{variable(1, 100), variable(1, 100)};
        CHECK(after(Polynomial(v[0]) * v[0] * v[0] * v[1] - v[0] - 40, Comparison::less_equal, v) ==
              Bounds{{1, 3}, {1, 43}});
    }
    SECTION("auxiliary variables find what the direct form does not") {
        const Form form = GENERATE(Form::direct, Form::monomials, Form::products);
        const Vars v{variable(1, 9), variable(1, 9), variable(1, 9)};
        CHECK(after(100 * Polynomial(v[0]) * v[1] - 10 * Polynomial(v[1]) * v[2] - 212,
                    Comparison::equal, v, form) == Bounds(form == Form::direct ? 3 : 0, {1, 9}));
    }
}

TEST_CASE("the polynomial problems have their published numbers of nodes") {
    const auto [name, nodes, solutions, answer] =
        GENERATE(Catch::Generators::table<std::string, std::uint64_t, int, std::string>(
            {{"cubes", 167, 76, ""},
             {"opt", 115'469, 0, "gain = 3270523406"},
             {"fractions", 11'289, 1, "9/12 + 5/34 + 7/68"},
             {"kyoto", 87'085, 4, "base = 9"}}));
    CAPTURE(name);
    const Json info = solved(Workspace(), name, {"-Dform=Direct", "--level", "search"});
    CHECK(nodes_in(info) == nodes);
    CHECK((solutions == 0 ? info["status"] == "optimal" : info["solutions"] == solutions));
    CHECK_THAT(info["answer"], Contains(answer));
}

TEST_CASE("the three forms of a polynomial have the same solutions, and diff compares them") {
    const Workspace folder;
    const auto solutions = [&](const std::string& form) {
        return folder.text({"record", "--solver", "reference", "-a", "-o", form + ".cptrace",
                            "-Dform=" + form, example("reference/cubes.mzn")});
    };
    const std::string direct = solutions("Direct");
    CHECK(solutions("Monomials") == direct);
    CHECK(solutions("Products") == direct);
    CHECK(folder.json({"diff", "Direct.cptrace", "Products.cptrace"})["same_tree"] == false);
}

TEST_CASE("binary tables have Barták and Mecl's rectangles, domains and entailment") {
    const std::vector<Product> rows{
        {{{2, 2}, {8, 9}}, {{2, 2}, {5, 6}}}, {{{3, 4}, {7, 7}}, {{2, 6}}}, {{{5, 6}}, {{3, 4}}}};
    Pairs pairs;
    for (Value x = 0; x <= 10; ++x) {
        for (Value y = 0; y <= 10; ++y) {
            if (std::ranges::any_of(rows, [&](const Product& row) {
                    return row.x.contains(x) && row.y.contains(y);
                })) {
                pairs.emplace_back(x, y);
            }
        }
    }
    CHECK(rows_of(pairs) == rows);
    CHECK(rectangles_of(pairs) == std::vector<Product>{{{{2, 4}}, {{2, 2}, {5, 6}}},
                                                       {{{3, 7}}, {{3, 4}}},
                                                       {{{7, 9}}, {{2, 2}, {5, 6}}}});
    for (const auto make : {table_by_rows, table_by_sweep}) {
        Store store;
        const Var x = store.add({{3, 5}, {8, 10}});
        const Var y = store.add({{0, 10}});
        CHECK(make(x, y, pairs)->propagate(store) == reference::Outcome::fixpoint);
        CHECK(store.domain(x) == RangeSet{{3, 5}, {8, 9}});
        CHECK(store.domain(y) == RangeSet{{2, 6}});
        const Var u = store.add({{4, 4}, {7, 7}});
        const Var v = store.add({{3, 5}});
        CHECK(make(u, v, pairs)->propagate(store) == reference::Outcome::entailed);
        CHECK(store.size(u) * store.size(v) == 6);
    }
}

TEST_CASE("a constructive disjunction leaves the union of its branches, in every order") {
    for (const std::string_view schedule : schedule_names) {
        Solver solver({.schedule = make_schedule(schedule)});
        const Var x = solver.variable("x", {{4, 10}});
        const Var y = solver.variable("y", {{2, 7}});
        std::vector<std::vector<PropagatorPtr>> branches(2);
        branches[0].push_back(linear({{1, x}, {-1, y}}, Comparison::equal, 1));
        branches[1].push_back(linear({{1, x}, {-1, y}}, Comparison::equal, -1));
        solver.post(constructive_disjunction(std::move(branches)));
        CHECK(solver.propagate() == Propagation::stable);
        CHECK(solver.store().domain(x) == RangeSet{{4, 8}});
        CHECK(solver.store().domain(y) == RangeSet{{3, 7}});
    }
}

TEST_CASE("Szeredi's puzzles each have their one solution") {
    const auto [name, answer] = GENERATE(Catch::Generators::table<std::string, std::string>(
        {{"domino_cells", "nwenn / swess / wewen / wewes\n"},
         {"domino_edges", "nwenn / swess / wewen / wewes\n"},
         {"tents", "[s, w, s, n, n]\n"},
         {"knights", "knave, normal, knight\n"}}));
    const Json info = solved(Workspace(), name);
    CHECK(info["solutions"] == 1);
    CHECK(info["answer"] == answer);
}

TEST_CASE("probes are a marked stage, and are no failures") {
    const Workspace folder;
    CHECK(solved(folder, "knights")["failures"] > 0);
    const Json info = solved(folder, "knights", {"--shave", "1"});
    CHECK(info["ports"]["failure"] == 0);
    CHECK(info["answer"] == "knave, normal, knight\n");
    bool shaving = false;
    unsigned rejections = 0;
    const StoredTrace trace(*open_trace(folder.path("t.cptrace")));
    for (const StoredEvent& event : trace.events) {
        if (event.extra && event.extra->text == "shaving") {
            shaving = Stage{event.detail} == Stage::begin;
        } else if (event.port == Port::reject) {
            CHECK(shaving);
            ++rejections;
        }
    }
    CHECK(rejections > 0);
    CHECK(!shaving);
}

TEST_CASE("Reduce-To-The-Opt fills a resource with no failure") {
    const Json reduced = solved(Workspace(), "tasks", {"-Dreduce=true", "--level", "search"});
    CHECK(reduced["solutions"] == 5040);
    CHECK(reduced["ports"]["failure"] == 0);
    CHECK(nodes_in(reduced) == 8660);
    const Json labelled = solved(Workspace(), "tasks", {"-Dreduce=false", "--level", "search"});
    CHECK(labelled["solutions"] == 5040);
    CHECK(labelled["ports"]["failure"] == 53'696);
    CHECK(nodes_in(labelled) == 74'767);
}

/// For each post of a constraint of sorted(100), the reductions up to the next.
std::vector<unsigned> reductions_by_post(const Workspace& folder, const std::string& profile) {
    solved(folder, "sorted", {"--profile", profile});
    std::vector<unsigned> reductions;
    const StoredTrace trace(*open_trace(folder.path("t.cptrace")));
    for (const StoredEvent& event : trace.events) {
        if (event.port == Port::post) {
            reductions.push_back(0);
        } else if (event.port == Port::reduce) {
            ++reductions.back();
        }
    }
    REQUIRE(reductions.size() == 99);
    return reductions;
}

TEST_CASE("sorted(100) propagates after each post as indexical, and after all as explaining") {
    const Workspace folder;
    const std::vector<unsigned> eager = reductions_by_post(folder, "indexical");
    CHECK(std::ranges::adjacent_find(eager, std::greater_equal()) == eager.end());
    const std::vector<unsigned> deferred = reductions_by_post(folder, "explaining");
    CHECK(std::ranges::count(deferred, 0) == 98);
    CHECK(deferred.back() > 0);

    const Json matrix =
        folder.json({"network", "t.cptrace", "--by", "constraint", "--count", "explanations"});
    const auto position = [&](const Json& id) {
        return std::stoi(
            matrix["nodes"][id.get<std::size_t>()]["constraint"].get<std::string>().substr(1));
    };
    std::vector<std::uint64_t> darkest(99);
    for (const Json& edge : matrix["edges"]) {
        std::uint64_t& cell = darkest.at(std::abs(position(edge["from"]) - position(edge["to"])));
        cell = std::max(cell, edge["count"].get<std::uint64_t>());
    }
    CHECK(std::ranges::is_sorted(darkest.begin() + 1, darkest.end(), std::greater()));
    CHECK(darkest[1] > 100 * darkest[98]);
}

} // namespace cptrace::test::published_test
