#include <cptrace/analyzers/bench/comparison.hpp>

#include <cptrace/analyzers/bench/significance.hpp>
#include <cptrace/analyzers/bench/totals.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>

namespace cptrace {
namespace {

using Runs = std::span<const BenchRun* const>;

/// Added to each time, so that a few milliseconds make no difference.
constexpr double least_seconds = 0.02;

std::string answer_of(const BenchRun& run) {
    const std::string objective = objective_text(run.objective);
    return run.status == Status::unsatisfiable ? "no solution"
           : run.status == Status::optimal     ? "the optimum " + objective
           : objective.empty()                 ? "a solution"
                                               : "a solution with the objective " + objective;
}

/// Whether the second run has found what the first has proved impossible, or has proved otherwise.
bool refutes(const BenchRun& proof, const BenchRun& other) {
    if (proof.status == Status::unsatisfiable) {
        return other.has_solution();
    }
    return proof.status == Status::optimal && other.has_solution() &&
           is_better(proof.goal, other.objective, proof.objective);
}

/// The runs with the strongest claims: a proof, and the best solution.
std::vector<const BenchRun*> claims_of(Runs runs) {
    const BenchRun* proof = nullptr;
    const BenchRun* best = nullptr;
    for (const BenchRun* const run : runs) {
        proof = run->status >= Status::optimal ? run : proof;
        if (run->has_solution() &&
            (best == nullptr || is_better(run->goal, run->objective, best->objective))) {
            best = run;
        }
    }
    std::vector<const BenchRun*> claims{proof, best};
    std::erase(claims, nullptr);
    return claims;
}

/// When a run first had a better result than the other ever had. Nothing if it never did.
std::optional<double> time_of_overtaking(const BenchRun& run, const BenchRun& other) {
    for (const BenchRun::Improvement& each : run.improvements) {
        if (!other.is_solved() &&
            (!other.has_solution() || is_better(run.goal, each.objective, other.objective))) {
            return each.seconds;
        }
    }
    return run.is_solved() && !other.is_solved() ? std::optional(run.cpu_seconds) : std::nullopt;
}

struct Gain {
    /// The logarithm of the speed-up.
    double logarithm = 0;
    bool is_censored = false;
};

Gain gain_from(double before, double now, bool is_censored) {
    return {std::log((before + least_seconds) / (now + least_seconds)), is_censored};
}

/// Nothing if the two runs do not tell.
std::optional<Gain> gain_of(const BenchRun& before, const BenchRun& now) {
    // With unequal limits, a run that went on longer has shown nothing by overtaking later.
    if (const auto ahead = time_of_overtaking(now, before)) {
        return gain_from(std::max(before.cpu_seconds, *ahead), *ahead, true);
    }
    if (const auto ahead = time_of_overtaking(before, now)) {
        return gain_from(*ahead, std::max(now.cpu_seconds, *ahead), true);
    }
    if (now.is_solved() || (now.stopped_by == "node-limit" && before.stopped_by == "node-limit" &&
                            !now.has_solution())) {
        return gain_from(before.cpu_seconds, now.cpu_seconds, false);
    }
    if (now.improvements.empty() || before.improvements.empty()) {
        return std::nullopt;
    }
    return gain_from(before.improvements.back().seconds, now.improvements.back().seconds, false);
}

void judge(BenchComparison& result, const std::vector<double>& logarithms) {
    const int sign = sign_beyond_noise(logarithms);
    result.verdict = sign > 0   ? BenchComparison::Verdict::better
                     : sign < 0 ? BenchComparison::Verdict::worse
                                : BenchComparison::Verdict::same;
}

std::string file_name(const std::string& path) {
    return std::filesystem::path(path).filename();
}

/// The one of these that has this name, or else the only one with the same last part.
std::optional<std::string> counterpart(const std::set<std::string>& names,
                                       const std::string& name) {
    if (names.contains(name)) {
        return name;
    }
    const auto is_alike = [&](const std::string& each) {
        return file_name(each) == file_name(name);
    };
    return std::ranges::count_if(names, is_alike) == 1
               ? std::optional(*std::ranges::find_if(names, is_alike))
               : std::nullopt;
}

} // namespace

std::string disagreement(Runs reference, Runs runs) {
    for (const BenchRun* const before : claims_of(reference)) {
        for (const BenchRun* const now : claims_of(runs)) {
            if (before->goal != now->goal) {
                return fmt::format("the goal is {}, and was {}", name(now->goal),
                                   name(before->goal));
            }
            if (refutes(*before, *now) || refutes(*now, *before)) {
                return fmt::format("it has {}, against {}", answer_of(*now), answer_of(*before));
            }
        }
    }
    return {};
}

std::optional<BenchComparison> compare_runs(Runs reference, Runs runs) {
    std::map<std::uint32_t, const BenchRun*> by_seed;
    for (const BenchRun* const run : reference) {
        by_seed[run->seed] = run;
    }
    BenchComparison result;
    std::vector<double> logarithms;
    double sum = 0;
    std::size_t measured = 0;
    std::array<std::size_t, 2> failed{};
    for (const BenchRun* const now : runs) {
        const auto found = by_seed.find(now->seed);
        if (found == by_seed.end() || (!now->error.empty() && !found->second->error.empty())) {
            continue;
        }
        const BenchRun& before = *found->second;
        result.contender = now->contender;
        result.reference = before.contender;
        result.data = now->data;
        ++result.pairs;
        if (!now->error.empty() || !before.error.empty()) {
            ++failed.at(now->error.empty() ? 0 : 1);
            continue;
        }
        const std::optional<Gain> gain = gain_of(before, *now);
        logarithms.push_back(gain ? gain->logarithm : 0);
        sum += logarithms.back();
        measured += gain ? 1 : 0;
        result.is_censored = result.is_censored || (gain && gain->is_censored);
    }
    if (result.pairs == 0) {
        return std::nullopt;
    }
    if (measured > 0) {
        result.speed_up = std::exp(sum / static_cast<double>(measured));
    }
    judge(result, logarithms);
    if (std::string why = disagreement(reference, runs); !why.empty()) {
        result.verdict = BenchComparison::Verdict::different_answer;
        result.reason = std::move(why);
    } else if (failed[1] > 0) {
        result.verdict = BenchComparison::Verdict::worse;
        result.reason = fmt::format("{} of its runs failed", failed[1]);
    } else if (failed[0] > 0) {
        result.verdict = logarithms.empty() ? BenchComparison::Verdict::better : result.verdict;
        result.reason = fmt::format("{} of the other's runs failed", failed[0]);
    }
    return result;
}

std::vector<BenchComparison> compare_with_first(std::span<const BenchRun> runs) {
    std::vector<BenchComparison> comparisons;
    std::map<std::string, const RunGroup*> first_by_data;
    const std::vector<RunGroup> groups = group_runs(runs);
    for (const RunGroup& group : groups) {
        if (group.contender == runs.front().contender) {
            first_by_data[group.data] = &group;
        } else if (const auto first = first_by_data.find(group.data);
                   first != first_by_data.end()) {
            if (auto comparison = compare_runs(first->second->runs, group.runs)) {
                comparisons.push_back(std::move(*comparison));
            }
        }
    }
    return comparisons;
}

std::vector<BenchComparison> compare_with_baseline(std::span<const BenchRun> baseline,
                                                   std::span<const BenchRun> runs) {
    std::map<std::pair<Contender, std::string>, std::vector<const BenchRun*>> earlier;
    std::set<std::string> models;
    std::set<std::string> solvers;
    std::set<std::string> data;
    for (const BenchRun& run : baseline) {
        earlier[{run.contender, run.data}].push_back(&run);
        models.insert(run.contender.model);
        solvers.insert(run.contender.solver);
        data.insert(run.data);
    }
    const auto in_baseline = [](const std::set<std::string>& names, const std::string& name) {
        return names.size() == 1 ? *names.begin() : counterpart(names, name).value_or(name);
    };
    std::vector<BenchComparison> comparisons;
    for (const RunGroup& group : group_runs(runs)) {
        const auto found = earlier.find({{in_baseline(models, group.contender.model),
                                          in_baseline(solvers, group.contender.solver)},
                                         counterpart(data, group.data).value_or(group.data)});
        if (auto comparison =
                found != earlier.end() ? compare_runs(found->second, group.runs) : std::nullopt) {
            comparison->with_baseline = true;
            comparisons.push_back(std::move(*comparison));
        }
    }
    return comparisons;
}

} // namespace cptrace
