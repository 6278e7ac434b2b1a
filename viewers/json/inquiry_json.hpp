// The results of `verify`, `relax` and `repair` as JSON. The manual lists the fields.
#pragma once

#include <cptrace/analyzers/inquiry/relaxation.hpp>
#include <cptrace/analyzers/inquiry/repair.hpp>

namespace cptrace::json {

[[nodiscard]] std::string render_verification(const Verification& result);
[[nodiscard]] std::string render_relax(const RelaxResult& result);
[[nodiscard]] std::string render_repair(const Repair& result);

} // namespace cptrace::json
