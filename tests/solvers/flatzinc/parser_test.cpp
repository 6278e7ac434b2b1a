#include "support/catch.hpp"
#include "support/random.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/naming/description.hpp>

namespace cptrace::test::parser_test {

using namespace flatzinc;

constexpr const char* every_item = R"(predicate p(array [int] of var int: xs, set of int: s);
int: n = 0x1F;
array [1..2] of int: weights = [2, -0o17];
var {1, 3}: x :: output_var :: mzn_path("m.mzn|1|1|1|9|id|x;");
var bool: b :: var_is_introduced :: is_defined_var;
var -1.5..2.5e1: f;
var set of 1..3: s;
var int: y = x;
array [1..2] of var int: xs :: output_array([1..2]) = [y, 4];
constraint int_lin_le_reif(weights, xs, n, b) :: defines_var(b) :: mzn_constraint_name("a \"b\"");
constraint set_in(xs[1], s) :: domain :: mzn_path("m.mzn|2|1|2|9|ca|forall;m.mzn|2|3|2|3|i=1;");
solve :: seq_search([int_search(xs, first_fail, indomain_min, complete)]) maximize f;
)";

TEST_CASE("the parser reads every kind of FlatZinc item") {
    const Model model = parse(every_item, "m.fzn");
    CHECK(model.variables[0].domain.values == RangeSet{{1, 1}, {3, 3}});
    CHECK(model.variables[1].type == VariableType::boolean);
    CHECK(model.variables[2].domain.values == RangeSet{{encode_real(-1.5), encode_real(25)}});
    CHECK(model.variables[3].type == VariableType::set);
    CHECK(model.representative(4) == 0);
    CHECK(model.goal == Goal::maximize);
    CHECK(model.objective == 2);

    const Constraint& linear = model.constraints.at(0);
    const auto arguments = model.elements(linear.arguments);
    CHECK(model.elements(arguments[0])[1].payload == -15);
    CHECK(arguments[2].payload == 31);
    CHECK(linear.defines == 1);
    CHECK(linear.line == 10);
    CHECK(unescape(linear.name) == "a \"b\"");
    CHECK(model.constraints.at(1).strength == Strength::domain);
}

TEST_CASE("random constraints parse to their own numbers, whatever the spacing") {
    Random random(1);
    const auto gap = [&] {
        return random.pick<std::string>({"", " ", "\n", "\t", " % ; ]\n", "/* [ */"});
    };
    for (int round = 0; round < 300; ++round) {
        std::vector<std::int64_t> numbers(random.below(8));
        std::string list;
        for (std::int64_t& value : numbers) {
            value = random.integer();
            list += (list.empty() ? "" : ",") + gap() + std::to_string(value) + gap();
        }
        const Model model = parse(gap() + "constraint " + gap() + "p(" + gap() + "[" + list + "])" +
                                      gap() + ";solve satisfy;" + gap(),
                                  "m.fzn");
        std::vector<std::int64_t> parsed;
        for (const Value& value :
             model.elements(model.elements(model.constraints.at(0).arguments)[0])) {
            parsed.push_back(value.payload);
        }
        REQUIRE(parsed == numbers);
    }
}

TEST_CASE("garbled FlatZinc is described in full, or refused with its place") {
    Random random(2);
    for (int round = 0; round < 3000; ++round) {
        const std::string text = random.mutated(every_item);
        CAPTURE(text);
        try {
            const Model model = parse(text, "m.fzn");
            ModelFiles files;
            REQUIRE(describe(model, files, {}, {"m.fzn"}).catalog.constraints.size() ==
                    model.constraints.size());
        } catch (const Error& error) {
            REQUIRE_THAT(error.what(), StartsWith("m.fzn:"));
        }
    }
}

TEST_CASE("a fault in FlatZinc is named with its line and column") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"var 1..3: x;\nconstraint p(y);", "m.fzn:2:14: y is not declared"},
        {"var 1..3: x;\nvar 1..3: x;", "m.fzn:2:11: x is declared twice"},
        {"int: n = 99999999999999999999;", "m.fzn:1:10: 99999999999999999999 is not a number"},
        {"array [1..3] of int: a = [1];", "m.fzn:1:22: a is declared with 3 elements"},
        {"var 1..3: x;\n", "m.fzn:2:1: expected a solve item"},
    }));
    CHECK_THROWS_WITH(parse(text, "m.fzn"), StartsWith(message));
}

TEST_CASE("FlatZinc past the limits is refused") {
    const auto nested = [](std::size_t depth) {
        return "solve :: f(" + std::string(depth, '[') + std::string(depth, ']') + ") satisfy;";
    };
    CHECK_NOTHROW(parse(nested(max_nesting - 5), "m.fzn"));
    CHECK_THROWS_WITH(parse(nested(1'000'000), "m.fzn"), Contains("nested more than 200 deep"));
    CHECK_THROWS_WITH(parse("array [1..2000000000] of var int: x; solve satisfy;", "m.fzn"),
                      Contains("do not list their elements"));
}

TEST_CASE("includes are found outside comments and strings") {
    CHECK(included_names(
              "% include \"a\";\ninclude /* x */ \"b.mzn\"; s = \"include\"; t = \"c\";") ==
          std::vector<std::string>{"b.mzn"});
}

} // namespace cptrace::test::parser_test
