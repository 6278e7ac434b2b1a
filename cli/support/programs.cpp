#include <cptrace/cli/support/programs.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/locations.hpp>
#include <cptrace/tracer/platform/system.hpp>
#include <cptrace/viewers/tools/framework/sql_file.hpp>

#include <fmt/format.h>

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>

namespace cptrace::cli {

std::map<std::string, std::filesystem::path> plug_in_programs() {
    namespace fs = std::filesystem;
    constexpr std::string_view prefix = "cptrace-";
    std::map<std::string, fs::path> programs;
    for (const fs::path& folder : paths_in("PATH")) {
        if (!folder.is_absolute()) {
            continue;
        }
        std::error_code error;
        for (fs::directory_iterator at(folder, error); !error && at != end(at);
             at.increment(error)) {
            const std::string file = at->path().filename();
            const std::string name = file.starts_with(prefix) ? file.substr(prefix.size()) : "";
            // A program may keep an extension, as in `cptrace plot.py`.
            std::string plain = name;
            std::ranges::replace(plain, '.', '-');
            if (std::error_code unknown; !tools::is_tool_name(plain) || at->is_directory(unknown)) {
                continue;
            }
            const auto [entry, is_new] = programs.try_emplace(name, at->path());
            if (!is_new && !program_fault(entry->second).empty() &&
                program_fault(at->path()).empty()) {
                entry->second = at->path();
            }
        }
    }
    return programs;
}

std::string program_fault(const std::filesystem::path& program) {
    if (::access(program.c_str(), X_OK) == 0) {
        return {};
    }
    return fmt::format("{}: {}", program.string(),
                       errno == EACCES ? "is not executable. Use chmod +x." : std::strerror(errno));
}

void become(const std::filesystem::path& program, char** arguments) {
    if (const std::string fault = program_fault(program); !fault.empty()) {
        throw Error(fault);
    }
    std::string name = program;
    std::vector<char*> command{name.data()};
    for (; *arguments != nullptr; ++arguments) {
        command.push_back(*arguments);
    }
    command.push_back(nullptr);
    ::setenv("CPTRACE", platform::own_program().c_str(), 1);
    (void)std::signal(SIGXFSZ, SIG_DFL);
    ::execv(name.c_str(), command.data());
    throw Error(fmt::format("{}: cannot be started: {}", name,
                            errno == ENOENT ? "the interpreter that its #! line names is missing. "
                                              "CRLF line ends have that effect too."
                            : errno == ENOEXEC ? "it is not a program. A script must start with #!."
                                               : std::strerror(errno)));
}

} // namespace cptrace::cli
