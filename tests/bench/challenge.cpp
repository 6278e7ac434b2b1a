// Measures the whole wait on real models, beside plain MiniZinc and Gecode. docs/performance.md
// gives the method.
#include "support/limits.hpp"
#include "usage.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <fstream>
#include <map>

namespace cptrace::test {
namespace {

constexpr int rounds = 2;
constexpr double least_seconds = 0.2;
constexpr double memory_allowance = 64;
constexpr const char* longest_compilation = "30";

/// By name. A figure that does not apply is left out.
using Figures = std::map<std::string, double>;
const std::array columns{"search", "full", "mem-s", "mem-f",   "start", "cached",
                         "paths",  "both", "over",  "counted", "bare"};

/// The least of each figure, for commands that are run in turn.
std::vector<Usage> least_usage(
    const Workspace& folder, const std::vector<Arguments>& commands,
    const std::function<void()>& before_round = [] {}) {
    std::vector<Usage> least(commands.size(), {INFINITY, INFINITY});
    for (int round = 0; round < rounds; ++round) {
        before_round();
        for (std::size_t i = 0; i < commands.size(); ++i) {
            const Usage usage = usage_of(folder, commands[i]);
            least[i] = {std::min(least[i].seconds, usage.seconds),
                        std::min(least[i].mebibytes, usage.mebibytes)};
        }
    }
    return least;
}

void measure_start(const Workspace& folder, const Arguments& files, Figures& figures) {
    const Arguments own =
        Arguments{built("cptrace"), "record", "--node-limit", "1", "-o", "t.cptrace"} + files;
    const std::string compile = R"(minizinc --solver "$0" --compile "$@")";
    const std::string with_paths = compile + " --no-output-ozn --no-chain-compression --keep-paths "
                                             "--output-paths-to-file /dev/null --fzn paths.fzn";
    const auto in_shell = [&](const std::string& script) {
        return Arguments{"sh", "-c", script, built("cptrace.msc")} + files;
    };
    const std::vector<Usage> least =
        least_usage(folder,
                    {Arguments{"minizinc", "--solver", "gecode", "--fzn-flags", "-node 1"} + files,
                     own, own, in_shell(with_paths),
                     in_shell(compile + " --fzn bare.fzn --ozn bare.ozn & " + with_paths +
                              " && wait $! && fzn-gecode -node 1 plain.fzn")},
                    [&] { std::filesystem::remove_all(folder.path("cache")); });
    figures["start"] = least[1].seconds / least[0].seconds;
    figures["cached"] = least[2].seconds / least[0].seconds;
    figures["paths"] = least[3].seconds / least[0].seconds;
    figures["both"] = least[4].seconds / least[0].seconds;
    figures["over"] = least[1].seconds / least[4].seconds;
}

/// Returns the node limit, which is 0 if the search ends by itself.
std::string measure_search(Workspace& folder, const std::string& milliseconds, Figures& figures) {
    folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
    const std::string said =
        folder.run({"fzn-gecode", "-s", "-time", milliseconds, "m.fzn"}).output;
    const bool ends = std::stod(said.substr(said.rfind(" solveTime=") + 11)) <
                      0.9 * std::stod(milliseconds) / 1000;
    std::string nodes =
        ends ? "0" : std::to_string(std::stoull(said.substr(said.rfind(" nodes=") + 7)));
    const Arguments own{built("cptrace"), "record", "m.fzn", "--node-limit", nodes, "-o",
                        "t.cptrace"};
    const std::vector<Usage> least = least_usage(
        folder,
        {{"fzn-gecode", "-node", nodes, "m.fzn"}, own + Arguments{"--level", "search"}, own});
    // Where cptrace works around a fault of Gecode's, it may search another, smaller tree.
    const bool is_alike = ends || folder.json({"info", "t.cptrace"})["stopped_by"] == "node-limit";
    if (least[0].seconds >= least_seconds && is_alike) {
        figures["search"] = least[1].seconds / least[0].seconds;
        figures["full"] = least[2].seconds / least[0].seconds;
    }
    figures["mem-s"] = least[1].mebibytes / (least[0].mebibytes + memory_allowance);
    figures["mem-f"] = least[2].mebibytes / (least[0].mebibytes + memory_allowance);
    return nodes;
}

/// Recording is the solver's time in the tracer, and that of the threads that write and sample. A
/// bare run has no check of its verdict, and the time to start the program is left out of it.
double share_accounted_for(const Workspace& folder, Arguments files, const std::string& nodes,
                           bool is_bare) {
    files.insert(files.end(), is_bare ? 1 : 0, "--no-check");
    const double start =
        is_bare ? usage_of(folder, {built("cptrace"), "--version"}).processor_seconds : 0;
    const Usage usage =
        usage_of(folder, Arguments{built("cptrace"), "record", "--no-cache", "--level", "search",
                                   "--node-limit", nodes, "-o", "t.cptrace"} +
                             files);
    const Json profile = folder.json({"profile", "t.cptrace"});
    return (profile["statistics"]["load_processor_seconds"].get<double>() +
            profile["time"]["solver_seconds"].get<double>()) /
           (usage.processor_seconds - start - profile["time"]["tracing_seconds"].get<double>() -
            profile["statistics"]["writing_processor_seconds"].get<double>());
}

void print_row(std::string_view name, const Figures& figures) {
    fmt::print("{:<22.22}", name);
    for (const char* const column : columns) {
        fmt::print("{:>8}",
                   figures.contains(column) ? fmt::format("{:.2f}", figures.at(column)) : "-");
    }
    fmt::print("\n");
    (void)std::fflush(stdout);
}

Figures measure(const Arguments& files, const std::string& milliseconds) {
    Workspace folder;
    Figures figures;
    if (folder
            .run(Arguments{"timeout", longest_compilation, "minizinc", "--solver", "gecode",
                           "--compile", "--no-output-ozn", "--fzn", "plain.fzn"} +
                 files)
            .exit_code == 0) {
        measure_start(folder, files, figures);
        const std::string nodes = measure_search(folder, milliseconds, figures);
        figures["counted"] = share_accounted_for(folder, files, nodes, false);
        figures["bare"] = share_accounted_for(folder, files, nodes, true);
    }
    return figures;
}

void print_totals(const std::vector<Figures>& all) {
    Figures means;
    Figures worst;
    for (const std::string column : columns) {
        double logarithms = 0;
        int count = 0;
        for (const Figures& figures : all) {
            if (const auto found = figures.find(column); found != figures.end()) {
                logarithms += std::log(found->second);
                double& extreme = worst.try_emplace(column, found->second).first->second;
                extreme = column == "counted" || column == "bare"
                              ? std::min(extreme, found->second)
                              : std::max(extreme, found->second);
                means[column] = std::exp(logarithms / ++count);
            }
        }
    }
    print_row("geometric mean", means);
    print_row("worst", worst);
}

void measure_all(const std::filesystem::path& challenge, const std::string& milliseconds,
                 const std::string& only) {
    fmt::print("{:<22}{:>8}\n", "problem", fmt::join(columns, ""));
    std::ifstream list(challenge / "instances.tsv");
    std::vector<Figures> all;
    std::string line;
    for (std::getline(list, line); std::getline(list, line);) {
        std::string model;
        std::string data;
        std::istringstream(line) >> model >> data;
        if (model.starts_with(only)) {
            all.push_back(
                measure({absolute(challenge / model), absolute(challenge / data)}, milliseconds));
            print_row(model.substr(0, model.find('/')), all.back());
        }
    }
    print_totals(all);
    if (std::string_view("deep").starts_with(only)) {
        print_row("deep.mzn", measure({cost_case("deep.mzn")}, "60000"));
    }
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    if (argc < 2 || argc > 4) {
        throw std::runtime_error("usage: bench_challenge FOLDER [MILLISECONDS_EACH [PROBLEM]]");
    }
    cptrace::test::measure_all(argv[1], argc > 2 ? argv[2] : "2000", argc > 3 ? argv[3] : "");
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
