#include "support/catch.hpp"
#include "support/random.hpp"
#include "support/workspace.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace cptrace::test::solution_files_test {

using flatzinc::read_solution_text;

TEST_CASE("a solution has the same values in dzn and in JSON, however it is written") {
    Random random(1);
    for (int turn = 0; turn < 200; ++turn) {
        std::vector<std::vector<std::int64_t>> rows(random.between(1, 3));
        const std::int64_t width = random.between(1, 3);
        std::vector<std::string> lines;
        for (std::vector<std::int64_t>& row : rows) {
            while (std::ssize(row) < width) {
                row.push_back(random.between(-1000, 1000));
            }
            lines.push_back(fmt::format("{}", fmt::join(row, ", ")));
        }
        const Json expected{{"grid", rows}, {"on", true}, {"day", {{"e", "Mon"}}}};
        const std::string grid = random.one_in(2)
                                     ? fmt::format("[| {} |]", fmt::join(lines, "\n | "))
                                     : fmt::format("array2d(0..{}, 1..{}, [{}])", rows.size() - 1,
                                                   width, fmt::join(lines, ","));
        const auto data =
            read_solution_text("on = false;\n----------\ngrid = " + grid +
                                   "; % note\non = true; day = Mon;\n----------\n==========\n",
                               "s");
        CHECK(Json::parse(json_text(data)) == expected);
        CHECK(Json::parse(json_text(read_solution_text(dzn_text(data), "s"))) == expected);
        CHECK(Json::parse(json_text(read_solution_text(expected.dump(2), "s"))) == expected);
    }
}

TEST_CASE("a damaged solution file is read, or refused by name") {
    Random random(2);
    std::size_t refused = 0;
    for (const char* const seed : {"printed.dzn", "values.json"}) {
        const std::string text = read_file(source("tests/fuzz/seeds/solution/") + seed, UINT32_MAX);
        CHECK(read_solution_text(text, "s").variables.size() == 5);
        for (int turn = 0; turn < 1000; ++turn) {
            try {
                (void)json_text(
                    read_solution_text(decode_text(random.mutated(text), "mine"), "mine"));
            } catch (const Error& error) {
                ++refused;
                CHECK_THAT(error.what(), StartsWith("mine"));
            }
        }
    }
    CHECK(refused > 100);
    for (const std::string start : {"x = ", "{\"x\": "}) {
        CHECK_THROWS_WITH(read_solution_text(start + std::string(100'000, '['), "deep"),
                          StartsWith("deep"));
    }
}

} // namespace cptrace::test::solution_files_test
