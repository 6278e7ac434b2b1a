// Fuzzes the FlatZinc parser, with the reader of source paths and the naming behind it.
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/naming/description.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace::flatzinc;
    try {
        const Model model = parse({data, data + size}, "m.fzn");
        ModelFiles files;
        (void)describe(model, files, {}, {"m.fzn"});
        (void)without_paths(*model.text);
    } catch (const cptrace::Error&) {
        return 0;
    }
    return 0;
}
