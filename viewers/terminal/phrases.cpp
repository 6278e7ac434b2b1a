#include <cptrace/viewers/terminal/phrases.hpp>

#include <cptrace/analyzers/tree/node_store.hpp>
#include <cptrace/schema/file_names.hpp>
#include <cptrace/viewers/terminal/text.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::terminal {
namespace {

std::string range_words(std::string_view noun, NumberRange range) {
    if (range.last == UINT64_MAX) {
        return range.first == 0 ? "" : fmt::format("{}s from {} on", noun, range.first);
    }
    return range.first == range.last ? fmt::format("{} {}", noun, range.first)
                                     : fmt::format("{}s {} to {}", noun, range.first, range.last);
}

} // namespace

std::string place_text(const Catalog& catalog, FileId file, std::uint32_t line) {
    return line_label(catalog, file, line);
}

std::string place_text(const Catalog& catalog, ConstraintId id) {
    const ConstraintDeclaration* constraint = catalog.find(id);
    const auto span = catalog.user_span(constraint != nullptr ? constraint->path : FrameId::none);
    return span ? place_text(catalog, span->file, span->line) : std::string();
}

std::string constraint_words(const Catalog& catalog, ConstraintId id) {
    const ConstraintDeclaration* constraint = catalog.find(id);
    return constraint != nullptr && !constraint->text.empty() ? constraint->text : label(id);
}

std::string listed(std::vector<std::string> items, std::size_t most) {
    if (items.size() > most) {
        const std::size_t more = items.size() - (most - 1);
        items.resize(most - 1);
        items.push_back(fmt::format("{} more", more));
    }
    if (items.size() < 2) {
        return items.empty() ? std::string() : items.front();
    }
    return fmt::format("{} and {}", fmt::join(items.begin(), items.end() - 1, ", "), items.back());
}

std::string domain_text(const Catalog& catalog, VariableId id, const Domain& domain) {
    const VariableType type = catalog.find(id)->type;
    if (type == VariableType::set && domain.required != domain.values) {
        return fmt::format("{} up to {}", catalog.values_text(id, domain.required.ranges()),
                           catalog.values_text(id, domain.values.ranges()));
    }
    return type != VariableType::set && domain.values.is_single()
               ? catalog.value_text(id, domain.values.min())
               : catalog.values_text(id, domain.values.ranges());
}

std::string slice_text(const Slice& slice) {
    const auto [after, until] = slice.solutions;
    std::vector<std::string> parts{
        slice.subtree == NodeId::none ? "" : "the subtree of " + describe(Moment{slice.subtree}),
        range_words("depth", slice.depths), range_words("event", slice.events)};
    if (after > 0 || until != UINT64_MAX) {
        parts.push_back(
            fmt::format("the search{}{}", after > 0 ? fmt::format(" after solution {}", after) : "",
                        until != UINT64_MAX ? fmt::format(" up to solution {}", until) : ""));
    }
    std::erase(parts, "");
    return listed(std::move(parts));
}

std::string slice_heading(const Slice& slice, const PortCounts& counts) {
    const Effort effort{counts};
    return slice.is_whole() ? ""
                            : fmt::format("Limited to {}: {}, {} and {}\n", slice_text(slice),
                                          counted(effort.nodes(), "node"),
                                          counted(effort.of(Port::failure), "failure"),
                                          counted(effort.of(Port::solution), "solution"));
}

} // namespace cptrace::terminal
