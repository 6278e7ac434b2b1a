#include "support/catch.hpp"
#include "support/workspace.hpp"

#include <cptrace/solvers/minizinc/naming/written_types.hpp>

#include <nlohmann/json.hpp>

namespace cptrace::test::written_types_test {

std::optional<flatzinc::WrittenTypes> types_of(Workspace& folder, const std::string& model) {
    TemporaryFolder copies;
    folder.write("m.mzn", model);
    return written_types(flatzinc::ModelFiles({.files = {folder.path("m.mzn")}}, copies));
}

TEST_CASE("the enums that a model's text gives its declarations are those that MiniZinc gives",
          "[minizinc]") {
    Workspace folder;
    const auto types = types_of(folder, R"(enum E = {a, b}; enum F; int: n = 3;
set of E: Some = {a}; set of Some: Fewer; set of int: Numbers = 1..n; par E: first = a;
array[Fewer, Numbers] of var opt Some: x; array[1..card(E) * n] of var set of F: y;
array[int] of var 0..max(Numbers) div 2: z; var bool: flag;)");
    REQUIRE(types);
    const Json real = Json::parse(
        folder.run({"minizinc", "--solver", built("cptrace.msc"), "--model-types-only", "m.mzn"})
            .output)["var_types"]["vars"];
    CHECK(types->declarations.size() == real.size());
    for (const auto& [name, type] : real.items()) {
        CAPTURE(name);
        const flatzinc::WrittenTypes::Type& own = types->declarations.at(name);
        CHECK(own.enumeration == type.value("enum_type", types->enums.contains(name) ? name : ""));
        Json dimensions = Json::array();
        for (const std::string& each : own.index_enumerations) {
            dimensions.push_back(each.empty() ? "int" : each);
        }
        CHECK(dimensions == type.value("dims", Json::array()));
    }
}

TEST_CASE("a type that the text leaves in doubt is left to MiniZinc") {
    Workspace folder;
    const std::string declaration =
        GENERATE("var a..b: x;", "set of E: S; var S diff {a}: x;", "array[_] of var int: x;",
                 "array[E] of int: v; array[index_set(v)] of var bool: x;", "any: x = a;",
                 "set of T: S; set of S: T;", "var tuple(E, int): x;");
    CAPTURE(declaration);
    CHECK(!types_of(folder, "enum E = {a, b};" + declaration));
}

} // namespace cptrace::test::written_types_test
