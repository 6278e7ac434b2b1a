#include "support/catch.hpp"
#include "support/limits.hpp"

#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/solvers/reference/kernel/solver.hpp>
#include <cptrace/tracer/emitting/watchdog.hpp>

#include <nlohmann/json.hpp>

#include <csignal>
#include <fstream>
#include <sstream>

namespace cptrace::test::hangs_test {

/// A constraint that is cut off leaks its memory.
const Arguments leaky{"LSAN_OPTIONS=detect_leaks=0", built("cptrace")};

Outcome awaited(const Workspace& folder, Process& process) {
    wait_until([&] { return has_ended(process.id()); });
    return folder.finish(process);
}

TEST_CASE("a time limit or Ctrl-C ends a propagator that never returns, and names it") {
    const Arguments options =
        GENERATE(Arguments{"-t", "500"}, Arguments{"-t", "500", "--level", "none"},
                 Arguments{"-t", "500", "-p", "2"}, Arguments{});
    CAPTURE(options);
    const Workspace folder;
    const auto process = folder.start(
        leaky + Arguments{"run", limit_case("hang_sort.mzn"), "-a", "-o", "t.cptrace"} + options);
    if (options.empty()) {
        const Workspace other;
        wait_until([&] {
            const std::string profile =
                other.cptrace({"profile", folder.path("t.cptrace"), "--json"}).output;
            return !profile.empty() && Json::parse(profile)["solve_seconds"] > 0.2;
        });
        ::kill(process->id(), SIGINT);
    }
    const Outcome outcome = awaited(folder, *process);
    CHECK(outcome.exit_code == 0);
    const Json info = folder.json({"info", "t.cptrace"});
    if (info["solver_version"].get<std::string>().starts_with("6.2")) {
        CHECK_THAT(outcome.errors,
                   Contains("hang_sort.mzn:8: sort(") && Contains("did not return"));
        CHECK(info["status"] == "unknown");
        CHECK(info["stopped_by"] == (options.empty() ? "interrupt" : "time-limit"));
    }
    CHECK(folder.cptrace({"check", "t.cptrace"}).exit_code == 0);
}

// It allocates, and the watchdog cannot tell when a sanitizer's allocator holds a lock.
#ifndef CPTRACE_SANITIZED
TEST_CASE("a constraint that takes long to post is cut off, and named") {
    Workspace folder;
    folder.write("m.mzn", R"(include "regular.mzn"; array [1..40000] of var 1..60: x;
        constraint regular(x, 300, 60, array2d(1..300, 1..60,
            [(7 * i + 13 * j) mod 300 + 1 | i in 1..300, j in 1..60]), 1, 1..150);)");
    const Outcome outcome = folder.run(
        leaky + Arguments{"record", "m.mzn", "--level", "none", "-t", "500", "-o", "t.cptrace"});
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.errors, Contains("used up the time limit"));
    CHECK_THAT(outcome.errors, Contains("m.mzn:2: regular("));
}
#endif

/// It asks for the stop itself, on its first or its second run, and then ignores it.
class Endless final : public reference::Propagator {
public:
    Endless(reference::Var x, int good_runs, std::atomic<bool>& stop)
        : x_(x), good_runs_(good_runs), stop_(stop) {}

    void attach(const reference::Store& /*store*/, reference::Watches& watches) override {
        watches.push_back({x_, reference::on::domain});
    }
    reference::Outcome propagate(reference::Store& store) override {
        stop_ = good_runs_-- == 0;
        while (stop_) {
        }
        return unless_failed(store.set_min(x_, 2), reference::Outcome::progress);
    }

private:
    reference::Var x_;
    int good_runs_;
    std::atomic<bool>& stop_;
};

TEST_CASE("the reference solver leaves a constraint that never returns, as it is posted or later") {
    std::atomic<bool> stop = false;
    const Watchdog watchdog(stop);
    reference::Solver solver({.profile = reference::Family::event, .stop = &stop});
    solver.post(std::make_unique<Endless>(solver.variable("x", {{1, 4}}), GENERATE(0, 1), stop),
                "endless");
    CHECK(solver.propagate() == reference::Propagation::interrupted);
    CHECK(watchdog.cut_off() == ConstraintId{0});
}

TEST_CASE("a request to stop ends the loading of FlatZinc") {
    Workspace folder;
    const std::atomic<bool> stop = true;
    CHECK_THROWS_WITH(
        flatzinc::load_instance({{folder.path(folder.write("m.fzn", pigeons(4)))}}, {}, &stop),
        Contains("m.fzn: interrupted while loading"));
}

TEST_CASE("a run says so when posting has used up the time limit") {
    const std::string solver = GENERATE("gecode", "reference");
    Workspace folder;
    const Outcome outcome = folder.cptrace(
        {"run", folder.write("m.fzn", pigeons(400)), "-t", "1", "--solver", solver, "--no-report"});
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.errors, Contains("Posting the model used up the time limit"));
    CHECK(folder.json({"info", "m.cptrace"})["status"] == "unknown");
    CHECK(folder.cptrace({"check", "m.cptrace"}).exit_code == 0);
}

TEST_CASE("a pause in the debugger does not count against the time limit") {
    Workspace folder;
    const Outcome outcome = folder.run(
        {"sh", "-c",
         R"((until [ -e t.cptrace ]; do sleep 0.05; done; sleep 1.5; echo continue) | "$@")", "sh",
         built("cptrace"), "debug", folder.write("m.fzn", pigeons(4)), "-t", "1000", "-o",
         "t.cptrace"});
    CHECK_THAT(outcome.errors, !Contains("did not return"));
    const Json info = folder.json({"info", "t.cptrace"});
    CHECK(info["status"] == "unsatisfiable");
    CHECK(info["solve_seconds"] < 1);
}

/// A `record` whose MiniZincs each write down their process id, and the arguments.
class Compiling {
public:
    explicit Compiling(const std::string& model) {
        folder.write("started", "");
        folder.write("minizinc", "#!/bin/sh\necho $$ \"$@\" >> started\nexec minizinc \"$@\"\n");
        std::filesystem::permissions(folder.path("minizinc"), std::filesystem::perms::owner_all);
        process = folder.start({"CPTRACE_MINIZINC=" + folder.path("minizinc"),
                                "TMPDIR=" + folder.path(""), built("cptrace"), "record",
                                folder.write("m.mzn", model), "-o", "t.cptrace"});
    }

    /// Waits for the one that has this argument.
    [[nodiscard]] pid_t minizinc_with(const std::string& argument) const {
        pid_t id = 0;
        wait_until([&] {
            std::istringstream lines(folder.read("started"));
            for (std::string line; std::getline(lines, line);) {
                id = line.find(argument) != std::string::npos ? std::stoi(line) : id;
            }
            return id != 0;
        });
        return id;
    }

    Workspace folder;
    std::unique_ptr<Process> process;
};

constexpr const char* slow_to_compile =
    "var 1..3: x; constraint forall (i in 1..50000) (forall (j in 1..50000) (i + j > 1));";

TEST_CASE("the death of MiniZinc while it compiles is reported at once") {
    const Compiling run(slow_to_compile);
    ::kill(run.minizinc_with(" --ozn "), SIGKILL);
    const Outcome outcome = awaited(run.folder, *run.process);
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains("m.mzn: MiniZinc was killed by signal 9"));
}

TEST_CASE("the death of MiniZinc during the search ends it, with a whole trace") {
    const Compiling run("array [1..14] of var 1..13: x;"
                        "constraint forall (i, j in 1..14 where i < j) (x[i] != x[j]);");
    wait_until([&] { return std::filesystem::exists(run.folder.path("t.cptrace")); });
    ::kill(run.minizinc_with(" --ozn "), SIGKILL);
    const Outcome outcome = awaited(run.folder, *run.process);
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors,
               Contains("was killed by signal 9") && Contains("t.cptrace is whole"));
    CHECK(run.folder.json({"info", "t.cptrace"})["stopped_by"] == "interrupt");
}

TEST_CASE("MiniZinc ends when cptrace is killed") {
    const Compiling run(slow_to_compile);
    const std::array children{run.minizinc_with(" --ozn "), run.minizinc_with(" --keep-paths ")};
    ::kill(run.process->id(), SIGKILL);
    for (const pid_t child : children) {
        CHECK_NOTHROW(wait_until([&] { return has_ended(child); }));
    }
}

TEST_CASE("a run that was stopped in a propagation that never ends is not replayed") {
    Workspace folder;
    folder.write("m.fzn",
                 "var 0..2000000000: x :: output_var; var 0..2000000000: y :: output_var;\n"
                 "constraint int_lt(x, y); constraint int_lin_le([2, -2], [y, x], 0);\n"
                 "solve satisfy;");
    folder.text({"record", "m.fzn", "--time-limit", "100", "--level", "search", "-o", "t.cptrace"});
    const auto asked =
        folder.run({"timeout", "20", built("cptrace"), "state", "t.cptrace", "--event", "3"});
    CHECK(asked.exit_code == 2);
}

} // namespace cptrace::test::hangs_test
