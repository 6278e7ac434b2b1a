// The source that reads OADymPPaC XML.
#pragma once

#include <cptrace/tracer/source.hpp>

#include <memory>

namespace cptrace::xml {

/// A document need not list its ports or its scopes, so it is read once to find them, and a pipe is
/// first copied to a temporary file. Memory is linear in the number of declarations. A document
/// that stops early is damaged, and any other fault is an Error with its line.
[[nodiscard]] std::unique_ptr<Source> open(std::unique_ptr<std::istream> stream,
                                           const std::string& name);

} // namespace cptrace::xml
