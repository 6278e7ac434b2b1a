// Fuzzes the readers and the writers of solution files.
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace::flatzinc;
    try {
        const SolutionData solution = read_solution_text(std::string(data, data + size), "s");
        (void)json_text(solution);
        (void)dzn_text(solution);
    } catch (const cptrace::Error&) {
    }
    return 0;
}
