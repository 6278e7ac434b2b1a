#include "support/catch.hpp"
#include "support/encodings.hpp"
#include "support/flatzinc_run.hpp"
#include "support/number_tables.hpp"
#include "support/random.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/reference/constraints/learned_table.hpp>
#include <cptrace/solvers/reference/search/search.hpp>
#include <cptrace/solvers/rules/tables/learning/learner.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::learning_test {

using namespace reference;
using rules::BoundsRules;
using rules::BoundTerm;
using rules::End;
using rules::NumberTable;
using rules::Template;

/// Rules alone, with no test of membership.
class Unchecked final : public Propagator {
public:
    Unchecked(Vars variables, BoundsRules rules)
        : variables_(std::move(variables)), rules_(std::move(rules)) {}

    void attach(const Store& /*store*/, Watches& watches) override {
        watch_each(watches, variables_, on::bounds);
    }

    reference::Outcome propagate(Store& store) override {
        rules::Box box;
        for (const Var x : variables_) {
            box.push_back(store.bounds(x));
        }
        bool holds = narrow(rules_, box);
        for (std::size_t i = 0; holds && i < box.size(); ++i) {
            holds = store.set_bounds(variables_[i], box[i].low, box[i].high);
        }
        return unless_failed(holds, reference::Outcome::fixpoint);
    }

private:
    Vars variables_;
    BoundsRules rules_;
};

/// The solutions in order, one after the other. The trace must count as many.
Cells solutions_of(const rules::Box& domains,
                   const std::function<PropagatorPtr(const Vars&)>& make) {
    StoredTrace trace;
    Emitter emitter(trace, make_header(Family::event, Level::search));
    Cells found;
    {
        Solver solver({.recording = {&emitter, Level::search}});
        Vars variables;
        for (const Range range : domains) {
            variables.push_back(solver.variable("", {range}));
        }
        solver.post(make(variables));
        SearchPlan plan{{{variables}}};
        plan.on_solution = [&](const Store& store) {
            std::ranges::transform(variables, std::back_inserter(found),
                                   [&](Var x) { return store.value(x); });
        };
        search(solver, plan);
    }
    emitter.finish({});
    CHECK(std::ranges::count(trace.events, Port::solution, &StoredEvent::port) *
              std::ssize(domains) ==
          std::ssize(found));
    return found;
}

Cells solutions_by(const BoundsRules& rules, const NumberTable& table, const rules::Box& domains) {
    const auto learned = std::make_shared<LearnedTable>(table, rule_rows(rules));
    return solutions_of(domains, [&](const Vars& x) { return learned_table(x, learned); });
}

/// The number of tuples that the rules alone accept. With the test of membership they must be
/// exact.
std::size_t accepted(const BoundsRules& rules, const Cells& cells, const rules::Box& domains) {
    const NumberTable table(cells, domains.size());
    CHECK(lost_tuples(rules, table) == 0);
    CHECK(solutions_by(rules, table, domains) == cells);
    return solutions_of(domains,
                        [&](const Vars& x) { return std::make_unique<Unchecked>(x, rules); })
               .size() /
           domains.size();
}

BoundTerm twentieths(std::int64_t weight, End end, std::size_t column) {
    return {Template::linear, column, end, weight, 20};
}

TEST_CASE("the published bounds rules lose no tuple, and admit the known numbers of others") {
    using enum End;
    SECTION("Y = X + 2 or X - 2") {
        const Cells cells = tuples_where(
            2, 10, [](const Cells& v) { return v[1] <= 8 && std::abs(v[0] - v[1]) == 2; });
        CHECK(cells.size() / 2 == 16);
        CHECK(accepted({{0, min, -2, {twentieths(20, min, 1)}},
                        {0, max, 2, {twentieths(20, max, 1)}},
                        {1, min, -2, {twentieths(20, min, 0)}},
                        {1, max, 2, {twentieths(20, max, 0)}}},
                       cells, {{0, 10}, {0, 8}}) == 42);
    }
    SECTION("the polygon") {
        const NumberTable table(polygon_cells(), 2);
        CHECK(table.size() == 473);
        CHECK(table.hull() == rules::Box{{19, 44}, {6, 32}});
        CHECK(accepted({{0, min, 18, {twentieths(6, min, 1)}},
                        {0, max, 45, {{Template::rational, 1, max, -10}}},
                        {1, min, 6, {{Template::rational, 0, max, 10}}},
                        {1, max, 47, {{Template::rational, 0, max, -590}}}},
                       polygon_cells(), {{0, 49}, {0, 49}}) == 473 + 68);
    }
    SECTION("the cone") {
        CHECK(cone_cells().size() / 3 == 17);
        CHECK(accepted({{0,
                         min,
                         0,
                         {twentieths(7, min, 1), twentieths(-1, max, 1), twentieths(-2, max, 2)}},
                        {0, max, 9, {twentieths(-11, min, 1), twentieths(8, max, 2)}},
                        {1, min, 0, {twentieths(7, min, 0), twentieths(-2, max, 2)}},
                        {1,
                         max,
                         12,
                         {twentieths(-15, min, 0), twentieths(1, max, 0), twentieths(6, max, 2)}},
                        {2, min, -2, {twentieths(3, min, 0), twentieths(11, min, 1)}},
                        {2, max, 18}},
                       cone_cells(), rules::Box(3, {0, 9})) == 17 + 609);
    }
}

TEST_CASE("the published rules for `and` are bounds consistent on all 27 boxes") {
    const NumberTable table(tuples_where(3, 1, [](const Cells& v) { return v[2] == v[0] * v[1]; }),
                            3);
    const auto published = [](rules::Box box) -> std::optional<rules::Box> {
        for (rules::Box before; before != box;) {
            before = box;
            const Range x = box[0];
            const Range y = box[1];
            const Range z = box[2];
            const rules::Box allowed{{z.low, z.high * y.high + 1 - y.low},
                                     {z.low, z.high * x.high + 1 - x.low},
                                     {x.low * y.low, x.high * y.high}};
            for (std::size_t i = 0; i < 3; ++i) {
                box[i] = {std::max(box[i].low, allowed[i].low),
                          std::min(box[i].high, allowed[i].high)};
                if (box[i].low > box[i].high) {
                    return std::nullopt;
                }
            }
        }
        return box;
    };
    const std::array<Range, 3> domains{{{0, 0}, {1, 1}, {0, 1}}};
    for (std::size_t code = 0; code < 27; ++code) {
        CAPTURE(code);
        rules::Box box{domains.at(code % 3), domains.at(code / 3 % 3), domains.at(code / 9)};
        const std::optional<rules::Box> wanted = table.hull_within(box);
        CHECK((published(box) == wanted));
    }
}

TEST_CASE("learned rules lose no tuple of a random table, and give its solutions") {
    unsigned with_rules = 0;
    for (unsigned seed = 0; seed < seeds(200); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const auto arity = static_cast<std::size_t>(random.between(1, 4));
        const std::int64_t most = random.between(2, arity < 3 ? 20 : 5);
        const std::int64_t slope = random.between(-3, 3);
        const std::uint64_t noise = 2 + random.below(30);
        Cells cells = tuples_where(arity, most, [&](const Cells& v) {
            const std::int64_t shape =
                seed % 2 == 0 ? v.front() * v.back() : v.back() + slope * v.front();
            return std::abs(shape - most) <= 2 || random.one_in(noise) || v == Cells(arity, 1);
        });
        const auto shift = random.pick<std::int64_t>({0, 0, -7, 999'999'000, -1'000'000'000});
        for (std::int64_t& cell : cells) {
            cell += shift;
        }
        const NumberTable table(cells, arity);
        rules::LearningOptions options{.seed = seed};
        if (seed % 4 < 3) {
            options.templates = {static_cast<Template>(seed % 4)};
        }
        const rules::LearnedRules learned = learn_rules(table, options);
        REQUIRE(learned.lost_tuples == 0);
        REQUIRE(solutions_by(learned.rules, table,
                             rules::Box(arity, {shift - 1, shift + most + 1})) == cells);
        with_rules += learned.rules.empty() ? 0 : 1;
    }
    CHECK(with_rules > seeds(200) / 3);
}

TEST_CASE("rules that were edited so that they lose a row, or are not monotone, are refused") {
    const NumberTable table(cone_cells(), 3);
    CHECK_THROWS_WITH(LearnedTable(table, rules::rule_rows({{0, End::min, 4}})),
                      Contains("rules reject 3 of the table's rows"));
    CHECK_THROWS_WITH(
        LearnedTable(table, rules::rule_rows({{0, End::min, -50, {twentieths(1, End::max, 1)}}})),
        Contains("row 2 of its rules is not monotone"));
}

TEST_CASE("a learned predicate has its table's solutions on both solvers, and audit reports what "
          "it misses",
          "[minizinc]") {
    Workspace folder;
    const std::string table = example("rules/tables/cone.csv");
    const Json learned = folder.json({"rules", "learn", table, "-o", "cone.mzn"});
    CHECK((learned["rules"] > 0 && learned["lost_tuples"] == 0));
    CHECK((learned["pruning_share"] > 0.4 && learned["pruning_share"] < 1));
    const std::string variables = "include \"cone.mzn\"; var 0..9: x; var 0..9: y; var 0..9: z;\n";
    folder.write("m.mzn", variables + "constraint cone(x, y, z);");
    folder.write("not.mzn", variables + "constraint not cone(x, y, z);");
    for (const std::string solver : {"gecode", "reference"}) {
        CHECK(folder.json({"record", "-a", "not.mzn", "--solver", solver, "-o",
                           "t.cptrace"})["solutions"] == 1000 - 17);
        CHECK(folder.json({"record", "-a", "m.mzn", "--solver", solver, "-o",
                           "t.cptrace"})["solutions"] == 17);
    }
    folder.text({"check", "t.cptrace"});
    CHECK_THAT(folder.text({"audit", "t.cptrace"}),
               Contains("No violations") && Contains("missed-pruning at line 2: learned_table"));

    const Json trained = folder.json({"rules", "learn", table, "--from", "t.cptrace"});
    CHECK((trained["lost_tuples"] == 0 && trained["training_boxes"] > 5 &&
           trained["training_boxes"] < learned["training_boxes"]));
    const Outcome other = folder.cptrace({"rules", "learn", example("rules/tables/speed.csv"),
                                          "--from", "t.cptrace", "-o", "cone.mzn"});
    CHECK(other.exit_code == 2);
    CHECK_THAT(other.errors, Contains("no table constraint has the rows of"));
    CHECK_THAT(folder.read("cone.mzn"), Contains("predicate cone("));
}

TEST_CASE("a table of numbers is read however it was saved, and a bad cell is named") {
    Workspace folder;
    for (const auto& [form, bytes] : saved_forms(U"größe;b\n1;2\n-3;4\n")) {
        CAPTURE(form);
        CHECK(rules::read_number_table(folder.path(folder.write("a b.csv", bytes))).table ==
              NumberTable(Cells{1, 2, -3, 4}, 2));
    }
    CHECK_THROWS_WITH(rules::parse_number_table("a,b\n1,2\n3,x\n", "t.csv"),
                      StartsWith("t.csv:3") && Contains("`x` in column b"));
    CHECK_THROWS_WITH(rules::parse_number_table("a,b\n1,2000000000\n", "t.csv"),
                      StartsWith("t.csv:2") && Contains("the limit"));
    Random random(1);
    for (unsigned seed = 0; seed < seeds(2000); ++seed) {
        try {
            const auto read =
                rules::parse_number_table(random.mutated("a,b\n1,2\n\"3\",-4\n"), "t.csv");
            CHECK(read.table.arity() == read.columns.size());
        } catch (const Error& error) {
            CHECK_THAT(error.what(), StartsWith("t.csv"));
        }
    }
}

} // namespace cptrace::test::learning_test
