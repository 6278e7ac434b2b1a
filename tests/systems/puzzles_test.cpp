#include "support/systems.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::test::puzzles_test {

/// Of a search for all solutions, whose trace must pass `check`.
Json all_solutions(const Workspace& folder, const Arguments& model) {
    folder.text(Arguments{"record", "-a", "-o", "t.cptrace"} + model);
    folder.text({"check", "t.cptrace"});
    return folder.json({"info", "t.cptrace"});
}

TEST_CASE("the puzzle models have Szeredi's solutions, and the known counts", "[minizinc]") {
    Workspace folder;
    const auto spiral = [&](int n, int m, const std::string& clue) {
        return all_solutions(
            folder, {system_file("puzzles/spiral.mzn"), "--level", "search", "-D",
                     fmt::format("n = {}; m = {}; clue = array2d(1..n, 1..n, [{} | r, c in 1..n]);",
                                 n, m, clue)});
    };
    CHECK(spiral(4, 2, "0")["solutions"] == 27);
    CHECK(spiral(5, 3, "0")["solutions"] == 9);
    CHECK(spiral(6, 3, "0")["solutions"] == 401);
    CHECK(spiral(7, 4, "0")["solutions"] == 208);
    const Json published =
        spiral(7, 4, "bool2int([r, c] = [1, 3]) + 3 * bool2int([r, c] = [3, 2])");
    CHECK(published["solutions"] == 1);
    CHECK_THAT(published["answer"],
               StartsWith("0012304\n2034100\n1340020\n4200031\n3100042\n0403210\n0021403"));

    const Json sums = all_solutions(folder, {system_file("puzzles/cross_sums.mzn")});
    CHECK(sums["solutions"] == 1);
    CHECK_THAT(sums["answer"], StartsWith("56897\n39#89\n1397#\n21345"));

    folder.write(
        "line.mzn",
        "include \"alldifferent.mzn\"; include \"visible.mzn\"; int: k; array[1..3] of var 1..3: "
        "h;\n"
        "constraint alldifferent(h) /\\ visible(h) = k;\n"
        "solve :: int_search(h, input_order, indomain_min) satisfy; output [show(x) | x in h];");
    const auto lines = [&](const std::string& k) {
        std::string text = folder.text({"record", "-a", "line.mzn", "-I", system_file("puzzles"),
                                        "-Dk=" + k, "-o", "t.cptrace"});
        std::erase(text, '-');
        return integers_after("", text);
    };
    CHECK(lines("2") == std::vector{132, 213, 231});
    CHECK(lines("3") == std::vector{123});
}

struct Kind {
    Arguments model;
    std::string reveals;

    /// By plain MiniZinc, on its own Gecode.
    [[nodiscard]] std::size_t solutions(Workspace& folder, const std::vector<int>& clues) const {
        folder.write("c.dzn",
                     fmt::format("clue = arrayXd({}, [{}]);", reveals, fmt::join(clues, ", ")));
        const auto lines = pieces_of(
            folder
                .run(Arguments{"minizinc", "--solver", "gecode", "-G", "std", "-n", "25", "c.dzn"} +
                     model)
                .output,
            '\n');
        return std::ranges::count(lines, "----------");
    }

    std::vector<int> generate(const Workspace& folder, const Arguments& options) const {
        system_output(folder, "puzzle",
                      model + Arguments{"--reveals", reveals, "-o", "clues.dzn"} + options);
        return integers_after("[", folder.read("clues.dzn"));
    }
};

TEST_CASE("a generated puzzle has one solution on Gecode, and the grade that was asked for",
          "[minizinc]") {
    const Kind kind =
        GENERATE(Kind{{system_file("puzzles/spiral.mzn"), "-D", "n = 6; m = 3;"}, "cell"},
                 Kind{{system_file("puzzles/skyscrapers.mzn"), "-D", "n = 4;"}, "seen"});
    CAPTURE(kind.reveals);
    Workspace folder;
    const auto given = [](const std::vector<int>& clues) {
        return std::ssize(clues) - std::ranges::count(clues, 0);
    };

    std::vector<int> clues = kind.generate(folder, {"--trace", "proof.cptrace"});
    folder.text({"check", "proof.cptrace"});
    CHECK(folder.json({"info", "proof.cptrace"})["solutions"] == 1);
    CHECK(kind.solutions(folder, clues) == 1);
    for (int& clue : clues) {
        if (const int kept = std::exchange(clue, 0); kept != 0) {
            CHECK(kind.solutions(folder, clues) > 1);
            clue = kept;
        }
    }

    const std::vector<int> easier = kind.generate(folder, {"--grade", "-3"});
    CHECK(given(easier) == given(clues) + 3);
    CHECK(kind.solutions(folder, easier) == 1);

    const std::size_t several =
        kind.solutions(folder, kind.generate(folder, {"--grade", "3", "--seed", "1"}));
    CHECK((several >= 3 && several <= 20));
    CHECK_THAT(folder.read("clues.dzn"), Contains(std::to_string(several) + " solutions"));

    CHECK(kind.solutions(folder, kind.generate(folder, {"--propagation", "--seed", "2"})) == 1);
    CHECK(all_solutions(folder, kind.model +
                                    Arguments{"clues.dzn", "--solver", "reference"})["nodes"] == 1);
}

TEST_CASE("the generator refuses a model whose clues do not settle it, and keeps the old output",
          "[minizinc]") {
    Workspace folder;
    const auto refusal = [&](const std::string& items) {
        folder.write("m.mzn", "array[1..2] of int: clue; array[1..2] of var 1..3: x;\n" + items);
        const Outcome outcome = run_system(
            folder, "puzzle", {"m.mzn", "--reveals", "x", "-o", folder.write("old.dzn", "old")});
        CHECK((outcome.exit_code > 0 && folder.read("old.dzn") == "old"));
        return outcome.errors;
    };
    CHECK_THAT(refusal("constraint x[1] != x[2];"), Contains("has more solutions than it should"));
    CHECK_THAT(refusal("var bool: free;"),
               Contains("is the only solution, even with all its clues"));
    CHECK_THAT(refusal("constraint x[1] > 5;"), Contains("has no solution"));
    CHECK_THAT(refusal("constraint y > 5;"), Contains("m.mzn:2"));
    folder.write("m.mzn", "array[1..2] of int: clue; array[1..2] of var 1..3: x;");
    CHECK_THAT(run_system(folder, "puzzle", {"m.mzn", "--reveals", "y"}).errors,
               Contains("no array called `y`. --reveals"));
    CHECK_THAT(run_system(folder, "puzzle", {"m.mzn", "--reveals", "x", "--clues", "c"}).errors,
               Contains("no array called `c`. --clues"));
}

} // namespace cptrace::test::puzzles_test
