// What a solution violates.
#pragma once

#include <cptrace/analyzers/inquiry/verification.hpp>
#include <cptrace/viewers/terminal/document.hpp>

namespace cptrace::terminal {

/// Such as `day = Fri`, with any predicate that it is in. It may be empty.
[[nodiscard]] std::string instance_text(const Breach& violation);
/// Such as `day = Fri: needs at least 30, has 25`.
[[nodiscard]] std::string violation_text(const Breach& violation);

/// With at most `limit` violations for each constraint. 0 is no limit.
[[nodiscard]] Document verification_document(const Verification& result, std::size_t limit);

} // namespace cptrace::terminal
