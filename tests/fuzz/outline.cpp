// Fuzzes the reader of a MiniZinc model's items.
#include <cptrace/solvers/flatzinc/model_outline.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace::flatzinc;
    (void)domains_behind(outline_model({{"m.mzn", std::string(data, data + size)}}), {});
    return 0;
}
