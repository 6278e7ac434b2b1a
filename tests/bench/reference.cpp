// Measures the reference solver's time for a node, beside fzn-gecode's. docs/performance.md gives
// the method.
#include "support/corpus.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace cptrace::test {
namespace {

/// A run that is shorter than this on Gecode measures mostly its setting up.
constexpr double shortest_seconds = 0.02;

struct Speed {
    double nodes = 0;
    double seconds = 0;

    [[nodiscard]] double per_node() const { return seconds / std::max(nodes, 1.0); }
};

Speed on_gecode(const Workspace& folder, const std::string& milliseconds) {
    const std::string said =
        folder.run({"fzn-gecode", "-s", "-time", milliseconds, "m.fzn"}).output;
    const auto figure = [&](const std::string& name) {
        const std::size_t at = said.rfind(" " + name + "=");
        return at == std::string::npos ? 0 : std::stod(said.substr(at + name.size() + 2));
    };
    return {figure("nodes"), figure("solveTime")};
}

Speed on_reference(const Workspace& folder, const std::string& milliseconds) {
    const Json info = folder.json({"record", "m.fzn", "--solver", "reference", "--level", "none",
                                   "-t", milliseconds, "-o", "t.cptrace"});
    return {info["nodes"], info["solve_seconds"]};
}

void measure(const std::string& corpus, const std::string& milliseconds) {
    fmt::print("{:<26} {:>10} {:>10} {:>10} {:>10} {:>7}\n", "instance", "gecode", "µs a node",
               "reference", "µs a node", "ratio");
    Workspace folder;
    double sum_of_logs = 0;
    int count = 0;
    for (const CorpusEntry& entry : read_corpus(corpus)) {
        folder.text(Arguments{"record", "--solver", "reference", "--level", "none", "--node-limit",
                              "1", "-o", "t.cptrace"} +
                    entry.files);
        folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
        const Speed theirs = on_gecode(folder, milliseconds);
        if (theirs.seconds < shortest_seconds) {
            continue;
        }
        const Speed ours = on_reference(folder, milliseconds);
        const double ratio = ours.per_node() / theirs.per_node();
        fmt::print("{:<26.26} {:>10.0f} {:>10.2f} {:>10.0f} {:>10.2f} {:>7.2f}\n",
                   entry.name.substr(0, entry.name.find('/')), theirs.nodes,
                   1e6 * theirs.per_node(), ours.nodes, 1e6 * ours.per_node(), ratio);
        (void)std::fflush(stdout);
        sum_of_logs += std::log(ratio);
        ++count;
    }
    if (count == 0) {
        throw std::runtime_error(corpus + "/answers.tsv lists no instance that runs long enough");
    }
    fmt::print("{:<70} {:>7.2f}\n", fmt::format("geometric mean of {}", count),
               std::exp(sum_of_logs / count));
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    if (argc < 2 || argc > 3) {
        throw std::runtime_error("usage: bench_reference CORPUS [MILLISECONDS_EACH]");
    }
    cptrace::test::measure(argv[1], argc == 3 ? argv[2] : "1000");
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
