#include <cptrace/cli/support/parameter_file.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/minizinc_arguments.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace cptrace::cli {

bool is_parameter_file(const std::string& name) {
    return extension_of(name) == ".mpc";
}

void add_parameter_file(SolveArguments& arguments, const std::string& file, Console& console) {
    flatzinc::MiniZincArguments given = flatzinc::read_minizinc_arguments({"--param-file", file});
    const auto append = [](std::vector<std::string>& list, const auto& more) {
        list.insert(list.end(), more.begin(), more.end());
    };
    append(arguments.files, given.request.files);
    append(arguments.data, given.request.data);
    append(arguments.include_folders, given.request.include_folders);
    append(arguments.compiler_flags, given.request.flags);

    const auto take_count = [&](const std::string& name, std::optional<std::uint64_t>& count) {
        if (const auto found = given.search.find(name); found != given.search.end() && !count) {
            count = count_in(found->second, file + ": " + name);
        }
    };
    take_count("time-limit", arguments.time_limit);
    take_count("num-solutions", arguments.solution_limit);
    take_count("parallel", arguments.threads);
    take_count("random-seed", arguments.seed);
    arguments.all_solutions |=
        given.search.contains("all-solutions") || given.search.contains("all-satisfaction");
    arguments.intermediate |= given.search.contains("intermediate");
    arguments.free_search |= given.search.contains("free-search");

    if (const std::string& solver = given.search["solver"];
        !solver.empty() && solver.find(arguments.solver) == std::string::npos &&
        solver.find("cptrace") == std::string::npos) {
        given.others.push_back("--solver " + solver);
    }
    if (!given.others.empty()) {
        console.message(fmt::format("cptrace: warning: {}: these have no effect here: {}", file,
                                    fmt::join(given.others, ", ")));
    }
}

} // namespace cptrace::cli
