// Reads and writes the files that stand for a solution.
#pragma once

#include <cptrace/schema/header.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

#include <filesystem>

namespace cptrace {

/// Takes dzn, JSON, MiniZinc's output, or a trace for its last solution. Throws Error.
[[nodiscard]] flatzinc::SolutionData read_solution(const std::filesystem::path& path);

/// Throws Error unless a solution can be saved under this name: a `.dzn` or a `.json` file that is
/// none of the inputs.
void require_place_for_solution(const std::filesystem::path& path,
                                const std::vector<std::filesystem::path>& inputs);

/// `json` is one object, as MiniZinc's JSON output mode has it. `dzn` is the same solution.
void save_solution(const std::filesystem::path& path, const std::string& dzn,
                   const std::string& json);

} // namespace cptrace
