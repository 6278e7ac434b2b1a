// Measures how the time of `audit` and `why` grows with a constraint's width and a domain's holes.
#include "support/limits.hpp"

#include <fmt/format.h>

#include <sys/resource.h>

namespace cptrace::test {
namespace {

double children_seconds() {
    rusage usage{};
    ::getrusage(RUSAGE_CHILDREN, &usage);
    return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

double seconds_for(const std::string& model, int n, const Arguments& command) {
    const Workspace folder;
    folder.text({"record", limit_case(model), fmt::format("-Dn={}", n), "-o", "t.cptrace"});
    const double before = children_seconds();
    folder.text(command + Arguments{"t.cptrace"});
    return children_seconds() - before;
}

void compare(const std::string& model, int small, int large, const Arguments& command) {
    const double quick = seconds_for(model, small, command);
    const double slow = seconds_for(model, large, command);
    fmt::print("| `{}` | `{}` | {}: {:.3f} s | {}: {:.3f} s | {:.1f} |\n", command[0], model, small,
               quick, large, slow, slow / quick);
}

} // namespace
} // namespace cptrace::test

int main() try {
    using cptrace::test::compare;
    compare("wide.mzn", 4000, 16'000, {"audit"});
    compare("holes.mzn", 5000, 50'000, {"audit"});
    compare("holes.mzn", 5000, 50'000, {"why", "--node", "2", "--var", "x[2]"});
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
