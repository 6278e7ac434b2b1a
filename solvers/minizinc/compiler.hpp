// Compiles a MiniZinc model to FlatZinc, and turns the compiler's complaints into ours.
#pragma once

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/handover.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/naming/optionals.hpp>

namespace cptrace::flatzinc {

class CompileWatch;

/// An error for which MiniZinc names no line of the user's.
class LibraryError : public Error {
public:
    using Error::Error;
};

struct Compiled {
    std::string flatzinc;
    /// MiniZinc, waiting to print solutions. Null if it found that there are none.
    std::unique_ptr<Handover> handover;
    /// The compiler's warnings and the model's own `trace` output.
    std::vector<std::string> messages;
    /// Where the compiler found that there is no solution, as an `mzn_path`. Empty if it did not.
    std::string inconsistency;
    std::vector<OptionalVariable> optionals;
    /// The text of the `.ozn` file, if there is a handover.
    std::string output_model;
    /// MiniZinc's, if the FlatZinc gave it.
    std::string version;
};

/// MiniZinc takes a copy for a library's file, and warns that the original is not the one it reads.
[[nodiscard]] std::string without_copy_warnings(std::string said, const ModelFiles& files);

/// Throws Error if MiniZinc was told to stop.
void require_not_stopped(const MiniZinc& minizinc, const std::string& model);

/// A plain compilation, with no source paths. Throws Error with the place and the cause that
/// MiniZinc gives.
[[nodiscard]] Compiled compile(const MiniZinc& minizinc, ModelFiles& files);
/// The same, with a watch that may be null.
[[nodiscard]] Compiled compile(const MiniZinc& minizinc, ModelFiles& files, CompileWatch* watch);

} // namespace cptrace::flatzinc
