#include <cptrace/workflows/relax/concessions.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/analyzers/inquiry/descent.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/workflows/relax/candidates.hpp>
#include <cptrace/workflows/verify/judge.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <numeric>

namespace cptrace {
namespace {

using Duration = Inquiry::Duration;

/// A solution with some concessions, not yet printed.
struct Conceded {
    RelaxAmounts amounts;
    flatzinc::ModelRequest request;
    std::string output;
};

/// The search for the least amount of one candidate.
struct Lead {
    RelaxCandidate candidate;
    Descent descent{1, candidate.most};
    /// Whether it helps to give it up altogether.
    Verdict in_full = Verdict::unknown;
    /// Whether it compares numbers, once that is known.
    std::optional<bool> is_numeric;
    /// Whether the last round met a test that more patience might end.
    bool is_impatient = false;
    std::optional<Conceded> best;

    [[nodiscard]] bool is_settled() const {
        return in_full == Verdict::unsatisfiable || is_numeric == false || descent.is_settled();
    }
};

class ConcessionFinder {
public:
    ConcessionFinder(Inquiry& inquiry, RelaxResult& result) : inquiry_(inquiry), result_(result) {}

    bool run(const RelaxRequest& request) && {
        inquiry_.request().on_progress("Solving the whole model");
        for (RelaxCandidate& candidate : relax_candidates(inquiry_, request)) {
            leads_.push_back({std::move(candidate)});
        }
        const auto start = std::chrono::steady_clock::now();
        const std::optional<Probe> whole = compile_whole();
        compile_time_ = std::chrono::steady_clock::now() - start;
        // A model that is too hard to refute may still be easy with a concession.
        result_.verdict =
            whole ? inquiry_.solve(*whole, inquiry_.time_left() / 4).verdict : Verdict::unknown;
        if (result_.verdict == Verdict::satisfiable) {
            return true;
        }
        inquiry_.in_rounds([this](Duration patience) { return round(patience); });
        for (const Lead& lead : leads_) {
            add_single(lead);
        }
        const bool is_settled = std::ranges::all_of(leads_, &Lead::is_settled);
        if (result_.verdict == Verdict::unknown && whole &&
            (result_.verdict = inquiry_.solve(*whole).verdict) == Verdict::satisfiable) {
            result_.relaxations.clear();
            result_.unsettled.clear();
            return true;
        }
        const bool is_combined = !result_.relaxations.empty() || combine();
        std::ranges::stable_sort(result_.relaxations, {}, &Relaxation::amount);
        return is_settled && is_combined && result_.verdict != Verdict::unknown;
    }

private:
    [[nodiscard]] std::optional<Probe> compile_whole() const try {
        return inquiry_.compile(flatzinc::Draft(inquiry_.source()));
    } catch (const Error&) {
        inquiry_.require_sound_model();
        throw;
    }

    /// A draft that does not compile, or that the solver cannot take, has no verdict.
    Verdict test(const flatzinc::Draft& draft, Duration patience, bool& is_impatient,
                 Conceded* found = nullptr) try {
        constexpr double slower_compilation = 5;
        const std::optional<Probe> probe =
            inquiry_.compile(draft, 2 * patience + slower_compilation * compile_time_);
        ProbeAnswer answer = probe ? inquiry_.solve(*probe, patience) : ProbeAnswer();
        is_impatient = is_impatient || answer.verdict == Verdict::unknown;
        if (probe && found != nullptr) {
            found->request = probe->request;
            found->output = std::move(answer.output);
        }
        return answer.verdict;
    } catch (const Error&) {
        return Verdict::unknown;
    }

    Verdict test(const RelaxAmounts& amounts, Duration patience, bool& is_impatient,
                 std::optional<Conceded>& best) {
        Conceded found{amounts};
        const Verdict verdict =
            test(conceded(inquiry_.source(), amounts), patience, is_impatient, &found);
        if (verdict == Verdict::satisfiable) {
            best = std::move(found);
        }
        return verdict;
    }

    [[nodiscard]] bool is_numeric(Lead& lead) const {
        if (!lead.is_numeric) {
            const bool found = lead.candidate.shape != nullptr || prepare(inquiry_, lead.candidate);
            lead.is_numeric = inquiry_.stopped() ? std::nullopt : std::optional(found);
        }
        return lead.is_numeric == true;
    }

    void follow(Lead& lead, Duration patience) {
        const RelaxCandidate& candidate = lead.candidate;
        lead.is_impatient = false;
        if (lead.in_full == Verdict::unknown && !lead.best) {
            flatzinc::Draft without(inquiry_.source());
            without.drop(*candidate.item);
            lead.in_full = test(candidate.shape == nullptr
                                    ? without
                                    : conceded(inquiry_.source(), {{&candidate, candidate.most}}),
                                patience, lead.is_impatient);
        }
        if (lead.in_full != Verdict::unsatisfiable && is_numeric(lead)) {
            lead.descent.advance([&](std::int64_t amount) {
                return Descent::Outcome{
                    test({{&candidate, amount}}, patience, lead.is_impatient, lead.best), amount};
            });
        }
    }

    /// Two leads are followed at once, since most of the time goes to MiniZinc.
    bool round(Duration patience) {
        std::atomic<std::size_t> next = 0;
        const auto work = [&](bool reports) {
            for (std::size_t at = next++; at < leads_.size() && !inquiry_.stopped(); at = next++) {
                if (reports) {
                    inquiry_.request().on_progress(
                        fmt::format("Trying line {}", leads_[at].candidate.item->line));
                }
                if (!leads_[at].is_settled()) {
                    follow(leads_[at], patience);
                }
            }
        };
        std::future<void> other = std::async(std::launch::async, work, false);
        work(true);
        other.get();
        return std::ranges::none_of(
            leads_, [](const Lead& lead) { return !lead.is_settled() && lead.is_impatient; });
    }

    /// Of the two bounds of a domain, only the better is offered.
    void add_single(const Lead& lead) {
        const ModelPiece place = piece_of(inquiry_.source(), *lead.candidate.item);
        const auto is_better = [&](const Lead& other) {
            return other.candidate.item == lead.candidate.item && other.best &&
                   std::pair(other.descent.best(), &other) <
                       std::pair(std::optional(lead.descent.best().value_or(INT64_MAX)), &lead);
        };
        if (std::ranges::any_of(leads_, is_better)) {
            return;
        }
        std::vector<ModelPiece>& open = result_.unsettled;
        if (lead.best) {
            add(*lead.best, std::ranges::all_of(leads_, [&](const Lead& other) {
                return other.candidate.item != lead.candidate.item || other.is_settled() ||
                       other.descent.low() >= lead.descent.best();
            }));
        } else if (!lead.is_settled() && (open.empty() || open.back().line != place.line ||
                                          open.back().text != place.text)) {
            open.push_back(place);
        }
    }

    /// Finds the least amount that will do if all give by it, drops those that need not give, and
    /// lowers each of the rest in turn. Returns whether all was proved.
    bool combine() {
        std::vector<const RelaxCandidate*> all;
        for (Lead& lead : leads_) {
            if (is_numeric(lead)) {
                all.push_back(&lead.candidate);
            }
        }
        if (all.size() < 2) {
            return !inquiry_.stopped();
        }
        inquiry_.request().on_progress("Trying several concessions at once");
        std::optional<Conceded> best;
        const auto each_by = [&](const Members& some, std::int64_t units) {
            RelaxAmounts amounts;
            for (const std::size_t at : some) {
                const std::int64_t steps =
                    all[at]->choice.is_real ? flatzinc::Loosening::steps_in_one : 1;
                amounts.emplace_back(all[at], std::min(units * steps, all[at]->most));
            }
            return amounts;
        };
        const Members everyone = first_positions(all.size());
        constexpr std::int64_t most_for_all = std::int64_t{1} << 16U;
        Descent common(1, most_for_all);
        descend(
            common, [&](std::int64_t units) { return each_by(everyone, units); }, best);
        if (!best) {
            if (!common.is_settled()) {
                result_.notes.emplace_back("It is not known whether several concessions would do.");
            }
            return common.is_settled();
        }
        bool is_impatient = false;
        // Bounds are the first to be left as they are.
        bool is_least =
            shrink(
                {everyone.rbegin(), everyone.rend()},
                [&](const Members& some) {
                    constexpr std::array opposite{Verdict::unknown, Verdict::unsatisfiable,
                                                  Verdict::satisfiable};
                    return opposite.at(number(test(each_by(some, common.best().value_or(0)),
                                                   Duration(2), is_impatient, best)));
                },
                [this] { return inquiry_.stopped(); })
                .minimal;
        for (std::size_t at = 0; best && at < best->amounts.size(); ++at) {
            RelaxAmounts amounts = best->amounts;
            Descent own(1, amounts[at].second);
            own.offer(amounts[at].second);
            descend(
                own,
                [&](std::int64_t amount) {
                    amounts[at].second = amount;
                    return amounts;
                },
                best);
            is_least = is_least && own.is_settled();
        }
        add(best.value_or(Conceded()), is_least);
        return is_least;
    }

    void descend(Descent& descent, const std::function<RelaxAmounts(std::int64_t)>& amounts_for,
                 std::optional<Conceded>& best) {
        inquiry_.in_rounds([&](Duration patience) {
            bool is_impatient = false;
            descent.advance([&](std::int64_t value) {
                return Descent::Outcome{test(amounts_for(value), patience, is_impatient, best),
                                        value};
            });
            return descent.is_settled() || !is_impatient;
        });
    }

    [[nodiscard]] Concession concession_of(const RelaxCandidate& candidate,
                                           std::int64_t amount) const {
        Concession concession{piece_of(inquiry_.source(), *candidate.item),
                              candidate.size_of(amount)};
        if (const flatzinc::VariableShape* const shape = candidate.shape) {
            const auto text_at = [&](std::int64_t steps) {
                const std::int64_t bound =
                    candidate.is_upper ? shape->domain.max() : shape->domain.min();
                steps = candidate.is_upper ? steps : -steps;
                return shape->is_real
                           ? fmt::format("{:.12g}", decode_real(bound) + candidate.size_of(steps))
                           : std::to_string(bound + steps);
            };
            concession.variable = shape->declared->name;
            concession.side = candidate.is_upper ? "upper" : "lower";
            concession.old_bound = shape->domain.empty() ? "" : text_at(0);
            concession.new_bound = shape->domain.empty() ? "" : text_at(amount);
        }
        return concession;
    }

    /// Checks the solution against the model with only its bounds conceded.
    [[nodiscard]] std::vector<Breach> misses_of(const Conceded& found,
                                                const flatzinc::SolutionData& values) const try {
        RelaxAmounts bounds = found.amounts;
        std::erase_if(bounds, [](const auto& each) { return each.first->shape == nullptr; });
        if (bounds.size() == found.amounts.size()) {
            return {};
        }
        constexpr std::uint64_t grace = 3000;
        InquiryRequest request = inquiry_.request();
        const flatzinc::Draft draft = conceded(inquiry_.source(), bounds);
        request.model = bounds.empty() ? request.model : draft.request();
        request.time_limit = grace + static_cast<std::uint64_t>(compile_time_.count() * 3000);
        request.traces.clear();
        Inquiry check(request);
        return judge_values(check, guess_values(values, check.source()), false).violations;
    } catch (const Error&) {
        return {};
    }

    /// A solver takes all the room that it is given, so this looks briefly for a solution that
    /// misses by less in all.
    void polish(Conceded& found) try {
        constexpr Duration patience{0.5};
        const auto is_constraint = [](const auto& each) { return each.first->shape == nullptr; };
        const std::optional<Probe> probe =
            std::ranges::any_of(found.amounts, is_constraint)
                ? inquiry_.compile(conceded(inquiry_.source(), found.amounts,
                                            flatzinc::Loosening::Purpose::marking_misses))
                : std::nullopt;
        if (!probe || probe->flat.marks().size() < 2) {
            return;
        }
        const auto end = std::chrono::steady_clock::now() + 3 * patience;
        const Members marks = first_positions(probe->flat.marks().size());
        const auto within = [&](std::optional<std::int64_t> most) {
            ProbeAnswer answer = std::chrono::steady_clock::now() < end
                                     ? inquiry_.solve(*probe, patience, {{marks, most}}, true)
                                     : ProbeAnswer();
            if (answer.verdict == Verdict::satisfiable) {
                found.request = probe->request;
                found.output = std::move(answer.output);
            }
            return Descent::Outcome{answer.verdict,
                                    std::reduce(answer.values.begin(), answer.values.end())};
        };
        if (const auto [verdict, total] = within(std::nullopt); verdict == Verdict::satisfiable) {
            Descent descent(1, total);
            descent.offer(total);
            descent.advance(within);
        }
    } catch (const Error&) { // NOLINT(bugprone-empty-catch): the first solution stands.
    }

    void add(Conceded found, bool is_least) {
        polish(found);
        const flatzinc::SolutionData values = inquiry_.values_of(found.request, found.output);
        Relaxation& relaxation = result_.relaxations.emplace_back(
            Relaxation{.is_least = is_least, .solution = found_solution(values)});
        const std::vector<Breach> misses = misses_of(found, values);
        for (const auto& [candidate, amount] : found.amounts) {
            Concession& concession =
                relaxation.concessions.emplace_back(concession_of(*candidate, amount));
            relaxation.amount += concession.amount;
            std::ranges::copy_if(misses, std::back_inserter(concession.misses),
                                 [&](const Breach& each) {
                                     return each.item.file == concession.place.file &&
                                            each.item.line == concession.place.line;
                                 });
        }
    }

    Inquiry& inquiry_;
    RelaxResult& result_;
    std::vector<Lead> leads_;
    Duration compile_time_{0};
};

} // namespace

bool find_concessions(Inquiry& inquiry, const RelaxRequest& request, RelaxResult& result) {
    return ConcessionFinder(inquiry, result).run(request);
}

} // namespace cptrace
