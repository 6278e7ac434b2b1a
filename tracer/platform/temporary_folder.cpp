#include <cptrace/tracer/platform/temporary_folder.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/output_file.hpp>

#include <fmt/format.h>

#include <cstdlib>
#include <cstring>

namespace cptrace {

TemporaryFolder::TemporaryFolder() {
    const char* setting = std::getenv("TMPDIR");
    const std::string parent = setting != nullptr && *setting != '\0' ? setting : "/tmp";
    std::string pattern = parent + "/cptrace-XXXXXX";
    if (::mkdtemp(pattern.data()) == nullptr) {
        throw Error(fmt::format("{}: cannot make a temporary folder: {}. Set TMPDIR to another.",
                                parent, std::strerror(errno)));
    }
    path_ = std::filesystem::canonical(pattern);
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(const std::filesystem::path& relative,
                                             std::string_view bytes) {
    std::filesystem::path path = path_ / relative;
    std::error_code reported_by_the_write;
    std::filesystem::create_directories(path.parent_path(), reported_by_the_write);
    OutputFile file(path);
    file.write(bytes);
    file.commit();
    return path;
}

} // namespace cptrace
