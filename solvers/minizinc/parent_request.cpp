#include <cptrace/solvers/minizinc/parent_request.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/minizinc_arguments.hpp>
#include <cptrace/tracer/platform/system.hpp>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

bool is_named(const std::filesystem::path& program, std::string_view start) {
    return program.filename().string().starts_with(start);
}

} // namespace

ParentRequest parent_request() {
    const platform::ParentProcess process = platform::parent_process();
    const std::vector<std::string>& command = process.command;
    const std::filesystem::path& running = process.program;
    ParentRequest parent;
    auto program = command.begin();
    if (is_named(running, "ld-")) {
        // A MiniZinc that brings its own libraries is started through their loader.
        program = std::ranges::find_if(command, [](const std::string& word) {
            std::error_code ignored;
            return is_named(word, "minizinc") && std::filesystem::is_regular_file(word, ignored);
        });
        if (program != command.end()) {
            parent.toolchain.launcher.assign(command.begin(), program);
            parent.toolchain.minizinc = *program;
        }
    } else if (is_named(running, "minizinc")) {
        parent.toolchain.minizinc = running;
    }
    try {
        if (program != command.end()) {
            parent.request = read_minizinc_arguments({program + 1, command.end()}).request;
        }
    } catch (const Error&) {
        // The FlatZinc can be solved without it.
    }
    return parent;
}

} // namespace cptrace::flatzinc
