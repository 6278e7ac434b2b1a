// Fuzzes the viewer's routes. The first line is a request, and the rest a trace in JSON Lines.
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/viewers/server/api.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace;
    const std::string text(data, data + size);
    const std::size_t end = std::min(text.find('\n'), size);
    TemporaryFolder folder;
    try {
        server::LoadedTrace trace(
            TraceFile(folder.write("t", text.substr(std::min(end + 1, size)))), {});
        trace.load(false);
        const server::Api api({&trace, &trace}, {.time_limit = std::chrono::milliseconds(100)});
        for (const std::string& target :
             {text.substr(0, end), std::string("summary"), std::string("tree"),
              std::string("findings"), std::string("compare"), std::string("costs"),
              std::string("events"), std::string("network?count=explanations"),
              std::string("state?node=1"), std::string("why?node=1")}) {
            if (api.answer(target).status == 500) {
                std::abort();
            }
        }
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
