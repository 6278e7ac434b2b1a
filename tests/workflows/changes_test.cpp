#include "support/any_subject.hpp"
#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/workspace.hpp"

#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/workflows/tune/observation.hpp>

#include <regex>
#include <sstream>

namespace cptrace::test::changes_test {

std::vector<std::string> lines_of(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
        lines.push_back(line);
    }
    return lines;
}

/// By plain MiniZinc, in the order of the search.
std::vector<std::string> solutions_of(const std::string& model) {
    Workspace folder;
    const Outcome ran = folder.run({"minizinc", "--solver", "gecode", "-G", "std", "-a",
                                    folder.write("m.mzn", model + "\noutput [show(array1d(x))];")});
    INFO(model << ran.errors);
    REQUIRE(ran.exit_code == 0);
    std::vector<std::string> lines = lines_of(ran.output);
    std::erase_if(lines, [](const std::string& line) { return !line.starts_with('['); });
    return lines;
}

std::set<std::string> as_set(const std::vector<std::string>& list) {
    return {list.begin(), list.end()};
}

TEST_CASE("a global or a table has the solutions of what it replaces", "[minizinc]") {
    const auto [kind, constraint, is_replaced] = GENERATE(table<std::string, std::string, bool>({
        {"global", "forall (i, j in 1..4 where j > i) (x[i] != x[j] /\\ x[j] + j != x[i] + i)",
         true},
        {"global", "forall (i in 1..4 - 1) (forall (j in i + 1..4) (x[i] != x[j]))", true},
        {"global",
         "forall (k in 0..1, i, j in 1..4 where i != j /\\ i mod 2 = k /\\ j mod 2 = k) (x[i] != "
         "x[j])",
         true},
        {"global",
         "forall (i, j in 1..4 where i < j) (x[i] + i mod 2 <= x[j] \\/ x[j] + j mod 2 <= x[i])",
         true},
        {"global", "forall (i, j in 1..4 where i < j /\\ i < 3) (x[i] != x[j])", false},
        {"global", "forall (i, j in 1..4 where i + 1 < j) (x[i] != x[j])", false},
        {"global", "forall (i in 1..2, j in i + 1..4) (x[i] != x[j])", false},
        {"global", "forall (i, j in 1..4 where i < j) (x[i] != x[j] + 1)", false},
        {"global", "forall (i, j in 1..4 where i < j) (x[i] + j != x[j] + i)", false},
        {"global", "forall (i, j in 1..4 where i < j) (x[i] != x[j] \\/ x[1] = 2)", false},
        {"global", "forall (i, j in 1..4 where i < j) (x[i] + j <= x[j] \\/ x[j] + i <= x[i])",
         false},
        {"table", "forall (i in 1..3) (near(x[i], x[i + 1]) /\\ x[i] * x[i + 1] != 6)", true},
        {"table", "x[1] div (x[2] - 2) = x[3] \\/ x[1] = 4", true},
        {"table", "x[1] * x[2] = 7", true},
        {"table", "x[x[1]] * x[2] = 4", false},
        {"table", "sum(x) * x[2] = 16", false},
    }));
    CAPTURE(constraint);
    const std::string model =
        "array[1..4] of var 1..4: x;\npredicate near(var int: a, var int: b) = abs(a - b) <= 1;\n"
        "constraint " +
        constraint + ";\nsolve satisfy;";
    const tuning::ModelText text({{"m.mzn", model}});
    const auto proposed = proposed_edits(text, {kind});
    REQUIRE(proposed.empty() != is_replaced);
    if (is_replaced) {
        CHECK(as_set(solutions_of(tuning::edited(model, proposed[0]))) ==
              as_set(solutions_of(model)));
    }
}

TEST_CASE("the constraints that a packing implies lose none of its solutions", "[minizinc]") {
    const std::string constraint = GENERATE(
        // The board is full, has one cell to spare, and has much room.
        "x[1] <= 1 /\\ x[2] <= 1 /\\ x[4] <= 1 /\\ x[5] <= 1 /\\ x[6] = 0 /\\ "
        "diffn(x[1..3], array1d(x[4..6]), [2, 2, 1], [1, 1, 2])",
        "x[1] <= 1 /\\ x[4] <= 1 /\\ x[5] <= 1 /\\ x[6] = 0 /\\ "
        "diffn(x[1..3], array1d(x[4..6]), [2, 1, 1], [1, 1, 2])",
        "diffn(x[1..3], array1d(x[4..6]), [2, 0, 1], [1, 3, 2]) :: domain",
        "forall (k in 0..1) (diffn([x[1], x[2] - k], [x[3], x[4]], [x[5], 2], [1, x[6] - k]))");
    CAPTURE(constraint);
    const std::string model = "include \"diffn.mzn\"; array[1..6] of var 0..2: x;\nconstraint " +
                              constraint + ";\nsolve satisfy;";
    const auto proposed = proposed_edits(tuning::ModelText({{"m.mzn", model}}), {"implied"});
    const std::set<std::string> expected = as_set(solutions_of(model));
    REQUIRE((proposed.size() == 2 && !expected.empty()));
    for (const std::vector<tuning::Edit>& edits : proposed) {
        CHECK(as_set(solutions_of(tuning::edited(model, edits))) == expected);
    }
}

ArraySymmetry symmetry_in(const std::string& model) {
    Workspace folder;
    const std::atomic<bool> never = false;
    const flatzinc::Instance instance =
        tuning::load_with_lines({{folder.path(folder.write("m.mzn", model))}}, never);
    const Catalog& catalog = instance.description.catalog;
    const Header header{.flatzinc = *instance.model.text};
    const ModelGraph graph(catalog, flatzinc::stored_arguments(header, catalog).get(),
                           instance.model.goal);
    const std::vector<VariableGroup> groups = variable_groups(catalog);
    return symmetry_of(catalog, graph, *std::ranges::find(groups, "x", &VariableGroup::array));
}

/// Rows, columns, within rows, within columns, and values.
std::string letters_of(const ArraySymmetry& found) {
    return std::string(found.rows ? "R" : "") + (found.columns ? "C" : "") +
           (found.within_rows ? "r" : "") + (found.within_columns ? "c" : "") +
           std::array{"", "V", "v"}.at(number(found.values));
}

const std::string grid = "include \"globals.mzn\"; array[1..2, 1..3] of var 1..3: x;\n";

TEST_CASE("just the symmetries that a model has are proved", "[minizinc]") {
    const auto [items, expected] = GENERATE(table<std::string, std::string>({
        {"constraint forall (i in 1..2) (alldifferent(x[i, ..]));", "RCrV"},
        {"constraint forall (j in 1..3) (x[1, j] != x[2, j]);", "RCcV"},
        {"constraint forall (j in 1..3) (x[1, j] < x[2, j] + 1);", "C"},
        {"constraint forall (i in 1..2) (sum(x[i, ..]) = 4 + i);", "Cr"},
        {"constraint forall (i in 1..2) (x[i, 1] + 2 * x[i, 2] = x[i, 3] + 3);", "R"},
        {"constraint sum (e in x) (e = 1) = 2;", "RCrcv"},
        {"constraint forall (i in 1..2) (alldifferent(x[i, ..])); solve maximize x[1, 1];", ""},
        {"constraint forall (i in 1..2) (alldifferent(x[i, ..])); constraint lex_lesseq(x[1, ..], "
         "x[2, ..]);",
         ""},
        {"array[1..2] of var 0..9: y; constraint forall (i in 1..2) (y[i] >= sum(x[i, ..])); solve "
         "minimize y[1];",
         "Cr"},
    }));
    CAPTURE(items);
    CHECK(letters_of(symmetry_in(grid + items)) == expected);
}

TEST_CASE("breaking a symmetry keeps the solution that the search finds first", "[minizinc]") {
    const std::string model = GENERATE(
        grid + "constraint forall (i in 1..2) (alldifferent(x[i, ..])) /\\ forall (j in 1..3) "
               "(x[1, j] != x[2, j]);\n",
        grid + "constraint forall (i in 1..2) (sum(x[i, ..]) in 5..6) /\\ sum(x) = 11;\n",
        std::string("include \"globals.mzn\"; enum R = {R1, R2, R3}; enum C = {C1, C2, C3};\n"
                    "array[R, C] of var 0..1: x;\n"
                    "constraint forall (r in R) (sum(x[r, ..]) >= 2) /\\ forall (c in C) "
                    "(sum(x[.., c]) >= 2);\n"));
    const ArraySymmetry symmetry = symmetry_in(model);
    for (const SearchOrder order :
         {SearchOrder{false, false}, {false, true}, {true, false}, {true, true}}) {
        const std::string solve =
            fmt::format("solve :: int_search({}(array1d(x)), input_order, indomain_{}) satisfy;",
                        order.from_the_end ? "reverse" : "", order.greatest_first ? "max" : "min");
        const std::vector<std::string> all = solutions_of(model + solve);
        const std::vector<std::string> kept = solutions_of(
            fmt::format("{}constraint {};{}", model,
                        fmt::join(break_symmetry(symmetry, order).constraints, " /\\ "), solve));
        CHECK(kept.at(0) == all.at(0));
        CHECK(4 * kept.size() < all.size());
    }
}

std::vector<std::string> patched(std::vector<std::string> lines, const std::string& hunks) {
    static const std::regex heading(R"(@@ -\d+,\d+ \+(\d+),(\d+) @@)");
    std::ptrdiff_t at = 0;
    for (const std::string& line : lines_of(hunks)) {
        if (std::smatch found; std::regex_match(line, found, heading)) {
            at = std::stol(found[1]) - (found[2] == "0" ? 0 : 1);
        } else if (line[0] == '-') {
            REQUIRE(lines.at(static_cast<std::size_t>(at)) == line.substr(1));
            lines.erase(lines.begin() + at);
        } else {
            lines.insert(lines.begin() + at++, line.substr(1));
        }
    }
    return lines;
}

TEST_CASE("any text can be read for changes, and each diff gives the changed text") {
    Random random(21);
    std::size_t diffs = 0;
    for (const auto& entry :
         std::filesystem::directory_iterator(source("tests/workflows/tunable"))) {
        std::string model = read_file(entry.path(), UINT32_MAX);
        for (int round = 0; round < 12; ++round, model = random.mutated(model)) {
            const tuning::ModelText text({{"m.mzn", model}});
            for (const auto& edits : proposed_edits(text, all_change_kinds())) {
                CAPTURE(model);
                REQUIRE(patched(lines_of(model), tuning::diff_hunks(model, edits)) ==
                        lines_of(tuning::edited(model, edits)));
                ++diffs;
            }
        }
    }
    CHECK(diffs > 500);
}

} // namespace cptrace::test::changes_test
