#include "support/catch.hpp"
#include "support/encodings.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

#include <csignal>

namespace cptrace::test::recording_test {

/// Has solutions at once, but proving the best one is the pigeonhole problem.
constexpr const char* endless = R"(array [1..20] of var 1..30: x; var 1..30: top;
constraint forall (i, j in 1..20 where i < j) (x[i] != x[j]);
constraint forall (i in 1..20) (x[i] <= top);
solve :: int_search(x, input_order, indomain_min) minimize top;
output ["top \(top)\n"];
)";

TEST_CASE("run prints the answer and then the model's costliest lines") {
    const Workspace folder;
    const std::string output = folder.text({"run", example("jobshop.mzn"), "--node-limit", "5000"});
    CHECK_THAT(output,
               Contains("makespan = ") && Contains("disjunctive(") && Contains("% copying"));
    CHECK_THAT(output, !Contains("\x1B"));
    CHECK(folder.json({"info", "jobshop.cptrace"})["stopped_by"] == "node-limit");
}

TEST_CASE("solutions are printed as MiniZinc prints them") {
    const std::string output = GENERATE("", R"(output ["\(x) \(x[1, ..]) \(s)\n", show2d(x)];)");
    const std::string goal = GENERATE("satisfy", "maximize card(s)");
    const Arguments flags = GENERATE(Arguments{}, Arguments{"-a"});
    Workspace folder;
    folder.write("m.mzn", "enum E = {A, B}; array [1..1, 1..2] of var E: x; var set of E: s;"
                          "constraint x[1, 1] < x[1, 2] /\\ A in s;"
                          "solve :: set_search([s], input_order, outdomain_min, complete) " +
                              goal + ";" + output);
    const Outcome minizinc =
        folder.run(Arguments{"minizinc", "--solver", "gecode", "m.mzn"} + flags);
    REQUIRE(minizinc.exit_code == 0);
    CHECK(folder.text(Arguments{"record", "m.mzn", "-o", "t.cptrace"} + flags) == minizinc.output);
}

TEST_CASE("a limit ends with a whole trace and the best solution so far") {
    const auto [option, value] =
        GENERATE(table<std::string, std::string>({{"node-limit", "2000"}, {"time-limit", "500"}}));
    Workspace folder;
    CHECK(folder.text({"record", folder.write("m.mzn", endless), "--" + option, value, "-o",
                       "t.cptrace"}) == "top 20\n----------\n");
    const Json info = folder.json({"info", "t.cptrace"});
    CHECK(info["status"] == "satisfiable");
    CHECK(info["stopped_by"] == option);
    CHECK(folder.cptrace({"check", "t.cptrace"}).exit_code == 0);
}

TEST_CASE("Ctrl-C ends with a whole trace and the profile so far") {
    Workspace folder;
    const auto process =
        folder.start({built("cptrace"), "run", "-a", folder.write("m.mzn", endless)});
    wait_until([&] { return folder.read("stdout").find("top 20") != std::string::npos; });
    ::kill(process->id(), SIGINT);
    const Outcome outcome = folder.finish(*process);
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.output, Contains("x[i] != x[j]"));
    const Json info = folder.json({"info", "m.cptrace"});
    CHECK(info["stopped_by"] == "interrupt");
    CHECK(info["objective"] == 20);
    CHECK(folder.cptrace({"check", "m.cptrace"}).exit_code == 0);
}

TEST_CASE("past --max-size, recording drops to the search level and says so") {
    const Workspace folder;
    const Arguments record{"record",   example("jobshop.mzn"), "--node-limit", "15000", "-o",
                           "t.cptrace"};
    const Json whole = folder.json(record);
    const Outcome outcome = folder.cptrace(record + Arguments{"--max-size", "20K"});
    CHECK_THAT(outcome.errors, Contains("--max-size") && Contains("search level"));
    const Json dropped = folder.json({"profile", "t.cptrace"});
    CHECK(dropped["counts_partial"] == true);
    CHECK(dropped["nodes"] == whole["nodes"]);
    CHECK(dropped["ports"]["awake"] < whole["ports"]["awake"].get<int>() / 2);
    CHECK(folder.cptrace({"check", "t.cptrace"}).exit_code == 0);
}

TEST_CASE("MiniZinc can use cptrace as a solver, which leaves a trace") {
    const Workspace folder;
    const Outcome outcome =
        folder.run({"minizinc", "--solver", built("cptrace.msc"), example("roster.mzn")});
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.output, Contains("Ada: [") && Contains("=========="));
    CHECK_THAT(folder.text({"profile", "roster.cptrace", "--by", "variable", "--limit", "99"}),
               Contains("roster[Ada,Mon]"));
    CHECK_THAT(folder.text({"profile", "roster.cptrace"}), Contains("global_cardinality("));
}

TEST_CASE("a model, its include and its data work however they were saved") {
    const auto model =
        saved_forms(U"% Zürich\ninclude \"more.mzn\";\nint: n; int: k; var 1..n: x;\n"
                    U"var 1..n: y; constraint x + y = k /\\ x * y = top; % é\n"
                    U"solve maximize x;\n");
    for (std::size_t form = 0; form < model.size(); ++form) {
        CAPTURE(model[form].first);
        Workspace folder;
        folder.write("my models/more.mzn", saved_forms(U"% ü\nint: top = 12;\n")[form].second);
        const Json run =
            folder.json({"run", folder.write("my models/a b.mzn", model[form].second),
                         folder.write("n.dzn", saved_forms(U"n = 9; % é\n")[form].second),
                         folder.write("k.json", saved_forms(U"{\"k\": 7}\n")[form].second)});
        CHECK(run["objective"] == 4);
        CHECK(run["rows"][0]["file"] == "my models/a b.mzn");
        CHECK(run["rows"][0]["line"] == 4);
        CHECK_THAT(folder.text({"profile", "a b.cptrace"}), Contains("% é"));
    }
}

} // namespace cptrace::test::recording_test
