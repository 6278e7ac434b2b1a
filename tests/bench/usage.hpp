// The time and the memory that a command takes.
#pragma once

#include "support/workspace.hpp"

#include <chrono>
#include <sstream>

namespace cptrace::test {

inline double seconds_for(const Workspace& folder, const Arguments& command) {
    const auto start = std::chrono::steady_clock::now();
    if (const Outcome outcome = folder.run(command); outcome.exit_code != 0) {
        throw std::runtime_error(command[0] + " failed: " + outcome.errors);
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

struct Usage {
    double seconds = 0;
    double mebibytes = 0;
    /// With its children.
    double processor_seconds = 0;
};

inline Usage usage_of(const Workspace& folder, const Arguments& command) {
    Usage usage{seconds_for(folder, Arguments{"time", "-f", "%M %U %S", "-o", "usage"} + command)};
    double system = 0;
    std::istringstream(folder.read("usage")) >> usage.mebibytes >> usage.processor_seconds >>
        system;
    usage.mebibytes /= 1024;
    usage.processor_seconds += system;
    return usage;
}

} // namespace cptrace::test
