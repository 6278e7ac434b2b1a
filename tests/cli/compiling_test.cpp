#include "support/catch.hpp"
#include "support/limits.hpp"

#include <nlohmann/json.hpp>

#include <csignal>

namespace cptrace::test::compiling_test {

Json row_at(const Json& rows, int line) {
    const auto found =
        std::ranges::find(rows, Json(line), [](const Json& row) { return row["line"]; });
    return found != rows.end() ? *found : Json();
}

TEST_CASE("a line that is slow to compile is named, and its advice removes the cost",
          "[minizinc]") {
    Workspace folder;
    const Outcome run =
        folder.cptrace({"run", cost_case("compile_time_hidden.mzn"), "-o", "a.cptrace"});
    CHECK(run.errors.empty());
    CHECK_THAT(run.output, Contains("Wall time") && Contains("compiling") &&
                               !Contains("mzn-stat") && !Contains("% cptrace"));
    const Json profile = folder.json({"profile", "a.cptrace"});
    CHECK(row_at(profile["rows"], 7)["compile_seconds"] >
          row_at(profile["rows"], 8)["compile_seconds"]);
    CHECK(profile["compile_seconds"] >= row_at(profile["rows"], 7)["compile_seconds"]);
    const Json finding = folder.json({"doctor", "a.cptrace"})["findings"].at(0);
    CHECK(finding["kind"] == "slow-compile");
    CHECK(finding["lines"] == Json{7});
    CHECK(finding["figures"]["loop_instances"] == 32 * 32 * 32 * 32);
    CHECK(finding["figures"]["constraints"] == 29);

    const std::string advice = finding["advice"];
    const std::size_t start = advice.rfind("forall");
    folder.write("line", "constraint " + advice.substr(start, advice.rfind("(…)") - start) +
                             "(paint[a] != paint[d]);\n");
    folder.write(
        "b.mzn",
        folder.run({"sed", "-e", "7r line", "-e", "7d", cost_case("compile_time_hidden.mzn")})
            .output);
    CHECK(folder.json({"run", "b.mzn"})["findings"].empty());
    const Json diff = folder.json({"diff", "a.cptrace", "b.cptrace"});
    CHECK(diff["same_tree"] == true);
    CHECK(diff["rows"][0]["a"]["line"] == 7);
    CHECK(diff["rows"][0]["compile_seconds_change"] < 0);
}

TEST_CASE("a slow parameter is charged with its functions, in a file that is included",
          "[minizinc]") {
    Workspace folder;
    folder.write("my tables.mzn", "function int: weight(int: i) =\n"
                                  "  sum (j in 1..400) (j * max (k in 1..400) (k mod i));\n"
                                  "array[1..20] of int: w =\n  [weight(i) | i in 1..20];\n");
    folder.write("m.mzn", "include \"my tables.mzn\";\narray[1..3] of var 0..9: x;\n"
                          "constraint\n  x[1] + x[2] < x[3] + w[1];\n");
    const Json run = folder.json({"run", "m.mzn", "--compile-only"});
    CHECK(run["stopped_by"] == "compile-only");
    CHECK(run["status"] == "unknown");
    CHECK(run["nodes"] == 0);
    CHECK(run["findings"].at(0)["places"].size() == 2);
    CHECK_THAT(run["findings"][0]["advice"].get<std::string>(), Contains("does not depend on j"));
    const Json lines = folder.json({"compilation", "m.cptrace"})["lines"];
    CHECK(lines[0]["file"] == "my tables.mzn");
    CHECK(lines[0]["line"] == 3);
    CHECK(row_at(lines, 2)["variables"] == 3);
    CHECK(row_at(lines, 4)["constraints"] == 1);
    CHECK(folder.json({"check", "m.cptrace"})["violation_count"] == 0);
}

TEST_CASE("a limit ends a compilation that would not end, and names its line", "[minizinc]") {
    const std::string limit = GENERATE("compile-limit", "time-limit");
    const Workspace folder;
    const Json run =
        folder.json({"run", cost_case("compile_never_ends.mzn"), "--" + limit, "2500"});
    CHECK(run["stopped_by"] == limit);
    CHECK(run["status"] == "unknown");
    CHECK(run["compilation"]["finished"] == false);
    CHECK_THAT(run["notes"].dump(), Contains("compile_never_ends.mzn:5"));
    CHECK(run["findings"].at(0)["lines"] == Json{5});
    CHECK(folder.json({"compilation", "compile_never_ends.cptrace"})["lines"][0]["constraints"]
              .is_null());
    CHECK(run["constraints"].is_null());
    (void)folder.json({"run", cost_case("predicate/main.mzn"), "--compile-only"});
    const Json diff = folder.json({"diff", "compile_never_ends.cptrace", "main.cptrace"});
    CHECK(diff["same_tree"].is_null());
    CHECK(diff["rows"].empty());
    CHECK_THAT(diff["caution"].get<std::string>(), Contains("Neither run searched"));
}

TEST_CASE("compiling alone reports an inconsistency that MiniZinc finds") {
    Workspace folder;
    folder.write("m.mzn", "var 1..3: x;\nconstraint x > 5;\n");
    CHECK_THAT(folder.json({"run", "m.mzn", "--compile-only"})["notes"].dump(),
               Contains("m.mzn:2: MiniZinc found the model inconsistent"));
}

TEST_CASE("a time limit does not end a compilation that will finish") {
    CHECK(Workspace().json({"run", cost_case("compile_time_hidden.mzn"), "-t", "300"})["status"] ==
          "satisfiable");
}

TEST_CASE("Ctrl-C while compiling names the line, and leaves an earlier trace alone") {
    Workspace folder;
    const auto process =
        folder.start({built("cptrace"), "record", folder.write("m.mzn", R"(int: n = 150;
        array[1..n] of var 1..6: x;
        constraint forall (i in 1..n - 1) (x[i] != x[i + 1]);
        constraint forall (i in 1..n) (x[i] != 3 \/ x[1] = 2);
        constraint forall (a in 1..n, b in a..n, c in 1..n, d in 1..n, e in 1..n where a + b + c + d = e + 999) (x[a] != x[d]);
        constraint x[1] > 1;)"),
                      "-t", "1", "-o", folder.write("t.cptrace", "earlier")});
    wait_until([&] {
        return folder.read("stderr").find("is still compiling m.mzn:5") != std::string::npos;
    });
    ::kill(process->id(), SIGINT);
    const Outcome outcome = folder.finish(*process);
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains("interrupted") && Contains("was compiling m.mzn:5"));
    CHECK(folder.read("t.cptrace") == "earlier");
}

TEST_CASE("following a compilation changes neither its FlatZinc nor what it prints", "[minizinc]") {
    Workspace folder;
    folder.write("lib/real.mzn", "constraint x[1] < x[2]");
    std::filesystem::create_symlink("lib/real.mzn", folder.path("link.mzn"));
    const std::string included = GENERATE("lib/real.mzn", "link.mzn");
    const std::string level = GENERATE("1", "2");
    folder.write("m.mzn", "include \"" + included + R"("; int: n = trace("n is known\n", 3);
        array[1..n] of var 1..n: x; /* ; */ constraint trace_stdout("% a remark\n") /\ x[2] * x[3] = 6; % ;
        solve maximize sum (x) % no semicolon)");
    const Outcome own = folder.cptrace({"record", "m.mzn", "-O", level, "-o", "t.cptrace"});
    const Outcome plain = folder.run(
        {"minizinc", "--solver", built("cptrace.msc"), "-O" + level, "m.mzn", "--fzn", "m.fzn"});
    CHECK(own.output == plain.output);
    CHECK_THAT(own.errors, Contains("n is known") && !Contains("cptrace") && !Contains("Warning"));
    const std::string flatzinc = folder.text({"info", "t.cptrace", "--flatzinc"});
    CHECK_THAT(flatzinc, Contains("int_times"));
    CHECK(folder.read("m.fzn").ends_with(flatzinc));
}

bool is_cached(const Workspace& folder, const Arguments& command) {
    return folder.json(Arguments{"record", "-o", "t.cptrace"} + command)["compilation"]["cached"];
}

std::vector<std::filesystem::path> entries_in(const Workspace& folder) {
    std::error_code missing;
    return {std::filesystem::directory_iterator(folder.path("cache/cptrace/compiled"), missing),
            {}};
}

TEST_CASE("a cached model gives the output and the trace of a compiled one", "[minizinc]") {
    const auto [types, shown] = GENERATE(table<std::string, std::string>(
        {{R"(enum S = {Day, Late, Night}; output ["\(x)\n"];)", "[Day, Late, Night]"},
         {"set of int: S = 1..3; var opt 1..2: y;", "y = <>"},
         {R"(set of int: S = 1..3; var set of 1..2: y; output ["\(x) \(y) \(sum (x) + n)\n"];)",
          "[1, 2, 3] 1..2 9"}}));
    Workspace folder;
    folder.write("m.mzn", types + R"( int: n = trace("noted\n", 3); array[1..n] of var S: x;
        constraint forall (i in 1..n - 1) (x[i] < x[i + 1]);)");
    const Outcome first = folder.cptrace({"record", "m.mzn", "-a", "-o", "a.cptrace"});
    const Outcome second = folder.cptrace({"record", "m.mzn", "-a", "-o", "b.cptrace"});
    CHECK_THAT(first.output, Contains(shown));
    CHECK(second.output == first.output);
    CHECK(second.errors == first.errors);
    CHECK(folder.json({"info", "a.cptrace"})["compilation"]["cached"] == false);
    CHECK(folder.json({"info", "b.cptrace"})["compilation"]["cached"] == true);
    CHECK(folder.text({"dump", "b.cptrace", "--json"}) ==
          folder.text({"dump", "a.cptrace", "--json"}));
}

TEST_CASE("the cache misses after any change to what is compiled") {
    Workspace folder;
    folder.write("m.mzn",
                 "include \"part.mzn\"; int: n; int: k; var 1..n: x; solve maximize x + k;");
    folder.write("part.mzn", "constraint x != 3;");
    folder.write("d.dzn", "n = 5;");
    folder.write("more/unused.mzn", "% 1");
    Arguments command{"m.mzn", "d.dzn", "-I", "more", "-D", "k=1"};
    const auto misses_once = [&] {
        return !is_cached(folder, command) && is_cached(folder, command);
    };
    CHECK(misses_once());
    for (const auto& [file, text] : {std::pair{"part.mzn", "constraint x != 4;"},
                                     {"d.dzn", "n = 4;"},
                                     {"more/unused.mzn", "% 2"}}) {
        CAPTURE(file);
        folder.write(file, text);
        CHECK(misses_once());
    }
    command.back() = "k=2";
    CHECK(misses_once());
    CHECK(folder.json({"info", "t.cptrace"})["objective"] == 3 + 2);
    CHECK_FALSE(is_cached(folder, command + Arguments{"-O0"}));
    CHECK_FALSE(is_cached(folder, command + Arguments{"--solver", "reference"}));
    CHECK_FALSE(is_cached(folder, command + Arguments{"--no-cache"}));
}

TEST_CASE("the cache misses when MiniZinc's version changes under the same name") {
    Workspace folder;
    folder.write("m.mzn", "var 1..3: x;");
    folder.write(
        "mzn",
        "#!/bin/sh\ncase \"$*\" in *--version*) cat version;; *) exec minizinc \"$@\";; esac\n");
    std::filesystem::permissions(folder.path("mzn"), std::filesystem::perms::owner_all);
    std::vector<bool> cached;
    for (const char* version : {"version 2.6.4", "version 2.6.4", "version 2.7.0"}) {
        folder.write("version", version);
        cached.push_back(Json::parse(folder
                                         .run({"CPTRACE_MINIZINC=./mzn", built("cptrace"), "record",
                                               "m.mzn", "-o", "t.cptrace", "--json"})
                                         .output)["compilation"]["cached"]);
    }
    CHECK(cached == std::vector{false, true, false});
}

TEST_CASE("the cache keeps its size, passes over damage, and holds no random model") {
    Workspace folder;
    folder.write("r.mzn", "int: n = uniform (1, 1000); var n..n + 1: x;");
    CHECK_FALSE(is_cached(folder, {"r.mzn"}));
    folder.write("m.mzn", "int: n; var 1..n: x;");
    CHECK_FALSE(is_cached(folder, {"m.mzn", "-Dn=1", "--no-cache"}));
    CHECK(entries_in(folder).empty());

    CHECK_FALSE(is_cached(folder, {"m.mzn", "-Dn=2"}));
    const std::filesystem::path entry = entries_in(folder).at(0);
    const std::uintmax_t size = file_size(entry);
    resize_file(entry, size / 2);
    CHECK_FALSE(is_cached(folder, {"m.mzn", "-Dn=2"}));
    const Arguments two{"m.mzn", "--cache-size", std::to_string(size * 5 / 2)};
    CHECK_FALSE(is_cached(folder, two + Arguments{"-Dn=3"}));
    CHECK(is_cached(folder, two + Arguments{"-Dn=2"}));
    CHECK_FALSE(is_cached(folder, two + Arguments{"-Dn=4"}));
    CHECK(entries_in(folder).size() == 2);
    CHECK(is_cached(folder, two + Arguments{"-Dn=2"}));
}

TEST_CASE("the cost inside a predicate goes to its own lines", "[minizinc]") {
    const Workspace folder;
    folder.text(
        {"record", cost_case("predicate/main.mzn"), "--node-limit", "5000", "-o", "t.cptrace"});
    const Json outer = folder.json({"profile", "t.cptrace"})["rows"];
    const Json inner = folder.json({"profile", "t.cptrace", "--by", "inner-line"})["rows"];
    CHECK(inner[0]["file"] == cost_case("predicate/rules.mzn"));
    CHECK(inner[0]["line"] == 9);
    // There is one disjunctive for each of 9 machines, and 8 precedences for each of 9 jobs.
    CHECK(inner[0]["constraints"] == 9);
    CHECK(row_at(inner, 6)["constraints"] == 72);
    CHECK(row_at(outer, 7)["wakeups"] ==
          inner[0]["wakeups"].get<int>() + row_at(inner, 6)["wakeups"].get<int>());
    CHECK_THAT(folder.text({"profile", "t.cptrace", "--annotate"}),
               Contains("9 ↳     disjunctive"));
    folder.text({"convert", "t.cptrace", "t.folded"});
    CHECK_THAT(folder.read("t.folded"), Contains("main.mzn:7;shop;disjunctive;rules.mzn:9;"));
}

} // namespace cptrace::test::compiling_test
