// Measures what recording costs, beside fzn-gecode. docs/performance.md gives the method.
#include "support/corpus.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace cptrace::test {
namespace {

constexpr int repeats = 3;

double seconds_for(const Workspace& folder, const Arguments& command) {
    const auto start = std::chrono::steady_clock::now();
    if (const Outcome outcome = folder.run(command); outcome.exit_code != 0) {
        throw std::runtime_error(command[0] + " failed: " + outcome.errors);
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// How much of the time a full trace gives to other kinds of constraint, or to copying and search,
/// than a search trace does, which has no events to disturb it. From 0 to 1.
double profile_shift(const Workspace& folder) {
    std::map<std::string, double> differences;
    for (const auto& [trace, sign] : {std::pair("t.cptrace", 1), std::pair("s.cptrace", -1)}) {
        const Json profile = folder.json({"profile", trace, "--by", "kind"});
        for (const Json& row : profile["rows"]) {
            differences[row["name"]] += sign * row["time_share"].get<double>();
            differences[""] -= sign * row["time_share"].get<double>();
        }
    }
    double total = 0;
    for (const auto& [kind, difference] : differences) {
        total += std::abs(difference);
    }
    return total / 2;
}

/// The time of a search trace and of a full one, as ratios; a full one's bytes an event; and the
/// profile's shift.
using Figures = std::array<double, 4>;

Figures measure(Workspace& folder, const CorpusEntry& entry, const std::string& milliseconds) {
    const Arguments record{"record", "-o", "t.cptrace", "--node-limit"};
    folder.text(record + Arguments{"1", "--level", "none"} + entry.files);
    folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
    const Arguments gecode{"fzn-gecode", "-c-d", "1"};
    const std::string said =
        folder.run(gecode + Arguments{"-s", "-time", milliseconds, "m.fzn"}).output;
    const std::string nodes = std::to_string(std::stoull(said.substr(said.rfind(" nodes=") + 7)));

    const Arguments ours{built("cptrace"), "record", "m.fzn", "--node-limit", nodes, "-o"};
    const std::array commands{gecode + Arguments{"-node", nodes, "m.fzn"},
                              ours + Arguments{"s.cptrace", "--level", "search"},
                              ours + Arguments{"t.cptrace"}};
    std::array<double, 3> best{INFINITY, INFINITY, INFINITY};
    for (int round = 0; round < repeats; ++round) {
        for (std::size_t i = 0; i < commands.size(); ++i) {
            best.at(i) = std::min(best.at(i), seconds_for(folder, commands.at(i)));
        }
    }
    const double shift = profile_shift(folder);
    // From the model, so that the size includes its sources and paths.
    const double events = folder.json(record + Arguments{nodes} + entry.files)["events"];
    const auto bytes = static_cast<double>(std::filesystem::file_size(folder.path("t.cptrace")));
    const Figures figures{best[1] / best[0], best[2] / best[0], bytes / events, shift};
    fmt::print("{:<26.26} {:>9} {:>11.0f} {:>8.2f} {:>8.3f}\n",
               entry.name.substr(0, entry.name.find('/')), nodes, events, best[0],
               fmt::join(figures, " "));
    (void)std::fflush(stdout);
    return figures;
}

void measure_time_and_size(const std::string& corpus, const std::string& milliseconds) {
    fmt::print("{:<26} {:>9} {:>11} {:>8} {:>8} {:>8} {:>8} {:>8}\n", "instance", "nodes", "events",
               "gecode s", "search", "full", "B/event", "shift");
    Workspace folder;
    Figures means{1, 1, 1, 1};
    int count = 0;
    for (const CorpusEntry& entry : read_corpus(corpus)) {
        if (entry.answer == "long") {
            const Figures figures = measure(folder, entry, milliseconds);
            std::transform(means.begin(), means.end(), figures.begin(), means.begin(),
                           std::multiplies());
            ++count;
        }
    }
    if (count == 0) {
        throw std::runtime_error(corpus + "/answers.tsv lists no long instance");
    }
    for (double& mean : means) {
        mean = std::pow(mean, 1.0 / count);
    }
    fmt::print("{:<57} {:>8.3f}\n", fmt::format("geometric mean of {}", count),
               fmt::join(means, " "));
}

void measure_memory() {
    Workspace folder;
    folder.text({"record", example("queens.mzn"), "-Dn=16", "--level", "none", "-o", "t.cptrace"});
    folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
    const auto peak = [&](const Arguments& arguments) {
        seconds_for(folder,
                    Arguments{"time", "-f", "%M", "-o", "peak", built("cptrace")} + arguments);
        return std::stod(folder.read("peak")) / 1024;
    };
    fmt::print("\nPeak memory in MiB, on 16 queens\n{:>11} {:>8} {:>8} {:>8}\n", "events", "record",
               "profile", "check");
    for (const char* nodes : {"300000", "3000000"}) {
        const std::array peaks{
            peak({"record", "m.fzn", "-a", "--json", "--node-limit", nodes, "-o", "t.cptrace"}),
            peak({"profile", "t.cptrace"}), peak({"check", "t.cptrace"})};
        fmt::print("{:>11} {:>8.1f}\n", folder.json({"info", "t.cptrace"})["events"].dump(),
                   fmt::join(peaks, " "));
    }
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    if (argc < 2 || argc > 3) {
        throw std::runtime_error("usage: bench_recording CORPUS [MILLISECONDS_EACH]");
    }
    cptrace::test::measure_time_and_size(argv[1], argc == 3 ? argv[2] : "2000");
    cptrace::test::measure_memory();
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
