#include <cptrace/analyzers/doctor/cliques.hpp>

#include <cptrace/analyzers/why/linear_form.hpp>

#include <map>
#include <set>

namespace cptrace::doctor {
namespace {

/// `first != second + offset`
using Disequality = std::tuple<VariableId, VariableId, std::int64_t>;

std::optional<Disequality> disequality_of(const ConstraintDeclaration& constraint, ConstraintId id,
                                          const ConstraintArguments* arguments) {
    constexpr std::int64_t largest_offset = std::int64_t{1} << 40;
    const bool plain = constraint.kind == "int_ne";
    if (!plain && constraint.kind != "int_lin_ne") {
        return std::nullopt;
    }
    const auto form =
        arguments != nullptr ? linear_form(constraint.kind, arguments->of(id)) : std::nullopt;
    if (!form) {
        return plain && constraint.scope.size() == 2
                   ? std::optional(Disequality{constraint.scope[0], constraint.scope[1], 0})
                   : std::nullopt;
    }
    const auto& terms = form->summands;
    if (terms.size() != 2 || (terms[0].weight != 1 && terms[0].weight != -1) ||
        terms[1].weight != -terms[0].weight || form->bound > largest_offset ||
        form->bound < -largest_offset) {
        return std::nullopt;
    }
    return Disequality{terms[0].term.variable, terms[1].term.variable,
                       static_cast<std::int64_t>(form->bound) * terms[0].weight};
}

/// Looks for an augmenting path.
bool give_value(std::size_t term, const std::vector<std::vector<std::int64_t>>& choices,
                std::map<std::int64_t, std::size_t>& owners, std::set<std::int64_t>& seen) {
    for (const std::int64_t value : choices[term]) {
        if (owners.try_emplace(value, term).second) {
            return true;
        }
    }
    for (const std::int64_t value : choices[term]) {
        if (seen.insert(value).second && give_value(owners[value], choices, owners, seen)) {
            owners[value] = term;
            return true;
        }
    }
    return false;
}

} // namespace

bool Clique::can_hold(const std::vector<Domain>& domains) const {
    // A term with as many values as there are terms can always be given one last.
    std::vector<std::vector<std::int64_t>> choices;
    for (const Term& term : terms) {
        if (const RangeSet& values = domains[number(term.variable)].values;
            values.size() < terms.size()) {
            choices.emplace_back();
            for (const Range& range : values.ranges()) {
                for (std::uint64_t step = 0; step < count_values({&range, 1}); ++step) {
                    choices.back().push_back(
                        static_cast<std::int64_t>(step + range.low + term.value));
                }
            }
        }
    }
    std::map<std::int64_t, std::size_t> owners;
    for (std::size_t term = 0; term < choices.size(); ++term) {
        if (std::set<std::int64_t> seen; !give_value(term, choices, owners, seen)) {
            return false;
        }
    }
    return true;
}

std::vector<Clique> find_cliques(const Catalog& catalog, const ConstraintArguments* arguments) {
    constexpr std::size_t most_cliques = 2000;
    constexpr std::size_t most_terms = 300;
    std::map<Disequality, ConstraintId> edges;
    for (std::size_t at = 0; at < catalog.constraints.size(); ++at) {
        if (const auto found =
                disequality_of(catalog.constraints[at], ConstraintId{at}, arguments)) {
            const auto [first, second, offset] = *found;
            if (catalog.find(first) != nullptr && catalog.find(second) != nullptr) {
                edges.emplace(*found, ConstraintId{at});
                edges.emplace(Disequality{second, first, -offset}, ConstraintId{at});
            }
        }
    }
    std::vector<Clique> cliques;
    std::set<ConstraintId> used;
    for (auto seed = edges.begin(); seed != edges.end() && cliques.size() < most_cliques; ++seed) {
        const auto [first, second, offset] = seed->first;
        if (first >= second || used.contains(seed->second)) {
            continue;
        }
        Clique clique{{{first, 0}, {second, offset}}, {seed->second}};
        for (auto edge = edges.lower_bound({first, VariableId{0}, INT64_MIN});
             edge != edges.end() && std::get<0>(edge->first) == first &&
             clique.terms.size() < most_terms;
             ++edge) {
            const Term candidate{std::get<1>(edge->first), std::get<2>(edge->first)};
            std::vector<ConstraintId> ties;
            for (const Term& member : clique.terms) {
                const auto tie = edges.find(
                    {member.variable, candidate.variable, candidate.value - member.value});
                if (tie == edges.end()) {
                    break;
                }
                ties.push_back(tie->second);
            }
            if (ties.size() == clique.terms.size()) {
                clique.terms.push_back(candidate);
                clique.constraints.insert(clique.constraints.end(), ties.begin(), ties.end());
            }
        }
        used.insert(clique.constraints.begin(), clique.constraints.end());
        if (clique.terms.size() >= 3) {
            cliques.push_back(clique);
        }
    }
    return cliques;
}

} // namespace cptrace::doctor
