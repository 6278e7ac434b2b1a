// Measures what recording and reading cost, each beside its baseline. docs/performance.md gives the
// method.
#include "support/corpus.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <set>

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

/// The least time of each command, which are run in turn.
std::vector<double> best_seconds(const Workspace& folder, const std::vector<Arguments>& commands) {
    std::vector<double> best(commands.size(), INFINITY);
    for (int round = 0; round < repeats; ++round) {
        for (std::size_t i = 0; i < commands.size(); ++i) {
            best[i] = std::min(best[i], seconds_for(folder, commands[i]));
        }
    }
    return best;
}

struct Usage {
    double seconds = 0;
    double mebibytes = 0;
};

Usage usage_of(const Workspace& folder, const Arguments& command) {
    const double seconds =
        seconds_for(folder, Arguments{"time", "-f", "%M", "-o", "peak"} + command);
    return {seconds, std::stod(folder.read("peak")) / 1024};
}

/// Whether the top three lines of the search trace's profile are among the top five of the full
/// one's.
bool top_lines_agree(const Workspace& folder) {
    const auto top = [&](const std::string& trace, const std::string& count) {
        std::set<std::string> lines;
        const Json profile = folder.json({"profile", trace, "--limit", count});
        for (const Json& row : profile["rows"]) {
            lines.insert(fmt::format("{}:{}", row.value("file", ""), row.value("line", 0)));
        }
        return lines;
    };
    return std::ranges::includes(top("t.cptrace", "5"), top("s.cptrace", "3"));
}

/// The times of a search trace and of a full one against Gecode's; a full one's bytes an event; and
/// the times of `profile` and of `run` against that of recording it.
using Figures = std::array<double, 5>;

Figures measure(Workspace& folder, const CorpusEntry& entry, const std::string& milliseconds,
                int& agreeing) {
    const Arguments record = Arguments{"record"} + entry.files + Arguments{"--node-limit"};
    folder.text(record + Arguments{"1", "--level", "none", "-o", "t.cptrace"});
    folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
    const Arguments gecode{"fzn-gecode", "-c-d", "1"};
    const std::string said =
        folder.run(gecode + Arguments{"-s", "-time", milliseconds, "m.fzn"}).output;
    const std::string nodes = std::to_string(std::stoull(said.substr(said.rfind(" nodes=") + 7)));

    const Arguments own{built("cptrace")};
    const Arguments bare = own + Arguments{"record", "m.fzn", "--node-limit", nodes, "-o"};
    const std::vector<double> solving =
        best_seconds(folder, {gecode + Arguments{"-node", nodes, "m.fzn"},
                              bare + Arguments{"s.cptrace", "--level", "search"},
                              bare + Arguments{"t.cptrace"}});
    // The rest is from the model, so that the trace has its sources and lines.
    const Arguments limited = entry.files + Arguments{"--node-limit", nodes, "-o", "t.cptrace"};
    const std::vector<double> reading =
        best_seconds(folder, {own + Arguments{"run"} + limited, own + Arguments{"record"} + limited,
                              own + Arguments{"profile", "t.cptrace"}});
    folder.text(record + Arguments{nodes, "--level", "search", "-o", "s.cptrace"});
    const bool agrees = top_lines_agree(folder);
    agreeing += agrees ? 1 : 0;
    const double events = folder.json({"info", "t.cptrace"})["events"];
    const auto bytes = static_cast<double>(std::filesystem::file_size(folder.path("t.cptrace")));
    const Figures figures{solving[1] / solving[0], solving[2] / solving[0], bytes / events,
                          reading[2] / reading[1], reading[0] / reading[1]};
    fmt::print("{:<26.26} {:>9} {:>11.0f} {:>8.2f} {:>8.3f} {:>5}\n",
               entry.name.substr(0, entry.name.find('/')), nodes, events, solving[0],
               fmt::join(figures, " "), agrees ? "yes" : "no");
    (void)std::fflush(stdout);
    return figures;
}

void measure_time_and_size(const std::string& corpus, const std::string& milliseconds) {
    fmt::print("{:<26} {:>9} {:>11} {:>8} {:>8} {:>8} {:>8} {:>8} {:>8} {:>5}\n", "instance",
               "nodes", "events", "gecode s", "search", "full", "B/event", "profile", "run", "top");
    Workspace folder;
    Figures means{1, 1, 1, 1, 1};
    int agreeing = 0;
    int count = 0;
    for (const CorpusEntry& entry : read_corpus(corpus)) {
        if (entry.answer == "long") {
            const Figures figures = measure(folder, entry, milliseconds, agreeing);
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
    fmt::print("{:<57} {:>8.3f} {:>5}\n", fmt::format("geometric mean of {}", count),
               fmt::join(means, " "), agreeing);
}

void measure_long_runs() {
    Workspace folder;
    folder.text({"record", example("queens.mzn"), "-Dn=16", "--level", "none", "-o", "t.cptrace"});
    folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
    const std::array<Arguments, 3> commands{
        {{"record", "m.fzn", "-a", "--json", "-o", "t.cptrace", "--node-limit"},
         {"profile", "t.cptrace"},
         {"check", "t.cptrace"}}};
    std::array<std::vector<Usage>, 3> usages;
    Arguments events;
    for (const char* nodes : {"1275000", "12750000"}) {
        for (std::size_t i = 0; i < commands.size(); ++i) {
            usages.at(i).push_back(usage_of(folder, Arguments{built("cptrace")} + commands.at(i) +
                                                        Arguments(i == 0 ? 1 : 0, nodes)));
        }
        // A profile is over so soon that one run says little.
        usages[1].back().seconds =
            best_seconds(folder, {Arguments{built("cptrace")} + commands[1]})[0];
        events.push_back(folder.json({"info", "t.cptrace"})["events"].dump());
    }
    fmt::print("\n16 queens, from {} events\n", fmt::join(events, " to "));
    for (std::size_t i = 0; i < commands.size(); ++i) {
        const std::vector<Usage>& own = usages.at(i);
        fmt::print("{:<8} {:>6.1f} s to {:>6.1f} s, {:>5.1f} times; {:>5.1f} MiB to {:>5.1f} MiB\n",
                   commands.at(i)[0], own[0].seconds, own[1].seconds,
                   own[1].seconds / own[0].seconds, own[0].mebibytes, own[1].mebibytes);
    }
}

/// Linear constraints and disequalities, ten on each variable.
void measure_large_model() {
    constexpr int variables = 100'000;
    std::string text;
    for (int i = 0; i < variables; ++i) {
        text += fmt::format("var 0..1000: x{} :: output_var;\n", i);
    }
    for (int i = 0; i < 10 * variables; ++i) {
        const int a = i % variables;
        const int b = (a + 1 + i / variables * 97) % variables;
        text += i % 2 == 0 ? fmt::format("constraint int_ne(x{},x{});\n", a, b)
                           : fmt::format("constraint int_lin_le([1,2,-1],[x{},x{},x{}],2500);\n", a,
                                         b, (b + 5) % variables);
    }
    Workspace folder;
    folder.write("m.fzn",
                 text + "solve :: int_search([x0],input_order,indomain_min,complete) satisfy;\n");
    const Usage theirs = usage_of(folder, {"fzn-gecode", "-c-d", "1", "-node", "1", "m.fzn"});
    const Usage ours = usage_of(
        folder, {built("cptrace"), "record", "m.fzn", "--node-limit", "1", "-o", "t.cptrace"});
    fmt::print("\nA million constraints, to the first node: {:.1f} s against {:.1f} s, {:.2f} "
               "times; {:.0f} MiB against {:.0f} MiB, {:.2f} times\n",
               ours.seconds, theirs.seconds, ours.seconds / theirs.seconds, ours.mebibytes,
               theirs.mebibytes, ours.mebibytes / theirs.mebibytes);
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    using namespace cptrace::test;
    const std::string part = argc > 3 ? argv[3] : "";
    if (argc < 2 || argc > 4) {
        throw std::runtime_error(
            "usage: bench_costs CORPUS [MILLISECONDS_EACH [corpus|long|large]]");
    }
    if (part.empty() || part == "corpus") {
        measure_time_and_size(argv[1], argc > 2 ? argv[2] : "1000");
    }
    if (part.empty() || part == "long") {
        measure_long_runs();
    }
    if (part.empty() || part == "large") {
        measure_large_model();
    }
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
