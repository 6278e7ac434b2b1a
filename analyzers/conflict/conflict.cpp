#include <cptrace/analyzers/conflict/conflict.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/analyzers/profile/profiler.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>

namespace cptrace {
namespace {

using Duration = ModelSolver::Duration;
using Clock = std::chrono::steady_clock;

constexpr Duration least_patience{2};
constexpr std::size_t most_domains_tried = 12;

/// Those that did nothing in the trace come first, and those that failed most come last. One that
/// is not in the trace was folded away, and may well be to blame.
std::vector<std::size_t> by_suspicion(Members suspects, const std::vector<ModelPiece>& items,
                                      Source& trace) {
    Profiler profiler(trace, Grouping::line);
    analyze(trace, profiler);
    std::map<std::pair<std::string, std::uint32_t>, Cost> costs;
    for (const ProfileRow& row : profiler.result().rows) {
        if (const SourceFile* file = trace.catalog().find(row.file)) {
            costs[{file->name, row.line}] = row.cost;
        }
    }
    const auto suspicion = [&](std::size_t at) {
        const ModelPiece& item = items[at];
        const auto first = costs.lower_bound({item.file, item.line});
        const auto end = costs.upper_bound({item.file, item.last_line});
        Cost total{.reductions = first == end ? 1U : 0U};
        std::for_each(first, end, [&](const auto& line) { total += line.second; });
        return std::pair(total.failures, total.reductions);
    };
    std::stable_sort(suspects.begin(), suspects.end(),
                     [&](std::size_t a, std::size_t b) { return suspicion(a) < suspicion(b); });
    return suspects;
}

class ConflictFinder {
public:
    ConflictFinder(ModelSolver& solver, const ConflictOptions& options)
        : solver_(solver), options_(options), items_(solver.items()),
          soft_(without(first_positions(items_.size()), options.hard)), order_(soft_) {}

    Conflict run() && {
        result_.hard_count = options_.hard.size();
        result_.verdict = solve_whole();
        if (result_.verdict != Verdict::unsatisfiable) {
            return std::move(result_);
        }
        const Checked whole = confirm({first_positions(items_.size())});
        if (whole == Checked::refuted) {
            result_.verdict = Verdict::satisfiable;
            return std::move(result_);
        }
        Shrunk core = find_core();
        if (core.members != soft_ &&
            confirm({united(core.members, options_.hard)}) == Checked::refuted) {
            if (whole == Checked::unchecked) {
                result_.verdict = Verdict::unknown;
                result_.confirmation = {.note =
                                            "The solver finds no solution, but it is wrong about a "
                                            "part of this model. " +
                                            result_.confirmation.note};
                return std::move(result_);
            }
            // From now on, nothing that the solver denies counts unless it is confirmed.
            distrusts_ = true;
            verdicts_.clear();
            core = find_core();
            result_.confirmation = {.checked = Checked::confirmed,
                                    .checker = result_.confirmation.checker};
        }
        result_.minimal = core.minimal;
        for (const std::size_t item : core.members) {
            result_.members.push_back({items_[item]});
        }
        allow(options_.most_conflicts > 1 ? 0.4 : 0);
        find_others(core.members);
        allow(0.4);
        find_tradeoffs(core.members);
        allow(options_.in_detail ? 0.8 : 0);
        narrow(core.members);
        allow(options_.in_detail ? 1 : 0);
        try_domains(united(core.members, options_.hard));
        return std::move(result_);
    }

private:
    [[nodiscard]] Duration spent() const { return Clock::now() - start_; }
    [[nodiscard]] bool over() {
        const bool late = spent() >= deadline_;
        result_.out_of_time |= late && wanted_;
        const bool stopped = options_.stopped && options_.stopped();
        result_.interrupted |= stopped && wanted_;
        return late || stopped;
    }
    /// Gives the next stage a share of the time that is left.
    void allow(double share) {
        wanted_ = share > 0;
        deadline_ = spent() + share * (options_.time_limit - spent());
    }
    [[nodiscard]] Duration patience() const { return std::min(patience_, deadline_ - spent()); }

    void report(const std::string& doing) const {
        if (options_.on_progress) {
            options_.on_progress(doing);
        }
    }

    Verdict solve(const Trial& trial) {
        ++result_.solves;
        const Clock::time_point begun = Clock::now();
        const Verdict verdict = solver_.solve(trial, patience());
        impatient_ |= verdict == Verdict::unknown && Clock::now() - begun >= patience_;
        if (verdict != Verdict::unsatisfiable || !distrusts_) {
            return verdict;
        }
        constexpr std::array verdicts{Verdict::unknown, Verdict::unsatisfiable,
                                      Verdict::satisfiable};
        return verdicts.at(number(solver_.confirm(trial, spent()).checked));
    }

    Checked confirm(const Trial& trial) {
        if (options_.checks && !(options_.stopped && options_.stopped())) {
            report("Checking the conflict");
            result_.confirmation = solver_.confirm(trial, spent());
        }
        return result_.confirmation.checked;
    }

    Shrunk find_core() {
        Shrunk core{soft_};
        // A test that ran out of patience gets more, for as long as there is time.
        for (bool again = true; again; patience_ *= again ? 4 : 1) {
            impatient_ = false;
            core = shrink_items(core.members);
            again = !core.minimal && impatient_ && !over();
        }
        return core;
    }

    Verdict solve_whole() {
        report("Solving the whole model");
        ++result_.solves;
        ModelSolver::Recorded first = solver_.record(patience());
        if (first.verdict == Verdict::unknown && !over()) {
            patience_ = options_.time_limit;
            first.verdict = solve({first_positions(items_.size())});
        }
        if (first.verdict == Verdict::unsatisfiable && first.trace) {
            order_ = by_suspicion(soft_, items_, *first.trace);
        }
        patience_ = std::max(least_patience, 2 * spent());
        return first.verdict;
    }

    /// Part of a set that has a solution has one too, and what holds a conflict has none.
    Verdict test(const Members& kept) {
        for (const auto& [known, verdict] : verdicts_) {
            if (verdict == Verdict::satisfiable ? without(kept, known).empty()
                                                : without(known, kept).empty()) {
                return verdict;
            }
        }
        const Verdict verdict = solve({united(kept, options_.hard)});
        if (verdict != Verdict::unknown) {
            verdicts_.emplace_back(kept, verdict);
        }
        return verdict;
    }

    Shrunk shrink_items(const Members& from) {
        std::vector<std::size_t> ordered = order_;
        std::erase_if(ordered, [&](std::size_t item) {
            return !std::binary_search(from.begin(), from.end(), item);
        });
        return shrink(
            std::move(ordered),
            [this](const Members& kept) {
                report(fmt::format("Trying {} of {} constraints", kept.size(), soft_.size()));
                return test(kept);
            },
            [this] { return over(); });
    }

    /// A set whose removal gives a solution must take a member from every conflict. So the smallest
    /// sets that do that for the known conflicts are tried, and each that fails shows another.
    void find_tradeoffs(const Members& core) {
        std::vector<Members> conflicts{core};
        std::set<Members> tried;
        bool certain = true;
        std::size_t size = 1;
        while (!core.empty() && size <= soft_.size() &&
               result_.tradeoffs.size() < options_.most_tradeoffs && !over()) {
            std::vector<Members> sets = hitting_sets(conflicts, size, tried.size() + 1);
            std::erase_if(sets, [&](const Members& set) { return tried.contains(set); });
            if (sets.empty() && !result_.tradeoffs.empty()) {
                result_.tradeoffs_complete = certain;
                return;
            }
            if (sets.empty()) {
                result_.tradeoffs_smallest = certain;
                ++size;
                continue;
            }
            report("Looking for what to give up");
            result_.tradeoffs_smallest |= size == 1;
            const Members rest = without(soft_, *tried.insert(sets[0]).first);
            const Verdict verdict = test(rest);
            certain &= verdict != Verdict::unknown;
            if (verdict == Verdict::unsatisfiable) {
                conflicts.push_back(shrink_items(rest).members);
            } else if (verdict == Verdict::satisfiable) {
                Conflict::Tradeoff& found = result_.tradeoffs.emplace_back();
                for (const std::size_t item : sets[0]) {
                    found.removed.push_back(items_[item]);
                }
                found.solution = solver_.solution({united(rest, options_.hard)}, patience_);
            }
        }
    }

    /// Any other conflict lacks a member of each known one. So the sets that take a member from
    /// each are dropped, the smallest first.
    void find_others(const Members& core) {
        std::vector<Members> conflicts{core};
        std::deque<Members> queue{{}};
        std::set<Members> queued;
        bool certain = result_.minimal;
        for (; !queue.empty() && conflicts.size() < options_.most_conflicts && !over();
             queue.pop_front()) {
            const Members& dropped = queue.front();
            const auto known = std::ranges::find_if(
                conflicts, [&](const Members& each) { return without(each, dropped) == each; });
            const auto at = static_cast<std::size_t>(known - conflicts.begin());
            if (at == conflicts.size()) {
                report("Looking for another conflict");
                const Members rest = without(soft_, dropped);
                const Verdict verdict = test(rest);
                const Shrunk found =
                    verdict == Verdict::unsatisfiable ? shrink_items(rest) : Shrunk();
                certain &= verdict != Verdict::unknown && found.minimal;
                if (verdict != Verdict::unsatisfiable || !found.minimal) {
                    continue;
                }
                conflicts.push_back(found.members);
                std::vector<ModelPiece>& pieces = result_.others.emplace_back();
                for (const std::size_t item : found.members) {
                    pieces.push_back(items_[item]);
                }
            }
            for (const std::size_t item : conflicts[at]) {
                if (const auto [more, is_new] = queued.insert(united(dropped, {item})); is_new) {
                    queue.push_back(*more);
                }
            }
        }
        result_.others_complete = certain && queue.empty();
    }

    void narrow(const Members& core) {
        // Each is a member, and one of its instances.
        std::vector<std::pair<std::size_t, std::size_t>> all;
        std::vector<std::vector<ModelPiece>> instances(core.size());
        for (std::size_t member = 0; member < core.size(); ++member) {
            if (over()) {
                return;
            }
            instances[member] = solver_.instances(core[member]);
            for (std::size_t at = 0; at < instances[member].size(); ++at) {
                all.emplace_back(member, at);
            }
        }
        const std::uint64_t last_solve = result_.solves + options_.most_instance_tests;
        const auto trial_of = [&](const Members& kept) {
            Trial trial{united(core, options_.hard)};
            for (const auto& [member, at] : all) {
                trial.instances.try_emplace(core[member]);
            }
            for (const std::size_t each : kept) {
                trial.instances[core[all[each].first]].push_back(all[each].second);
            }
            return trial;
        };
        const auto test_instances = [&](const Members& kept) {
            report(fmt::format("Trying {} of {} loop instances", kept.size(), all.size()));
            return solve(trial_of(kept));
        };
        // The last are dropped first, which leaves the lowest indices of several that would do.
        const Members forwards = first_positions(all.size());
        const Shrunk narrowed = shrink({forwards.rbegin(), forwards.rend()}, test_instances,
                                       [&] { return over() || result_.solves >= last_solve; });
        if (narrowed.members.size() < all.size() && !distrusts_) {
            // The items stand even if fewer of their instances turn out not to be enough.
            const ModelSolver::Confirmation of_items = result_.confirmation;
            if (confirm(trial_of(narrowed.members)) == Checked::refuted) {
                result_.confirmation = of_items;
                return;
            }
        }
        result_.instances_minimal = narrowed.minimal && result_.minimal;
        for (const std::size_t each : narrowed.members) {
            const auto [member, at] = all[each];
            result_.members[member].instances.push_back(instances[member][at]);
            result_.members[member].instance_count = instances[member].size();
        }
    }

    void try_domains(const Members& items) {
        patience_ = least_patience;
        for (ModelPiece& declaration : solver_.domains(items)) {
            report("Trying a wider domain for " + declaration.name);
            const std::size_t at = result_.domains.size();
            const bool tries = at < most_domains_tried && !over();
            result_.domains.push_back(
                {std::move(declaration), tries ? solve({items, {}, at}) : Verdict::unknown});
        }
    }

    ModelSolver& solver_;
    const ConflictOptions& options_;
    const std::vector<ModelPiece>& items_;
    Members soft_;
    /// The soft items, in the order in which to drop them.
    std::vector<std::size_t> order_;
    Clock::time_point start_ = Clock::now();
    Duration deadline_ = options_.time_limit;
    Duration patience_ = least_patience;
    bool impatient_ = false;
    /// Whether the current stage was asked for.
    bool wanted_ = true;
    bool distrusts_ = false;
    std::vector<std::pair<Members, Verdict>> verdicts_;
    Conflict result_;
};

} // namespace

Conflict find_conflict(ModelSolver& solver, const ConflictOptions& options) {
    return ConflictFinder(solver, options).run();
}

} // namespace cptrace
