#include <cptrace/solvers/minizinc/naming/path_matching.hpp>

#include <cptrace/solvers/flatzinc/fingerprints.hpp>
#include <cptrace/solvers/flatzinc/interruption.hpp>
#include <cptrace/solvers/minizinc/naming/source_paths.hpp>

#include <algorithm>
#include <functional>
#include <unordered_map>

namespace cptrace::flatzinc {
namespace {

/// A variable in more leftover constraints than this says nothing of where one came from.
constexpr std::size_t most_neighbours = 200;
constexpr std::size_t longest_chain = 100;

/// A variable, an array or a constraint, by its position in its model.
struct Printed {
    Fingerprint print;
    std::size_t position = 0;
};

void sort_by_hash(std::vector<Printed>& list) {
    std::ranges::stable_sort(list, {}, [](const Printed& each) { return each.print.hash; });
}

std::span<const Printed> with_hash(std::span<const Printed> sorted, std::uint64_t hash) {
    const auto first =
        std::partition_point(sorted.begin(), sorted.end(),
                             [hash](const Printed& each) { return each.print.hash < hash; });
    return {first, std::partition_point(first, sorted.end(), [hash](const Printed& each) {
                return each.print.hash == hash;
            })};
}

std::string_view common_steps(std::string_view a, std::string_view b) {
    std::string_view rest = a;
    std::size_t length = 0;
    while (const auto step = take_step(rest)) {
        if (!b.substr(length).starts_with(step->text)) {
            break;
        }
        length += step->text.size();
    }
    return a.substr(0, length);
}

/// Pairs the items that share a fingerprint, in order. Calls `paired` with the position of one of
/// ours and its path, and `used` with each position of theirs that has a counterpart.
template <class Items, class Paired, class Used>
void pair_up(std::vector<Printed> ours, std::vector<Printed> theirs, const Items& their_items,
             const Paired& paired, const Used& used) {
    sort_by_hash(ours);
    sort_by_hash(theirs);
    for (std::span<const Printed> rest = ours; !rest.empty();) {
        const std::span<const Printed> group = with_hash(rest, rest.front().print.hash);
        rest = rest.subspan(group.size());
        const std::span<const Printed> others = with_hash(theirs, group.front().print.hash);
        if (others.empty()) {
            continue;
        }
        const bool in_turn = group.size() == others.size() || group.front().print.exact;
        std::string_view common = their_items[others.front().position].path;
        for (const Printed& other : others) {
            common = in_turn ? common : common_steps(common, their_items[other.position].path);
            used(other.position);
        }
        for (std::size_t i = 0; i < group.size() && (in_turn || !common.empty()); ++i) {
            const std::size_t other = others[std::min(i, others.size() - 1)].position;
            paired(group[i].position, in_turn ? their_items[other].path : common);
        }
    }
}

struct Side {
    const Model& model;
    Fingerprints prints;
    /// For each constraint, whether it has a counterpart.
    std::vector<bool> matched = std::vector<bool>(model.constraints.size());

    [[nodiscard]] std::vector<Printed> variables() const {
        std::vector<Printed> list;
        for (VariableIndex index = 0; index < model.variables.size(); ++index) {
            if (!model.variables[index].name.empty()) {
                list.push_back({prints.of_variable(index), index});
            }
        }
        return list;
    }

    [[nodiscard]] std::vector<Printed> arrays() const {
        std::vector<Printed> list;
        for (std::size_t i = 0; i < model.arrays.size(); ++i) {
            if (model.arrays[i].of_variables) {
                list.push_back({prints.of(model.arrays[i].elements), i});
            }
        }
        return list;
    }

    /// Those with no counterpart so far.
    [[nodiscard]] std::vector<Printed> constraints(bool by_condition) const {
        std::vector<Printed> list;
        for (std::size_t i = 0; i < model.constraints.size(); ++i) {
            const Constraint& constraint = model.constraints[i];
            if (const auto print = matched[i]     ? std::nullopt
                                   : by_condition ? prints.of_condition(constraint)
                                                  : prints.of(constraint)) {
                list.push_back({*print, i});
            }
        }
        return list;
    }

    /// The distinct hashes of a constraint's variables.
    [[nodiscard]] std::vector<std::uint64_t> scope(std::size_t position) const {
        std::vector<std::uint64_t> hashes;
        model.for_each_variable(model.constraints[position].arguments, [&](VariableIndex index) {
            if (!model.variables[index].name.empty()) {
                hashes.push_back(prints.of_variable(index).hash);
            }
        });
        std::ranges::sort(hashes);
        hashes.erase(std::unique(hashes.begin(), hashes.end()), hashes.end());
        return hashes;
    }
};

class Matcher {
public:
    Matcher(Model& model, const Model& labelled)
        : model_(model), ours_{model, {model, labelled}}, theirs_{labelled, {labelled, model}} {}

    std::size_t run(const std::atomic<bool>* stop) && {
        throw_if_stopped(stop);
        const auto unheeded = [](std::size_t /*position*/) {};
        pair_up(ours_.variables(), theirs_.variables(), theirs_.model.variables,
                setter(model_.variables), unheeded);
        pair_up(ours_.arrays(), theirs_.arrays(), theirs_.model.arrays, setter(model_.arrays),
                unheeded);
        // Where MiniZinc shortens `a -> b, b -> c`, the condition c gets another Boolean.
        for (const bool by_condition : {false, true}) {
            throw_if_stopped(stop);
            pair_up(
                ours_.constraints(by_condition), theirs_.constraints(by_condition),
                theirs_.model.constraints,
                [&](std::size_t position, std::string_view path) { label(position, path); },
                [&](std::size_t position) { theirs_.matched[position] = true; });
        }
        throw_if_stopped(stop);
        match_leftovers();
        std::size_t unmatched = 0;
        for (std::size_t i = 0; i < model_.constraints.size(); ++i) {
            unmatched += !ours_.matched[i] && model_.constraints[i].path.empty() ? 1 : 0;
        }
        return unmatched;
    }

private:
    template <class Items>
    static std::function<void(std::size_t, std::string_view)> setter(Items& items) {
        return [&items](std::size_t position, std::string_view path) {
            items[position].path = items[position].path.empty() ? path : items[position].path;
        };
    }

    void label(std::size_t position, std::string_view path) {
        ours_.matched[position] = true;
        std::string_view& own = model_.constraints[position].path;
        own = own.empty() ? path : own;
    }

    /// For each `a -> b` of theirs whose b is gone from ours: the hash of a, by that of b.
    std::unordered_map<std::uint64_t, std::uint64_t> take_shortened_links() {
        std::vector<Printed> kept = ours_.variables();
        sort_by_hash(kept);
        const Model& model = theirs_.model;
        std::unordered_map<std::uint64_t, std::uint64_t> links;
        for (std::size_t i = 0; i < model.constraints.size(); ++i) {
            const auto sides = model.elements(model.constraints[i].arguments);
            if (theirs_.matched[i] || model.constraints[i].predicate != "bool_clause" ||
                sides.size() != 2 || model.elements(sides[0]).size() != 1 ||
                model.elements(sides[1]).size() != 1) {
                continue;
            }
            const std::uint64_t implied = theirs_.prints.of(model.elements(sides[0])[0]).hash;
            if (with_hash(kept, implied).empty()) {
                links[implied] = theirs_.prints.of(model.elements(sides[1])[0]).hash;
                theirs_.matched[i] = true;
            }
        }
        return links;
    }

    /// What MiniZinc rewrote in one compilation only shares its variables with what it came from.
    void match_leftovers() {
        const auto links = take_shortened_links();
        std::vector<Printed> uses;
        for (std::size_t i = 0; i < theirs_.matched.size(); ++i) {
            if (!theirs_.matched[i] && !theirs_.model.constraints[i].path.empty()) {
                for (std::uint64_t hash : theirs_.scope(i)) {
                    for (std::size_t step = 0; step < longest_chain && links.contains(hash);
                         ++step) {
                        hash = links.at(hash);
                    }
                    uses.push_back({{hash}, i});
                }
            }
        }
        sort_by_hash(uses);
        for (std::size_t i = 0; i < ours_.matched.size(); ++i) {
            if (!ours_.matched[i]) {
                if (const std::string_view path = nearest_path(i, uses); !path.empty()) {
                    label(i, path);
                }
            }
        }
    }

    /// Of the leftovers that share most of its variables, where a rare variable counts for more.
    [[nodiscard]] std::string_view nearest_path(std::size_t position,
                                                std::span<const Printed> uses) const {
        std::map<std::size_t, double> scores;
        for (const std::uint64_t hash : ours_.scope(position)) {
            const std::span<const Printed> users = with_hash(uses, hash);
            for (const Printed& user :
                 users.first(users.size() > most_neighbours ? 0 : users.size())) {
                scores[user.position] += 1 + 1 / static_cast<double>(users.size());
            }
        }
        double best = 0;
        std::string_view common;
        for (const auto& [other, score] : scores) {
            const std::string_view path = theirs_.model.constraints[other].path;
            common = score > best ? path : score == best ? common_steps(common, path) : common;
            best = std::max(best, score);
        }
        return common;
    }

    Model& model_;
    Side ours_;
    Side theirs_;
};

} // namespace

std::size_t borrow_paths(Model& model, const Model& labelled, const std::atomic<bool>* stop) {
    throw_if_stopped(stop);
    model.path_texts.push_back(labelled.text);
    return Matcher(model, labelled).run(stop);
}

} // namespace cptrace::flatzinc
