// alldifferent in place of disequalities of all pairs, and disjunctive_strict in place of pairs of
// tasks that keep apart.
#include <cptrace/analyzers/doctor/cliques.hpp>
#include <cptrace/solvers/flatzinc/stored_arguments.hpp>
#include <cptrace/workflows/changes/kinds.hpp>
#include <cptrace/workflows/changes/pair_loop.hpp>

#include <algorithm>

namespace cptrace::tuning {
namespace {

/// The two sides of a part that is just one comparison, whose sign is `first` and `=`.
std::optional<std::array<Tokens, 2>> sides_of(const ModelText& text, Tokens part,
                                              std::string_view first) {
    part = text.without_brackets(part);
    const std::size_t sign = text.find(part, {first});
    const std::array<Tokens, 2> sides{{{part.first, sign}, {sign + 2, part.end}}};
    return text.has_connective(part) || text.word(sign + 1) != "=" || sides[0].empty() ||
                   sides[1].empty()
               ? std::nullopt
               : std::optional(sides);
}

/// Such as `[x[i] + i | i in 1..n]`. Empty unless the term has just one of the two indices.
std::string list_over(const ModelText& text, const PairLoop& pair, Tokens term) {
    std::vector<Edit> renamings;
    for (std::size_t at = term.first; at < term.end; ++at) {
        if (text.word(at) == pair.second) {
            renamings.push_back(text.replace({at, at + 1}, std::string(pair.first)));
        }
    }
    return text.mentions(term, pair.first) && !renamings.empty()
               ? ""
               : fmt::format("[{} | {}]", text.source(term, renamings), pair.generator);
}

std::string as_alldifferent(const ModelText& text, const PairLoop& pair, Tokens part) {
    const auto sides = sides_of(text, part, "!");
    const std::string list = sides ? list_over(text, pair, (*sides)[0]) : "";
    return !list.empty() &&
                   text.compact((*sides)[0], pair.first, pair.second) == text.compact((*sides)[1])
               ? "alldifferent(" + list + ")"
               : "";
}

/// For `start[i] + length[i] <= start[j] \/ start[j] + length[j] <= start[i]`.
std::string as_disjunctive(const ModelText& text, const PairLoop& pair, Tokens part) {
    const std::vector<Tokens> ways = text.split(text.without_brackets(part), {"\\/", "∨"});
    const auto sides = ways.size() == 2 ? sides_of(text, ways[0], "<") : std::nullopt;
    if (!sides || text.compact(text.without_brackets(ways[0]), pair.first, pair.second) !=
                      text.compact(text.without_brackets(ways[1]))) {
        return {};
    }
    const auto [end, next] = *sides;
    const Tokens start{end.first, end.first + next.end - next.first};
    if (start.end + 1 >= end.end || text.word(start.end) != "+" ||
        list_over(text, pair, end).empty() ||
        text.compact(start, pair.first, pair.second) != text.compact(next)) {
        return {};
    }
    return fmt::format("disjunctive_strict({}, {})", list_over(text, pair, start),
                       list_over(text, pair, {start.end + 1, end.end}));
}

std::optional<Change> global_for(const ModelText& text, Tokens part, std::string_view strength) {
    const std::optional<PairLoop> pair = pair_loop(text, part);
    const auto is_optional = [&](const std::string& name) {
        return text.variables().contains(name) && text.variables().at(name).is_optional;
    };
    if (!pair || pair->body.empty() || std::ranges::any_of(text.names_in(part), is_optional)) {
        return std::nullopt;
    }
    Change change{{"global", "", {text.line(part.first)}}, fmt::format("global {}", part.first)};
    std::vector<std::string> calls;
    std::string global;
    for (const Tokens piece : text.conjunction(pair->body)) {
        const std::string different = as_alldifferent(text, *pair, piece);
        calls.push_back(different.empty() ? as_disjunctive(text, *pair, piece)
                                          : different + std::string(strength));
        if (calls.back().empty()) {
            return std::nullopt;
        }
        global = different.empty() ? "disjunctive_strict" : "alldifferent";
        change.includes.insert(global + ".mzn");
    }
    const std::string all =
        fmt::format("{}", fmt::join(calls, " /\\" + text.new_line(part.first) + "  "));
    change.edits = {text.replace(
        part, pair->others.empty() ? all : fmt::format("forall ({}) ({})", pair->others, all))};
    change.description = fmt::format("use {}{} for the pairs on line {}", global,
                                     global == "alldifferent" ? strength : "", change.lines[0]);
    return change;
}

/// For disequalities that no one loop states, as in a graph. They stay, beside the globals.
std::optional<Change> globals_for_cliques(const Subject& subject) {
    constexpr std::size_t most = 12;
    const flatzinc::Instance* const instance = subject.instance(0);
    if (instance == nullptr) {
        return std::nullopt;
    }
    const Catalog& catalog = instance->description.catalog;
    const Header header{.flatzinc = *instance->model.text};
    std::vector<doctor::Clique> cliques =
        doctor::find_cliques(catalog, flatzinc::stored_arguments(header, catalog).get());
    std::ranges::stable_sort(cliques, std::greater(),
                             [](const doctor::Clique& each) { return each.terms.size(); });
    Change change{{"global", "add alldifferent for the largest cliques of disequalities"},
                  "global cliques"};
    change.is_only_for_given_data = subject.has_data;
    change.includes = {"alldifferent.mzn"};
    std::set<std::uint32_t> lines;
    for (const doctor::Clique& clique : cliques) {
        std::vector<std::string> terms;
        for (const Term& term : clique.terms) {
            if (!catalog.find(term.variable)->introduced) {
                terms.push_back(catalog.name(term.variable) +
                                (term.value == 0 ? "" : fmt::format("{:+}", term.value)));
            }
        }
        if (terms.size() > 3 && change.items.size() < most) {
            change.items.push_back(
                fmt::format("constraint alldifferent([{}]) :: domain;", fmt::join(terms, ", ")));
            if (const auto span = catalog.user_span(catalog.find(clique.constraints[0])->path)) {
                lines.insert(span->line);
            }
        }
    }
    change.lines.assign(lines.begin(), lines.end());
    return change.items.empty() ? std::nullopt : std::optional(change);
}

} // namespace

void propose_global(const Subject& subject, Proposals& proposals) {
    for (const std::string_view strength : {" :: domain", ""}) {
        std::vector<Change> changes;
        for (const ModelItem* const item : subject.hot_items(0)) {
            std::size_t done = 0;
            for (const Tokens part : subject.text.requirements(*item)) {
                if (auto change = part.first >= done ? global_for(subject.text, part, strength)
                                                     : std::nullopt) {
                    changes.push_back(std::move(*change));
                    done = part.end;
                }
            }
        }
        proposals.add_together_and_alone(changes);
    }
    if (proposals.starts.empty() && subject.instance_count == 1) {
        if (const std::optional<Change> change = globals_for_cliques(subject)) {
            proposals.starts.push_back({{*change}});
        }
    }
}

} // namespace cptrace::tuning
