#include <cptrace/workflows/tune/race.hpp>

#include <algorithm>

namespace cptrace::tuning {
namespace {

constexpr std::size_t most_finalists = 4;

/// Among equals, a small diff wins, and so does one that needs no warning.
double handicap_of(const Candidate& candidate) {
    constexpr double for_each_change = 0.004;
    constexpr double for_each_warning = 0.01;
    double handicap = for_each_change * static_cast<double>(candidate.changes.size());
    for (const auto warning :
         {&ModelChange::gives_up_proofs, &ModelChange::drops_symmetric_solutions,
          &ModelChange::is_only_for_given_data, &ModelChange::trusts_redundancy}) {
        handicap += candidate.any(warning) ? for_each_warning : 0;
    }
    return handicap;
}

/// Candidates that have had the same runs.
class Standings {
public:
    struct Entry {
        Candidate candidate;
        /// The proposal that it has added to another.
        Candidate step;
        double score = 0;
        bool has_solution = false;
    };

    void add(std::vector<Entry> entries, std::vector<std::vector<BenchRun>> runs) {
        for (std::size_t at = 0; at < entries.size(); ++at) {
            if (!runs[at].empty()) {
                entries[at].has_solution = runs[at][0].has_solution();
                entries_.push_back(std::move(entries[at]));
                runs_.push_back(std::move(runs[at]));
            }
        }
    }

    /// Those that beat the first one added, the best first.
    [[nodiscard]] std::vector<Entry> leaders() const {
        const std::vector<double> scores = scores_of(runs_);
        std::vector<Entry> ranked = entries_;
        for (std::size_t at = 0; at < ranked.size(); ++at) {
            ranked[at].score = scores[at] - handicap_of(ranked[at].candidate);
        }
        const double least = ranked.empty() ? 0 : ranked[0].score;
        std::erase_if(ranked, [least](const Entry& each) { return each.score <= least; });
        std::ranges::stable_sort(ranked, std::greater(), &Entry::score);
        return ranked;
    }

private:
    std::vector<Entry> entries_;
    std::vector<std::vector<BenchRun>> runs_;
};

class Race {
public:
    Race(Arena& arena, const Candidate& base, const Proposals& proposals, const RacePlan& plan)
        : arena_(arena), base_(base), proposals_(proposals), plan_(plan),
          end_(arena.seconds_spent() + plan.seconds) {}

    std::vector<Candidate> run() && {
        constexpr double final_share = 0.3;
        constexpr double heats_share = 0.6;
        const double for_final =
            std::min(final_share * plan_.seconds,
                     arena_.cost({base_}, plan_.final) * static_cast<double>(most_finalists + 1));
        const double until = end_ - for_final;
        std::vector<Standings::Entry> starts{{base_}};
        for (const Candidate& start : proposals_.starts) {
            starts.push_back({base_.with(start), start});
        }
        const double share = proposals_.refinements.empty() ? 1 : heats_share;
        (void)enter(starts, SIZE_MAX, arena_.seconds_spent() + share * (plan_.seconds - for_final),
                    "Racing");
        // While nothing leads, there is nothing to spend the rest of the time on.
        const auto end = [&] {
            return standings_.leaders().empty() ? end_ + plan_.spare_seconds : until;
        };
        while (enter(offspring(), 2 * arena_.lanes(), end(), "Combining")) {
        }
        return final();
    }

private:
    static std::vector<Candidate> candidates_of(const std::vector<Standings::Entry>& entries) {
        std::vector<Candidate> candidates;
        candidates.reserve(entries.size());
        for (const Standings::Entry& entry : entries) {
            candidates.push_back(entry.candidate);
        }
        return candidates;
    }

    /// Runs the first that are new, as far as time allows. Returns false if there are none.
    bool enter(const std::vector<Standings::Entry>& entries, std::size_t most, double until,
               const std::string& stage) {
        std::vector<Standings::Entry> chosen;
        for (const Standings::Entry& entry : entries) {
            if (chosen.size() == most || entered_.contains(entry.candidate.description())) {
                continue;
            }
            chosen.push_back(entry);
            const bool must = entered_.size() <= arena_.lanes() && most == SIZE_MAX;
            if (!must &&
                arena_.seconds_spent() + arena_.cost(candidates_of(chosen), plan_.heats) > until) {
                chosen.pop_back();
                break;
            }
            entered_.insert(entry.candidate.description());
            steps_.insert(most == SIZE_MAX ? "" : entry.step.description());
        }
        standings_.add(chosen, arena_.run(candidates_of(chosen), plan_.heats, stage));
        return !chosen.empty() && !arena_.stop();
    }

    /// The best so far with one more step: in turn one that has done well and a refinement. Then
    /// with a change less, and last the starts for which there was no time.
    [[nodiscard]] std::vector<Standings::Entry> offspring() const {
        constexpr std::size_t most_partners = 6;
        const std::vector<Standings::Entry> leaders = standings_.leaders();
        const Standings::Entry best = leaders.empty() ? Standings::Entry{base_} : leaders[0];
        std::vector<Standings::Entry> all;
        const auto add = [&](const Candidate& parent, const Candidate& step) {
            if (best.has_solution || leaders.empty() || !step.any(&ModelChange::gives_up_proofs)) {
                all.push_back({parent.with(step), step});
            }
        };
        for (std::size_t at = 0; leaders.empty() && at < proposals_.starts.size(); ++at) {
            add(base_, proposals_.starts[at]);
        }
        for (std::size_t at = 0; at < std::max(most_partners, proposals_.refinements.size());
             ++at) {
            if (at < std::min(most_partners, leaders.size())) {
                add(best.candidate, leaders[at].step);
            }
            if (at < proposals_.refinements.size() &&
                (best.has_solution ||
                 !proposals_.refinements[at].any(&ModelChange::gives_up_proofs))) {
                add(best.candidate, proposals_.refinements[at]);
            }
        }
        // A step that has been tried on an earlier leader waits for those that have not.
        std::ranges::stable_sort(all, {}, [this](const Standings::Entry& each) {
            return steps_.contains(each.step.description());
        });
        for (std::size_t at = 0; at < best.candidate.changes.size(); ++at) {
            Candidate less = best.candidate;
            less.changes.erase(less.changes.begin() + static_cast<std::ptrdiff_t>(at));
            add(base_, less);
        }
        for (const Candidate& start : proposals_.starts) {
            add(best.candidate, start);
        }
        return all;
    }

    std::vector<Candidate> final() {
        std::vector<Standings::Entry> finalists{{base_}};
        for (const Standings::Entry& leader : standings_.leaders()) {
            finalists.push_back(leader);
            if (finalists.size() > most_finalists + 1 ||
                arena_.seconds_spent() + arena_.cost(candidates_of(finalists), plan_.final) >
                    end_) {
                finalists.pop_back();
                break;
            }
        }
        if (finalists.size() <= 2) {
            return candidates_of(standings_.leaders());
        }
        Standings standings;
        standings.add(finalists, arena_.run(candidates_of(finalists), plan_.final, "Final"));
        return candidates_of(standings.leaders());
    }

    Arena& arena_;
    const Candidate& base_;
    const Proposals& proposals_;
    const RacePlan& plan_;
    double end_;
    Standings standings_;
    std::set<std::string> entered_;
    /// Those that a combination has tried.
    std::set<std::string> steps_;
};

} // namespace

std::vector<Candidate> race(Arena& arena, const Candidate& base, const Proposals& proposals,
                            const RacePlan& plan) {
    return Race(arena, base, proposals, plan).run();
}

} // namespace cptrace::tuning
