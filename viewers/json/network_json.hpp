// A network of constraints as JSON. docs/network.md lists the fields.
#pragma once

#include <cptrace/analyzers/network/network.hpp>
#include <cptrace/analyzers/slice/slice.hpp>

namespace cptrace::json {

/// `complete` says whether the trace is whole.
[[nodiscard]] std::string render_network(const Network& network, const Catalog& catalog,
                                         const Slice& slice, bool complete);

} // namespace cptrace::json
