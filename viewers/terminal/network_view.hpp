// A network of constraints, as text.
#pragma once

#include <cptrace/analyzers/network/network.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// Its place or label, and its name. It is not yet `printable`.
[[nodiscard]] std::string node_words(const Catalog& catalog, const NetworkNode& node);

/// A matrix of the `most` heaviest nodes or, for scopes, their lists of variables.
[[nodiscard]] std::string render_network(const Network& network, const Catalog& catalog,
                                         std::uint64_t most, const Style& style);

} // namespace cptrace::terminal
