// A file being written, which takes the place of an earlier one only if it is finished.
#pragma once

#include <filesystem>
#include <string_view>

namespace cptrace {

/// Writes under the final name, so that a run that is killed leaves what it had written, and a
/// reader can follow. An earlier file waits as `NAME.previous` meanwhile: `commit` deletes it, and
/// destruction without `commit` puts it back. Devices and pipes are written as they are.
class OutputFile {
public:
    explicit OutputFile(const std::filesystem::path& path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    /// Unbuffered. Throws Error, with the cause, if the bytes cannot all be written.
    void write(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail(int error) const;
    void set_aside();
    void roll_back() noexcept;

    std::string name_;
    std::filesystem::path target_;
    std::filesystem::path previous_;
    bool regular_ = true;
    bool committed_ = false;
    int descriptor_ = -1;
};

} // namespace cptrace
