#include <cptrace/tracer/platform/locations.hpp>

#include <cptrace/tracer/platform/system.hpp>

#include <sstream>

namespace cptrace {
namespace {

std::string environment_value(const char* variable) {
    const char* const value = std::getenv(variable);
    return value != nullptr ? value : "";
}

/// Empty if the program is not part of a build tree or of an installation.
std::filesystem::path prefix_of(const std::filesystem::path& program) {
    std::error_code missing;
    const std::filesystem::path folder = std::filesystem::canonical(program, missing).parent_path();
    for (const std::filesystem::path& prefix : {folder, folder.parent_path()}) {
        if (!folder.empty() && std::filesystem::exists(prefix / "share/cptrace", missing)) {
            return prefix;
        }
    }
    return {};
}

std::filesystem::path own_folder(const char* variable, const char* in_home) {
    const std::filesystem::path chosen = environment_value(variable);
    const std::filesystem::path home = environment_value("HOME");
    if (chosen.is_absolute()) {
        return chosen / "cptrace";
    }
    return home.is_absolute() ? home / in_home / "cptrace" : "";
}

} // namespace

std::filesystem::path install_prefix() {
    const std::filesystem::path own = platform::own_program();
    std::filesystem::path prefix = prefix_of(own);
    for (const std::filesystem::path& folder : paths_in("PATH")) {
        if (prefix.empty() && folder.is_absolute()) {
            prefix = prefix_of(folder / "cptrace");
        }
    }
    return prefix.empty() ? own.parent_path().parent_path() : prefix;
}

std::vector<std::filesystem::path> paths_in(const char* variable) {
    std::vector<std::filesystem::path> paths;
    std::istringstream entries(environment_value(variable));
    for (std::string entry; std::getline(entries, entry, ':');) {
        if (!entry.empty()) {
            paths.emplace_back(entry);
        }
    }
    return paths;
}

std::filesystem::path configuration_folder() {
    return own_folder("XDG_CONFIG_HOME", ".config");
}

std::filesystem::path cache_folder() {
    return own_folder("XDG_CACHE_HOME", ".cache");
}

} // namespace cptrace
