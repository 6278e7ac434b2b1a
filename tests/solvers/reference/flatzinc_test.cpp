#include "support/catch.hpp"
#include "support/flatzinc_run.hpp"
#include "support/random_constraint.hpp"

#include <cptrace/schema/error.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::reference_flatzinc_test {

const Arguments record{"record", "--solver", "reference", "-o", "t.cptrace"};

TEST_CASE("the reference solver refuses what it lacks by name and place, and keeps the old trace") {
    const auto [name, text, message] = GENERATE(table<std::string, std::string, std::string>(
        {{"m.mzn", "var 1..3: n;\nvar 0.0..1.0: ratio;\nconstraint ratio * n > 1.5;\n",
          "m.mzn:2: ratio is a float variable"},
         {"m.fzn", "var set of 1..3: s;\nsolve satisfy;\n", "m.fzn:1: s is a set variable"},
         {"m.fzn", "var 1..3: x;\nconstraint gecode_circuit(1,[x]);\nsolve satisfy;\n",
          "m.fzn:2: gecode_circuit: the reference solver does not know"},
         {"m.fzn", "var 1..3: x;\nconstraint int_lin_le([1,2],[x],3);\nsolve satisfy;\n",
          "m.fzn:2: int_lin_le: arguments 1 and 2 differ in length"},
         {"m.fzn", "var 1..3: x;\nconstraint bool_clause([x],[]);\nsolve satisfy;\n",
          "m.fzn:2: bool_clause: argument 1 needs Booleans"},
         {"m.fzn", "var 1..3: x;\nsolve :: int_search([x]) satisfy;\n",
          "m.fzn: in the solve item: int_search has too few arguments"}}));
    Workspace folder;
    folder.write("t.cptrace", "old");
    const Outcome outcome = folder.cptrace(record + Arguments{folder.write(name, text)});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains(message));
    CHECK(folder.read("t.cptrace") == "old");
}

TEST_CASE("the reference solver's options need the reference solver") {
    const Outcome outcome =
        Workspace().cptrace({"run", example("queens.mzn"), "--profile", "event"});
    CHECK(outcome.exit_code == 2);
    CHECK_THAT(outcome.errors, Contains("needs --solver reference"));
}

TEST_CASE("a model that fails before any variable is read has a valid trace in each profile") {
    const std::string text = GENERATE("constraint bool_eq(false,true);\nsolve satisfy;\n",
                                      "var 1..0: x :: output_var;\nconstraint int_le(x,1);\n"
                                      "solve satisfy;\n");
    FlatZincRun run(text);
    for (const reference::Family profile : reference_profiles) {
        run.solve(reference::Options{profile});
        CHECK(run.summary.status == Status::unsatisfiable);
        CHECK(run.broken_rule().empty());
    }
}

TEST_CASE("the reference solver has values beyond 32 bits, and variables with no domain") {
    Workspace folder;
    folder.write("m.mzn", "var int: x;\nvar int: y;\nconstraint x * y = 4294967311 * 7;\n"
                          "constraint 1 < x /\\ x < y;\n");
    CHECK_THAT(folder.text(record + Arguments{"m.mzn"}), Contains("x = 7;\ny = 4294967311;"));
}

TEST_CASE("Reduce-To-The-Opt claims no completeness when tasks can wait") {
    Workspace folder;
    folder.write("m.mzn", "include \"disjunctive.mzn\";\ninclude \"reference.mzn\";\n"
                          "array[1..2] of var 0..5: s;\nconstraint disjunctive(s, [1, 2]);\n"
                          "solve :: reduce_to_the_opt(s, [1, 2]) maximize s[1];\n");
    const Json info = folder.json(record + Arguments{"m.mzn"});
    CHECK(info["status"] == "satisfiable");
    CHECK_THAT(info["notes"].dump(), Contains("room to wait"));
}

TEST_CASE("every analyzer reads a trace of each profile, also past its greatest size") {
    const std::string profile = GENERATE("indexical", "event", "explaining");
    const Workspace folder;
    const Arguments queens{example("queens.mzn"), "-a", "--profile", profile};
    const Json run = folder.json(
        Arguments{"run", "--solver", "reference", "-o", "t.cptrace", "-Dn=6", "--shave", "3"} +
        queens);
    CHECK(run["solutions"] == 4);
    CHECK(!run["rows"].empty());
    const Json tree = folder.json({"tree", "t.cptrace"});
    CHECK(tree["nodes"].size() == run["nodes"]);
    for (const Json& node : tree["nodes"]) {
        if (node["kind"] == "failure") {
            CHECK(!folder.json({"why", "t.cptrace", "--node", node["id"].dump()})["lines"].empty());
            break;
        }
    }
    const Json cut = folder.json(record + Arguments{"-Dn=9", "--max-size", "1"} + queens);
    CHECK(cut["solutions"] == 352);
    folder.text({"check", "t.cptrace"});
}

TEST_CASE("damaged constraints are solved or refused by the reference solver, and never crash") {
    unsigned solved = 0;
    for (unsigned seed = 0; seed < seeds(1500); ++seed) {
        Random random(seed);
        std::string text =
            one_constraint(random.pick(constraint_patterns()), Operands::shared, random);
        const std::size_t first = text.find("constraint ");
        const std::size_t at = text.find_first_of("([,", first + random.below(text.size() - first));
        if (at == std::string::npos) {
            continue;
        }
        text.replace(at + 1, text.find_first_of(",])", at + 1) - at - 1,
                     random.pick<std::string>({"[]", "[0]", "0", "-1", "true", "{}", "1.5", "1,1",
                                               "9223372036854775807", "-9223372036854775807"}));
        CAPTURE(text);
        try {
            FlatZincRun run(text);
            run.solve(reference::Options{reference_profiles.at(seed % 3)});
            REQUIRE(run.broken_rule().empty());
            REQUIRE(run.audit().violations.empty());
            ++solved;
        } catch (const Error& error) {
            REQUIRE_THAT(error.what(), Contains("m.fzn"));
        }
    }
    CHECK(solved > 0);
}

} // namespace cptrace::test::reference_flatzinc_test
