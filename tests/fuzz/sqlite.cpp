// Fuzzes the reader of the SQLite store.
#include "read_everything.hpp"

#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/sqlite/reader.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace;
    TemporaryFolder folder;
    try {
        sqlite::Reader reader(folder.write("t", {reinterpret_cast<const char*>(data), size}), "t");
        (void)reader.index();
        test::read_everything(reader);
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
