// Fuzzes the reader of a MiniZinc model's items, and that of an output model's.
#include <cptrace/solvers/minizinc/naming/optionals.hpp>
#include <cptrace/solvers/minizinc/source/model_outline.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace::flatzinc;
    const std::string text(data, data + size);
    (void)domains_behind(outline_model({{"m.mzn", text}}), {});
    (void)find_optionals(text);
    return 0;
}
