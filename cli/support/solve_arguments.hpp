// The options of the commands that solve a model.
#pragma once

#include <cptrace/cli/support/command_line.hpp>
#include <cptrace/workflows/record/recording.hpp>

namespace cptrace::cli {

struct SolveArguments {
    std::vector<std::string> files;
    std::vector<std::string> data;
    std::vector<std::string> include_folders;
    /// Further options for MiniZinc's compiler, from a parameter file.
    std::vector<std::string> compiler_flags;
    std::string optimisation;
    std::string output_mode;
    std::string solver = default_backend().name;
    /// The options that only one back end has.
    std::map<std::string, std::string> settings;
    std::vector<std::string> solver_flags;
    std::string trace;
    std::string connect;
    bool json = false;

    /// Empty is the most that the search allows.
    std::string level;
    std::uint64_t max_size = flatzinc::SolveOptions().max_size;
    std::optional<std::uint64_t> node_limit;
    std::optional<std::uint64_t> time_limit;
    std::optional<std::uint64_t> cpu_limit;
    std::optional<std::uint64_t> solution_limit;
    std::optional<std::uint64_t> seed;
    std::optional<std::uint64_t> threads;
    bool all_solutions = false;
    bool intermediate = false;
    bool free_search = false;
    bool no_check = false;
    std::optional<std::uint64_t> compile_limit;
    bool compile_only = false;
    std::uint64_t cache_size = std::uint64_t{1} << 30U;
    bool no_cache = false;
    std::string solution_file;
    bool is_solver_chosen = false;
    std::optional<std::uint64_t> solve_number;
    /// Null unless the command takes a Python script.
    const std::vector<std::string>* script_arguments = nullptr;

    void add_files_to(Command& command);
    /// The model's files, and `--json`.
    void add_model_to(Command& command);
    void add_solver_to(Command& command);
    void add_settings_to(Command& command);
    /// `-D`, `-I` and `-O`.
    void add_compiler_to(Command& command);
    void add_solver_flags_to(Command& command);
    void add_free_search_to(Command& command);
    void add_connect_to(Command& command);
    void add_cache_to(Command& command);
    /// `--compile-limit`, `--compile-only` and the cache's options.
    void add_compiling_to(Command& command);
    void add_search_to(Command& command);
    void add_check_to(Command& command);
    void add_solution_file_to(Command& command);
    void add_script_to(Command& command, const CommandLine& line);

    /// With what the parameter files (`.mpc`) say in their place. The command line comes first.
    /// Warns of what they say that has no effect. Throws Error.
    [[nodiscard]] SolveArguments with_parameter_files(Console& console) const;

    /// Nothing unless the model is a Python script. Throws Error for what does not go with one.
    [[nodiscard]] std::optional<ScriptRequest> script() const;
    /// Whether that is so, and the script's own solver is to solve it.
    [[nodiscard]] bool leaves_solving_to_script() const;

    [[nodiscard]] flatzinc::ModelRequest model_request() const;
    /// Says so if the level asked for cannot be had. Throws Error.
    [[nodiscard]] RecordRequest record_request(Console& console) const;
};

} // namespace cptrace::cli
