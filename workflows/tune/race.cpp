#include <cptrace/workflows/tune/race.hpp>

#include <algorithm>
#include <random>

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

/// A fixed search may owe a first solution to luck, which no seed would show and no other data
/// would share. Restarts that differ depend on it less, and random ones least.
int sturdiness_of(const Candidate& candidate) {
    const auto has = [&](bool Change::*property) {
        return std::ranges::any_of(candidate.changes, property);
    };
    if (std::ranges::count(candidate.changes, "restarts", &Change::kind) == 0) {
        return 0;
    }
    const bool follows_failures = std::ranges::any_of(candidate.changes, [](const Change& each) {
        return each.description.find("dom_w_deg") != std::string::npos;
    });
    return has(&Change::is_random)                                     ? 2
           : follows_failures || has(&Change::leaves_search_to_solver) ? 1
                                                                       : 0;
}

/// The same for candidates that differ only in how they restart, and in what they keep then.
std::string family_of(Candidate candidate) {
    for (Change& change : candidate.changes) {
        change.description = change.kind == "restarts" || change.kind == "neighbourhood"
                                 ? change.kind
                                 : change.description;
    }
    return candidate.description();
}

/// Each is a start with two more proposals, for changes that help only together.
std::vector<Candidate> mixes_of(const Proposals& proposals) {
    constexpr std::size_t count = 60;
    std::vector<Candidate> pool = proposals.starts;
    pool.insert(pool.end(), proposals.refinements.begin(), proposals.refinements.end());
    std::erase_if(pool,
                  [](const Candidate& each) { return each.any(&ModelChange::gives_up_proofs); });
    std::minstd_rand random;
    const auto pick = [&](const std::vector<Candidate>& list) {
        return list.empty() ? Candidate() : list[random() % list.size()];
    };
    std::vector<Candidate> of_constraints = pool;
    std::erase_if(of_constraints, [](const Candidate& each) { return each.is_only_search(); });
    std::vector<Candidate> mixes;
    for (std::size_t at = 0; at < count; ++at) {
        Candidate mix = pick(proposals.starts);
        mix = mix.with(pick(pool));
        mixes.push_back(mix.with(pick(at % 2 == 0 ? of_constraints : pool)));
    }
    return mixes;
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
        bool has_proof = false;
        /// Whether it is solved so fast that no gain could be measured.
        bool is_instant = false;
    };

    /// For a final, give the standings of its heats.
    explicit Standings(const Standings* heats = nullptr) : heats_(heats) {}

    void add(std::vector<Entry> entries, std::vector<std::vector<BenchRun>> runs) {
        for (std::size_t at = 0; at < entries.size(); ++at) {
            if (!runs[at].empty()) {
                entries[at].has_solution = runs[at][0].has_solution();
                entries[at].has_proof = runs[at][0].status >= Status::optimal;
                entries[at].is_instant = is_instant(runs[at][0]);
                entries_.push_back(std::move(entries[at]));
                runs_.push_back(std::move(runs[at]));
            }
        }
    }

    [[nodiscard]] Entry first() const { return entries_.empty() ? Entry() : entries_[0]; }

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
        if (!entries_.empty() && !entries_[0].has_solution) {
            put_sturdy_first(ranked);
        }
        return ranked;
    }

private:
    /// Where most searches find a solution, it takes little luck, and the objective matters more.
    void put_sturdy_first(std::vector<Entry>& ranked) const {
        const std::vector<Entry>& field = heats_ != nullptr ? heats_->entries_ : entries_;
        const bool is_rare =
            2 * std::ranges::count_if(field, &Entry::has_solution) < std::ssize(field);
        std::ranges::stable_sort(ranked, std::greater(), [is_rare](const Entry& each) {
            const int sturdiness = std::min(sturdiness_of(each.candidate), is_rare ? 2 : 1);
            return std::pair(each.has_proof, each.has_solution && !each.has_proof ? sturdiness : 0);
        });
    }

    const Standings* heats_;
    std::vector<Entry> entries_;
    std::vector<std::vector<BenchRun>> runs_;
};

class Race {
public:
    Race(Arena& arena, const Candidate& base, const Proposals& proposals, const RacePlan& plan)
        : arena_(arena), base_(base), proposals_(proposals), plan_(plan),
          mixes_(mixes_of(proposals)) {}

    std::vector<Candidate> run() && {
        constexpr double final_share = 0.3;
        constexpr double heats_share = 0.6;
        const double start = arena_.seconds_spent();
        const double for_final =
            std::clamp(final_share * (end(true) - start), 0.0,
                       arena_.cost({base_}, plan_.final) * static_cast<double>(most_finalists + 1));
        std::vector<Standings::Entry> starts{{base_}};
        for (const Candidate& step : proposals_.starts) {
            starts.push_back({base_.with(step), step});
        }
        const double share = plan_.combines ? heats_share : 1;
        (void)enter(starts, SIZE_MAX, start + share * (end(true) - for_final - start), "Racing");
        // While nothing leads, there is nothing to spend the rest of the time on.
        const auto until = [&] {
            return standings_.leaders().empty() ? end(false) : end(true) - for_final;
        };
        while (plan_.combines && enter(offspring(), 2 * arena_.lanes(), until(), "Combining")) {
        }
        return final();
    }

private:
    /// In seconds of the budget.
    [[nodiscard]] double end(bool has_leader) const {
        return arena_.seconds_spent() + arena_.seconds_left() - plan_.reserve(has_leader);
    }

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
        // With one seed throughout, the combinations would inherit their parent's luck.
        Round round = plan_.heats;
        round.seeds[0] += batches_++ % RacePlan::heat_seeds;
        standings_.add(chosen, arena_.run(candidates_of(chosen), round, stage));
        return !chosen.empty() && !arena_.stop();
    }

    /// In turn a step that has done well, and a refinement.
    [[nodiscard]] std::vector<Candidate>
    next_steps(const std::vector<Standings::Entry>& leaders) const {
        constexpr std::size_t most_partners = 6;
        std::vector<Candidate> steps =
            leaders.empty() ? proposals_.starts : std::vector<Candidate>();
        for (std::size_t at = 0; at < std::max(most_partners, proposals_.refinements.size());
             ++at) {
            if (at < std::min(most_partners, leaders.size())) {
                steps.push_back(leaders[at].step);
            }
            // On their own, refinements seldom do what no start could.
            if (at < proposals_.refinements.size() && (!leaders.empty() || at % 2 == 0)) {
                steps.push_back(proposals_.refinements[at]);
            }
            if (leaders.empty() || at % 4 == 3) {
                steps.push_back(mixes_[at % mixes_.size()]);
            }
        }
        // One that has been tried on an earlier leader waits for those that have not.
        std::ranges::stable_sort(steps, {}, [this](const Candidate& each) {
            return steps_.contains(each.description());
        });
        for (const auto* const list : {&proposals_.refinements, &proposals_.starts, &mixes_}) {
            steps.insert(steps.end(), list->begin(), list->end());
        }
        return steps;
    }

    /// The best so far with one more step or, if there is nothing left to gain, with a change less.
    [[nodiscard]] std::vector<Standings::Entry> offspring() const {
        const std::vector<Standings::Entry> leaders = standings_.leaders();
        const Standings::Entry best = leaders.empty() ? standings_.first() : leaders[0];
        std::vector<Standings::Entry> all;
        for (const Candidate& step :
             best.is_instant ? std::vector<Candidate>() : next_steps(leaders)) {
            const bool fails_alone =
                std::ranges::any_of(step.changes, [this](const Change& change) {
                    return !arena_.fault_of(base_.with({{change}})).empty();
                });
            if (!fails_alone && (best.has_solution || !step.any(&ModelChange::gives_up_proofs))) {
                all.push_back({best.candidate.with(step), step});
            }
        }
        for (std::size_t at = 0; at < best.candidate.changes.size(); ++at) {
            Candidate less = best.candidate;
            less.changes.erase(less.changes.begin() + static_cast<std::ptrdiff_t>(at));
            all.push_back({base_.with(less), less});
        }
        return all;
    }

    /// The best of each family come first, so that one piece of luck does not fill the final.
    [[nodiscard]] std::vector<Standings::Entry> qualified() const {
        std::vector<Standings::Entry> first;
        std::vector<Standings::Entry> rest;
        std::set<std::string> families;
        for (const Standings::Entry& leader : standings_.leaders()) {
            (families.insert(family_of(leader.candidate)).second ? first : rest).push_back(leader);
        }
        first.insert(first.end(), rest.begin(), rest.end());
        return first;
    }

    /// If none of them beats the base, the next few get their turn.
    std::vector<Candidate> final() {
        const std::vector<Standings::Entry> all = qualified();
        for (auto next = all.begin(); next != all.end();) {
            const bool is_first = next == all.begin();
            std::vector<Standings::Entry> finalists{{base_}};
            for (; next != all.end() && finalists.size() <= most_finalists; ++next) {
                finalists.push_back(*next);
                if (arena_.seconds_spent() + arena_.cost(candidates_of(finalists), plan_.final) >
                    end(is_first)) {
                    finalists.pop_back();
                    break;
                }
            }
            if (finalists.size() <= (is_first ? 2 : 1)) {
                return is_first ? candidates_of(all) : std::vector<Candidate>();
            }
            Standings standings(&standings_);
            standings.add(finalists, arena_.run(candidates_of(finalists), plan_.final, "Final"));
            if (!standings.leaders().empty()) {
                return candidates_of(standings.leaders());
            }
        }
        return {};
    }

    Arena& arena_;
    const Candidate& base_;
    const Proposals& proposals_;
    const RacePlan& plan_;
    std::vector<Candidate> mixes_;
    Standings standings_;
    std::uint32_t batches_ = 0;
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
