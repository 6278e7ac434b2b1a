// Holds every back end to what it says that it can do.
#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <cptrace/analyzers/check/check.hpp>
#include <cptrace/tracer/discard.hpp>
#include <cptrace/workflows/conflict/conflict.hpp>
#include <cptrace/workflows/record/recording.hpp>
#include <cptrace/workflows/sessions/opening.hpp>

namespace cptrace::test::backends_test {

flatzinc::Toolchain built_toolchain() {
    flatzinc::Toolchain toolchain = flatzinc::Toolchain::locate();
    toolchain.prefix = built("");
    return toolchain;
}

TEST_CASE("each back end records the 40 solutions of 7 queens, as its capabilities allow") {
    const Backend* const backend = GENERATE(from_range(all_backends()));
    CAPTURE(backend->name);
    const Workspace folder;
    const auto record = [&](const flatzinc::SolveOptions& options) {
        Recording recording({.model = {{example("queens.mzn")}, {"n=7"}},
                             .backend = backend,
                             .toolchain = built_toolchain(),
                             .options = options,
                             .solution_limit = 0});
        return recording.record(recording.load(), folder.path("t.cptrace")).info;
    };
    const TraceInfo info = record({});
    CHECK(info.summary.solutions == 40);
    CHECK(info.header.ports == backend->can.ports);
    Session session(folder.path("t.cptrace"));
    Check check(session.source());
    session.read(check);
    CHECK(check.result().violation_count == 0);

    (void)record({.level = Level::search});
    Session searched(folder.path("t.cptrace"), with_solvers());
    CHECK(searched.path_to({NodeId{3}}).replayed() == backend->can.replay);

    if (backend->can.threads) {
        CHECK(record({.level = Level::search, .threads = 2}).summary.solutions == 40);
    } else {
        CHECK_THROWS_WITH(record({.level = Level::search, .threads = 2}), Contains("-p needs"));
    }
    CHECK_THROWS_WITH(record({.settings = {{"colour", "red"}}}), Contains("--colour"));
}

TEST_CASE("a back end takes floats, and beats an objective, if it says so") {
    const Backend* const backend = GENERATE(from_range(all_backends()));
    CAPTURE(backend->name);
    Workspace folder;
    const auto solve = [&](const std::string& text, std::optional<std::int64_t> better_than) {
        const flatzinc::Instance instance = load_instance(
            {{folder.path(folder.write("m.mzn", text))}}, backend->with_library(built_toolchain()));
        flatzinc::SolveMonitor monitor;
        Discard nowhere;
        return backend
            ->solve_into(nowhere, instance, {.solution_limit = 1, .better_than = better_than},
                         monitor)
            .summary;
    };
    const std::string floats = "var 0.0..1.0: x; var 0.0..1.0: y; constraint x + y = 0.5;";
    if (backend->can.floats) {
        CHECK(solve(floats, {}).status == Status::satisfiable);
    } else {
        CHECK_THROWS_AS(solve(floats, {}), Error);
    }
    if (backend->can.second_opinions) {
        CHECK(solve("var 1..5: x; solve maximize x;", 4).objective == Objective(std::int64_t{5}));
        CHECK(solve("var 1..5: x; solve maximize x;", 5).status == Status::unsatisfiable);
    }
}

TEST_CASE("the conflict workflow finds the same lines on each back end") {
    const Backend* const backend = GENERATE(from_range(all_backends()));
    CAPTURE(backend->name);
    Workspace folder;
    folder.write("m.mzn", "var 1..9: x; var 1..9: y; var 1..9: z;\nconstraint x < y;\n"
                          "constraint x + z > 2;\nconstraint y < z;\nconstraint z < x;\n");
    const Conflict conflict = find_conflict(
        {.model = {{folder.path("m.mzn")}}, .backend = backend, .toolchain = built_toolchain()});
    std::vector<std::uint32_t> lines;
    for (const Conflict::Member& member : conflict.members) {
        lines.push_back(member.item.line);
    }
    CHECK(lines == std::vector<std::uint32_t>{2, 4, 5});
    CHECK(conflict.minimal);
    CHECK((conflict.confirmation.checked == Checked::confirmed) ==
          (checker_of(*backend) != nullptr));
}

} // namespace cptrace::test::backends_test
