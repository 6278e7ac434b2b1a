// The result of an audit as JSON. The manual lists the fields.
#pragma once

#include <cptrace/analyzers/audit/audit.hpp>

namespace cptrace::json {

/// With at most `most` entries in each list.
[[nodiscard]] std::string render_audit(const AuditResult& result, const Catalog& catalog,
                                       std::size_t most, bool complete);

} // namespace cptrace::json
