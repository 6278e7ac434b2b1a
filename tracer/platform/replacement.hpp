// Puts a new file in the place of an earlier one, which is lost only if the new one is finished.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace cptrace {

/// The new file starts under a name of its own. It may be published before it is finished, so that
/// a run that is killed leaves what it had written, and a reader can follow. An earlier file waits
/// as `NAME.previous` meanwhile. Destruction without `commit` undoes everything.
class Replacement {
public:
    /// `companions` are the endings of other files that belong with such a file. Throws Error.
    explicit Replacement(const std::filesystem::path& path,
                         std::vector<std::string> companions = {});
    Replacement(const Replacement&) = delete;
    Replacement& operator=(const Replacement&) = delete;
    ~Replacement();

    /// Where the new file is now. It starts empty, with the permissions of the earlier one.
    [[nodiscard]] const std::filesystem::path& path() const {
        return published_ ? target_ : draft_;
    }
    void publish();
    void commit();

private:
    void move(const std::string& from, const std::string& to, std::error_code& error) const;
    void remove(const std::string& path) const;

    std::string name_;
    std::vector<std::string> companions_;
    std::filesystem::path target_;
    std::filesystem::path draft_;
    std::filesystem::path previous_;
    bool published_ = false;
    bool committed_ = false;
};

/// Whether the path is `-`, a device or a pipe, which are read or written once and as they are.
[[nodiscard]] bool is_stream(const std::filesystem::path& path);
/// Whether it is `-` or a name of standard output.
[[nodiscard]] bool is_standard_output(const std::filesystem::path& path);
/// Throws Error if the output is that file, under any name. `role` is as in "the trace itself".
void require_other_file(const std::string& output, const std::string& input, std::string_view role);

[[noreturn]] void fail_to_write(const std::string& name, int error);

} // namespace cptrace
