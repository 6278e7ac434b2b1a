#include "support/catch.hpp"
#include "support/limits.hpp"
#include "support/random.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/analyzers/audit/audit.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>

namespace cptrace::test::large_inputs_test {

AuditResult audit_of_wide_sum(int n) {
    const Workspace folder;
    folder.text({"record", limit_case("wide.mzn"), "-Dn=" + std::to_string(n), "-o", "t.cptrace"});
    const auto trace = open_trace(folder.path("t.cptrace"));
    const auto arguments = flatzinc::stored_arguments(trace->header(), trace->catalog());
    Audit audit(*trace, arguments.get(), {.consistency = Consistency::none});
    analyze(*trace, audit);
    return audit.result();
}

TEST_CASE("audit checks every step of a wide sum, with work that is linear in its width") {
    const AuditResult narrow = audit_of_wide_sum(500);
    const AuditResult wide = audit_of_wide_sum(2000);
    CHECK(wide.violations.empty());
    CHECK(wide.too_large == 0);
    // The search fixes a few variables, and the sum then reduces all the others.
    CHECK(wide.checked > 1990);
    // Quadratic work would grow 16 times.
    CHECK(wide.work < 8 * narrow.work);
}

TEST_CASE("sets of many ranges are combined as their members are") {
    constexpr int universe = 300;
    const std::int64_t offset =
        GENERATE(as<std::int64_t>(), -7, INT64_MIN, INT64_MAX - (universe - 1));
    Random random(1);
    for (int round = 0; round < 50; ++round) {
        std::array<std::vector<Range>, 5> members;
        for (int i = 0; i < universe; ++i) {
            const bool a = random.one_in(2 + round % 7);
            const bool b = random.one_in(2 + round % 5);
            const std::array is_in{a, b, a && b, a || b, a && !b};
            for (std::size_t set = 0; set < members.size(); ++set) {
                if (is_in.at(set)) {
                    members.at(set).push_back({offset + i, offset + i});
                }
            }
        }
        const RangeSet first(members[0]);
        const RangeSet second(members[1]);
        RangeSet either = first;
        either.add(second.ranges());
        REQUIRE((first & second) == RangeSet(members[2]));
        REQUIRE(either == RangeSet(members[3]));
        REQUIRE(first - second == RangeSet(members[4]));
    }
}

TEST_CASE("why folds a long list of decisions, and its JSON still has them all") {
    const Workspace folder;
    folder.text({"record", limit_case("creep.mzn"), "-Dn=500", "-o", "t.cptrace"});
    // The search refuses each of the 500 values below the optimum in turn.
    for (const std::string variable : {"x[1]", "x[2]"}) {
        const Arguments why{"why", "t.cptrace", "--node", "1000", "--var", variable};
        const std::string text = folder.text(why);
        CHECK(std::ranges::count(text, '\n') < 60);
        CHECK_THAT(text, Contains("490 more decisions") && Contains("--all"));
        CHECK(std::ranges::count(folder.text(why + Arguments{"--all"}), '\n') > 1000);

        const Json answer = folder.json(why);
        CHECK(answer["decisions"].size() == 500);
        int decisions = 0;
        for (const Json& step : answer["steps"]) {
            decisions += step["kind"] == "decision" ? 1 : step.value("decision_count", 0);
        }
        CHECK(decisions == 500);
    }
}

#ifndef CPTRACE_SANITIZED
TEST_CASE("rules run works under a limit on its address space, and names it when that stops it") {
    Workspace folder;
    folder.write("p.pl", "double(X, Y) :- Y is 2 * X.\ngrow(L) :- grow([L|L]), L = [].\n");
    const auto run = [&](const std::string& bytes, const std::string& query) {
        return folder.run(
            {"prlimit", "--as=" + bytes, built("cptrace"), "rules", "run", "p.pl", "-q", query});
    };
    CHECK(run("4294967296", "double(21, Y)").output == "Y = 42.\n");
    const Outcome endless = run("500000000", "grow([])");
    CHECK(endless.exit_code == 0);
    CHECK_THAT(endless.errors, Contains("ulimit"));
}
#endif

TEST_CASE("a decimal comma among numbers is read as a number, or a note says why not") {
    const auto [table_text, domain, note] = GENERATE(table<std::string, std::string, std::string>(
        {{"a;b\n1,5;x\n2;y\n3;x\n1,5;y\n", "[1.5,2,3]", "`1,5` is read as 1.5"},
         {"a,b\n\"-0,250\",x\n\"2,0\",y\n2,x\n", "[-0.25,2]", "`-0,250` is read as -0.25"},
         {"a;b\n1,500;x\n2;y\n", "['1,500',2]", "decimals or thousands"},
         {"a;b\n1,5;x\n2.5;y\n", "['1,5',2.5]", "`2.5`, with a point"},
         {"a;b\n1,5;x\nnone;y\n", "['1,5',none]", "`none`, which is no number"}}));
    Workspace folder;
    const Outcome outcome = folder.cptrace(
        {"rules", "generate", folder.write("t.csv", table_text), "--kind", "equality"});
    CHECK_THAT(outcome.output, Contains("dom(A, " + domain + ")"));
    CHECK_THAT(outcome.errors, Contains(note));
}

} // namespace cptrace::test::large_inputs_test
