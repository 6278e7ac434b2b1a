// Finds a minimal set of a MiniZinc model's constraints that has no solution.
#pragma once

#include <cptrace/analyzers/conflict/conflict.hpp>
#include <cptrace/solvers/backends.hpp>

namespace cptrace {

struct ConflictRequest {
    flatzinc::ModelRequest model;
    const Backend* backend = &default_backend();
    flatzinc::Toolchain toolchain = flatzinc::Toolchain::locate();
    /// The constraints that are never blamed, and the only ones that are. See `items_named`.
    std::vector<std::string> hard;
    std::vector<std::string> soft;
    /// Its own `hard` and `stopped` are not read.
    ConflictOptions options;
    /// Setting it gives the result so far.
    const std::atomic<bool>* stop = nullptr;
    /// Expressions that must hold as well.
    std::vector<std::string> assumed;
    /// A number that the objective must beat, or empty.
    std::string better_than;
    /// A folder that gets a trace of each solve, or empty.
    std::filesystem::path traces;
};

struct ModelConflict : Conflict {
    /// The model's main file.
    std::string model;
};

/// Throws Error for a model that does not compile.
[[nodiscard]] ModelConflict find_conflict(const ConflictRequest& request);

} // namespace cptrace
