// The sink that writes a search tree as a database for CP-Profiler.
#pragma once

#include <cptrace/tracer/sink.hpp>

#include <filesystem>
#include <memory>

namespace cptrace::cpprofiler {

/// The file is written at the end. Several roots are put under a new one. Throws Error.
[[nodiscard]] std::unique_ptr<Sink> create_database(const std::filesystem::path& path);

} // namespace cptrace::cpprofiler
