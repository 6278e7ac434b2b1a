// Fuzzes the reader of CP-Profiler's protocol, and the analyzers behind it.
#include "read_everything.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/cpprofiler/readers.hpp>

#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    auto stream = std::make_unique<std::istringstream>(std::string(data, data + size));
    cptrace::test::read_everything(*cptrace::cpprofiler::open_stream(std::move(stream), "t"));
    return 0;
} catch (const cptrace::Error&) {
    return 0;
}
