// Fuzzes the reader of MiniZinc's parameter files.
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/minizinc_arguments.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        (void)cptrace::flatzinc::parameter_arguments(std::string(data, data + size), "p.mpc");
    } catch (const cptrace::Error&) {
    }
    return 0;
}
