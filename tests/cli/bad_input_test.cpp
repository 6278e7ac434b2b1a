#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <nlohmann/json.hpp>

namespace cptrace::test::bad_input_test {

/// The command must exit 2 with these words, and leave t.cptrace as it was.
void require_refusal(Workspace& folder, const Arguments& command, const Arguments& words) {
    folder.write("t.cptrace", "earlier");
    const Outcome outcome = folder.run(command);
    CHECK(outcome.exit_code == 2);
    for (const std::string& word : words) {
        CHECK_THAT(outcome.errors, Contains(word));
    }
    CHECK(folder.read("t.cptrace") == "earlier");
}

Arguments record(const std::string& model) {
    return {built("cptrace"), "record", model, "-o", "t.cptrace"};
}

TEST_CASE("a faulty model is refused with the place and the cause") {
    const auto [file, text, place,
                cause] = GENERATE(table<std::string, std::string, std::string, std::string>({
        {"m.mzn", "var 1..3: x;\nconstraint x > ;", "m.mzn:2:16", "syntax error"},
        {"m.mzn", "var 1..3: x;\nconstraint x > \"a\";", "m.mzn:2", "type error"},
        {"m.mzn", "\nint: n; var 1..n: x;", "m.mzn:2", "data file"},
        {"m.mzn", "\ninclude \"gone.mzn\";", "m.mzn", "gone.mzn"},
        {"m.mzn", "\nconstraint assert(false, \"too few\");", "m.mzn:2", "too few"},
        {"m.mzn", "predicate foo(var int: x); var 1..3: x;\nconstraint foo(x);", "m.mzn:2", "foo"},
        {"m.mzn", "\nvar 1..30000000000: x;", "m.mzn:2", "outside Gecode's range"},
        {"m.fzn", "var 1..3: x;\nconstraint foo(x);\nsolve satisfy;", "m.fzn:2", "foo"},
        {"m.fzn", "var 1..3: x;\nconstraint int_le(x);\nsolve satisfy;", "m.fzn:2", "int_le"},
        {"m.fzn", "var 1..3: x;\nconstraint int_le(x, 30000000000);\nsolve satisfy;", "m.fzn:2",
         "outside Gecode's range"},
        {"m.dzn", "n = 3;", "m.dzn", "Give the model"},
    }));
    CAPTURE(text);
    Workspace folder;
    require_refusal(folder, record(folder.write(file, text)), {place, cause});
}

TEST_CASE("a missing or broken file, a missing MiniZinc and a bad option are refused") {
    Workspace folder;
    const Arguments good = record(example("sorted.mzn"));
    require_refusal(folder, record("gone.mzn"), {"gone.mzn", "No such file"});
    require_refusal(folder, good + Arguments{"gone.dzn"}, {"gone.dzn", "No such file"});
    require_refusal(folder, good + Arguments{folder.write("d.json", "{\n\"n\": NaN}")},
                    {"d.json:2"});
    require_refusal(folder, Arguments{"PATH=/nowhere"} + good,
                    {"cannot start MiniZinc", "Install"});
    require_refusal(folder, good + Arguments{"--node-limit", "-5"},
                    {"--node-limit", "whole number"});
    require_refusal(folder, good + Arguments{"--max-size", "big"}, {"--max-size", "not a size"});
}

TEST_CASE("a disk that is full from the start, or fills up, is an error") {
    Workspace folder;
    require_refusal(folder, {built("cptrace"), "record", example("sorted.mzn"), "-o", "/dev/full"},
                    {"/dev/full", "No space left"});

    folder.text({"record", example("jobshop.mzn"), "--node-limit", "1", "-o", "short.cptrace"});
    folder.write("m.fzn", folder.text({"info", "short.cptrace", "--flatzinc"}));
    require_refusal(folder, Arguments{"prlimit", "--fsize=50000"} + record("m.fzn"),
                    {"t.cptrace", "File too large"});
    for (const std::string output : {"t.sqlite", "t.jsonl"}) {
        folder.write(output, "earlier");
        require_refusal(
            folder,
            {"prlimit", "--fsize=500000", built("cptrace"), "record", "m.fzn", "-o", output},
            {output, "File too large"});
        CHECK(folder.read(output) == "earlier");
    }
}

TEST_CASE("a model that is inconsistent while compiling is unsatisfiable, with the line") {
    const std::string fault =
        GENERATE("constraint x > 5;", "constraint forall (i in 1..4) (x != i);",
                 "constraint 1 > 2;", "var 3..1: y;");
    Workspace folder;
    folder.write("m.mzn", "var 1..3: x;\n\n" + fault + "\nsolve satisfy;");
    const Outcome outcome = folder.cptrace({"run", "m.mzn"});
    CHECK(outcome.exit_code == 0);
    CHECK_THAT(outcome.output, Contains("=====UNSATISFIABLE====="));
    CHECK_THAT(outcome.errors, Contains("m.mzn:3"));
    CHECK_FALSE(std::filesystem::exists(folder.path("m.paths")));
    CHECK(folder.json({"info", "m.cptrace"})["status"] == "unsatisfiable");
    CHECK(folder.cptrace({"check", "m.cptrace"}).exit_code == 0);
}

} // namespace cptrace::test::bad_input_test
