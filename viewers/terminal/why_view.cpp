#include <cptrace/viewers/terminal/why_view.hpp>

#include <cptrace/analyzers/state/optionals.hpp>
#include <cptrace/schema/model_notes.hpp>
#include <cptrace/schema/source_lines.hpp>
#include <cptrace/viewers/terminal/columns.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::terminal {
namespace {

constexpr std::size_t most_facts = 6;
constexpr std::size_t most_places = 6;
/// Of a folded list of decisions, so many are shown at each end.
constexpr std::size_t decisions_at_each_end = 5;
constexpr std::size_t widest_constraint = 70;

std::string facts_text(const Catalog& catalog, const std::vector<Fact>& facts) {
    std::vector<std::string> texts;
    texts.reserve(facts.size());
    for (const Fact& fact : facts) {
        texts.push_back(texts.size() < most_facts ? fact_text(catalog, fact) : "");
    }
    return listed(std::move(texts), most_facts);
}

std::string set_fact_text(const Catalog& catalog, const Fact& fact) {
    std::vector<std::string> parts;
    for (const auto& [verb, values] : {std::pair{"holds", &fact.required}, {"lacks", &fact.gone}}) {
        if (!values->empty()) {
            parts.push_back(fmt::format(
                "{} {}", verb,
                values->is_single() ? catalog.value_text(fact.variable, values->min())
                                    : catalog.values_text(fact.variable, values->ranges())));
        }
    }
    return operand_text(catalog, fact.variable) + " " + listed(std::move(parts));
}

/// `line 5 (x != y)`
std::string source_words(const Catalog& catalog, const WhyStep& step) {
    if (step.decision.variable != VariableId::none) {
        return (step.decision.reason == Reason::bound ? "the bound " : "the decision ") +
               describe(catalog, step.decision);
    }
    const std::string place = place_text(catalog, step.constraint);
    const std::string text = fitted(constraint_words(catalog, step.constraint), widest_constraint);
    const ConstraintDeclaration* constraint = catalog.find(step.constraint);
    if (constraint != nullptr && constraint->kind == "query") {
        return step.samples.empty() ? "The query" : "the query";
    }
    return place.empty() ? "the constraint " + text : fmt::format("{} ({})", place, text);
}

std::string decision_sentence(const Catalog& catalog, const WhyStep& step) {
    constexpr std::array openings{"The search decides", "The default search decides",
                                  "To beat the best solution so far,", "The neighbourhood keeps"};
    const std::string text = describe(catalog, PathDecision{step.constraint, step.decision});
    const std::string result = facts_text(catalog, step.conclusions);
    const bool says_more =
        result != text && (!step.premises.empty() || step.decision.relation == Relation::not_equal);
    return fmt::format("{} {}{}{}.", openings.at(number(step.decision.reason)), text,
                       says_more ? ", so " + result : "",
                       step.premises.empty() ? "" : ", as " + facts_text(catalog, step.premises));
}

std::string derivation_sentence(const Catalog& catalog, const WhyStep& step) {
    std::vector<std::string> premises;
    premises.reserve(step.samples.size());
    for (const ConstraintId id : step.samples) {
        premises.push_back(fitted(constraint_words(catalog, id), widest_constraint));
    }
    const ConstraintDeclaration* derived = catalog.find(step.derived);
    std::string source = source_words(catalog, step);
    source[0] = premises.empty() && source.starts_with("line") ? 'L' : source[0];
    return fmt::format(
        "{}{} {} {}.", premises.empty() ? "" : "From " + listed(premises, most_facts) + ", ",
        source, derived != nullptr && derived->origin == Origin::search ? "tries" : "gives",
        constraint_words(catalog, step.derived));
}

std::string folded_sentence(const Catalog& catalog, const WhyStep& step) {
    if (step.decisions == step.count) {
        return fmt::format("… {} …", counted(step.count, "more decision"));
    }
    std::vector<std::string> places;
    if (step.decisions > 0) {
        places.push_back(counted(step.decisions, "decision"));
    }
    for (const ConstraintId id : step.samples) {
        const std::string place = place_text(catalog, id);
        places.push_back(place.empty() ? constraint_words(catalog, id) : place);
    }
    return fmt::format("… {}{} by {} …", counted(step.count, "more step"),
                       step.repeats ? " like these," : "", listed(std::move(places), most_places));
}

/// Such as `lines 3 and 5, and 1 of the 8 decisions on its path`.
std::string blame(const Catalog& catalog, const Why& why) {
    std::vector<std::string> places;
    const bool one_file =
        std::all_of(why.places.begin(), why.places.end(),
                    [](const SourceSpan& each) { return each.file == FileId{0}; });
    const bool plural = one_file && why.places.size() > 1;
    for (const SourceSpan& place : why.places) {
        places.push_back(plural ? std::to_string(place.line)
                                : place_text(catalog, place.file, place.line));
    }
    const std::string model = places.empty()
                                  ? counted(why.constraints.size(), "constraint")
                                  : (plural ? "lines " : "") + listed(places, 2 * most_places);
    const std::string decisions = why.path_decisions == 1
                                      ? "the one decision on its path"
                                      : fmt::format("{} of the {} decisions on its path",
                                                    why.decisions.size() == why.path_decisions
                                                        ? "all"
                                                        : grouped(why.decisions.size()),
                                                    grouped(why.path_decisions));
    if (why.decisions.empty()) {
        return model +
               (why.path_decisions > 0 ? ", whatever the search decides" : ", before any search");
    }
    return places.empty() && why.constraints.empty() ? decisions : model + ", with " + decisions;
}

std::string render_culprits(const Why& why, const Catalog& catalog, const Style& style) {
    const SourceLines lines(catalog);
    Columns table({"<", "<"});
    for (const SourceSpan& place : why.places) {
        table.add({place_text(catalog, place.file, place.line),
                   lines.joined(place.file, place.line, place.end_line)});
    }
    const auto add_decisions = [&](std::span<const PathDecision> decisions) {
        for (const PathDecision& each : decisions) {
            table.add({describe(Moment{each.node, each.event}), describe(catalog, each)});
        }
    };
    const std::span all(why.decisions);
    if (why.folds_decisions && all.size() > 2 * decisions_at_each_end) {
        add_decisions(all.first(decisions_at_each_end));
        table.add({"…", counted(all.size() - 2 * decisions_at_each_end, "more decision")});
        add_decisions(all.last(decisions_at_each_end));
    } else {
        add_decisions(all);
    }
    return table.text(style);
}

} // namespace

std::string fact_text(const Catalog& catalog, const Fact& fact) {
    const VariableDeclaration& variable = *catalog.find(fact.variable);
    if (variable.type == VariableType::set) {
        return set_fact_text(catalog, fact);
    }
    const RangeSet& declared = variable.domain.values;
    const RangeSet left = declared - fact.gone;
    const std::string name = operand_text(catalog, fact.variable);
    const auto said = [&](Relation relation, std::int64_t value) {
        return describe(catalog, Decision{fact.variable, relation, value});
    };
    if (left.empty()) {
        return name + " has no value left";
    }
    if (left.is_single()) {
        return variable.type == VariableType::boolean
                   ? fmt::format("{} is {}", name, catalog.value_text(fact.variable, left.min()))
                   : said(Relation::equal, left.min());
    }
    const bool only_bounds = !fact.gone.overlaps(RangeSet{{left.min(), left.max()}}.ranges());
    constexpr std::uint64_t few_values = 20;
    if (fact.gone.is_single() && (!only_bounds || declared.size() <= few_values)) {
        return said(Relation::not_equal, fact.gone.min());
    }
    if (only_bounds && catalog.find(variable.enumeration) == nullptr &&
        (left.min() == declared.min() || left.max() == declared.max())) {
        return left.min() == declared.min() ? said(Relation::less_equal, left.max())
                                            : said(Relation::greater_equal, left.min());
    }
    const bool by_gone = std::pair(fact.gone.ranges().size(), fact.gone.size()) <
                         std::pair(left.ranges().size(), left.size());
    return fmt::format("{} {} {}", name, by_gone ? "not in" : "in",
                       catalog.values_text(fact.variable, (by_gone ? fact.gone : left).ranges()));
}

std::string step_sentence(const Catalog& catalog, const WhyStep& step) {
    const std::string premises = facts_text(catalog, step.premises);
    const std::string source = source_words(catalog, step);
    const std::string opening = premises.empty() ? fmt::format("By itself, {}", source)
                                                 : fmt::format("As {}, {}", premises, source);
    switch (step.kind) {
    case WhyStep::Kind::decision:
        return decision_sentence(catalog, step);
    case WhyStep::Kind::folded:
        return folded_sentence(catalog, step);
    case WhyStep::Kind::derivation:
        return derivation_sentence(catalog, step);
    case WhyStep::Kind::reduction:
        return fmt::format("{} gives {}.", opening, facts_text(catalog, step.conclusions));
    default:
        if (step.constraint != ConstraintId::none) {
            std::vector<std::string> others;
            for (const ConstraintId id : step.samples) {
                const std::string place = place_text(catalog, id);
                if (std::count(others.begin(), others.end(), place) == 0) {
                    others.push_back(place.empty() ? label(id) : place);
                }
            }
            return fmt::format("{} cannot hold{}{}.", opening,
                               others.empty() ? "" : " together with ", listed(others, 4));
        }
        return step.conclusions.empty()
                   ? "The solver fails here, and does not say on what."
                   : fmt::format("So {}.", facts_text(catalog, step.conclusions));
    }
}

namespace {

/// The solver has an optional as a value and a Boolean, and the question was about the value.
std::string optional_caveat(const Catalog& catalog, VariableId id) {
    if (catalog.find(id) == nullptr) {
        return {};
    }
    const std::string name = catalog.name(id);
    const auto optionals = optionals_of(catalog);
    const auto found = optionals.find(name);
    if (found == optionals.end() || found->second.occurs == VariableId::none ||
        found->second.zero_is_absent) {
        return {};
    }
    return fmt::format(" That is its value if it occurs, which {} decides{}.", occurs_name(name),
                       found->second.absent_is_zero ? "; the solver holds 0 for an absent one"
                                                    : "");
}

std::string plain_verdict(const Catalog& catalog, const Why& why) {
    const std::string where = describe(why.moment);
    if (why.outcome == Why::Outcome::failed) {
        return why.exact
                   ? fmt::format("The failure at {} comes from {}.", where, blame(catalog, why))
                   : fmt::format("The trace gives no cause for the failure at {}, so nothing "
                                 "on its path can be ruled out.",
                                 where);
    }
    if (why.outcome == Why::Outcome::derived) {
        return fmt::format("At {}, {} comes from {}.", where,
                           constraint_words(catalog, why.constraint), blame(catalog, why));
    }
    const VariableId id = why.subject.variable;
    const std::string name = operand_text(catalog, id);
    if (why.outcome == Why::Outcome::removed) {
        return fmt::format("At {}, {} comes from {}.", where, fact_text(catalog, why.subject),
                           blame(catalog, why));
    }
    if (why.subject.empty()) {
        return fmt::format("At {}, {} has lost no value.", where, name);
    }
    const std::string value = catalog.value_text(id, why.subject.gone.min());
    if (why.outcome == Why::Outcome::present) {
        return fmt::format("At {}, {} is still possible for {}.", where, value, name);
    }
    return fmt::format(
        "{} was never possible for {}, which reached the solver as {}. {}", value, name,
        domain_text(catalog, id, catalog.find(id)->domain),
        !why.is_folded           ? "MiniZinc folds simple constraints into the declared domain."
        : !*why.is_folded        ? "The declarations rule it out."
        : why.places.size() == 1 ? "MiniZinc folded this constraint into the declared domain."
                                 : "MiniZinc folded these constraints into the declared domain.");
}

} // namespace

std::string verdict_sentence(const Catalog& catalog, const Why& why) {
    return plain_verdict(catalog, why) + optional_caveat(catalog, why.subject.variable);
}

std::string render_why(const Why& why, const Catalog& catalog, const Style& style) {
    std::string text = wrapped(verdict_sentence(catalog, why), style.width, 0);
    if (const std::string culprits = render_culprits(why, catalog, style); !culprits.empty()) {
        text += "\n" + culprits;
    }
    text += why.steps.empty() ? "" : "\n";
    const std::size_t width = std::to_string(why.step_count).size() + 2;
    std::uint64_t done = 0;
    for (const WhyStep& step : why.steps) {
        const bool folded = step.kind == WhyStep::Kind::folded;
        const std::string line =
            wrapped(fmt::format("{:>{}} {}", folded ? "" : fmt::format("{}.", done + 1), width + 1,
                                step_sentence(catalog, step)),
                    style.width, width + 2);
        text += folded ? style.faint(line) : line;
        done += step.count;
    }
    if (why.folds_decisions) {
        text += "\n" + style.faint("--all shows every step and decision.") + "\n";
    } else if (why.steps.size() < why.step_count) {
        text += "\n" + style.faint("--all shows every step.") + "\n";
    }
    return text;
}

} // namespace cptrace::terminal
