// The result of tuning a model, as JSON.
#pragma once

#include <cptrace/analyzers/tune/tuning.hpp>

namespace cptrace::json {

[[nodiscard]] std::string render_tuning(const Tuning& tuning);

} // namespace cptrace::json
