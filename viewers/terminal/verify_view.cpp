#include <cptrace/viewers/terminal/verify_view.hpp>

#include <cptrace/viewers/terminal/conflict_view.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace cptrace::terminal {
namespace {

constexpr std::size_t longest_value = 60;

std::string assignments_text(const std::vector<Breach::Named>& values) {
    std::vector<std::string> words;
    words.reserve(values.size());
    for (const auto& [name, value] : values) {
        words.push_back(fitted(name, longest_value) + " = " + fitted(value, longest_value));
    }
    return fmt::format("{}", fmt::join(words, ", "));
}

std::string comparison_text(const Breach::Comparison& comparison) {
    const std::string& relation = comparison.relation;
    const std::string has = fitted(comparison.has, longest_value);
    if (relation == "!=") {
        return "both sides are " + has;
    }
    return fmt::format("{} {}, has {}",
                       relation == ">="   ? "needs at least"
                       : relation == ">"  ? "needs more than"
                       : relation == "<=" ? "allows at most"
                       : relation == "<"  ? "needs less than"
                       : relation == "in" ? "needs a value in"
                                          : "needs",
                       fitted(comparison.limit, longest_value), has);
}

bool is_same_item(const Breach& first, const Breach& second) {
    return first.item.file == second.item.file && first.item.line == second.item.line &&
           first.item.text == second.item.text;
}

void add_violations(Document& document, std::span<const Breach> all, std::size_t limit) {
    document.entry(all[0].item);
    const std::size_t shown = limit == 0 ? all.size() : std::min(limit, all.size());
    std::set<std::string> origins;
    for (const Breach& each : all.first(shown)) {
        // The whole constraint tells which part is meant if it has only one.
        const bool is_plain = each.item.text.ends_with(each.part.text) ||
                              each.item.text.ends_with(each.part.text + ")");
        const bool has_parts = each.item.text.find("/\\") != std::string::npos;
        const std::string part =
            is_plain && !has_parts
                ? ""
                : fmt::format(" in `{}`{}", fitted(each.part.text, longest_value),
                              each.part.line == each.item.line && each.part.file == each.item.file
                                  ? ""
                                  : " (" + document.place(each.part) + ")");
        std::vector<Breach::Named> values = each.values;
        // The sentence has the two sides of a comparison, and a global has nothing else.
        std::erase_if(values, [&](const Breach::Named& value) {
            const bool is_side = each.comparison && (value.second == each.comparison->has ||
                                                     value.second == each.comparison->limit);
            return is_side && (value.first == "has" || value.first == "limit" ||
                               value.first.find_first_of("+*(") < value.first.find('[') ||
                               value.first.find("] +") != std::string::npos);
        });
        document.detail(violation_text(each) + part +
                        (values.empty() ? "" : "; " + assignments_text(values)));
        for (const auto& [name, origin] : each.data) {
            origins.insert(fmt::format("{} from {}", name, origin));
        }
    }
    if (shown < all.size()) {
        document.detail(
            fmt::format("and {} more, which --limit 0 shows", grouped(all.size() - shown)));
    }
    if (!origins.empty()) {
        document.detail("Data: " + listed({origins.begin(), origins.end()}) + ".");
    }
}

std::string verification_verdict(const Verification& result, std::size_t items) {
    const std::string& file = result.solution_file;
    const std::string open = counted(result.open, "variable");
    if (!result.violations.empty()) {
        return fmt::format("{} violates {} of {}{}.", file, counted(items, "constraint"),
                           result.model, result.open > 0 ? ", whatever values the rest get" : "");
    }
    if (result.open == 0) {
        return result.verdict == Verdict::satisfiable
                   ? fmt::format("{} is a solution of {}.", file, result.model)
                   : fmt::format("It is not known whether {} is a solution of {}.", file,
                                 result.model);
    }
    return fmt::format("{} leaves {} open{} be completed to a solution of {}{}", file, open,
                       result.verdict == Verdict::satisfiable ? ", and can"
                       : result.verdict == Verdict::unsatisfiable
                           ? ", and cannot"
                           : ". It is not known whether it can",
                       result.model, result.completion.exists() ? ":" : ".");
}

} // namespace

std::string instance_text(const Breach& violation) {
    const std::string indices = assignments_text(violation.indices);
    return violation.within.empty()
               ? indices
               : indices + (indices.empty() ? "in " : " in ") + violation.within.back();
}

std::string violation_text(const Breach& violation) {
    const std::string instance = instance_text(violation);
    return instance + (instance.empty() ? "" : ": ") +
           (!violation.undefined.empty()   ? violation.undefined
            : !violation.shortfall.empty() ? "misses by " + violation.shortfall
            : violation.comparison         ? comparison_text(*violation.comparison)
                                           : "does not hold");
}

Document verification_document(const Verification& result, std::size_t limit) {
    Document document{result.model};
    std::vector<std::span<const Breach>> groups;
    for (auto first = result.violations.begin(); first != result.violations.end();) {
        const auto end = std::find_if(first, result.violations.end(), [&](const Breach& each) {
            return !is_same_item(*first, each);
        });
        groups.emplace_back(first, end);
        first = end;
    }
    document.paragraph(verification_verdict(result, groups.size()));
    if (result.completion.exists()) {
        document.code(result.completion.dzn);
    }
    for (const std::span<const Breach> group : groups) {
        add_violations(document, group, limit);
    }
    if (result.conflict && result.conflict->verdict == Verdict::unsatisfiable) {
        const std::size_t count = result.conflict->members.size();
        document.paragraph(
            count == 0
                ? "The declarations rule those values out."
                : fmt::format("With those values, {}{}",
                              count == 1
                                  ? "this constraint cannot hold"
                                  : fmt::format("these {} constraints cannot all hold", count),
                              result.conflict->minimal ? "." : ". Some may not be needed."));
        add_conflict_members(document, *result.conflict);
    }
    if (!result.unchecked.empty()) {
        document.heading("These could not be checked");
    }
    for (const ModelPiece& piece : result.unchecked) {
        document.entry(piece);
    }
    document.close(result);
    return document;
}

} // namespace cptrace::terminal
