#include "support/catch.hpp"
#include "support/conflict_oracle.hpp"
#include "support/random.hpp"

#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/analyzers/conflict/subsets.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <bit>
#include <set>

namespace cptrace::test::conflict_test {

/// A model that has no solution just when it holds one of some sets, which are bits.
class Planted final : public ModelSolver {
public:
    Planted(std::size_t count, std::vector<unsigned> sets) : sets_(std::move(sets)) {
        for (std::uint32_t line = 0; line < count; ++line) {
            items_.push_back({.line = line});
        }
    }

    [[nodiscard]] bool conflicts(unsigned kept) const {
        return std::any_of(sets_.begin(), sets_.end(),
                           [&](unsigned set) { return (set & ~kept) == 0; });
    }

    [[nodiscard]] const std::vector<ModelPiece>& items() const override { return items_; }
    std::vector<ModelPiece> instances(std::size_t /*item*/) override { return {}; }
    [[nodiscard]] std::vector<ModelPiece> domains(const Members& /*items*/) const override {
        return {};
    }
    Recorded record(Duration /*patience*/) override { return {}; }
    std::string solution(const Trial& /*trial*/, Duration /*patience*/) override { return {}; }
    Verdict solve(const Trial& trial, Duration /*patience*/) override {
        unsigned kept = 0;
        for (const std::size_t item : trial.items) {
            kept |= 1U << item;
        }
        ++solves;
        return conflicts(kept) ? Verdict::unsatisfiable : Verdict::satisfiable;
    }

    unsigned solves = 0;

private:
    std::vector<unsigned> sets_;
    std::vector<ModelPiece> items_;
};

TEST_CASE("a conflict is minimal, and the trade-offs are all the smallest, as brute force finds") {
    constexpr unsigned all = 1023;
    for (unsigned seed = 0; seed < 300; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        std::vector<unsigned> sets(1 + random.below(5));
        for (unsigned& set : sets) {
            set = (random.below(all) & random.below(all)) | 2U << random.below(9);
        }
        Planted model(10, sets);
        const unsigned hard = seed % 2;
        ConflictOptions options{Members(hard, 0), SIZE_MAX};
        const Conflict found = find_conflict(model, options);
        unsigned blamed = hard;
        for (const Conflict::Member& member : found.members) {
            REQUIRE(member.item.line >= hard);
            blamed |= 1U << member.item.line;
        }
        REQUIRE((found.minimal && model.conflicts(blamed)));
        for (const Conflict::Member& member : found.members) {
            REQUIRE(!model.conflicts(blamed & ~(1U << member.item.line)));
        }
        std::map<int, std::set<unsigned>> mending;
        for (unsigned removed = 0; removed <= all; removed += 1 + hard) {
            if (!model.conflicts(all & ~removed)) {
                mending[std::popcount(removed)].insert(removed);
            }
        }
        std::set<unsigned> listed;
        for (const Conflict::Tradeoff& tradeoff : found.tradeoffs) {
            unsigned removed = 0;
            for (const ModelPiece& item : tradeoff.removed) {
                removed |= 1U << item.line;
            }
            listed.insert(removed);
        }
        REQUIRE(listed == mending.begin()->second);
        REQUIRE((found.tradeoffs_smallest && found.tradeoffs_complete));
    }
}

TEST_CASE("a search for a conflict that is stopped gives the best set so far") {
    Planted model(10, {0b1100000000});
    const Conflict found = find_conflict(model, {.stopped = [&] { return model.solves == 2; }});
    CHECK(found.verdict == Verdict::unsatisfiable);
    CHECK(!found.minimal);
    REQUIRE(found.members.size() == 5);
    CHECK(found.members.back().item.line == 9);
}

/// Each holds for every `i` in 1..3.
std::string random_rule(Random& random) {
    const auto term = [&] {
        return random.pick<std::string>(
            {"x[i]", "x[i + 1]", "x[5 - i]", "y", "x[1]", "2 * y - x[i]"});
    };
    const std::int64_t k = random.between(0, 5);
    const std::string a = term();
    const std::string b = term();
    return random.pick<std::string>(
        {fmt::format("{} != {} + {}", a, b, k + 1), fmt::format("{} <= {} + {}", a, b, k),
         fmt::format("{} >= {} - i", a, k), fmt::format("{} = {} -> {} > i", a, k, b),
         fmt::format("{} + {} != {}", a, b, k), fmt::format("i > 1 \\/ {} = {}", a, b)});
}

TEST_CASE("the lines and loop instances of a conflict in a random model are minimal") {
    const std::string declarations = "array[1..4] of var 0..5: x; var 0..5: y;\n";
    const unsigned models = std::getenv("CPTRACE_THOROUGH") != nullptr ? 60 : 4;
    for (unsigned seed = 0; seed < models; ++seed) {
        Random random(seed);
        std::vector<std::string> rules(6);
        std::generate(rules.begin(), rules.end(), [&] { return random_rule(random); });
        for (const std::string& planted : random.pick<std::vector<std::string>>(
                 {{"x[i] < x[i + 1]", "x[4] <= x[1] + 2 * i"},
                  {"x[i] + y >= 7", "x[i] <= 5 - i", "y <= 4"},
                  {"x[i] != x[i + 1]", "x[i + 1] = y \\/ i = 1"}})) {
            rules.insert(rules.begin() + random.below(rules.size()), planted);
        }
        std::string model = declarations;
        for (const std::string& rule : rules) {
            model += fmt::format("constraint forall (i in 1..3) ({});\n", rule);
        }
        CAPTURE(seed, model);
        Workspace folder;
        const Json conflict =
            folder.json({"conflict", folder.write("m.mzn", model), "--tradeoffs", "1"});
        require_minimal_conflict(model, {}, conflict);
        REQUIRE(conflict["instances_minimal"] == true);
        std::vector<std::string> instances;
        for (const Json& member : conflict["constraints"]) {
            for (const Json& each : member["instances"]) {
                instances.push_back(fmt::format("constraint let {{ int: {} }} in ({});\n",
                                                each["indices"].get<std::string>(),
                                                rules.at(member["line"].get<unsigned>() - 2)));
            }
        }
        for (std::size_t dropped = 0; dropped <= instances.size(); ++dropped) {
            std::string text = declarations;
            for (std::size_t at = 0; at < instances.size(); ++at) {
                text += at == dropped ? "" : instances[at];
            }
            CHECK(has_solution(text) == (dropped < instances.size()));
        }
    }
}

TEST_CASE("hard and soft constraints are named by name, line or file") {
    Workspace folder;
    folder.write("more rules.mzn", "constraint x != 3;\nconstraint x > 1\n");
    folder.write("m.mzn",
                 "include \"more rules.mzn\"; var 1..9: x;\n"
                 "constraint :: \"small, odd\"\n  x < 4 /\\ x mod 2 = 1;\nconstraint x != 7;");
    const auto blamed = [&](const Arguments& options) {
        std::string places;
        const Json conflict = folder.json(
            Arguments{"conflict", "m.mzn", "--lines-only", "--tradeoffs", "0"} + options);
        for (const Json& each : conflict["constraints"]) {
            places += fmt::format("{}:{} ", each["file"].get<std::string>(), each["line"].dump());
        }
        return places;
    };
    CHECK(blamed({"--hard", "small, odd"}) == "more rules.mzn:1 more rules.mzn:2 ");
    CHECK(blamed({"--soft", "2,more rules.mzn:2"}) == "m.mzn:3 more rules.mzn:2 ");
    CHECK(blamed({"--soft", "4"}).empty());
    const Outcome unknown = folder.cptrace({"conflict", "m.mzn", "--hard", "9"});
    CHECK(unknown.exit_code == 2);
    CHECK_THAT(unknown.errors, Contains("--hard: '9' is neither"));
}

TEST_CASE("a conflict names the domain that is too small, even with no constraint to blame") {
    Workspace folder;
    folder.write("m.mzn", "var 1..3: a; var 1..3: other;\nvar 8..9: twice = 2 * a;");
    const Json conflict = folder.json({"conflict", "m.mzn"});
    CHECK(conflict["status"] == "unsatisfiable");
    CHECK(conflict["lines"].empty());
    std::map<std::string, bool> helps;
    for (const Json& domain : conflict["domains"]) {
        helps[domain["name"]] = domain["widening_helps"];
    }
    CHECK(helps == std::map<std::string, bool>{{"a", true}, {"other", false}, {"twice", true}});
}

TEST_CASE("a conflict is found in FlatZinc, and a search with no end gives no lines") {
    Workspace folder;
    folder.write("m.fzn", "var 1..3: x;\nvar 1..3: y;\nconstraint int_lt(x,y);\n"
                          "constraint int_ne(x,2);\nconstraint int_lt(y,x);\nsolve satisfy;\n");
    CHECK(folder.json({"conflict", "m.fzn"})["lines"] == Json{3, 5});
    folder.write("m.mzn", "array[1..20] of var 1..19: x;\n"
                          "constraint forall (i, j in 1..20 where i < j) (x[i] != x[j]);");
    const Json undecided = folder.json({"conflict", "m.mzn", "--time-limit", "300"});
    CHECK(undecided["status"] == "unknown");
    CHECK(undecided["minimal"] == false);
    CHECK(undecided["lines"].empty());
}

} // namespace cptrace::test::conflict_test
