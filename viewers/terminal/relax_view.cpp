#include <cptrace/viewers/terminal/relax_view.hpp>

#include <cptrace/schema/numbers.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/verify_view.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_misses_shown = 4;
constexpr std::size_t most_caps_shown = 20;

std::string figure(double value) {
    return fmt::format("{:.12g}", value);
}

/// What the other side of the comparison would have to be.
std::string miss_text(const Breach& miss) {
    if (!miss.shortfall.empty()) {
        return violation_text(miss);
    }
    if (!miss.comparison || miss.comparison->relation == "!=") {
        return {};
    }
    const auto& [has, relation, limit] = *miss.comparison;
    const auto whole = number_in<std::int64_t>(has);
    const auto real = number_in<double>(has);
    const std::int64_t step = relation == "<" ? 1 : relation == ">" ? -1 : 0;
    const std::string instance = instance_text(miss);
    return fmt::format("{}{}needs {}{}, not {}", instance, instance.empty() ? "" : ": ",
                       whole || step == 0 ? ""
                       : step > 0         ? "more than "
                                          : "less than ",
                       whole  ? std::to_string(*whole + step)
                       : real ? fmt::format("{:.7g}", *real)
                              : has,
                       limit);
}

void add_relaxations(Document& document, const RelaxResult& result) {
    const std::string start = result.verdict == Verdict::unsatisfiable
                                  ? result.model + " has no solution."
                                  : "It is not known whether " + result.model + " has a solution.";
    const std::vector<Relaxation>& all = result.relaxations;
    document.paragraph(
        start + (!all.empty() ? all[0].concessions.size() > 1
                                    ? result.unsettled.empty()
                                          ? " No one concession gives one, but these do together."
                                          : " These concessions together give one."
                                : all.size() > 1 ? " Any one of these concessions gives one."
                                                 : " This concession gives one."
                 : result.unsettled.empty() && result.stopped_by.empty() && result.notes.empty()
                     ? " No concession by amount gives one. `cptrace conflict` tells which "
                       "constraints are at odds."
                     : " No concession that gives one was found."));
    for (const Relaxation& relaxation : all) {
        for (const Concession& concession : relaxation.concessions) {
            document.entry(concession.place);
            document.detail(fmt::format("By {}{}: {}", figure(concession.amount),
                                        relaxation.is_least ? "" : ", or perhaps less",
                                        concession_text(concession)));
        }
        document.code(relaxation.solution.dzn);
    }
    if (!result.unsettled.empty()) {
        document.heading("It is not known whether these would help");
    }
    for (const ModelPiece& piece : result.unsettled) {
        document.entry(piece);
    }
}

std::string optimum_text(const SoftOptimum& optimum, bool is_weighted) {
    if (!optimum.level) {
        return "not known";
    }
    return figure(*optimum.level) +
           (optimum.level == optimum.bound
                ? ""
                : fmt::format(" or {}, but no {} than {}", is_weighted ? "less" : "more",
                              is_weighted ? "less" : "more", figure(optimum.bound)));
}

void add_soft_value(Document& document, const SoftValue& value, const std::string& sentence) {
    document.entry(value.place);
    if (!value.indices.empty() || !sentence.empty()) {
        document.detail(value.indices + (value.indices.empty() || sentence.empty() ? "" : ": ") +
                        sentence);
    }
}

void add_soft_tradeoffs(Document& document, const SoftResult& soft, double threshold) {
    const std::string measure = soft.is_weighted ? "least cost" : "best level";
    const std::string goal = "the threshold of " + figure(threshold);
    if (soft.without_wishes == Verdict::unsatisfiable) {
        document.paragraph("No trade-off meets " + goal +
                           ", since it is missed with no wish at all.");
    } else if (soft.tradeoffs.empty() && soft.tradeoffs_complete) {
        document.paragraph("That meets " + goal + ".");
    }
    for (const auto& [trigger, with, options] : soft.tradeoffs) {
        document.heading(fmt::format("The wish of {}{} takes the {} to {}, past {}",
                                     document.place(trigger.place),
                                     trigger.indices.empty() ? "" : " for " + trigger.indices,
                                     measure, optimum_text(with, soft.is_weighted), goal));
        for (const auto& [wish, without] : options) {
            add_soft_value(document, wish,
                           soft.is_weighted
                               ? fmt::format("let it cost {} here, not {}. The rest then cost {}.",
                                             figure(threshold - without.level.value_or(0)),
                                             figure(wish.value), optimum_text(without, true))
                               : fmt::format("rate this {}, not {}. The rest then reach {}.",
                                             figure(threshold), figure(wish.value),
                                             optimum_text(without, false)));
            document.code(without.solution.dzn);
        }
    }
}

void add_soft(Document& document, const RelaxResult& result, const SoftResult& soft) {
    if (soft.best.level) {
        document.paragraph(fmt::format("The {} of {} is {}.",
                                       soft.is_weighted ? "least cost" : "best level", result.model,
                                       optimum_text(soft.best, soft.is_weighted)));
        document.code(soft.best.solution.dzn);
    } else if (result.verdict == Verdict::unknown) {
        document.paragraph(result.model +
                           ": the search found neither a solution nor a proof that there is none.");
    }
    if (!soft.caps.empty()) {
        document.heading(
            soft.is_weighted
                ? "These cost something"
                : fmt::format("{} be rated above {}{}",
                              soft.caps.size() == 1 ? "This cannot" : "These cannot all",
                              figure(soft.best.bound),
                              soft.caps_minimal ? "" : " (some may not be needed)"));
    }
    for (const SoftValue& cap :
         std::span(soft.caps).first(std::min(soft.caps.size(), most_caps_shown))) {
        add_soft_value(
            document, cap,
            !soft.best.level ? "" : (soft.is_weighted ? "costs " : "rated ") + figure(cap.value));
    }
    if (soft.caps.size() > most_caps_shown) {
        document.item(
            fmt::format("and {} more, which --json lists", soft.caps.size() - most_caps_shown));
    }
    if (soft.threshold) {
        add_soft_tradeoffs(document, soft, *soft.threshold);
    }
}

} // namespace

std::string concession_text(const Concession& concession) {
    if (!concession.variable.empty() && concession.old_bound.empty()) {
        return fmt::format("the domain of {} is empty, and its {} bound needs to move",
                           concession.variable, concession.side);
    }
    if (!concession.variable.empty()) {
        return fmt::format("the {} bound of {} needs to be {}, not {}", concession.side,
                           concession.variable, concession.new_bound, concession.old_bound);
    }
    std::vector<std::string> misses;
    for (const Breach& miss : concession.misses) {
        if (std::string text = miss_text(miss); !text.empty()) {
            misses.push_back(std::move(text));
        }
    }
    if (const std::size_t count = misses.size(); count > most_misses_shown) {
        misses.resize(most_misses_shown);
        misses.push_back(fmt::format("and {} more", grouped(count - most_misses_shown)));
    }
    return misses.empty() ? "its comparisons may miss by that much"
                          : fmt::format("{}", fmt::join(misses, "; "));
}

Document relax_document(const RelaxResult& result) {
    Document document{result.model};
    if (result.verdict == Verdict::unsatisfiable ||
        (!result.soft && result.verdict == Verdict::unknown)) {
        add_relaxations(document, result);
    } else if (!result.soft) {
        document.paragraph(result.model + " has a solution, so nothing needs to give.");
    }
    if (result.soft) {
        add_soft(document, result, *result.soft);
    }
    document.close(result);
    return document;
}

} // namespace cptrace::terminal
