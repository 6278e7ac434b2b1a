// Fuzzes the reader of SQL plug-ins.
#include <cptrace/viewers/tools/framework/sql_tool.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        cptrace::tools::check_query(
            cptrace::tools::parse_sql_file(std::string(data, data + size), "tool.sql"));
    } catch (const cptrace::Error&) {
    }
    return 0;
}
