// Gets from the user's files to a model that a solver can take.
#pragma once

#include <cptrace/schema/compile_profile.hpp>
#include <cptrace/solvers/minizinc/handover.hpp>
#include <cptrace/solvers/minizinc/naming/description.hpp>

namespace cptrace::flatzinc {

struct Instance {
    /// The model's file, as the user gave it.
    std::string name;
    Model model;
    Description description;
    /// MiniZinc, waiting to print the solutions of one search. Null if the user gave FlatZinc.
    std::unique_ptr<Handover> handover;
    /// MiniZinc's warnings.
    std::vector<std::string> messages;
    /// Of the MiniZinc that compiled it, if that is known.
    std::string minizinc_version;
    /// As ModelFiles gives it.
    std::string unhalved_for;
    /// Whether the MiniZinc that finds the source paths was killed.
    bool lacks_paths = false;
    /// If `load_for_recording` compiled it.
    std::optional<CompileProfile> compilation;
    /// The limit that ended its loading, such as `compile-limit`. It then has only its files.
    std::string stopped_by;
    /// What a reader of any trace of it should know.
    std::vector<std::string> notes;

    /// Where to send the user for a fault at this path: `model.mzn:12`, or the model's name.
    [[nodiscard]] std::string place(FrameId path) const;
};

/// Compiles a `.mzn` with its data, or reads a `.fzn`. Throws Error, also if `stop` is set.
[[nodiscard]] Instance load_instance(const ModelRequest& request, const Toolchain& toolchain,
                                     const std::atomic<bool>* stop = nullptr);

/// The same, as quickly as can be: with no names, places or handover. Its one message is all that
/// MiniZinc said.
[[nodiscard]] Instance load_bare(const ModelRequest& request, const Toolchain& toolchain,
                                 const std::atomic<bool>* stop = nullptr);

/// The model and the user's files that it includes, without the data. Throws Error.
[[nodiscard]] std::vector<SourceFile> read_sources(const ModelRequest& request);

/// Reads FlatZinc that MiniZinc has already compiled from `request`, which gives the source
/// lines, and the names of enums and indices. The request may be empty or wrong. Names are then
/// numbers, and lines are those of the FlatZinc unless it has paths.
[[nodiscard]] Instance load_compiled(const std::filesystem::path& flatzinc,
                                     const ModelRequest& request, const Toolchain& toolchain);
/// FlatZinc that cptrace has compiled `is_own`. Any other may have to be compiled again.
[[nodiscard]] Instance load_compiled(const std::filesystem::path& flatzinc,
                                     const ModelRequest& request, const Toolchain& toolchain,
                                     bool is_own);

} // namespace cptrace::flatzinc
