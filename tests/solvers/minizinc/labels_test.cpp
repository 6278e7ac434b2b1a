#include "support/catch.hpp"
#include "support/random.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/minizinc_arguments.hpp>
#include <cptrace/solvers/minizinc/naming/path_matching.hpp>
#include <cptrace/solvers/minizinc/source/model_outline.hpp>

#include <fmt/format.h>

namespace cptrace::test::labels_test {

std::string path_at(std::int64_t line) {
    return fmt::format("m.mzn|{0}|1|{0}|9|ca|f;", line);
}

TEST_CASE("paths find their constraints under other numbers, and in any order of arguments") {
    Random random(GENERATE(range(1, 30)));
    constexpr int count = 40;
    const auto write = [](int shift, bool swapped, bool paths, Random choices) {
        std::string variables = "var 0..99: a; var 0..99: b;\n";
        std::vector<std::string> names{"a", "b"};
        std::vector<std::string> constraints;
        for (int i = 0; i < count; ++i) {
            const auto any = [&] { return names[choices.between(0, std::ssize(names) - 1)]; };
            const std::string x = any();
            const std::string y = any();
            names.push_back(fmt::format("X_INTRODUCED_{}_", i + shift));
            variables += fmt::format("var int: {} :: var_is_introduced;\n", names.back());
            constraints.push_back(
                fmt::format("constraint int_lin_eq([{}, -1], [{}, {}], 0) :: defines_var({}){};\n",
                            swapped ? fmt::format("1, {}", i + 2) : fmt::format("{}, 1", i + 2),
                            fmt::format("{}, {}", swapped ? y : x, swapped ? x : y), names.back(),
                            names.back(), paths ? " :: mzn_path(\"" + path_at(i + 1) + "\")" : ""));
        }
        for (int i = 0; i < count; ++i) {
            variables += constraints[swapped ? count - 1 - i : i];
        }
        return flatzinc::parse(variables + "solve satisfy;", "m.fzn");
    };
    flatzinc::Model plain = write(0, false, false, random);
    CHECK(borrow_paths(plain, write(3, true, true, random)) == 0);
    for (int i = 0; i < count; ++i) {
        CHECK(plain.constraints[i].path == path_at(i + 1));
    }
}

TEST_CASE("a constraint that could be from either of two lines gets neither") {
    const auto write = [](const std::vector<int>& lines) {
        std::string variables = "var 0..9: x;\n";
        std::string constraints;
        for (std::size_t i = 0; i < lines.size(); ++i) {
            variables += fmt::format("var 0..9: X_INTRODUCED_{}_ :: var_is_introduced;\n", i);
            constraints +=
                fmt::format("constraint int_le(x, X_INTRODUCED_{}_){};\n", i,
                            lines[i] == 0 ? "" : " :: mzn_path(\"" + path_at(lines[i]) + "\")");
        }
        return flatzinc::parse(variables + constraints + "solve satisfy;", "m.fzn");
    };
    flatzinc::Model plain = write({0, 0, 0});
    CHECK(borrow_paths(plain, write({4, 7})) == 3);
    CHECK(borrow_paths(plain, write({4, 4})) == 0);
    CHECK(plain.constraints[2].path == path_at(4));
}

TEST_CASE("a parameter file is read as MiniZinc's arguments, or refused with its place") {
    using flatzinc::parameter_arguments;
    const std::string text = R"({"data": ["a.dzn", "b.json"], "O": 2, // a comment
        "-a": true, "free-search": false, "cmdline-json-data": {"n": [1, 2]}})";
    CHECK(parameter_arguments(text, "p.mpc") ==
          std::vector<std::string>{"--data", "a.dzn", "--data", "b.json", "-O", "2", "-a",
                                   "--cmdline-json-data", R"({"n":[1,2]})"});
    CHECK_THROWS_WITH(parameter_arguments("{\n\"a\": ,}", "p.mpc"),
                      StartsWith("p.mpc:2: syntax error"));
    CHECK_THROWS_WITH(parameter_arguments("[]", "p.mpc"), Contains("one JSON object"));
    CHECK_THROWS_WITH(parameter_arguments(std::string(1'000'000, '['), "p.mpc"),
                      Contains("nested"));

    Random random(1);
    std::string damaged = text;
    for (int round = 0; round < 2000; ++round) {
        damaged = random.mutated(round % 5 == 0 ? text : damaged);
        try {
            const std::vector<std::string> arguments = parameter_arguments(damaged, "p.mpc");
            REQUIRE((arguments.empty() || arguments[0].starts_with('-')));
        } catch (const Error& error) {
            REQUIRE_THAT(error.what(), StartsWith("p.mpc:"));
        }
    }

    TemporaryFolder folder;
    const std::string endless = folder.write("p.mpc", R"({"param-file": ["p.mpc", "p.mpc"]})");
    CHECK_THROWS_WITH(flatzinc::read_minizinc_arguments({endless}), Contains("without end"));
}

TEST_CASE("an alias that names itself, or doubles at each step, has no domain to widen") {
    std::string doubling = "type T0 = var 1..2;";
    for (int i = 1; i < 40; ++i) {
        doubling += fmt::format("type T{0} = tuple(T{1}, T{1});", i, i - 1);
    }
    for (const std::string& text : {std::string("type T = var T; T: x;"), doubling + "T39: x;"}) {
        CHECK_FALSE(flatzinc::outline_model({{"m.mzn", text}}).named.at(0).domain);
    }
    CHECK(flatzinc::outline_model({{"m.mzn", doubling + "T2: x;"}}).named.at(0).domain);
}

} // namespace cptrace::test::labels_test
