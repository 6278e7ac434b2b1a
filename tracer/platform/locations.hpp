// Where cptrace's own files are, and the folders that the environment names.
#pragma once

#include <filesystem>
#include <vector>

namespace cptrace {

/// The build tree or the install prefix, which has `share/cptrace`. It is that of the running
/// program or, for another program that links the libraries, that of the `cptrace` on PATH.
[[nodiscard]] std::filesystem::path install_prefix();

/// The entries of an environment variable such as PATH, without the empty ones.
[[nodiscard]] std::vector<std::filesystem::path> paths_in(const char* variable);

/// `cptrace` in XDG_CONFIG_HOME or in `~/.config`. Empty if neither is an absolute path.
[[nodiscard]] std::filesystem::path configuration_folder();
/// The same, in XDG_CACHE_HOME or in `~/.cache`.
[[nodiscard]] std::filesystem::path cache_folder();

} // namespace cptrace
