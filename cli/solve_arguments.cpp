#include <cptrace/cli/solve_arguments.hpp>

#include <cptrace/cli/parameter_file.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/reference/kernel/schedule.hpp>

#include <unistd.h>

#include <thread>

namespace cptrace::cli {

void SolveArguments::add_files_to(Command& command) {
    command.texts("model", files, "FILE", "A .mzn with any .dzn, .json or .mpc files, or a .fzn");
    command.texts("-D,--cmdline-data", data, "DATA", "Data, such as n=8");
    command.texts("-I,--search-dir", include_folders, "FOLDER",
                  "Also look here for included files");
    command.choice("-O", optimisation, {"0", "1", "2", "3", "4", "5"},
                   "How hard MiniZinc optimises the model (default 1)", "0-5");
    command.choice("--output-mode", output_mode, {"item", "dzn", "json"},
                   "Print solutions by the model's output item (default), or as data");
}

void SolveArguments::add_solver_to(Command& command) {
    command.choice("--solver", solver, {"gecode", "reference"}, "The solver (default gecode)");
    command.choice("--profile", profile, {"indexical", "event", "explaining"},
                   "The family that the reference solver plays (default event)");
    command.choice("--schedule", schedule,
                   {reference::schedule_names.begin(), reference::schedule_names.end()},
                   "The order of the reference solver's queue (default fifo)");
    command.count("--shave", shave, "K",
                  "Have the reference solver shave before every K-th decision");
}

void SolveArguments::add_connect_to(Command& command) {
    command.text("--connect", connect, "HOST:PORT", "Send the trace to cptrace listen");
}

void SolveArguments::add_model_to(Command& command) {
    add_files_to(command);
    command.flag("--json", json, "Print one JSON object, and no solutions but the last");
}

void SolveArguments::add_search_to(Command& command) {
    command.choice("--level", level, {"none", "search", "full"},
                   "Record the summary, also the tree and time, or all (default)");
    command.size("--max-size", max_size, "Drop to the search level past this size (default 2GiB)");
    command.count("--node-limit", node_limit, "N", "Stop once past N nodes");
    command.count("-t,--time-limit", time_limit, "MS", "Stop after solving for MS milliseconds");
    command.flag("-a,--all-solutions", all_solutions,
                 "Find all solutions, or print each better one");
    command.flag("-i,--intermediate", intermediate, "Print each better solution");
    command.count("-n,--num-solutions", solution_limit, "N", "Stop after N solutions");
    command.flag("-f,--free-search", free_search, "Ignore the model's search annotations");
    command.count("-p,--parallel", threads, "N",
                  "Search on N threads, at the search level (0 is one for each core)");
    command.count("-r,--random-seed", seed, "N", "The seed for random choices (default 0)");
    add_check_to(command);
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

flatzinc::ModelRequest SolveArguments::request() const {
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

flatzinc::SolveOptions SolveArguments::options(Goal goal) const {
    flatzinc::SolveOptions options;
    constexpr std::uint64_t most_threads = 256;
    if (threads > most_threads || (threads.value_or(1) != 1 && solver == "reference")) {
        throw Error("-p takes at most 256 threads, and needs Gecode");
    }
    options.threads =
        threads == 0 ? std::max(std::thread::hardware_concurrency(), 1U) : threads.value_or(1);
    options.level = level == "none"                            ? Level::none
                    : level == "search" || options.threads > 1 ? Level::search
                                                               : Level::full;
    options.solution_limit =
        solution_limit.value_or(goal == Goal::satisfy && !all_solutions ? 1 : 0);
    options.node_limit = node_limit.value_or(0);
    options.free_search = free_search;
    options.seed = static_cast<std::uint32_t>(seed.value_or(0));
    options.max_size = max_size;
    options.keeps_solution = !no_check && options.level != Level::none;
    return options;
}

std::optional<reference::Options> SolveArguments::reference_options() const {
    if (solver != "reference") {
        if (!profile.empty() || !schedule.empty() || shave) {
            throw Error("--profile, --schedule and --shave need --solver reference");
        }
        return std::nullopt;
    }
    reference::Options options;
    options.profile = profile.empty() ? options.profile : reference::parse_profile(profile);
    options.schedule = schedule.empty() ? options.schedule : schedule;
    options.shave_every = shave.value_or(0);
    return options;
}

bool SolveArguments::prints_each(Goal goal) const {
    return !json && (goal == Goal::satisfy || all_solutions || intermediate || solution_limit);
}

std::string default_trace(const std::string& model) {
    const std::string name = std::filesystem::path(model).stem().string() + ".cptrace";
    return ::access(".", W_OK) == 0 ? name
                                    : (std::filesystem::temp_directory_path() / name).string();
}

} // namespace cptrace::cli
