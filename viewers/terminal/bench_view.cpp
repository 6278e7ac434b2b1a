#include <cptrace/viewers/terminal/bench_view.hpp>

#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <set>

namespace cptrace::terminal {
namespace {

/// Writes paths by their last parts, where those tell them apart.
class ShortNames {
public:
    void add(const std::string& path) { paths_[last_part(path)].insert(path); }

    [[nodiscard]] std::string of(const std::string& path) const {
        return paths_.at(last_part(path)).size() == 1 ? last_part(path) : path;
    }

private:
    static std::string last_part(const std::string& path) {
        return std::filesystem::path(path).filename();
    }

    std::map<std::string, std::set<std::string>> paths_;
};

std::vector<std::string> figures_of(const RunGroup& group) {
    const auto solved = std::ranges::count_if(group.runs, &BenchRun::is_solved);
    const std::string share = fmt::format("{}/{}", solved, group.runs.size());
    const BenchRun* const run = group.median();
    if (run == nullptr) {
        return {share, "failed", "", "-", "-"};
    }
    return {share, std::string(name(run->status)), objective_text(run->objective),
            duration(run->cpu_seconds), run->nodes ? brief(*run->nodes) : "-"};
}

std::vector<std::string> verdict_counts(const BenchResult& result) {
    std::map<std::pair<Contender, Contender>, std::array<std::uint64_t, 4>> counts;
    for (const BenchComparison& each : result.comparisons) {
        ++counts[{each.contender, each.reference}].at(number(each.verdict));
    }
    std::vector<std::string> sentences;
    for (const auto& [pair, by_verdict] : counts) {
        constexpr std::array words{"the same", "better", "worse", "different in its answer"};
        std::vector<std::string> parts;
        for (std::size_t at = 0; at < words.size(); ++at) {
            if (by_verdict.at(at) > 0) {
                parts.push_back(
                    fmt::format("{} on {}", words.at(at), counted(by_verdict.at(at), "instance")));
            }
        }
        sentences.push_back(fmt::format(
            "Against {}{}, {} is {}.", result.comparisons[0].with_baseline ? "the baseline's " : "",
            contender_text(pair.second), contender_text(pair.first), listed(parts)));
    }
    return sentences;
}

std::vector<std::string> failures_of(const BenchResult& result) {
    constexpr std::size_t most = 5;
    std::map<std::string, std::vector<const BenchRun*>> by_error;
    for (const BenchRun& run : result.runs) {
        if (!run.error.empty()) {
            by_error[run.error].push_back(&run);
        }
    }
    std::vector<std::string> sentences;
    for (const auto& [error, runs] : by_error) {
        if (sentences.size() == most) {
            sentences.emplace_back("Others failed too. --json has every run's error.");
            break;
        }
        sentences.push_back(fmt::format("{} failed ({}{}{}): {}", counted(runs.size(), "run"),
                                        runs.size() > 1 ? "such as " : "",
                                        contender_text(runs[0]->contender),
                                        runs[0]->data.empty() ? "" : ", with " + runs[0]->data,
                                        error.substr(0, error.find("\n    "))));
    }
    return sentences;
}

} // namespace

std::string comparison_text(const BenchComparison& comparison) {
    std::string text(bench_verdict_names.at(number(comparison.verdict)));
    if (!comparison.reason.empty()) {
        return text + ": " + comparison.reason;
    }
    if (!comparison.speed_up) {
        return text + ": neither found a solution";
    }
    const double ratio = *comparison.speed_up;
    if (comparison.verdict == BenchComparison::Verdict::same) {
        constexpr double notable = 1.3;
        return std::max(ratio, 1 / ratio) < notable
                   ? text
                   : fmt::format("{}: perhaps {}, but the seeds disagree", text,
                                 ratio > 1 ? "faster" : "slower");
    }
    return fmt::format("{}: {}{:.1f} times as {}", text, comparison.is_censored ? "at least " : "",
                       std::max(ratio, 1 / ratio), ratio > 1 ? "fast" : "slow");
}

std::string contender_text(const Contender& contender) {
    return contender.model + " on " + contender.solver;
}

BenchTable bench_table(const BenchResult& result) {
    ShortNames names;
    for (const BenchRun& run : result.runs) {
        names.add(run.data);
        names.add(run.contender.model);
    }
    std::map<std::pair<Contender, std::string>, const BenchComparison*> comparisons;
    for (const BenchComparison& each : result.comparisons) {
        comparisons[{each.contender, each.data}] = &each;
    }
    BenchTable table{{"<data", "<model", "<solver", "solved", "<status", "objective", "time",
                      "nodes", "<verdict"}};
    for (const RunGroup& group : group_runs(result.runs)) {
        std::vector<std::string>& row = table.rows.emplace_back(std::vector{
            names.of(group.data), names.of(group.contender.model), group.contender.solver});
        std::ranges::move(figures_of(group), std::back_inserter(row));
        const auto found = comparisons.find({group.contender, group.data});
        row.push_back(found != comparisons.end() ? comparison_text(*found->second) : "");
    }
    return table;
}

std::vector<std::string> bench_remarks(const BenchResult& result) {
    std::vector<std::string> sentences = verdict_counts(result);
    std::ranges::move(failures_of(result), std::back_inserter(sentences));
    if (!result.is_complete()) {
        sentences.push_back(
            fmt::format("The bench was interrupted after {} of {}. The same command "
                        "goes on from there.",
                        grouped(result.runs.size()), counted(result.planned, "run")));
    }
    return sentences;
}

std::string render_bench(const BenchResult& result, const Style& style) {
    BenchTable contents = bench_table(result);
    Columns table(contents.headings);
    for (std::vector<std::string>& row : contents.rows) {
        table.add(std::move(row));
    }
    std::string text =
        result.runs.empty()
            ? ""
            : table.text(style) + style.faint("Each row shows its median run.") + "\n\n";
    for (const std::string& sentence : bench_remarks(result)) {
        text += wrapped(sentence, style.width, 2);
    }
    return text + fmt::format("The runs are in {}{}.\n", style.bold(printable(result.store)),
                              result.resumed > 0 ? fmt::format(", which had {} of them already",
                                                               grouped(result.resumed))
                                                 : "");
}

} // namespace cptrace::terminal
