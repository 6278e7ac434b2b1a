#include "support/catch.hpp"
#include "support/stored_trace.hpp"
#include "support/workspace.hpp"

#include <cptrace/tracer/carriers.hpp>

#include <set>

namespace cptrace::test::naming_test {

constexpr const char* model = R"(include "rules.mzn";
enum Nurse; enum Shift = {Day, Night, Off};
array [Nurse, 2..3] of var Shift: shift;
var 0..9: a; var 0..9: b;
constraint :: "rest" forall (n in Nurse) (
  rested(shift[n, 2], shift[n, 3]));
constraint a * b + a > 20;
constraint shift[N2, 3] != shift[N1, 3];
solve satisfy;
)";

TEST_CASE("variables and constraints read as the user wrote them") {
    Workspace folder;
    folder.write("rules.mzn", "\npredicate rested(var int: s, var int: t) = s = 2 -> t = 3;");
    folder.text({"record", folder.write("m.mzn", model), folder.write("d.dzn", "Nurse = {N1, N2};"),
                 "-o", "t.cptrace"});
    const std::string dump = folder.text({"dump", "t.cptrace"});
    CHECK_THAT(dump, Contains("shift[N2,3]") && Contains("{Day, Night, Off}") && Contains("a * b"));
    CHECK_THAT(dump, !Contains("X_INTRODUCED"));

    const StoredTrace trace(*open_trace(folder.path("t.cptrace")));
    const Catalog& catalog = trace.catalog;
    std::set<std::string> places;
    for (const ConstraintDeclaration& constraint : catalog.constraints) {
        places.insert(catalog.place(constraint.path) + "|" + constraint.name + "|" +
                      catalog.loop_indices(constraint.path));
        if (constraint.name == "rest") {
            const auto stack = catalog.stack(constraint.path);
            CHECK(std::any_of(stack.begin(), stack.end(), [&](const Frame* frame) {
                return catalog.find(frame->span.file)->name == "rules.mzn" && frame->span.line == 2;
            }));
        }
    }
    CHECK(places == std::set<std::string>{"m.mzn:5|rest|n = N1", "m.mzn:5|rest|n = N2", "m.mzn:7||",
                                          "m.mzn:8||"});
}

TEST_CASE("a loop over variables shows them by name") {
    Workspace folder;
    folder.write("m.mzn", "array [1..2] of var 1..9: x; var 1..9: top;"
                          "constraint forall (y in x ++ [x[1] * x[2]]) (y != top);");
    folder.text({"record", "m.mzn", "-o", "t.cptrace"});
    CHECK_THAT(folder.text({"dump", "t.cptrace"}),
               Contains("y = x[2]") && !Contains("X_INTRODUCED"));
}

TEST_CASE("an optional variable reads as its value and whether it occurs") {
    Workspace folder;
    folder.write("m.mzn", "enum E = {A, B}; array [E, 3..4] of var opt 1..4: o; var opt 5..6: p;"
                          "constraint sum(array1d(o)) = 3 /\\ p != o[B, 3];");
    folder.text({"record", "m.mzn", "-o", "t.cptrace"});
    CHECK_THAT(folder.text({"dump", "t.cptrace", "--port", "new-variable"}),
               Contains(" o[B,3] in {absent, 1..4}") && Contains("occurs(o[A,4]) in") &&
                   Contains(" p in {absent, 5..6}"));
}

TEST_CASE("paths share the frames that they have in common, in whatever order they come") {
    Workspace folder;
    std::string text = "var 1..9: x; var 1..9: y;\n";
    const std::vector<std::pair<int, int>> indices{{1, 1}, {2, 1}, {1, 2}, {2, 1}, {1, 1}, {1, 2}};
    for (const auto& [i, j] : indices) {
        text += "constraint int_ne(x, y) :: mzn_path(\"m.mzn|1|1|1|9|ca|forall;m.mzn|1|2|1|2|i=" +
                std::to_string(i) + ";m.mzn|1|4|1|4|j=" + std::to_string(j) + ";\");\n";
    }
    folder.write("m.mzn", "constraint true;");
    folder.text({"record", folder.write("m.fzn", text + "solve satisfy;"), "-o", "t.cptrace"});
    const Catalog catalog = StoredTrace(*open_trace(folder.path("t.cptrace"))).catalog;
    REQUIRE(catalog.constraints.size() == indices.size());
    for (std::size_t a = 0; a < indices.size(); ++a) {
        const FrameId path = catalog.constraints[a].path;
        CHECK(catalog.loop_indices(path) == "i = " + std::to_string(indices[a].first) +
                                                ", j = " + std::to_string(indices[a].second));
        for (std::size_t b = 0; b < a; ++b) {
            CHECK((catalog.constraints[b].path == path) == (indices[b] == indices[a]));
        }
    }
}

TEST_CASE("globals reach Gecode as globals") {
    const Workspace folder;
    folder.text({"record", example("roster.mzn"), "-o", "t.cptrace"});
    CHECK_THAT(folder.text({"profile", "t.cptrace", "--by", "kind"}),
               Contains("global_cardinality_low_up") && Contains("regular (5)"));
}

} // namespace cptrace::test::naming_test
