// A private folder that lasts as long as its object.
#pragma once

#include <filesystem>
#include <string_view>

namespace cptrace {

class TemporaryFolder {
public:
    /// Under TMPDIR. Throws Error.
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    /// Writes a file, with any folders on its way, and returns its path. Throws Error.
    std::filesystem::path write(const std::filesystem::path& relative, std::string_view bytes);

private:
    std::filesystem::path path_;
};

} // namespace cptrace
