#include "support/catch.hpp"
#include "support/path_oracle.hpp"
#include "support/random_model.hpp"
#include "support/script.hpp"

#include <nlohmann/json.hpp>

#include <iostream>

namespace cptrace::test::why_test {

Json why_in_script(const std::string& script, const Arguments& options) {
    StoredTrace trace;
    fill_from_script(trace, script);
    const Workspace folder;
    trace.save(folder.path("t.cptrace"));
    return folder.json(Arguments{"why", "t.cptrace"} + options);
}

TEST_CASE("what why names gives the removal or the failure again, on random models") {
    const bool with_arguments = GENERATE(true, false);
    const unsigned models = std::getenv("CPTRACE_THOROUGH") != nullptr ? 3000 : 100;
    WhyTally tally;
    for (unsigned seed = 0; seed < models; ++seed) {
        Workspace folder;
        const std::string model = random_flatzinc(seed);
        CAPTURE(seed, with_arguments, model);
        folder.text({"record", folder.write("m.fzn", model), "-a", "--node-limit", "300", "-o",
                     "full.cptrace"});
        require_sound_answers(folder, 16, tally, with_arguments);
    }
    CHECK(tally.by_propagation >= 1000);
    std::cout << tally.text() << "\n";
}

TEST_CASE("why leaves out decisions and lines that cannot have mattered") {
    Workspace folder;
    folder.write("m.mzn", "array [1..3] of var 1..3: p; array [1..3] of var 1..2: q;\n"
                          "constraint p[1] + p[2] + q[1] <= 9 - p[3];\n"
                          "constraint forall (i, j in 1..3 where i < j) (q[i] != q[j]);\n"
                          "solve :: int_search(p ++ q, input_order, indomain_min) satisfy;");
    folder.text({"record", "m.mzn", "-o", "t.cptrace"});
    const Json why = folder.json({"why", "t.cptrace", "--node", "4"});
    CHECK(why["lines"] == Json{3});
    CHECK(why["path_decisions"] == 4);
    REQUIRE(why["decisions"].size() == 1);
    CHECK(why["decisions"][0]["text"] == "q[1] = 1");
    CHECK_THAT(folder.text({"why", "t.cptrace", "--node", "4"}),
               Contains("As q[1] = 1, line 3 (q[1] != q[2]) gives q[2] = 2."));
}

TEST_CASE("why names a sum that fails in the middle of another constraint's run") {
    Workspace folder;
    folder.write("m.fzn",
                 "var bool: a; var bool: b; var bool: c; var bool: d; var bool: e;\n"
                 "constraint bool_clause([a],[b]);\n"
                 "constraint bool_clause([a],[c]);\n"
                 "constraint bool_lin_eq([1,1,1,1],[b,c,d,e],3);\n"
                 "solve :: bool_search([a], input_order, indomain_min, complete) satisfy;");
    folder.text({"record", "m.fzn", "-o", "t.cptrace"});
    CHECK(folder.json({"why", "t.cptrace", "--node", "1"})["lines"] == Json{2, 3, 4});
}

TEST_CASE("why uses the solver's own explanations") {
    const std::string start = "post b; reduce b y 1 ^b; suspend b; post a; reduce a x 1";
    const Arguments question{"--node", "0", "--var", "x", "--value", "1"};
    const Json sliced = why_in_script(start + "; choice-point n0", question);
    CHECK(sliced["lines"] == Json{1, 2});
    const Json explained = why_in_script(start + " ^a; choice-point n0", question);
    CHECK(explained["lines"] == Json{1});
    CHECK(explained["from_solver"] == true);
}

TEST_CASE("why says when a value is still there, was never there, or a failure has no cause") {
    const std::string script = "post a; reduce a x 1; suspend a; choice-point n0; failure n1";
    const auto outcome = [&](const char* value) {
        return why_in_script(script, {"--node", "0", "--var", "x", "--value", value})["outcome"];
    };
    CHECK(outcome("1") == "removed");
    CHECK(outcome("2") == "present");
    CHECK(outcome("7") == "never");
    CHECK(why_in_script(script, {"--node", "1"})["exact"] == false);
}

TEST_CASE("a long repetitive chain is folded, and every step is counted") {
    Workspace folder;
    folder.write("m.mzn", "var 0..3000: x; var 0..3000: y;\nconstraint x + 1 <= y;\n"
                          "constraint y + 1 <= x;\nsolve satisfy;");
    folder.text({"record", "m.mzn", "-o", "t.cptrace"});
    const Json folded = folder.json({"why", "t.cptrace", "--node", "0"});
    std::uint64_t counted = 0;
    for (const Json& step : folded["steps"]) {
        counted += step["count"].get<std::uint64_t>();
    }
    CHECK(folded["steps"].size() < 30);
    CHECK(counted > 1000);
    CHECK(counted == folder.json({"why", "t.cptrace", "--node", "0", "--all"})["steps"].size());
    CHECK(folded["lines"] == Json{2, 3});
}

} // namespace cptrace::test::why_test
