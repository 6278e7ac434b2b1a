#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/workspace.hpp"

#include <cptrace/schema/compile_profile.hpp>
#include <cptrace/solvers/minizinc/profiling/compile_timing.hpp>
#include <cptrace/solvers/minizinc/source/loop_advice.hpp>
#include <cptrace/solvers/minizinc/source/progress_marks.hpp>

namespace cptrace::test::loops_test {

using namespace flatzinc;

const std::string declarations = R"(int: n = 4; array[1..n] of int: w = [3, 1, 4, 1];
array[1..n] of var 0..3: x;
function int: heavy(int: k) = sum (j in 1..k) (w[j]);
function var int: load(int: k) = x[k] + 1;
)";

/// On the last item.
std::string advice_on(const std::string& items) {
    const ModelItems model({{"m.mzn", declarations + items}});
    return LoopAdviser(model).advise(model.items().back()).value_or(LoopAdvice()).text;
}

std::string solutions_of(const std::string& constraint) {
    Workspace folder;
    folder.write("m.mzn", declarations + constraint +
                              ";\nsolve :: int_search(x, input_order, indomain_min) satisfy;");
    return folder.text({"record", "m.mzn", "-a", "--level", "none", "-o", "t.cptrace"});
}

TEST_CASE("the loop that the advice writes has the solutions of the original") {
    const auto [before, loop, body] = GENERATE(table<std::string, std::string, std::string>(
        {{"constraint ", R"(forall (i, j, k in 1..n) ((i < j /\ w[k] > w[j]) -> x[i] != x[k]))",
          "x[i] != x[k]"},
         {"constraint ",
          R"(forall (i, j in 1..n where i < j) (w[i] = 1 \/ w[j] = 4 -> x[i] < x[j]))",
          "x[i] < x[j]"},
         {"constraint ",
          "forall ([if heavy(i) > 4 then x[i] > x[j] else true endif | i in 1..n, j in 1..i - 1])",
          "x[i] > x[j]"},
         {"constraint ", R"(exists (i, j in 1..n) (w[i] > w[j] /\ x[i] + x[j] = 6))",
          "x[i] + x[j] = 6"},
         {"constraint ",
          R"(forall (i, j in 1..n) (i < j /\ assert(i < n, "last", w[i + 1]) > 1 -> x[i] < x[j]))",
          R"(assert(i < n, "last", w[i + 1]) > 1 -> x[i] < x[j])"},
         {"constraint 2 = ", "sum (i, j in 1..n) (bool2int(w[i] < w[j]) * x[j])", "x[j]"},
         {"constraint ", "forall (i, j, k in 1..n where i < j /\\ j < k) (x[i] + x[j] != x[k])",
          "x[i] + x[j] != x[k]"}}));
    CAPTURE(loop);
    const std::string advice = advice_on(before + loop);
    REQUIRE(advice.ends_with("(…)"));
    const std::size_t start = advice.rfind(": ") + 2;
    const std::string heading = advice.substr(start, advice.rfind("(…)") - start);
    CHECK_THAT(heading, Contains("where"));
    CHECK(solutions_of(before + heading + "(" + body + ")") == solutions_of(before + loop));
}

TEST_CASE("the advice says which part of a condition stays in the body") {
    CHECK_THAT(advice_on(R"(constraint forall (i, j in 1..n) (j = i + 1 /\ x[i] = 1 -> x[j] = 0))"),
               Contains("Leave `x[i] = 1` in the body"));
    CHECK_THAT(advice_on(R"(constraint forall (i, j in 1..n) (i < j /\ w[i + 1] > 1 -> x[j] = 0))"),
               Contains("Leave `w[i + 1] > 1` in the body"));
}

TEST_CASE("declarations get no marks if MiniZinc may move a slow one past them") {
    const std::string slow = "int: big = sum (i in 1..9) (i);\n";
    const auto [text, marked] = GENERATE_COPY(
        table<std::string, bool>({{slow + "var 0..big: y;", true},
                                  {"constraint y > 1;\n" + slow + "var 0..big: y;", false},
                                  {slow + "constraint y > 1;\nvar 0..big: y;", true},
                                  {"var 0..5: y;\nconstraint y < big;\n" + slow, false},
                                  {"var 0..big: y;\n" + slow, false}}));
    CAPTURE(text);
    const ModelItems model({{"m.mzn", "int: n = 1;\n" + text}});
    CHECK((ProgressMarks(model).texts().at("m.mzn").find("cptrace_mark_") != std::string::npos) ==
          marked);
}

TEST_CASE("a test on a variable, or a value that changes with the index, gets no advice") {
    const std::string item = GENERATE(
        "constraint forall (i, j in 1..n) (x[i] > 1 -> x[j] > 0)",
        "constraint forall (i in 1..n) (load(i) > 1 -> x[i] > 0)",
        "constraint forall (v in x) (v > 1 -> v > 2)",
        "predicate p(array[int] of var int: a) = forall (i in 1..n) (a[i] > 0 -> a[i] > 1)",
        "constraint forall (i in 1..n) (w[i] > 1 <-> x[i] > 0)",
        "constraint forall (i in 1..n) (if w[i] > 1 then x[i] > 0 else x[i] = 0 endif)",
        "constraint forall (i, j in 1..n where i < j) (x[i] != x[j])",
        "constraint forall (i in 1..n, j in 1..n where w[i] > 1) (x[i] != x[j] + 9)",
        "constraint forall (i in 1..n) (x[i] <= sum (j in 1..i) (w[j]))",
        "constraint forall (i in 1..n) (let { int: k = i } in x[i] <= heavy(k))");
    CAPTURE(item);
    CHECK(advice_on(item).empty());
}

TEST_CASE("a value that a loop computes again is named, also inside a function") {
    CHECK_THAT(advice_on("constraint forall (i, j in 1..n) (x[j] <= max (k in 1..i) (w[k]))"),
               Contains("`max (k in 1..i) (w[k])` does not depend on j"));
    CHECK_THAT(advice_on("function int: f(int: i) = sum (j in 1..n) (j * heavy(i));\n"
                         "array[int] of int: t = [f(i) | i in 1..n]"),
               Contains("`heavy(i)` does not depend on j"));
}

TEST_CASE("random text is marked and advised on without harm, and keeps its lines") {
    const std::array words{"constraint", "forall",   "sum",   "(",    ")",     "[",     "]",
                           "|",          "i",        "j",     ",",    "in",    "where", "->",
                           "/\\",        "if",       "then",  "else", "endif", "let",   "{",
                           "}",          ";",        ";",     "\n",   ":",     "=",     "var",
                           "int",        "function", "solve", "1..n", "% c\n", "\"s\""};
    for (std::uint64_t seed = 0; seed < 2000; ++seed) {
        Random random(seed);
        std::string text;
        for (std::uint64_t left = random.below(60); left > 0; --left) {
            text.append(words.at(random.below(words.size()))).append(" ");
        }
        CAPTURE(text);
        const ModelItems model({{"m.mzn", text}});
        const LoopAdviser adviser(model);
        for (const ModelItem& item : model.items()) {
            const std::optional<LoopAdvice> advice = adviser.advise(item);
            REQUIRE((!advice || advice->text.find('\n') == std::string::npos));
            (void)adviser.range_sizes(item);
        }
        const ProgressMarks marks(model);
        for (const auto& [name, marked] : marks.texts()) {
            REQUIRE(std::ranges::count(marked, '\n') == std::ranges::count(text, '\n'));
        }
    }
}

TEST_CASE("MiniZinc's tables of times are taken out of its output, and nothing else") {
    const std::string table = "% Compilation profile (file,line,milliseconds)\n% (a remark)\n"
                              "%%%mzn-stat: profiling=[\"/a \\\"b\\\",1/m.mzn\",7,1250]\n"
                              "%%%mzn-stat: profiling=[\"broken\",]\n%%%mzn-stat-end\n";
    std::string output = "first" + table + "between\n" + table + "last";
    const std::vector<LineTime> times = take_line_times(output);
    CHECK(output == "firstbetween\nlast");
    REQUIRE(times.size() == 2);
    CHECK(times[1].file == "/a \"b\",1/m.mzn");
    CHECK(times[1].line == 7);
    CHECK(times[1].seconds == 1.25);
}

TEST_CASE("a compile profile comes back from a header, and a broken one is unknown") {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        Random random(seed);
        CompileProfile profile{2.5, 1.25, seed % 2 == 0, seed % 3 == 0};
        for (std::uint64_t left = random.below(15); left > 0; --left) {
            profile.lines.push_back(
                {FileId{1}, 3, 4, static_cast<double>(left) / 8, random.below(99),
                 random.below(2) == 0 ? "" : "Use `where`: 1 2", FileId::none, 7});
        }
        Header header;
        profile.add_to(header);
        // A carrier may keep the options in the order of their names.
        std::ranges::sort(header.options, {}, &Property::name);
        REQUIRE(CompileProfile::of(header) == profile);
        header.options.at(random.below(header.options.size())).value = "1 x";
        REQUIRE_FALSE(CompileProfile::of(header));
    }
}

} // namespace cptrace::test::loops_test
