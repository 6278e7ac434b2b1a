// The result of `check`, as text.
#pragma once

#include <cptrace/analyzers/check/check.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

[[nodiscard]] std::string render_check(const CheckResult& result, const Style& style);

} // namespace cptrace::terminal
