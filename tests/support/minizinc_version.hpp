// For tests of what only a later MiniZinc can do.
#pragma once

#include "catch.hpp"
#include "workspace.hpp"

namespace cptrace::test {

/// Of the MiniZinc on PATH, such as `2.9.2`.
inline std::string minizinc_version() {
    const std::string text = Workspace().run({"minizinc", "--version"}).output;
    const std::size_t start = text.find_first_of("0123456789");
    return text.substr(start, text.find_first_of(",\n", start) - start);
}

/// If it is, CTest reports the test as skipped.
inline bool minizinc_is_before(int minor) {
    const std::string version = minizinc_version();
    if (version.starts_with("2.") && std::stoi(version.substr(2)) < minor) {
        WARN("needs a later MiniZinc");
        return true;
    }
    return false;
}

/// Whether the MiniZinc on PATH lacks the solver of this id. CTest then reports the test as
/// skipped.
inline bool minizinc_lacks(const std::string& solver) {
    if (Workspace().run({"minizinc", "--solver-json", solver}).exit_code != 0) {
        WARN("needs a later MiniZinc, which has " + solver);
        return true;
    }
    return false;
}

} // namespace cptrace::test
