// Reads the errors and warnings in MiniZinc's JSON stream, and places them in the user's files.
#pragma once

#include <cptrace/solvers/minizinc/model_files.hpp>

namespace cptrace::flatzinc {

struct Complaints {
    std::vector<std::string> errors;
    std::vector<std::string> warnings;
    /// Where the compiler found that there is no solution, as an `mzn_path`, or empty.
    std::string inconsistency;
    /// Whether an error lies in a library, with no word of how the user's model came there.
    bool unplaced = false;
};

[[nodiscard]] Complaints read_json_stream(const std::string& stream, ModelFiles& files);

/// Without the spaces and line ends at either end.
[[nodiscard]] std::string trimmed(const std::string& text);

} // namespace cptrace::flatzinc
