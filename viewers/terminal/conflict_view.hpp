// A conflict, and the ways out of it.
#pragma once

#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/viewers/terminal/document.hpp>

namespace cptrace::terminal {

/// `model` is the main file, whose lines need no file name.
[[nodiscard]] std::string render_conflict(const Conflict& conflict, const std::string& model,
                                          const Style& style);

[[nodiscard]] Document conflict_document(const Conflict& conflict, const std::string& model);
/// Only its members and their causes.
void add_conflict_members(Document& document, const Conflict& conflict);

} // namespace cptrace::terminal
