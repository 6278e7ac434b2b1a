// Stronger or weaker propagation, for the globals and the equations on hot lines.
#include <cptrace/workflows/changes/kinds.hpp>

#include <algorithm>

namespace cptrace::tuning {
namespace {

/// Domain propagation of a sum takes time that is exponential in its length.
bool is_small_equation(const Subject& subject, Tokens part) {
    constexpr std::uint64_t largest_domain = 200;
    const ModelText& text = subject.text;
    const auto is_small = [&](const std::string& name) {
        const DeclaredArray* const array = subject.find(name);
        return array == nullptr || array->largest_domain <= largest_domain;
    };
    return !text.has_connective(part) && text.find(part, {"="}) < part.end &&
           text.find(part, {"<", ">", "!", "::"}) == part.end &&
           text.find(part, {"+", "-"}) < part.end &&
           std::ranges::all_of(text.names_in(part), is_small);
}

/// Nothing if the part has no choice of strength, or has this one already.
std::optional<Edit> with_strength(const Subject& subject, Tokens part,
                                  const std::string& strength) {
    const ModelText& text = subject.text;
    if (is_small_equation(subject, part)) {
        return strength == "domain"
                   ? std::optional(text.replace(part, "(" + text.source(part) + ") :: domain"))
                   : std::nullopt;
    }
    const std::string_view name = text.word(part.first);
    const std::size_t end = text.find(part, {"::"});
    const bool has_choice = name.starts_with("alldifferent") || name.starts_with("all_different") ||
                            name.starts_with("global_cardinality") || name == "inverse" ||
                            name == "circuit";
    if (!has_choice || text.has_connective(part) || text.word(end - 1) != ")") {
        return std::nullopt;
    }
    if (end == part.end) {
        return strength.empty() ? std::nullopt
                                : std::optional(text.after_token(end - 1, " :: " + strength));
    }
    const std::string_view old = text.word(end + 1);
    if (end + 2 != part.end || !(old.starts_with("domain") || old.starts_with("bounds")) ||
        (!strength.empty() && old.starts_with(strength))) {
        return std::nullopt;
    }
    return text.replace(part, text.source({part.first, end}) + (strength.empty() ? "" : " :: ") +
                                  strength);
}

} // namespace

void propose_strength(const Subject& subject, Proposals& proposals) {
    constexpr double least_heat = 0.03;
    for (const std::string strength : {"domain", "", "bounds"}) {
        std::vector<Change> changes;
        for (const ModelItem* const item : subject.hot_items(least_heat)) {
            Change change{
                {"strength", fmt::format("use {} propagation on line {}",
                                         strength.empty() ? "the default" : strength, item->line)},
                fmt::format("strength {}", item->whole.first)};
            for (const Tokens part : subject.text.requirements(*item)) {
                if (std::optional<Edit> edit = with_strength(subject, part, strength)) {
                    change.edits.push_back(std::move(*edit));
                    change.lines.push_back(subject.text.line(part.first));
                }
            }
            if (!change.edits.empty()) {
                changes.push_back(std::move(change));
            }
        }
        proposals.add_together_and_alone(changes);
    }
}

} // namespace cptrace::tuning
