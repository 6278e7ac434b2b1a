// The `:- ...` sentences of a program: declarations, operators, options and other files.
#pragma once

#include <cptrace/solvers/rules/program/compiler.hpp>

namespace cptrace::rules {

struct WantedFile {
    std::string name;
    bool in_library = false;
};

/// Returns the files to load now. A goal is not run, but gets a warning. Throws Fault.
[[nodiscard]] std::vector<WantedFile> obey_directive(Workshop& workshop, Term directive,
                                                     const Place& place);

} // namespace cptrace::rules
