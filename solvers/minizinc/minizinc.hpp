// Starts the MiniZinc program with our solver library.
#pragma once

#include <cptrace/tracer/platform/process.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>

#include <memory>

namespace cptrace::flatzinc {

// These two are public under this namespace too.
using cptrace::Descriptor;
using cptrace::Process;

/// Where MiniZinc is, and what it needs of ours.
struct Toolchain {
    /// A path, or a name to look for on PATH.
    std::string minizinc = "minizinc";
    /// The build tree or the install prefix, which has the solver library and the relay.
    std::filesystem::path prefix;
    /// The solver library, as a folder in `share/cptrace` or an absolute path. This one is
    /// Gecode's.
    std::string library = "mznlib";
    /// A command that starts the program, such as a dynamic loader with its options. Mostly none.
    std::vector<std::string> launcher;

    /// The program named by CPTRACE_MINIZINC, if that is set, and `install_prefix`.
    [[nodiscard]] static Toolchain locate();

    /// The launcher and the program, and then these.
    [[nodiscard]] std::vector<std::string> command(std::vector<std::string> arguments) const;
    [[nodiscard]] bool has_own_library() const { return !library.starts_with('/'); }
};

/// Runs MiniZinc, with its files in one folder. Several threads may use it at once.
class MiniZinc {
public:
    struct Result {
        int exit_code = 0;
        std::string output;
        std::string errors;
    };

    /// Setting `stop` ends the runs early.
    MiniZinc(Toolchain toolchain, TemporaryFolder& folder, const std::atomic<bool>* stop);

    /// MiniZinc never outlives this process. Throws Error if it cannot be started.
    [[nodiscard]] std::unique_ptr<Process> start(std::vector<std::string> arguments,
                                                 const Process::Options& options) const;
    /// Runs it to its end. `job` names the run's own files.
    [[nodiscard]] Result run(const std::string& job, std::vector<std::string> arguments) const;
    /// Compiles to FlatZinc. It does not wait while MiniZinc frees its memory, which is slow.
    [[nodiscard]] Result compile_to_text(const std::string& job, std::vector<std::string> arguments,
                                         std::string& flatzinc) const;
    /// Such as `2.9.2`, or empty if it does not say.
    [[nodiscard]] std::string version() const;
    [[nodiscard]] TemporaryFolder& folder() const { return folder_; }
    [[nodiscard]] const std::atomic<bool>* stop() const { return stop_; }
    [[nodiscard]] bool stopped() const { return stop_ != nullptr && *stop_; }

private:
    Toolchain toolchain_;
    TemporaryFolder& folder_;
    std::filesystem::path configuration_;
    const std::atomic<bool>* stop_;
};

/// The version number that follows a label in a text, or empty.
[[nodiscard]] std::string version_after(std::string_view label, std::string_view text);

/// What a user should know of a MiniZinc that cptrace is not tested with. Otherwise empty.
[[nodiscard]] std::string version_note(const std::string& version);

} // namespace cptrace::flatzinc
