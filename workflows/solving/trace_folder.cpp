#include <cptrace/workflows/solving/trace_folder.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

namespace cptrace {

void prepare_trace_folder(const std::filesystem::path& folder) {
    if (folder.empty()) {
        return;
    }
    std::error_code fault;
    std::filesystem::create_directories(folder, fault);
    if (fault) {
        throw Error(
            fmt::format("{}: cannot make the folder: {}", folder.string(), fault.message()));
    }
    if (std::filesystem::exists(trace_in(folder, 1), fault)) {
        throw Error(folder.string() +
                    ": has the traces of another run. Give --traces a new folder.");
    }
}

std::filesystem::path trace_in(const std::filesystem::path& folder, std::uint64_t serial) {
    return folder / fmt::format("solve-{:04}.cptrace", serial);
}

} // namespace cptrace
