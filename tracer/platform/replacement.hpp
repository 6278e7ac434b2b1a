// Puts a new file in the place of an earlier one, which is lost only if the new one is finished.
#pragma once

#include <cptrace/schema/error.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace cptrace {

/// The system refused to write, as it does when the disk is full.
class WriteError : public Error {
public:
    using Error::Error;
};

/// The output is a file that is still being written.
class FileInUse : public Error {
public:
    using Error::Error;
};

/// The new file starts under a name of its own. It may be published before it is finished, so that
/// a run that is killed leaves what it had written, and a reader can follow. An earlier file waits
/// as `NAME.previous` meanwhile. Destruction without `commit` undoes everything.
/// It never replaces a file that is being written, and throws FileInUse instead.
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
    /// In place of `commit`, for a published file that cannot be finished. If there is an earlier
    /// file, that gets its name back, and this one becomes `STEM.partial.EXTENSION`. Returns where
    /// it is, or nothing if it was not published.
    std::filesystem::path keep_unfinished();

private:
    void move(const std::string& from, const std::string& to, std::error_code& error) const;
    void remove(const std::string& path) const;

    std::string name_;
    std::vector<std::string> companions_;
    std::filesystem::path target_;
    std::filesystem::path draft_;
    std::filesystem::path previous_;
    /// Holds the claim on the new file.
    int descriptor_ = -1;
    bool published_ = false;
    bool committed_ = false;
};

/// Whether any process is writing this file through a Replacement, or holds an exclusive `flock` on
/// it, as a live OutputFile does.
[[nodiscard]] bool is_being_written(const std::filesystem::path& path);
/// Throws FileInUse if it is.
void require_not_being_written(const std::filesystem::path& path);

/// `run-2.cptrace` for `run.cptrace` and 2.
[[nodiscard]] std::filesystem::path numbered_name(std::filesystem::path path, std::uint64_t number);
/// Whether there is no such file, or an empty one.
[[nodiscard]] bool is_free_name(const std::filesystem::path& path);
/// The path itself if it is free, or else its first free `numbered_name` from 2.
[[nodiscard]] std::filesystem::path free_name(const std::filesystem::path& path);

/// Whether the path is `-`, a device or a pipe, which are read or written once and as they are.
[[nodiscard]] bool is_stream(const std::filesystem::path& path);
/// Whether it is `-` or a name of standard output.
[[nodiscard]] bool is_standard_output(const std::filesystem::path& path);
/// Throws Error if the output is that file, under any name. `role` is as in "the trace itself".
void require_other_file(const std::string& output, const std::string& input, std::string_view role);

/// Throws WriteError.
[[noreturn]] void fail_to_write(const std::string& name, int error);

} // namespace cptrace
