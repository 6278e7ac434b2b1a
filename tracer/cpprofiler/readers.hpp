// The sources that read a captured CP-Profiler stream, and a database that CP-Profiler saved.
#pragma once

#include <cptrace/tracer/cpprofiler/names.hpp>
#include <cptrace/tracer/source.hpp>

#include <functional>
#include <memory>

namespace cptrace {
class TemporaryFolder;
}

namespace cptrace::cpprofiler {

/// A stream need not end with `done`. A bad frame after the first is damage. Throws Error.
[[nodiscard]] std::unique_ptr<Source> open_stream(std::unique_ptr<std::istream> stream,
                                                  const std::string& name, Names names = {});

/// Null if the file is no such database. `owner` is kept for as long as the source. Throws Error.
[[nodiscard]] std::unique_ptr<Source>
open_database(const std::filesystem::path& path, const std::string& name,
              const std::function<Names()>& names,
              std::shared_ptr<const TemporaryFolder> owner = nullptr);

} // namespace cptrace::cpprofiler
