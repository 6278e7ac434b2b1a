// Tests the estimate of each line's copying, by deleting the line. docs/performance.md gives the
// method.
#include "support/workspace.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace cptrace::test {
namespace {

/// The search is on `q` alone and has no solution, so the other lines never change its tree.
constexpr const char* opening =
    "include \"globals.mzn\"; array[1..12] of var 1..11: q; array[1..200] of var 1..999: y; "
    "constraint forall (i, j in 1..12 where i < j) (q[i] != q[j]); "
    "solve :: int_search(q, input_order, indomain_min) satisfy;\n";

const std::vector<std::pair<const char*, const char*>> idle_lines{
    {"disequalities", "forall (i in 1..200, k in 1..10) (y[i] != y[(i + k) mod 200 + 1] + k)"},
    {"long sums", "forall (i in 1..50) (sum (j in 1..200 where j != i) (y[j]) <= 150000 + i)"},
    {"disjunctions",
     "forall (i in 1..200, k in 1..3) (y[i] + k <= y[(i + k) mod 200 + 1] \\/ y[i] >= 500 + k)"},
    {"products", "forall (i in 1..199) (y[i] * y[i + 1] >= y[200 - i] + 7)"},
    {"alldifferent", "forall (i in 1..20) (alldifferent([y[j] | j in i..i + 150]))"}};

/// With all the lines but one, if there is such a line.
Json profile_without(Workspace& folder, std::size_t deleted) {
    std::string model = opening;
    for (std::size_t at = 0; at < idle_lines.size(); ++at) {
        model += at == deleted ? "\n" : fmt::format("constraint {};\n", idle_lines[at].second);
    }
    folder.text({"record", folder.write("m.mzn", model), "--level", "search", "--node-limit",
                 "6000", "-o", "t.cptrace"});
    return folder.json({"profile", "t.cptrace"});
}

double copying_in(const Json& profile) {
    return profile["time"]["copying_share"].get<double>() *
           profile["time"]["solver_seconds"].get<double>();
}

void compare_with_deletions() {
    constexpr int rounds = 5;
    Workspace folder;
    std::vector<double> least(idle_lines.size() + 1, INFINITY);
    std::vector<double> estimates(idle_lines.size());
    for (int round = 0; round < rounds; ++round) {
        Json profile;
        for (std::size_t at = 0; at < least.size(); ++at) {
            profile = profile_without(folder, at);
            least[at] = std::min(least[at], copying_in(profile));
        }
        for (const Json& row : profile["rows"]) {
            if (const std::size_t line = row["line"]; line > 1) {
                estimates.at(line - 2) += row["copying_share"].get<double>() /
                                          profile["time"]["copying_share"].get<double>() / rounds;
            }
        }
    }
    fmt::print("{:<14} {:>9} {:>9}\n", "line", "estimated", "saved");
    for (std::size_t at = 0; at < idle_lines.size(); ++at) {
        fmt::print("{:<14} {:>8.0f}% {:>8.0f}%\n", idle_lines[at].first, 100 * estimates[at],
                   100 * (1 - least[at] / least.back()));
    }
}

} // namespace
} // namespace cptrace::test

int main() try {
    cptrace::test::compare_with_deletions();
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
