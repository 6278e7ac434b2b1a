// Fuzzes the reader of OADymPPaC XML, and the analyzers behind it.
#include "read_everything.hpp"

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/xml/reader.hpp>

#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    auto stream = std::make_unique<std::istringstream>(std::string(data, data + size));
    cptrace::test::read_everything(*cptrace::xml::open(std::move(stream), "t"));
    return 0;
} catch (const cptrace::Error&) {
    return 0;
}
