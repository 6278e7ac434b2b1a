#include <cptrace/solvers/rules/engine/duplicates.hpp>

#include <cptrace/solvers/rules/terms/writer.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace cptrace::rules {
namespace {

/// As in `c(X) \ c(X) <=> true`.
bool removes_copies(const Occurrence& occurrence, const Predicate& predicate) {
    const std::vector<Head>& heads = occurrence.heads;
    if (heads.size() != 2 || heads[1].constraint != &predicate ||
        heads[0].removed == heads[1].removed) {
        return false;
    }
    for (std::size_t at = 0; at < predicate.arity; ++at) {
        const Pattern& first = heads[0].arguments[at];
        const Pattern& second = heads[1].arguments[at];
        if (first.shape != Pattern::Shape::first || second.shape != Pattern::Shape::slot ||
            first.slot != second.slot) {
            return false;
        }
    }
    return true;
}

std::string remedy_for(const Program& program, const Predicate& predicate) {
    for (const Occurrence* each = predicate.occurrences; each != nullptr; each = each->next) {
        if (const Rule& rule = *each->rule; removes_copies(*each, predicate)) {
            return &rule == predicate.occurrences->rule
                       ? ""
                       : fmt::format(" The rule {}{}({}) would remove them, but it comes too late: "
                                     "an earlier rule fires on each copy before it. Put it first.",
                                     rule.name, rule.name.empty() ? "" : " ",
                                     program.describe(rule.place));
        }
    }
    return fmt::format(
        " Put a rule first that removes copies of {}, of the form `c(X) \\ c(X) <=> true`.",
        program.indicator(predicate));
}

} // namespace

std::string duplicates_note(Machine& machine) try {
    constexpr std::size_t fewest = 100;
    constexpr std::size_t most_compared = 2000;
    constexpr std::uint64_t most_steps = 20'000'000;
    const Program& program = machine.program;
    machine.budget.on_review = [&machine, end = machine.budget.spent() + most_steps] {
        if (machine.budget.spent() > end) {
            throw Stopped{"step-limit"};
        }
    };
    WriteOptions options;
    options.name_variable = [](Term variable) { return fmt::format("_{}", variable.bits()); };
    std::string note;
    std::size_t largest = fewest;
    for (const Predicate& predicate : program.predicates) {
        const std::vector<Term> all = predicate.sort == Predicate::Sort::constraint
                                          ? machine.constraints(&predicate)
                                          : std::vector<Term>();
        if (all.size() < largest) {
            continue;
        }
        const std::span newest = std::span(all).last(std::min(all.size(), most_compared));
        // A term that grows at each firing is no copy, and may be too large to write.
        constexpr std::size_t longest = 200;
        options.most_length = longest;
        std::map<std::string, std::size_t> counts;
        for (const Term each : newest) {
            ++counts[term_text(program.atoms, each, options)];
        }
        const auto commonest =
            std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; });
        if (4 * counts.size() <= newest.size() && commonest->first.size() < longest) {
            largest = all.size();
            note = fmt::format(
                "The store is filling with copies. It holds {} of {}, and the newest {} "
                "are only {} different, such as {}.{}",
                fmt::group_digits(all.size()), program.indicator(predicate),
                fmt::group_digits(newest.size()), counts.size(), commonest->first,
                remedy_for(program, predicate));
        }
    }
    return note;
} catch (const Stopped&) {
    return {};
}

} // namespace cptrace::rules
