#include "support/benches.hpp"
#include "support/catch.hpp"
#include "support/random.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/workflows/bench/store.hpp>
#include <cptrace/workflows/bench/trial_json.hpp>

#include <csignal>

namespace cptrace::test::bench_test {

/// With the data files `data/4.dzn` and `data/5.json`.
void write_rulers(Workspace& folder) {
    folder.write("a ruler.mzn", random_ruler);
    folder.write("data/4.dzn", "m = 4;");
    folder.write("data/5.json", R"({"m": 5})");
}

TEST_CASE("a bench runs each model on each data file, solver and seed") {
    Workspace folder;
    write_rulers(folder);
    const Json bench = folder.json(
        bench_command + Arguments{"a ruler.mzn", "--data", "data", "--solver", "gecode", "--solver",
                                  "reference", "--seeds", "2", "-o", "r.sqlite"});
    REQUIRE(bench["runs"].size() == 8);
    for (const Json& run : bench["runs"]) {
        CHECK(run["status"] == "optimal");
        CHECK(run["objective"] == (run["data"] == "data/4.dzn" ? 6 : 11));
        CHECK(run["cpu_seconds"] > 0);
    }
    CHECK(bench["comparisons"].size() == 2);
    CHECK(bench["comparisons"][0]["solver"] == "reference");
    CHECK(folder.run({"sqlite3", "r.sqlite", "SELECT sum(objective), count(error) FROM runs"})
              .output == "68|0\n");
    const Json alone =
        folder.json({"record", "a ruler.mzn", "data/5.json", "-r", "2", "-o", "t.cptrace"});
    CHECK(bench["runs"][6]["nodes"] == alone["nodes"]);
}

TEST_CASE("a bench makes only the runs that it lacks, and keeps those of an earlier model") {
    Workspace folder;
    write_rulers(folder);
    const Arguments command = bench_command + Arguments{"a ruler.mzn", "-o",         "r.sqlite",
                                                        "--data",      "data/4.dzn", "--seeds"};
    const Json first = folder.json(command + Arguments{"1"});
    const Json more = folder.json(command + Arguments{"2"});
    CHECK(more["resumed"] == 1);
    CHECK(more["runs"][0] == first["runs"][0]);
    folder.write("data/4.dzn", "m = 3;");
    const Json edited = folder.json(command + Arguments{"2"});
    CHECK(edited["resumed"] == 0);
    CHECK(edited["runs"][0]["objective"] == 3);
    write_rulers(folder);
    CHECK(folder.json(command + Arguments{"2"})["runs"] == more["runs"]);
}

TEST_CASE("an interrupted bench keeps its runs, and no second one may write its file") {
    const int signal = GENERATE(SIGINT, SIGKILL);
    Workspace folder;
    write_rulers(folder);
    folder.write("long.dzn", "m = 13;");
    const Arguments command = bench_command + Arguments{folder.path("a ruler.mzn"),
                                                        "-o",
                                                        folder.path("r.sqlite"),
                                                        "--seeds",
                                                        "1",
                                                        "-j",
                                                        "1",
                                                        "--data",
                                                        folder.path("data/4.dzn")};
    const auto process =
        folder.start(Arguments{built("cptrace")} + command + Arguments{"long.dzn"});
    const Workspace other;
    wait_until([&] {
        return other
                   .run({"sqlite3", "-readonly", folder.path("r.sqlite"),
                         "SELECT count(*) FROM runs"})
                   .output == "1\n";
    });
    CHECK_THAT(other.cptrace(command).errors, Contains("another command is still writing it"));
    ::kill(process->id(), signal);
    const Outcome outcome = folder.finish(*process);
    if (signal == SIGINT) {
        CHECK(outcome.exit_code == 0);
        CHECK_THAT(outcome.output, Contains("interrupted after 1 of 2 runs"));
    }
    CHECK(folder.json(command)["resumed"] == 1);
}

TEST_CASE("a run that fails spoils no other, and is shown as unknown") {
    Workspace folder;
    write_rulers(folder);
    folder.write("data/<b>.dzn", "m = \"<script>\";");
    const Arguments command =
        bench_command + Arguments{"a ruler.mzn", "--seeds", "1", "-o", "r.sqlite", "--data"};
    const Json runs = folder.json(command + Arguments{"data"})["runs"];
    CHECK(runs[1]["objective"] == 11);
    CHECK_THAT(runs[2]["error"].get<std::string>(), Contains("<b>.dzn"));
    CHECK(runs[2]["cpu_seconds"].is_null());
    CHECK_THAT(folder.read("r.html"), Contains("&lt;b&gt;.dzn") && !Contains("<b>") &&
                                          Contains("The cactus plot") &&
                                          Contains("The objective over time"));
    CHECK(folder.cptrace(command + Arguments{"data/<b>.dzn"}).exit_code == 2);
}

#ifndef CPTRACE_SANITIZED
TEST_CASE("a run that passes the memory limit fails alone") {
    Workspace folder;
    folder.write("m.mzn", "int: n; array [1..n] of var 1..9: x; constraint sum(x) > n;");
    folder.write("small.dzn", "n = 5;");
    folder.write("huge.dzn", "n = 30000000;");
    const Json runs = folder.json({"bench", "m.mzn", "--data", "huge.dzn", "small.dzn", "--seeds",
                                   "1", "--memory-limit", "1G", "-o", "r.sqlite"})["runs"];
    CHECK(runs[0]["error"].is_string());
    CHECK(runs[1]["status"] == "satisfiable");
}
#endif

TEST_CASE("the gate fails on a changed optimum and on a search that gets nowhere") {
    Workspace folder;
    write_rulers(folder);
    const Arguments command =
        bench_command + Arguments{"a ruler.mzn", "--data",  "data/5.json", "--cpu-limit",
                                  "1000",        "--seeds", "1",           "--json"};
    folder.text(command + Arguments{"-o", "base.sqlite"});
    const Arguments gate =
        command + Arguments{"-o", "new.sqlite", "--baseline", "base.sqlite", "--fail-if-worse"};
    const auto verdict_with = [&](const std::string& addition) {
        folder.write("a ruler.mzn", random_ruler + addition);
        const Outcome outcome = folder.cptrace(gate);
        return std::pair(outcome.exit_code,
                         Json::parse(outcome.output)["comparisons"][0]["verdict"]);
    };
    CHECK(verdict_with("constraint mark[m] > 11;") == std::pair(1, Json("different-answer")));
    CHECK(verdict_with("constraint mark[m] < 11;") == std::pair(1, Json("different-answer")));
    CHECK(verdict_with("array [1..14] of var 1..13: h;\n"
                       "constraint forall (i, j in 1..14 where i < j) (h[i] != h[j]);") ==
          std::pair(1, Json("worse")));
    folder.write("a ruler.mzn", random_ruler);
    CHECK(folder
              .cptrace(bench_command + Arguments{"a ruler.mzn", "--data", "data/5.json",
                                                 "--cpu-limit", "1000", "--seeds", "1", "-o",
                                                 "base.sqlite", "--baseline", "base.sqlite",
                                                 "--fail-if-worse"})
              .exit_code == 0);
}

TEST_CASE("bench refuses bad input before it runs, and leaves other files as they were") {
    Workspace folder;
    write_rulers(folder);
    folder.text({"record", "a ruler.mzn", "data/4.dzn", "-o", "trace.sqlite"});
    const std::string trace = folder.read("trace.sqlite");
    folder.write("notes.html", "mine");
    const auto [arguments, complaint] = GENERATE(table<Arguments, std::string>(
        {{{"-o", "trace.sqlite"}, "is not the file of a bench"},
         {{"-o", "notes.sqlite"}, "notes.html is another file"},
         {{"-o", "r.sqlite", "--data", "none.dzn"}, "none.dzn: cannot open"},
         {{"-o", "r.sqlite", "--solver", "nonesuch"}, "no solver 'nonesuch'"},
         {{"-o", "r.sqlite", "--seeds", "0"}, "from 1 to 1,000,000 runs"},
         {{"-o", "r.sqlite", "--fail-if-worse"}, "needs --baseline"},
         {{"-o", "r.sqlite", "--partition", "p"}, "need --on slurm"},
         {{"-o", "r.sqlite", "--baseline", source("tests/golden/bench-1.sqlite")},
          "nothing to compare with"}}));
    const Outcome outcome = folder.cptrace(bench_command + Arguments{"a ruler.mzn"} + arguments);
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains(complaint));
    CHECK(folder.read("trace.sqlite") == trace);
    CHECK(folder.read("notes.html") == "mine");
    CHECK(!std::filesystem::exists(folder.path("r.sqlite")));
}

TEST_CASE("the first version of a bench's file opens whole") {
    const std::vector<BenchRun> runs = BenchStore::read(source("tests/golden/bench-1.sqlite"));
    REQUIRE(runs.size() == 4);
    CHECK(runs[0].contender == Contender{"ruler.mzn", "gecode"});
    CHECK(runs[1].seed == 2);
    CHECK(runs[1].data == "6.dzn");
    CHECK(runs[1].status == Status::optimal);
    CHECK(runs[1].objective == Objective(std::int64_t{17}));
    CHECK(runs[1].improvements.back().objective == runs[1].objective);
    CHECK(runs[1].lines.at(0).line == 3);
    CHECK_THAT(runs[3].error, Contains("bad.dzn"));

    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        Random random(seed);
        const std::string text = result_text(runs[seed % 4]);
        BenchRun read;
        read_result(text, "r", read);
        REQUIRE(result_text(read) == text);
        try {
            read_result(random.mutated(text), "r", read);
        } catch (const Error& error) {
            CHECK_THAT(error.what(), StartsWith("r: a run's result cannot be read"));
        }
    }
}

TEST_CASE("a limit of processor time stops a search, and the seeds 0 and 1 differ") {
    Workspace folder;
    folder.write("m.mzn", random_ruler);
    const std::string solver = GENERATE("gecode", "reference");
    const Arguments command{"record", "m.mzn", "--solver", solver, "-o", "t.cptrace", "-D"};
    const Json limited = folder.json(command + Arguments{"m=13", "--cpu-limit", "200"});
    CHECK(limited["stopped_by"] == "cpu-limit");
    CHECK(limited["statistics"]["cpu_seconds"] >= 0.2);
    const auto first_answer = [&](const std::string& seed) {
        return folder.text(command + Arguments{"m=7", "-n", "1", "-r", seed});
    };
    CHECK(first_answer("0") != first_answer("1"));
    CHECK(first_answer("0") == first_answer("0"));
}

} // namespace cptrace::test::bench_test
