// Fuzzes the JSON Lines reader, and the analyzers behind it.
#include "read_everything.hpp"

#include <cptrace/tracer/jsonl/reader.hpp>

#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace;
    try {
        jsonl::Reader reader(std::make_unique<std::istringstream>(std::string(data, data + size)),
                             "t");
        test::read_everything(reader);
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
