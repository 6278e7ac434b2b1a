#include "support/catch.hpp"
#include "support/classics.hpp"
#include "support/stored_trace.hpp"

#include <cptrace/tracer/carriers.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::trace_test {

const std::string leq = example("rules/classics/leq.pl");

Json record(const Workspace& folder, const std::string& program, const std::string& query,
            const Arguments& more = {}) {
    return folder.json(Arguments{"rules", "run", program, "--query", query, "-o", "t.cptrace"} +
                       more);
}

TEST_CASE("a trace of rules keeps the schema's rules, and has the firings and the last store") {
    std::vector<std::pair<std::string, std::string>> runs{
        {source("tests/solvers/rules/semantics.pl"),
         "r(X), s(1), t(1), seen(Y), limit([1,5]), \\+ (k(1), fail), (X = 1 ; X = 2), member(Y, "
         "[0,3]), pick(Z)"},
        {"intervals",
         "X in 1..4, Y in 1..4, X lt Y, add(X,Y,Z), Z in 4..5, label_intervals([X,Y])"},
        {"trees", "X eq f(X,Y), Y eq g(Z), Z = a"}};
    for (const Classic& classic : classics) {
        runs.emplace_back(classic.file(), classic.queries.back());
    }
    for (const auto& [program, query] : runs) {
        CAPTURE(program, query);
        const Workspace folder;
        const Json run = record(folder, program, query);
        CHECK(folder.json({"check", "t.cptrace"})["violation_count"] == 0);
        const Json profile = folder.json({"profile", "t.cptrace"});
        std::uint64_t firings = 0;
        for (const Json& row : profile["rows"]) {
            firings += row["firings"].get<std::uint64_t>();
            CHECK(row["firings"] <= row["wakeups"]);
        }
        CHECK(firings == run["firings"]);
        REQUIRE(profile["solutions"] == run["answers"].size());
        const Json last = folder.json(
            {"sql", "t.cptrace", "SELECT max(node) FROM nodes WHERE kind = 'solution'"});
        const Json state = folder.json({"state", "t.cptrace", "--node", last["rows"][0][0].dump()});
        Json held = Json::array();
        for (const Json& constraint : state["constraints"]) {
            if (constraint.contains("held")) {
                held.push_back(constraint["held"]);
            }
        }
        CHECK(held == run["answers"].back()["store"]);
    }
}

TEST_CASE("profile gives each rule's line its attempts and firings") {
    const Workspace folder;
    // Below 30 there are 10 primes, so 19 of the 29 numbers from 2 to 30 are sifted out.
    record(folder, example("rules/classics/primes.pl"), "candidate(30)");
    std::map<std::string, int> firings;
    for (const Json& row : folder.json({"profile", "t.cptrace"})["rows"].get<std::vector<Json>>()) {
        firings[row.value("name", "")] = row["firings"];
    }
    CHECK(firings ==
          std::map<std::string, int>{{"", 0}, {"done", 1}, {"generate", 29}, {"sift", 19}});
    CHECK_THAT(folder.text({"profile", "t.cptrace"}), Contains("sift     @ prime(I)") &&
                                                          Contains("30 attempts") &&
                                                          Contains("19 firings"));
}

TEST_CASE("why gives the derivation of a constraint, a binding and a failure, and no more") {
    const Workspace folder;
    record(folder, leq, "leq(P,Q), leq(A,B), leq(B,C), leq(C,A)");
    const Json derived =
        folder.json({"why", "t.cptrace", "--node", "0", "--constraint", "leq(A, C)"});
    REQUIRE(derived["steps"].size() == 3);
    CHECK(derived["steps"][2]["text"] ==
          "From leq(A,B) and leq(B,C), line 10 (rule transitivity) gives leq(A,C).");
    const std::string bound = folder.text({"why", "t.cptrace", "--node", "0", "--var", "C"});
    CHECK_THAT(bound, Contains("(rule antisymmetry) gives C = A") && !Contains("gives leq(P,Q)"));

    record(folder, "booleans",
           "(Other = 0 ; Other = 1), and(X,Y,Z), neg(X,Z), (X = 0 ; X = 1), Y = 1");
    const Json failed = folder.json({"why", "t.cptrace", "--node", "2"});
    CHECK(failed["outcome"] == "failed");
    CHECK(failed["path_decisions"] == 2);
    REQUIRE(failed["decisions"].size() == 1);
    CHECK(failed["decisions"][0]["text"] == "X = 0");
}

TEST_CASE("every command reads a trace of rules, in each carrier and past its greatest size") {
    const Workspace folder;
    const std::string queens = example("rules/classics/queens.pl");
    for (const Arguments& more :
         {Arguments{"--level", "search"}, Arguments{"--max-size", "0"}, Arguments{}}) {
        CHECK(record(folder, queens, "X = 1, queens(5)", more)["answers"].size() == 10);
        CHECK(folder.json({"tree", "t.cptrace"})["summary"]["solutions"] == 10);
        for (const char* command : {"check", "info", "profile", "doctor", "dump"}) {
            CHECK(folder.cptrace({command, "t.cptrace"}).exit_code == 0);
        }
    }
    folder.text({"network", "t.cptrace"});
    folder.text({"report", "t.cptrace", "-o", "t.html"});
    CHECK(folder.json({"diff", "t.cptrace", "t.cptrace"})["same_tree"] == true);
    folder.text({"convert", "t.cptrace", "t.sqlite"});
    folder.text({"convert", "t.sqlite", "t.jsonl"});
    folder.text({"convert", "t.jsonl", "back.cptrace"});
    CHECK(digest(*open_trace(folder.path("t.cptrace"))) ==
          digest(*open_trace(folder.path("back.cptrace"))));
}

TEST_CASE("a program that fails by a fault leaves an earlier trace as it was") {
    Workspace folder;
    folder.write("t.cptrace", "earlier");
    CHECK(folder.cptrace({"rules", "run", leq, "--query", "leq(A,B), A is 1/0", "-o", "t.cptrace"})
              .exit_code == 2);
    CHECK(folder.read("t.cptrace") == "earlier");
}

} // namespace cptrace::test::trace_test
