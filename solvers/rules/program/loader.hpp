// Reads a CHR program, the files that it loads, and a query.
#pragma once

#include <cptrace/solvers/rules/program/program.hpp>

#include <filesystem>
#include <memory>

namespace cptrace::rules {

inline constexpr std::uint64_t most_program_bytes = std::uint64_t{64} << 20U;

struct LoadRequest {
    /// A bare name that is no file is that of a library.
    std::vector<std::filesystem::path> programs;
    std::string query;
    /// The folder of `library(NAME)`.
    std::filesystem::path library;
    /// Gives a file's text, or nothing if there is none. By default it reads the disk.
    std::function<std::optional<std::string>(const std::filesystem::path&)> read;
};

/// Throws Error, with the file and the line, for a syntax error, and for a predicate that is not
/// defined if a rule or the query can reach it.
[[nodiscard]] std::unique_ptr<Program> load_program(const LoadRequest& request);

} // namespace cptrace::rules
