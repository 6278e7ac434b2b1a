// The sink that writes OADymPPaC XML, version 2.1.
#pragma once

#include <cptrace/tracer/sink.hpp>

#include <filesystem>
#include <memory>

namespace cptrace::xml {

/// `live` is as for OutputFile. The sink's `omissions` say what the format could not hold.
[[nodiscard]] std::unique_ptr<Sink> create(const std::filesystem::path& path, bool live);

} // namespace cptrace::xml
