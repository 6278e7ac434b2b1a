// A conflict, and the ways out of it.
#pragma once

#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/viewers/terminal/text.hpp>

namespace cptrace::terminal {

/// `model` is the main file, whose lines need no file name.
[[nodiscard]] std::string render_conflict(const Conflict& conflict, const std::string& model,
                                          const Style& style);

} // namespace cptrace::terminal
