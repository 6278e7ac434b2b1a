// What an audit found, in sentences.
#pragma once

#include <cptrace/analyzers/audit/audit.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// What is wrong, without the constraint or the domains.
[[nodiscard]] std::string audit_message(const AuditFinding& finding, const Catalog& catalog);

/// With at most `most` violations, and as many lines that miss pruning.
[[nodiscard]] std::string render_audit(const AuditResult& result, const Catalog& catalog,
                                       std::size_t most, const Style& style);

} // namespace cptrace::terminal
