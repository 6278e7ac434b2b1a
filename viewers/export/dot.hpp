// Trees and networks in Graphviz's language.
#pragma once

#include <cptrace/analyzers/diff/tree_diff.hpp>
#include <cptrace/analyzers/network/network.hpp>
#include <cptrace/analyzers/tree/outline.hpp>

namespace cptrace::exports {

[[nodiscard]] std::string tree_dot(NamedTree named, std::span<const OutlineEntry> entries);
[[nodiscard]] std::string network_dot(const Network& network, const Catalog& catalog);

} // namespace cptrace::exports
