// Fuzzes the decoding of text files, and the searches for includes and optional variables.
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/solvers/minizinc/naming/optionals.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace;
    try {
        const std::string text = "% " + decode_text({data, data + size}, "m.mzn");
        // What comes out is clean, so decoding it again changes nothing.
        if (decode_text(text, "m.mzn") != text) {
            std::abort();
        }
        (void)flatzinc::included_names(text);
        (void)flatzinc::find_optionals(text);
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
