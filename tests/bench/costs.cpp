// Measures what recording and reading cost, each beside its baseline. docs/performance.md gives the
// method.
#include "support/corpus.hpp"
#include "usage.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <map>
#include <set>

namespace cptrace::test {
namespace {

constexpr int repeats = 3;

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

/// Shares of the time, by file and line.
using Shares = std::map<std::string, double>;

Shares shares_in(const Workspace& folder, const std::string& trace) {
    Shares shares;
    const Json profile = folder.json({"profile", trace});
    for (const Json& row : profile["rows"]) {
        shares[fmt::format("{}:{}", row.value("file", ""), row.value("line", 0))] =
            row["time_share"];
    }
    return shares;
}

/// At most `count` lines, the costliest first.
std::vector<std::pair<std::string, double>> ranked(const Shares& shares, std::size_t count) {
    std::vector<std::pair<std::string, double>> rows(shares.begin(), shares.end());
    std::ranges::stable_sort(rows,
                             [](const auto& a, const auto& b) { return a.second > b.second; });
    rows.resize(std::min(count, rows.size()));
    return rows;
}

/// Whether the top three lines of one profile are among the top five of a full one.
bool top_lines_agree(const Shares& sampled, const Shares& full) {
    const auto top = [](const Shares& shares, std::size_t count) {
        std::set<std::string> lines;
        for (const auto& row : ranked(shares, count)) {
            lines.insert(row.first);
        }
        return lines;
    };
    return std::ranges::includes(top(full, 5), top(sampled, 3));
}

/// Tells noise from bias. Noise also parts two full recordings, and shrinks as more are added up.
void examine_disagreement(Workspace& folder, const Arguments& record) {
    constexpr std::size_t recordings = 40;
    std::array<std::vector<Shares>, 2> each;
    std::array<Shares, 2> sums;
    for (std::size_t i = 0; i < 2 * recordings; ++i) {
        folder.text(record +
                    Arguments{"--level", i % 2 == 0 ? "search" : "full", "-o", "s.cptrace"});
        for (const auto& [line, share] :
             each.at(i % 2).emplace_back(shares_in(folder, "s.cptrace"))) {
            sums.at(i % 2)[line] += share;
        }
    }
    std::array<int, 2> agreeing{};
    for (std::size_t i = 0; i < 2 * recordings; ++i) {
        const Shares& other = each[1][(i / 2 + 1) % recordings];
        agreeing.at(i % 2) += top_lines_agree(each.at(i % 2)[i / 2], other) ? 1 : 0;
    }
    fmt::print("  Of {} more recordings, {} search and {} full ones agree with a full one. Their "
               "sums {}.\n",
               recordings, agreeing[0], agreeing[1],
               top_lines_agree(sums[0], sums[1]) ? "agree" : "disagree");
    fmt::print("  The mean shares of the full ones' top lines:");
    for (const auto& row : ranked(sums[1], 8)) {
        fmt::print(" {:.2f}%", 100 * row.second / recordings);
    }
    fmt::print("\n");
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
    const Arguments bare =
        own + Arguments{"record", "m.fzn",        "--no-check", "--copy-distance",
                        "1",      "--node-limit", nodes,        "-o"};
    const std::vector<double> solving =
        best_seconds(folder, {gecode + Arguments{"-node", nodes, "m.fzn"},
                              bare + Arguments{"s.cptrace", "--level", "search"},
                              bare + Arguments{"t.cptrace"}});
    // The rest is from the model, so that the trace has its sources and lines.
    const Arguments limited =
        entry.files + Arguments{"--no-cache", "--node-limit", nodes, "-o", "t.cptrace"};
    const std::vector<double> reading =
        best_seconds(folder, {own + Arguments{"run"} + limited, own + Arguments{"record"} + limited,
                              own + Arguments{"profile", "t.cptrace"}});
    folder.text(record + Arguments{nodes, "--level", "search", "-o", "s.cptrace"});
    const bool agrees =
        top_lines_agree(shares_in(folder, "s.cptrace"), shares_in(folder, "t.cptrace"));
    agreeing += agrees ? 1 : 0;
    const double events = folder.json({"info", "t.cptrace"})["events"];
    const auto bytes = static_cast<double>(std::filesystem::file_size(folder.path("t.cptrace")));
    const Figures figures{solving[1] / solving[0], solving[2] / solving[0], bytes / events,
                          reading[2] / reading[1], reading[0] / reading[1]};
    fmt::print("{:<26.26} {:>9} {:>11.0f} {:>8.2f} {:>8.3f} {:>5}\n",
               entry.name.substr(0, entry.name.find('/')), nodes, events, solving[0],
               fmt::join(figures, " "), agrees ? "yes" : "no");
    if (!agrees) {
        examine_disagreement(folder, record + Arguments{nodes});
    }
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

/// The machine's speed drifts, and a short run can fall wholly in a quick spell. So each long run
/// stands in the middle of ten short ones, and their means are compared.
void measure_growth(const Workspace& folder, const Arguments& brief, const Arguments& lengthy,
                    int rounds) {
    constexpr int brief_runs = 10;
    std::array<Usage, 2> means;
    for (int i = 0; i < rounds * (brief_runs + 1); ++i) {
        const bool is_long = i % (brief_runs + 1) == brief_runs / 2;
        const Usage usage =
            usage_of(folder, Arguments{built("cptrace")} + (is_long ? lengthy : brief));
        Usage& mean = means.at(is_long ? 1 : 0);
        mean.seconds += usage.seconds / (is_long ? rounds : rounds * brief_runs);
        mean.mebibytes = std::max(mean.mebibytes, usage.mebibytes);
    }
    fmt::print("{:<8} {:>6.2f} s to {:>6.2f} s, {:>5.1f} times; {:>5.1f} MiB to {:>5.1f} MiB\n",
               brief[0], means[0].seconds, means[1].seconds, means[1].seconds / means[0].seconds,
               means[0].mebibytes, means[1].mebibytes);
    (void)std::fflush(stdout);
}

void measure_long_runs() {
    Workspace folder;
    folder.text({"record", example("queens.mzn"), "-Dn=16", "--level", "none", "-o", "t.cptrace"});
    folder.write("m.fzn", folder.text({"info", "t.cptrace", "--flatzinc"}));
    const Arguments record{"record", "m.fzn", "-a", "--json", "--node-limit"};
    fmt::print("\n16 queens\n");
    measure_growth(folder, record + Arguments{"1237000", "-o", "s.cptrace"},
                   record + Arguments{"12830000", "-o", "t.cptrace"}, 1);
    measure_growth(folder, {"profile", "s.cptrace"}, {"profile", "t.cptrace"}, 5);
    measure_growth(folder, {"check", "s.cptrace"}, {"check", "t.cptrace"}, 1);
    fmt::print("From {} to {} events\n", folder.json({"info", "s.cptrace"})["events"].dump(),
               folder.json({"info", "t.cptrace"})["events"].dump());
}

/// Linear constraints and disequalities, ten on each variable.
void write_bare_model(Workspace& folder) {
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
    folder.write("m.fzn",
                 text + "solve :: int_search([x0],input_order,indomain_min,complete) satisfy;\n");
}

/// 817 queens by pairs, as MiniZinc compiles it, with a source path on each constraint.
void write_model_with_paths(Workspace& folder) {
    folder.write("m.mzn", R"(int: n = 817;
array [1..n] of var 1..n: q;
constraint forall (i, j in 1..n where i < j) (
  q[i] != q[j] /\ q[i] + i != q[j] + j /\ q[i] - i != q[j] - j
);)");
    seconds_for(folder, {"minizinc", "--solver", built("cptrace.msc"), "--compile", "--keep-paths",
                         "m.mzn", "--fzn", "m.fzn"});
}

void measure_first_node(const Workspace& folder, std::string_view title) {
    const std::array commands{
        Arguments{"fzn-gecode", "-c-d", "1", "-node", "1", "m.fzn"},
        Arguments{built("cptrace"), "record", "m.fzn", "--node-limit", "1", "-o", "t.cptrace"}};
    constexpr int rounds = 5;
    std::array<Usage, 2> means;
    std::vector<double> ratios;
    for (int round = 0; round < rounds; ++round) {
        const std::array pair{usage_of(folder, commands[0]), usage_of(folder, commands[1])};
        ratios.push_back(pair[1].seconds / pair[0].seconds);
        for (std::size_t i = 0; i < means.size(); ++i) {
            means.at(i).seconds += pair.at(i).seconds / rounds;
            means.at(i).mebibytes += pair.at(i).mebibytes / rounds;
        }
    }
    const auto& [theirs, ours] = means;
    fmt::print("{:<11} {:.1f} s against {:.1f} s, {:.2f} times ({:.2f} to {:.2f}); {:.0f} MiB "
               "against {:.0f} MiB, {:.2f} times\n",
               title, ours.seconds, theirs.seconds, ours.seconds / theirs.seconds,
               std::ranges::min(ratios), std::ranges::max(ratios), ours.mebibytes, theirs.mebibytes,
               ours.mebibytes / theirs.mebibytes);
    (void)std::fflush(stdout);
}

void measure_large_models() {
    Workspace folder;
    fmt::print("\nA million constraints, to the first node\n");
    write_bare_model(folder);
    measure_first_node(folder, "bare");
    write_model_with_paths(folder);
    measure_first_node(folder, "with paths");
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
        measure_large_models();
    }
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
