// The result of tuning a model.
#pragma once

#include <cptrace/analyzers/tune/tuning.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

[[nodiscard]] std::string render_tuning(const Tuning& tuning, const Style& style);

} // namespace cptrace::terminal
