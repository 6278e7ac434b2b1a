// The options of the commands that solve a model.
#pragma once

#include <cptrace/cli/command_line.hpp>
#include <cptrace/solvers/flatzinc/model_files.hpp>
#include <cptrace/solvers/flatzinc/solve_options.hpp>
#include <cptrace/solvers/reference/solve.hpp>

namespace cptrace::cli {

struct SolveArguments {
    std::vector<std::string> files;
    std::vector<std::string> data;
    std::vector<std::string> include_folders;
    /// Further options for MiniZinc's compiler, from a parameter file.
    std::vector<std::string> compiler_flags;
    std::string optimisation;
    std::string output_mode;
    std::string solver = "gecode";
    std::string profile;
    std::string schedule;
    std::optional<std::uint64_t> shave;
    std::string trace;
    std::string connect;
    bool json = false;

    /// Empty is the most that the search allows.
    std::string level;
    std::uint64_t max_size = flatzinc::SolveOptions().max_size;
    std::optional<std::uint64_t> node_limit;
    std::optional<std::uint64_t> time_limit;
    std::optional<std::uint64_t> solution_limit;
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> threads;
    bool all_solutions = false;
    bool intermediate = false;
    bool free_search = false;
    bool no_check = false;

    void add_files_to(Command& command);
    /// The model's files, and `--json`.
    void add_model_to(Command& command);
    void add_solver_to(Command& command);
    void add_connect_to(Command& command);
    void add_search_to(Command& command);
    void add_check_to(Command& command);

    /// With what the parameter files (`.mpc`) say in their place. The command line comes first.
    /// Warns of what they say that has no effect. Throws Error.
    [[nodiscard]] SolveArguments with_parameter_files(Console& console) const;

    [[nodiscard]] flatzinc::ModelRequest request() const;
    [[nodiscard]] flatzinc::SolveOptions options(Goal goal) const;
    /// Nothing if the solver is Gecode. Throws Error for an option that the solver does not have.
    [[nodiscard]] std::optional<reference::Options> reference_options() const;
    /// Whether each solution is printed as it is found, or only the best at the end.
    [[nodiscard]] bool prints_each(Goal goal) const;
};

/// The model's name with `.cptrace`, in the current folder or, if that cannot be written, in
/// TMPDIR.
[[nodiscard]] std::string default_trace(const std::string& model);

} // namespace cptrace::cli
