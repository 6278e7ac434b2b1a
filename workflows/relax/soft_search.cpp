#include <cptrace/workflows/relax/soft_search.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/analyzers/inquiry/descent.hpp>
#include <cptrace/schema/error.hpp>

#include <algorithm>
#include <cmath>

namespace cptrace {
namespace {

/// The penalty of a set of instances is their sum if they are weighted, and else their greatest.
class SoftSearch {
public:
    SoftSearch(Inquiry& inquiry, const SoftModel& model, SoftResult& result)
        : inquiry_(inquiry), model_(model), result_(result),
          all_(first_positions(model.instances.size())) {}

    [[nodiscard]] bool is_whole() const { return is_whole_; }

    Verdict find_best(CutAlgorithm algorithm) {
        inquiry_.request().on_progress("Looking for the best level");
        if (model_.is_weighted) {
            const Least least = least_penalty(all_);
            result_.best = optimum_of(least, all_);
            for (const std::size_t at : least.answer.values.empty() ? Members() : model_.order) {
                if (least.answer.values[at] > 0) {
                    result_.caps.push_back(value_of(at, least.answer));
                }
            }
            return least.answer.verdict;
        }
        Least least;
        const CutSearch search = search_by_cuts(algorithm, [&](double threshold) {
            ProbeAnswer answer = within(all_, below(threshold), Inquiry::unlimited);
            const CutAnswer cut{answer.verdict, level_of(penalty_of(answer, all_))};
            if (cut.verdict == Verdict::satisfiable &&
                (least.answer.verdict != cut.verdict ||
                 penalty_of(answer, all_) < penalty_of(least.answer, all_))) {
                least.answer = std::move(answer);
            }
            is_whole_ = is_whole_ && cut.verdict != Verdict::unknown;
            return cut;
        });
        result_.algorithm = cut_algorithm_names.at(number(algorithm));
        result_.cuts = search.cuts;
        result_.best = optimum_of(least, all_);
        result_.best.bound = search.high;
        if (search.high < 1) {
            find_caps(below(search.high), least.answer);
        }
        return search.verdict;
    }

    /// Adds the wishes one by one (Bistarelli, Kelleher and O'Sullivan).
    void find_tradeoffs(double threshold) {
        inquiry_.request().on_progress("Looking for trade-offs");
        const std::int64_t most = model_.is_weighted
                                      ? static_cast<std::int64_t>(std::floor(threshold))
                                      : full_rating - std::llround(threshold * double{full_rating});
        Members held = all_;
        std::erase_if(held, [this](std::size_t at) { return model_.instances[at].is_wish; });
        ProbeAnswer last = sure(within(held, most, Inquiry::unlimited));
        result_.without_wishes = last.verdict;
        for (const std::size_t wish : model_.order) {
            if (last.verdict != Verdict::satisfiable || !model_.instances[wish].is_wish) {
                continue;
            }
            const Members more = united(held, {wish});
            ProbeAnswer answer = penalty_of(last, more) <= most
                                     ? last
                                     : sure(within(more, most, Inquiry::unlimited));
            if (answer.verdict == Verdict::unsatisfiable) {
                add_tradeoff(wish, more, most);
            } else {
                held = more;
                last = std::move(answer);
            }
        }
        result_.tradeoffs_complete = last.verdict == Verdict::satisfiable && is_whole_;
    }

private:
    struct Least {
        ProbeAnswer answer;
        /// Every smaller penalty is refuted.
        std::int64_t low = 0;
    };

    /// The greatest penalty of a rating above the threshold.
    static std::int64_t below(double threshold) {
        constexpr double rounding = 1e-6;
        return full_rating - 1 -
               static_cast<std::int64_t>(std::floor(threshold * double{full_rating} + rounding));
    }

    [[nodiscard]] double level_of(std::int64_t penalty) const {
        return model_.is_weighted
                   ? static_cast<double>(penalty)
                   : static_cast<double>(full_rating - penalty) / double{full_rating};
    }

    [[nodiscard]] std::int64_t penalty_of(const ProbeAnswer& answer, const Members& some) const {
        std::int64_t penalty = 0;
        for (const std::size_t at : answer.values.empty() ? Members() : some) {
            const std::int64_t own = answer.values[at];
            penalty = model_.is_weighted ? penalty + own : std::max(penalty, own);
        }
        return penalty;
    }

    ProbeAnswer sure(ProbeAnswer answer) {
        is_whole_ = is_whole_ && answer.verdict != Verdict::unknown;
        return answer;
    }

    ProbeAnswer within(const Members& some, std::optional<std::int64_t> most,
                       Inquiry::Duration patience) {
        std::vector<FlatModel::Bound> bounds;
        for (const std::size_t at : model_.is_weighted ? Members() : some) {
            bounds.push_back({{at}, most});
        }
        if (model_.is_weighted || some.empty()) {
            bounds.push_back({some, most});
        }
        return inquiry_.solve(model_.probe, patience, bounds);
    }

    Least least_penalty(const Members& some) {
        Least least{sure(within(some, std::nullopt, Inquiry::unlimited))};
        if (least.answer.verdict != Verdict::satisfiable) {
            return least;
        }
        Descent descent(0, penalty_of(least.answer, some));
        descent.offer(penalty_of(least.answer, some));
        inquiry_.in_rounds([&](Inquiry::Duration patience) {
            descent.advance([&](std::int64_t most) {
                ProbeAnswer answer = within(some, most, patience);
                const Descent::Outcome outcome{answer.verdict, penalty_of(answer, some)};
                if (outcome.verdict == Verdict::satisfiable) {
                    least.answer = std::move(answer);
                }
                return outcome;
            });
            return descent.is_settled();
        });
        least.low = descent.low();
        is_whole_ = is_whole_ && descent.is_settled();
        return least;
    }

    [[nodiscard]] SoftOptimum optimum_of(const Least& least, const Members& some,
                                         bool with_solution = true) const {
        if (least.answer.verdict != Verdict::satisfiable) {
            return {.bound = level_of(0)};
        }
        return {level_of(penalty_of(least.answer, some)), level_of(least.low),
                with_solution
                    ? found_solution(inquiry_.values_of(model_.probe.request, least.answer.output))
                    : FoundSolution()};
    }

    [[nodiscard]] SoftValue value_of(std::size_t at, const ProbeAnswer& answer) const {
        return {model_.instances[at].place, model_.instances[at].indices,
                level_of(answer.values.empty() ? full_rating : answer.values[at])};
    }

    void find_caps(std::int64_t most, const ProbeAnswer& best) {
        inquiry_.request().on_progress("Looking for what caps the level");
        // Those that the best solution meets well are the first to be dropped.
        std::vector<std::size_t> order(model_.order.rbegin(), model_.order.rend());
        std::ranges::stable_sort(order, {}, [&](std::size_t at) { return penalty_of(best, {at}); });
        const Shrunk caps = shrink(
            order,
            [&](const Members& some) { return within(some, most, Inquiry::unlimited).verdict; },
            [this] { return inquiry_.stopped(); });
        result_.caps_minimal = caps.minimal;
        is_whole_ = is_whole_ && caps.minimal;
        for (const std::size_t at : model_.order) {
            if (std::ranges::binary_search(caps.members, at)) {
                result_.caps.push_back(value_of(at, best));
            }
        }
    }

    void add_tradeoff(std::size_t trigger, const Members& held, std::int64_t most) {
        const Least with = least_penalty(held);
        SoftTradeoff tradeoff{value_of(trigger, with.answer), optimum_of(with, held, false)};
        for (const std::size_t wish : model_.order) {
            const Members rest = without(held, {wish});
            if (model_.instances[wish].is_wish && rest != held &&
                sure(within(rest, most, Inquiry::unlimited)).verdict == Verdict::satisfiable) {
                if (const Least least = least_penalty(rest);
                    !least.answer.values.empty() && penalty_of(least.answer, rest) <= most) {
                    tradeoff.options.push_back(
                        {value_of(wish, least.answer), optimum_of(least, rest)});
                }
            }
        }
        result_.tradeoffs.push_back(std::move(tradeoff));
    }

    Inquiry& inquiry_;
    const SoftModel& model_;
    SoftResult& result_;
    Members all_;
    bool is_whole_ = true;
};

} // namespace

bool search_soft(Inquiry& inquiry, const RelaxRequest& request, RelaxResult& result) {
    const std::optional<SoftModel> model = compile_soft_model(inquiry);
    if (!model || (model->instances.empty() && !request.threshold)) {
        return model.has_value();
    }
    if (request.threshold < 0.0 && request.threshold) {
        throw Error("--threshold must not be below 0");
    }
    if (request.threshold > (model->is_weighted ? 1e15 : 1.0)) {
        throw Error(model->is_weighted ? "--threshold is too large"
                                       : "--threshold: a rating is from 0 to 1");
    }
    SoftResult& soft = result.soft.emplace(
        SoftResult{.is_weighted = model->is_weighted, .threshold = request.threshold});
    SoftSearch search(inquiry, *model, soft);
    result.verdict = search.find_best(request.cuts);
    if (request.threshold) {
        search.find_tradeoffs(*request.threshold);
    }
    if (!inquiry.source().objective().first.empty()) {
        result.notes.emplace_back("The model's own objective plays no part in this.");
    }
    return search.is_whole();
}

} // namespace cptrace
