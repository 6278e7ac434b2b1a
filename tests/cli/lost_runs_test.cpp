#include "support/catch.hpp"
#include "support/limits.hpp"
#include "support/listening.hpp"

#include <nlohmann/json.hpp>

#include <sys/resource.h>

#include <csignal>

namespace cptrace::test::lost_runs_test {

namespace fs = std::filesystem;

/// A recording of 14 pigeons, whose own output goes to another folder.
class LongRun {
public:
    LongRun(const Workspace& folder, const Arguments& arguments, const std::string& trace)
        : process_(
              own_.start(Arguments{"env", "-C", folder.path(""), built("cptrace")} + arguments)) {
        wait_until([&] { return fs::exists(folder.path(trace)); });
    }

    int interrupt() {
        ::kill(process_->id(), SIGINT);
        return process_->wait();
    }

private:
    Workspace own_;
    std::unique_ptr<Process> process_;
};

Json variables_in(const Workspace& folder, const std::string& trace) {
    return folder.json({"info", trace})["variables"];
}

/// The trace must be cut short, and have a part of the search.
void check_partial(const Workspace& folder, const std::string& trace) {
    const Outcome info = folder.cptrace({"info", trace, "--json"});
    REQUIRE(info.exit_code == 3);
    CHECK(Json::parse(info.output)["complete"] == false);
    CHECK(Json::parse(info.output)["events"] > 0);
}

TEST_CASE("no command replaces a trace that is being written") {
    const std::string trace = GENERATE("t.cptrace", "t.sqlite", "t.jsonl");
    CAPTURE(trace);
    Workspace folder;
    folder.text({"record", folder.write("4.fzn", pigeons(4)), "-o", "4.cptrace"});
    folder.write("p.pl", "p.\n");
    LongRun first(folder,
                  {"record", folder.write("14.fzn", pigeons(14)), "--level", "search", "-o", trace},
                  trace);
    for (const Arguments& second : {Arguments{"record", "4.fzn", "-o", trace},
                                    {"run", "4.fzn", "-o", trace},
                                    {"convert", "4.cptrace", trace},
                                    {"recover", "4.cptrace", trace},
                                    {"zoom", "4.cptrace", "--node", "0", "-o", trace},
                                    {"rules", "run", "p.pl", "-q", "p", "-o", trace}}) {
        CAPTURE(second);
        const Outcome outcome = folder.cptrace(second);
        CHECK(outcome.exit_code == 2);
        CHECK_THAT(outcome.errors, Contains(trace + ": another run is still writing it"));
    }
    CHECK(first.interrupt() == 0);
    CHECK(variables_in(folder, trace) == 14);
}

TEST_CASE("run keeps each trace that had the name that it chose, and says how to compare") {
    Workspace folder;
    const auto run = [&](int n) {
        return folder.cptrace({"run", folder.write("a b.fzn", pigeons(n)), "--no-report"});
    };
    CHECK_THAT(run(3).errors, !Contains("previous"));
    CHECK_THAT(run(4).errors, Contains("cptrace diff 'a b-1.cptrace' 'a b.cptrace'"));
    CHECK_THAT(run(5).errors, Contains("cptrace diff 'a b-2.cptrace' 'a b.cptrace'"));

    folder.write("a b.fzn", "var 1..3: x; constraint unknown(x); solve satisfy;");
    CHECK(folder.cptrace({"run", "a b.fzn"}).exit_code == 2);
    CHECK_FALSE(fs::exists(folder.path("a b-3.cptrace")));
    CHECK(variables_in(folder, "a b-1.cptrace") == 3);
    CHECK(variables_in(folder, "a b-2.cptrace") == 4);
    CHECK(variables_in(folder, "a b.cptrace") == 5);
}

TEST_CASE("run takes another name if its usual trace is being written") {
    Workspace folder;
    LongRun first(folder, {"record", folder.write("14.fzn", pigeons(14)), "-o", "m.cptrace"},
                  "m.cptrace");
    CHECK_THAT(folder.text({"run", folder.write("m.fzn", pigeons(4))}),
               Contains("The trace is m-2.cptrace"));
    CHECK(first.interrupt() == 0);
    CHECK(variables_in(folder, "m.cptrace") == 14);
    CHECK(variables_in(folder, "m-2.cptrace") == 4);
}

TEST_CASE("a listener that is started again takes a free name") {
    const std::string extension = GENERATE(".cptrace", ".sqlite");
    Workspace folder;
    for (const int n : {3, 4}) {
        const Listening listener({"--once", "-o", folder.path("run" + extension)});
        folder.text({"record", folder.write("m.fzn", pigeons(n)), "--connect", listener.address()});
        CHECK(listener.process->wait() == 0);
    }
    CHECK(variables_in(folder, "run" + extension) == 3);
    CHECK(variables_in(folder, "run-2" + extension) == 4);
}

TEST_CASE("a full disk keeps what was recorded, beside any earlier file") {
    const auto [extension, bytes] = GENERATE(table<std::string, std::string>(
        {{".cptrace", "400000"}, {".jsonl", "500000"}, {".xml", "500000"}}));
    CAPTURE(extension);
    Workspace folder;
    const auto record = [&, &extension = extension, &bytes = bytes] {
        return folder.run({"prlimit", "--fsize=" + bytes, built("cptrace"), "record",
                           folder.write("m.fzn", pigeons(14)), "-o", "t" + extension});
    };
    const Outcome first = record();
    CHECK(first.exit_code == 2);
    CHECK_THAT(first.errors, Contains("File too large") && Contains("is in t" + extension));
    check_partial(folder, "t" + extension);

    folder.write("t" + extension, "earlier");
    CHECK_THAT(record().errors, Contains("is in t.partial" + extension));
    CHECK(folder.read("t" + extension) == "earlier");
    check_partial(folder, "t.partial" + extension);
}

TEST_CASE("a disk that fills up in a recording's first moments keeps some of the search") {
    const Workspace folder;
    const Outcome outcome = folder.run({"prlimit", "--fsize=60000", built("cptrace"), "record",
                                        example("jobshop.mzn"), "-o", "t.cptrace"});
    CHECK(outcome.exit_code == 2);
    CHECK(Json::parse(folder.cptrace({"info", "t.cptrace", "--json"}).output)["nodes"] > 100);
}

TEST_CASE("a full disk does not lose the best solution so far") {
    Workspace folder;
    folder.write("m.mzn", R"(array [1..20] of var 1..30: x;
        constraint forall (i, j in 1..20 where i < j) (x[i] != x[j]);
        solve :: int_search(x, input_order, indomain_min) minimize max(x);
        output ["top \(max(x))\n"];)");
    const Outcome outcome = folder.run(
        {"prlimit", "--fsize=1000000", built("cptrace"), "record", "m.mzn", "-o", "t.jsonl"});
    CHECK(outcome.exit_code == 2);
    CHECK(outcome.output == "top 20\n----------\n");
}

TEST_CASE("a disk that fills up later keeps the committed part of a SQLite trace") {
    Workspace folder;
    const auto process =
        folder.start({built("cptrace"), "record", folder.write("m.fzn", pigeons(14)), "-o",
                      folder.write("t.sqlite", "earlier")});
    wait_until([&] {
        return Workspace()
                   .cptrace({"tree", folder.path("t.sqlite"), "--limit", "1", "--json"})
                   .output.find("choice-point") != std::string::npos;
    });
    const rlimit full{100'000, 100'000};
    REQUIRE(::prlimit(process->id(), RLIMIT_FSIZE, &full, nullptr) == 0);
    CHECK_THAT(folder.finish(*process).errors, Contains("is in t.partial.sqlite"));
    CHECK(folder.read("t.sqlite") == "earlier");
    check_partial(folder, "t.partial.sqlite");
}

TEST_CASE("a full disk keeps what rules run recorded, and what a listener received") {
    Workspace folder;
    folder.write("p.pl", ":- chr_constraint c/1.\nc(N) <=> M is N + 1, c(M).\n");
    const Outcome outcome = folder.run({"prlimit", "--fsize=200000", built("cptrace"), "rules",
                                        "run", "p.pl", "-q", "c(0)", "-o", "t.jsonl"});
    CHECK_THAT(outcome.errors, Contains("is in t.jsonl"));
    check_partial(folder, "t.jsonl");

    const Listening listener({"--once"});
    const rlimit full{400'000, 400'000};
    REQUIRE(::prlimit(listener.process->id(), RLIMIT_FSIZE, &full, nullptr) == 0);
    folder.text({"record", folder.write("m.fzn", pigeons(14)), "--node-limit", "500000",
                 "--connect", listener.address()});
    listener.await("File too large");
    check_partial(folder, listener.folder.path("run.cptrace"));
    CHECK(listener.process->wait() == 3);
}

#ifndef CPTRACE_SANITIZED
TEST_CASE("a search that runs out of memory keeps what was recorded") {
    // Each of the 20,000 levels of the search holds a copy of the open variables.
    std::string model;
    for (int i = 0; i < 20'000; ++i) {
        model += "var 0..9: x" + std::to_string(i) + " :: output_var;\n";
    }
    Workspace folder;
    const Outcome outcome = folder.run({"prlimit", "--as=600000000", built("cptrace"), "record",
                                        folder.write("m.fzn", model + "solve satisfy;"), "-o",
                                        folder.write("t.cptrace", "earlier")});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains("out of memory") && Contains("is in t.partial.cptrace"));
    CHECK(folder.read("t.cptrace") == "earlier");
    check_partial(folder, "t.partial.cptrace");
}
#endif

} // namespace cptrace::test::lost_runs_test
