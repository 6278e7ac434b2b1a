// Reads MiniZinc's own options, from its command line or from a parameter file (`.mpc`).
#pragma once

#include <cptrace/solvers/minizinc/model_files.hpp>

namespace cptrace::flatzinc {

inline constexpr std::uint64_t max_parameter_file_bytes = std::uint64_t{64} << 20U;
/// Of the JSON in a parameter file, and of parameter files that name others.
inline constexpr int max_parameter_nesting = 32;

struct MiniZincArguments {
    /// What decides the FlatZinc and the printed solutions.
    ModelRequest request;
    /// What decides the search, by long name without the dashes. A switch has the value `true`.
    std::map<std::string, std::string> search;
    /// The options that are neither.
    std::vector<std::string> others;
};

/// Follows the parameter files that they name. Throws Error for one that cannot be read.
[[nodiscard]] MiniZincArguments read_minizinc_arguments(const std::vector<std::string>& arguments);

/// The arguments that a parameter file's text stands for. Throws Error, with `name` and the place.
[[nodiscard]] std::vector<std::string> parameter_arguments(std::string_view text,
                                                           const std::string& name);

} // namespace cptrace::flatzinc
