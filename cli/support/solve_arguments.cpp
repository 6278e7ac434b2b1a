#include <cptrace/cli/support/solve_arguments.hpp>

#include <cptrace/cli/support/parameter_file.hpp>
#include <cptrace/schema/numbers.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iterator>
#include <sstream>
#include <thread>

namespace cptrace::cli {

void SolveArguments::add_files_to(Command& command) {
    command.texts("model", files, "FILE", "A .mzn with any .dzn, .json or .mpc files, or a .fzn");
    add_compiler_to(command);
    command.choice("--output-mode", output_mode, {"item", "dzn", "json"},
                   "Print solutions by the model's output item (default), or as data");
}

void SolveArguments::add_compiler_to(Command& command) {
    command.texts("-D,--cmdline-data", data, "DATA", "Data, such as n=8");
    command.texts("-I,--search-dir", include_folders, "FOLDER",
                  "Also look here for included files");
    command.choice("-O", optimisation, {"0", "1", "2", "3", "4", "5"},
                   "How hard MiniZinc optimises the model (default 1)", "0-5");
}

void SolveArguments::add_solver_to(Command& command) {
    std::vector<std::string> names;
    for (const Backend* backend : all_backends()) {
        names.push_back(backend->name);
    }
    const auto take = [this](const std::string& name) {
        solver = name;
        is_solver_chosen = true;
    };
    command.value("--solver", take, "NAME",
                  fmt::format("{}, or any solver that MiniZinc knows (default {})",
                              fmt::join(names, ", "), solver));
    command.suggest(names);
}

void SolveArguments::add_settings_to(Command& command) {
    for (const Backend* backend : all_backends()) {
        for (const BackendSetting& setting : backend->settings) {
            const auto take = [this, &setting](const std::string& text) {
                settings[setting.name] = text;
                if (setting.choices.empty()) {
                    (void)count_in(text, "--" + setting.name);
                }
            };
            command.value("--" + setting.name, take, setting.value_name, setting.help,
                          setting.choices);
        }
    }
    add_solver_flags_to(command);
}

void SolveArguments::add_solver_flags_to(Command& command) {
    const auto take_flags = [this](const std::string& text) {
        std::istringstream words(text);
        solver_flags.insert(solver_flags.end(), std::istream_iterator<std::string>(words), {});
    };
    command.value("--fzn-flags", take_flags, "FLAGS",
                  "Options for one of MiniZinc's solvers, with spaces between them");
}

void SolveArguments::add_connect_to(Command& command) {
    command.text("--connect", connect, "HOST:PORT", "Send the trace to cptrace listen");
}

void SolveArguments::add_model_to(Command& command) {
    add_files_to(command);
    command.flag("--json", json, "Print one JSON object, and no solutions but the last");
}

void SolveArguments::add_cache_to(Command& command) {
    command.flag("--no-cache", no_cache, "Neither read nor write the cache of compiled models");
    command.size("--cache-size", cache_size, "Keep that cache within this size (default 1GiB)");
}

void SolveArguments::add_compiling_to(Command& command) {
    command.count("--compile-limit", compile_limit, "MS",
                  "Stop after compiling for MS milliseconds, and name the line");
    command.flag("--compile-only", compile_only, "Profile the compilation, and do not solve");
    add_cache_to(command);
}

void SolveArguments::add_search_to(Command& command) {
    command.choice("--level", level, {"none", "search", "full"},
                   "Record the summary, also the tree and time, or all (default)");
    command.size("--max-size", max_size, "Drop to the search level past this size (default 2GiB)");
    command.count("--node-limit", node_limit, "N", "Stop once past N nodes");
    command.count("-t,--time-limit", time_limit, "MS", "Stop after solving for MS milliseconds");
    command.count("--cpu-limit", cpu_limit, "MS", "Stop after MS milliseconds of processor time");
    command.flag("-a,--all-solutions", all_solutions,
                 "Find all solutions, or print each better one");
    command.flag("-i,--intermediate", intermediate, "Print each better solution");
    command.count("-n,--num-solutions", solution_limit, "N", "Stop after N solutions");
    add_free_search_to(command);
    command.count("-p,--parallel", threads, "N",
                  "Search on N threads, at the search level (0 is one for each core)");
    command.count("-r,--random-seed", seed, "N", "The seed for random choices");
    add_check_to(command);
}

void SolveArguments::add_free_search_to(Command& command) {
    command.flag("-f,--free-search", free_search, "Ignore the model's search annotations");
}

void SolveArguments::add_solution_file_to(Command& command) {
    command.text("--save-solution", solution_file, "FILE", "Write the solution, as .dzn or .json");
}

void SolveArguments::add_script_to(Command& command, const CommandLine& line) {
    script_arguments = &line.script_arguments;
    command.count("--solve", solve_number, "N", "For a Python script: take its N-th solve");
    command.details(
        "The model may be a Python script that uses CP-SAT. Its own arguments follow --.");
}

std::optional<ScriptRequest> SolveArguments::script() const {
    const auto found = std::ranges::find_if(files, is_script);
    if (found == files.end()) {
        if (solve_number) {
            throw Error("--solve is for a Python script");
        }
        return std::nullopt;
    }
    if (script_arguments == nullptr) {
        throw Error(*found + ": only run, record, conflict, relax and verify take a Python script");
    }
    if (files.size() > 1 || !data.empty() || !include_folders.empty()) {
        throw Error(*found +
                    ": a script takes no other files or data. Put its own arguments after --.");
    }
    if (solve_number == 0U) {
        throw Error("--solve counts from 1");
    }
    return ScriptRequest{*found, *script_arguments, solve_number.value_or(0)};
}

bool SolveArguments::leaves_solving_to_script() const {
    return script() && (!is_solver_chosen || solver == "cp-sat");
}

void SolveArguments::add_check_to(Command& command) {
    command.flag("--no-check", no_check, "State the solver's verdict without checking it");
}

SolveArguments SolveArguments::with_parameter_files(Console& console) const {
    SolveArguments merged = *this;
    std::erase_if(merged.files, is_parameter_file);
    for (const std::string& file : files) {
        if (is_parameter_file(file)) {
            add_parameter_file(merged, file, console);
        }
    }
    return merged;
}

flatzinc::ModelRequest SolveArguments::model_request() const {
    flatzinc::ModelRequest request{
        {files.begin(), files.end()}, data, {include_folders.begin(), include_folders.end()}};
    request.flags = compiler_flags;
    if (!optimisation.empty()) {
        request.flags.push_back("-O" + optimisation);
    }
    if (!output_mode.empty()) {
        request.flags.insert(request.flags.end(), {"--output-mode", output_mode});
    }
    return request;
}

RecordRequest SolveArguments::record_request(Console& console) const {
    constexpr std::uint64_t most_threads = 256;
    // To a solver, 0 means its default, which may be the same as 1.
    constexpr std::uint32_t seed_for_zero = 2'147'483'646;
    if (threads > most_threads) {
        throw Error("-p takes at most 256 threads");
    }
    RecordRequest request{.model = model_request(),
                          .backend = &backend_named(solver),
                          .solution_limit =
                              all_solutions ? solution_limit.value_or(0) : solution_limit,
                          .intermediate = all_solutions || intermediate || solution_limit,
                          .only_last = json,
                          .checks = !no_check,
                          .time_limit = time_limit.value_or(0),
                          .connect = connect,
                          .compile_limit = compile_limit.value_or(0),
                          .compile_only = compile_only,
                          .cache_size = no_cache ? 0 : cache_size,
                          .cpu_limit = cpu_limit.value_or(0),
                          .solution_file = solution_file,
                          .script = script()};
    flatzinc::SolveOptions& options = request.options;
    options.threads =
        threads == 0 ? std::max(std::thread::hardware_concurrency(), 1U) : threads.value_or(1);
    if (options.threads > 1 && level == "full") {
        console.message(fmt::format(
            "cptrace: -p records at the search level.{}",
            request.backend->can.replay ? " state, why and zoom replay the rest." : ""));
    }
    options.level = level == "none"                            ? Level::none
                    : level == "search" || options.threads > 1 ? Level::search
                                                               : Level::full;
    options.node_limit = node_limit.value_or(0);
    options.free_search = free_search;
    options.seed = seed == 0 ? seed_for_zero : static_cast<std::uint32_t>(seed.value_or(0));
    options.max_size = max_size;
    options.settings = settings;
    options.flags = solver_flags;
    return request;
}

} // namespace cptrace::cli
