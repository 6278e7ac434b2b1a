// The programs named `cptrace-NAME` on PATH, each of which is the command `cptrace NAME`.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace cptrace::cli {

/// By NAME. An empty or relative entry of PATH is never searched. A file that cannot be run is
/// listed only if no other has its name.
[[nodiscard]] std::map<std::string, std::filesystem::path> plug_in_programs();

/// Why the file cannot be run, or empty.
[[nodiscard]] std::string program_fault(const std::filesystem::path& program);

/// Replaces this process with the program. `arguments` ends with a null pointer. The program finds
/// cptrace's own path in CPTRACE. Throws Error if it cannot be started.
[[noreturn]] void become(const std::filesystem::path& program, char** arguments);

} // namespace cptrace::cli
