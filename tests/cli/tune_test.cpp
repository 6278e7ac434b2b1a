// In each of these, the original cannot finish and the change finishes at once, or the two differ
// by a large factor. So the results do not depend on the machine's speed.
#include "support/benches.hpp"
#include "support/catch.hpp"
#include "support/minizinc_version.hpp"

#include <cptrace/analyzers/tune/tuning.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <csignal>

#include <set>

namespace cptrace::test::tune_test {

std::string tunable(const std::string& name) {
    return source("tests/workflows/tunable/" + name + ".mzn");
}

Arguments tuning_of(const std::string& model, const std::string& kinds,
                    const std::string& budget = "300") {
    Arguments command =
        bench_command + Arguments{"--only", kinds, "--cpu-limit", "400", "--budget", budget, model};
    command[0] = "tune";
    return command;
}

std::set<std::string> kinds_in(const Json& tuning) {
    std::set<std::string> kinds;
    for (const Json& change : tuning["changes"]) {
        kinds.insert(change["kind"]);
    }
    return kinds;
}

#ifndef CPTRACE_SANITIZED

/// The models' comments give the reasons for their answers.
TEST_CASE("tune finds each kind of change, and the tuned model has the right answer",
          "[minizinc]") {
    const auto [model, kind, line, status, objective] =
        GENERATE(table<std::string, std::string, Json, std::string, Json>({
            {"branching", "branching", 5, "unsatisfiable", nullptr},
            {"restarts", "restarts", 6, "satisfiable", nullptr},
            {"global", "global", 5, "optimal", 12},
            {"global-tasks", "global", 5, "optimal", 63},
            {"global-graph", "global", 5, "unsatisfiable", nullptr},
            {"implied", "implied", 5, "unsatisfiable", nullptr},
            {"strength", "strength", 6, "optimal", 2},
            {"redundancy", "redundancy", 4, "unsatisfiable", nullptr},
            {"table", "table", 6, "unsatisfiable", nullptr},
            {"bounds", "bounds", 3, "optimal", 4},
            {"symmetry", "symmetry", 4, "optimal", 41},
            {"branching", "free-search", nullptr, "unsatisfiable", nullptr},
            {"compiler-level", "compiler-level", nullptr, "unsatisfiable", nullptr},
        }));
    CAPTURE(model, kind);
    const Workspace folder;
    const Json tuning = folder.json(tuning_of(tunable(model), kind) + Arguments{"-o", "out.mzn"});
    CAPTURE(tuning.dump());
    REQUIRE(tuning["improved"] == true);
    CHECK(tuning["complete"] == true);
    CHECK(kinds_in(tuning).contains(kind));
    CHECK(tuning["changes"][0]["lines"] == (line.is_null() ? Json::array() : Json::array({line})));
    CHECK(tuning["changes"][0]["drops_symmetric_solutions"] == (kind == "symmetry"));
    CHECK(tuning["solutions_accepted"] == tuning["solutions"]);
    const Json run = folder.json(Arguments{"record", "out.mzn", "--node-limit", "200000", "--level",
                                           "search", "-o", "t.cptrace"} +
                                 tuning["flags"].get<Arguments>());
    CHECK(run["status"] == status);
    CHECK(run["objective"] == objective);
}

TEST_CASE("neighbourhood search is said to give up proofs, and can be forbidden") {
    const Workspace folder;
    const Arguments command = tuning_of(tunable("neighbourhood"), "neighbourhood", "20");
    CHECK_THAT(folder.text(command),
               Contains("gives up proofs") && Contains("\n+      :: relax_and_reconstruct(job, "));
    CHECK(folder.json({"record", "neighbourhood.tuned.mzn", "--node-limit", "20000", "-o",
                       "t.cptrace"})["objective"] <
          folder.json({"record", tunable("neighbourhood"), "--node-limit", "20000", "-o",
                       "t.cptrace"})["objective"]);
    for (const std::string kind : {"neighbourhood", "symmetry"}) {
        const Json kept = folder.json(tuning_of(tunable(kind), kind) +
                                      Arguments{"--keep-complete", "-o", "out.mzn"});
        CHECK(kept["improved"] == false);
        CHECK(folder.read("out.mzn") == read_file(tunable(kind), UINT32_MAX));
    }
}

TEST_CASE("another solver is reported as flags, unless the user has named one", "[minizinc]") {
    const Workspace folder;
    if (minizinc_lacks("chuffed")) {
        return;
    }
    const Arguments command =
        tuning_of(tunable("branching"), "solver") + Arguments{"-o", "out.mzn"};
    const Json tuning = folder.json(command);
    CHECK(tuning["improved"] == true);
    CHECK(tuning["solver"] != "gecode");
    CHECK(tuning["flag_gains"][0]["after"]["status"] == "unsatisfiable");
    CHECK(folder.read("out.mzn") == read_file(tunable("branching"), UINT32_MAX));
    CHECK(folder.json(command + Arguments{"--solver", "gecode"})["improved"] == false);
}

#endif

TEST_CASE("a change that lets in a wrong solution is thrown out") {
    // It is the constraint that calls itself redundant that leaves no solution.
    const std::string goal = GENERATE("satisfy", "minimize max(hole); output [\"\"]");
    Workspace folder;
    folder.write("m.mzn", "array[1..13] of var 1..12: hole;\n"
                          "constraint redundant_constraint(forall (i, j in 1..13 where i < j) "
                          "(hole[i] != hole[j]));\n"
                          "solve :: int_search(hole, input_order, indomain_min) " +
                              goal + ";\n");
    const Json tuning = folder.json(tuning_of("m.mzn", "redundancy"));
    CHECK(tuning["improved"] == false);
    CHECK(tuning["attempts"].at(0)["fault"] == "the original rejects one of its solutions");
    CHECK(folder.read("m.tuned.mzn") == folder.read("m.mzn"));
}

TEST_CASE("solutions are checked also in arrays that are not printed, and have constants") {
    Workspace folder;
    folder.write(
        "m.mzn",
        read_file(tunable("global"), UINT32_MAX) +
            "array[1..2] of var 0..9: more; array[1..2] of var set of 1..2: some;\n"
            "constraint more[1] = 4 /\\ some[1] = {2} /\\ more[2] + card(some[2]) = slot[2];\n"
            "output [\"done\"];\n");
    const Json tuning = folder.json(tuning_of("m.mzn", "global"));
    CHECK(tuning["improved"] == true);
    CHECK(tuning["solutions"] == 3);
    CHECK(tuning["solutions_accepted"] == 3);
}

TEST_CASE("a gain is confirmed on a held-out file, and the output finds the model's includes") {
    Workspace folder;
    const std::string model =
        "include \"its size.mzn\";\r\narray[1..n + 1] of var 1..n: hole;\r\n"
        "constraint forall (i, j in 1..n + 1 where i < j) (hole[i] != hole[j]);\r\n";
    folder.write("a b/m.mzn", model);
    folder.write("a b/its size.mzn", "int: n; solve satisfy;");
    folder.write("d/13.dzn", "n = 13;");
    folder.write("d/14.json", R"({"n": 14})");
    const Json tuning = folder.json(tuning_of("a b/m.mzn", "global") + Arguments{"--data", "d"});
    REQUIRE(tuning["gains"].size() == 2);
    CHECK(tuning["gains"][0]["held_out"] == false);
    CHECK(tuning["gains"][1]["held_out"] == true);
    CHECK(tuning["gains"][1]["data"] != tuning["gains"][0]["data"]);
    CHECK(folder.read("a b/m.mzn") == model);
    CHECK_THAT(folder.read("m.tuned.mzn"), Contains("include \"a b/its size.mzn\";\r\n"));
    CHECK(folder.json({"record", "m.tuned.mzn", "-Dn=20", "-o", "t.cptrace"})["status"] ==
          "unsatisfiable");
}

TEST_CASE("a symmetry must be proved on every data file, and is then said to hold only for them") {
    Workspace folder;
    folder.write("m.mzn", "array[1..13] of int: most; array[1..13] of var 1..12: hole;\n"
                          "constraint forall (i, j in 1..13 where i < j) (hole[i] != hole[j]);\n"
                          "constraint forall (i in 1..13) (hole[i] <= most[i]);\n"
                          "solve :: int_search(hole, input_order, indomain_min) satisfy;\n");
    folder.write("alike.dzn", "most = [12 | i in 1..13];");
    folder.write("unlike.dzn", "most = [12 - (i = 2) | i in 1..13];");
    const Arguments command = tuning_of("m.mzn", "symmetry") + Arguments{"--data", "alike.dzn"};
    CHECK_THAT(folder.text(command),
               Contains("only for the given data") && Contains("With only one data file"));
    CHECK(folder.json(command + Arguments{"unlike.dzn"})["attempts"].empty());
}

TEST_CASE("a failed or interrupted tune leaves an earlier output as it was") {
    Workspace folder;
    folder.write("m.mzn", random_ruler);
    folder.write("out.mzn", "earlier");
    folder.write("bad.dzn", "m = ;");
    for (const auto& [arguments, message] : std::vector<std::pair<Arguments, std::string>>{
             {{"-o", "./m.mzn"}, "one of the model's own files"},
             {{"-o", "out.txt"}, "must end with .mzn"},
             {{"-o", "out.mzn", "--data", "bad.dzn"}, "bad.dzn:1"},
             {{"-o", "out.mzn", "--data", "absent.dzn"}, "absent.dzn"},
             {{"-o", "out.mzn", "--solver", "nonesuch"}, "no solver 'nonesuch'"}}) {
        const Outcome outcome = folder.cptrace(tuning_of("m.mzn", "restarts") + arguments);
        CHECK(outcome.exit_code == 2);
        CHECK_THAT(outcome.errors, Contains(message));
    }
    std::filesystem::create_directory(folder.path("tmp"));
    const auto process =
        folder.start(Arguments{"TMPDIR=" + folder.path("tmp"), built("cptrace")} +
                     tuning_of("m.mzn", "restarts") + Arguments{"-Dm=13", "-o", "out.mzn"});
    wait_until([&] { return !std::filesystem::is_empty(folder.path("tmp")); });
    ::kill(process->id(), SIGINT);
    CHECK_THAT(folder.finish(*process).output, Contains("nothing was written"));
    CHECK(folder.read("out.mzn") == "earlier");
    CHECK(folder.read("m.mzn") == random_ruler);
}

/// Times of solved runs, by seed. The limit of 3 s stands for a run with no solution.
MeasuredGain gain_of(const std::vector<double>& before, const std::vector<double>& after) {
    std::vector<BenchRun> runs;
    for (const auto* const times : {&before, &after}) {
        std::uint32_t seed = 0;
        for (const double seconds : *times) {
            runs.push_back({.contender = {times == &before ? "old" : "new"},
                            .seed = ++seed,
                            .status = seconds < 3 ? Status::satisfiable : Status::unknown,
                            .cpu_seconds = seconds});
        }
    }
    const std::vector<RunGroup> groups = group_runs(runs);
    return gain_between(groups[0], groups[1]).value();
}

TEST_CASE("a gain is believed only if it repeats, and no data file loses") {
    const MeasuredGain large = gain_of({2, 2, 2}, {0.2, 0.3, 0.2});
    const MeasuredGain noise = gain_of({1, 1, 1}, {0.9, 1.1, 1});
    const MeasuredGain lucky = gain_of({3, 3, 3}, {0.1, 3, 0.4});
    CHECK(is_reliable(std::array{large, noise}));
    CHECK(!is_reliable(std::array{noise, noise}));
    CHECK(!is_reliable(std::array{large, gain_of({0.2, 0.2, 0.2}, {1.8, 1.8, 1.8})}));
    MeasuredGain unmoved = gain_of({3, 3, 3}, {3, 3, 3});
    unmoved.is_held_out = true;
    CHECK(!is_reliable(std::array{large, unmoved}));
    // Nor is a first solution, which may be luck that costs other data its solution.
    CHECK(!is_reliable(std::array{gain_of({3, 3, 3}, {0.1, 0.1, 0.1}), unmoved}));
    // Two tosses of a coin both win one time in 4, and four tosses one time in 16.
    CHECK(!is_reliable(std::array{lucky}));
    CHECK(is_reliable(std::array{lucky, lucky}));
}

} // namespace cptrace::test::tune_test
