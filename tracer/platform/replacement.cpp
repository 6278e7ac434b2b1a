#include <cptrace/tracer/platform/replacement.hpp>

#include <cptrace/tracer/platform/process.hpp>
#include <cptrace/tracer/platform/system.hpp>

#include <fmt/format.h>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <thread>
#include <utility>

namespace cptrace {

namespace fs = std::filesystem;

namespace {

fs::path unused_name(const fs::path& target, std::string_view ending) {
    fs::path path = fmt::format("{}.{}", target.string(), ending);
    std::error_code ignored;
    for (int i = 2; fs::exists(path, ignored); ++i) {
        path = fmt::format("{}.{}.{}", target.string(), i, ending);
    }
    return path;
}

/// Keeps two writers from both finding a name unused, and then both taking it. It does not wait
/// long, since another program may lock the folder for its own reasons.
class FolderLock {
public:
    explicit FolderLock(const fs::path& folder)
        : descriptor_(::open(folder.c_str(), O_RDONLY | O_CLOEXEC)) {
        constexpr int most_tries = 200;
        for (int tries = 0;
             tries < most_tries && ::flock(descriptor_.number(), LOCK_EX | LOCK_NB) != 0 &&
             errno == EWOULDBLOCK;
             ++tries) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }

private:
    Descriptor descriptor_;
};

} // namespace

Replacement::Replacement(const fs::path& path, std::vector<std::string> companions)
    : name_(path.string()), companions_(std::move(companions)) {
    std::error_code error;
    target_ = fs::weakly_canonical(fs::absolute(path, error), error);
    if (error) {
        fail_to_write(name_, error.value());
    }
    const fs::file_status earlier = fs::status(target_, error);
    if (fs::is_directory(earlier)) {
        fail_to_write(name_, EISDIR);
    }
    if (fs::exists(earlier) && ::access(target_.c_str(), W_OK) != 0) {
        fail_to_write(name_, errno);
    }
    require_not_being_written(path);
    draft_ = unused_name(target_, fmt::format("{}.new", ::getpid()));
    const auto mode = fs::exists(earlier) ? static_cast<mode_t>(earlier.permissions()) : 0666U;
    descriptor_ = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor_ < 0) {
        fail_to_write(name_, errno);
    }
    platform::claim_file(descriptor_);
}

Replacement::~Replacement() {
    if (committed_) {
        return;
    }
    remove(path());
    if (!previous_.empty()) {
        std::error_code ignored;
        move(previous_, target_, ignored);
    }
    ::close(descriptor_);
}

void Replacement::publish() {
    if (published_) {
        return;
    }
    const FolderLock lock(target_.parent_path());
    require_not_being_written(name_);
    std::error_code error;
    if (fs::exists(target_, error)) {
        const fs::path aside = unused_name(target_, "previous");
        move(target_, aside, error);
        previous_ = error ? fs::path() : aside;
    } else {
        remove(target_);
    }
    if (!error) {
        move(draft_, target_, error);
    }
    if (error) {
        fail_to_write(name_, error.value());
    }
    published_ = true;
}

void Replacement::commit() {
    publish();
    if (std::exchange(committed_, true)) {
        return;
    }
    if (!previous_.empty()) {
        remove(previous_);
    }
    ::close(descriptor_);
}

fs::path Replacement::keep_unfinished() {
    if (!published_) {
        return {};
    }
    if (!previous_.empty() && !committed_) {
        std::error_code error;
        fs::path partial = fs::is_symlink(name_, error) ? target_ : fs::path(name_);
        partial = free_name(partial.replace_extension(".partial" + partial.extension().string()));
        // If the disk has no room even for a name, both files stay where a kill leaves them.
        move(target_, partial, error);
        if (!error) {
            move(previous_, target_, error);
            name_ = partial;
        }
        previous_.clear();
    }
    commit();
    return name_;
}

void Replacement::move(const std::string& from, const std::string& to,
                       std::error_code& error) const {
    fs::rename(from, to, error);
    for (std::size_t i = 0; i < companions_.size() && !error; ++i) {
        std::error_code absent;
        fs::rename(from + companions_[i], to + companions_[i], absent);
    }
}

void Replacement::remove(const std::string& path) const {
    ::unlink(path.c_str());
    for (const std::string& ending : companions_) {
        ::unlink((path + ending).c_str());
    }
}

bool is_being_written(const fs::path& path) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    return file.number() >= 0 &&
           (platform::is_claimed(file.number()) ||
            (::flock(file.number(), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK));
}

void require_not_being_written(const fs::path& path) {
    if (!is_stream(path) && is_being_written(path)) {
        throw FileInUse(fmt::format("{}: another run is still writing it. Give the output another "
                                    "name, or wait for that run to end.",
                                    path.string()));
    }
}

fs::path numbered_name(fs::path path, std::uint64_t number) {
    return path.replace_filename(
        fmt::format("{}-{}{}", path.stem().string(), number, path.extension().string()));
}

bool is_free_name(const fs::path& path) {
    std::error_code unknown;
    return !fs::exists(path, unknown) ||
           (fs::file_size(path, unknown) == 0 && !is_being_written(path));
}

fs::path free_name(const fs::path& path) {
    fs::path name = path;
    for (std::uint64_t number = 2; !is_free_name(name); ++number) {
        name = numbered_name(path, number);
    }
    return name;
}

bool is_standard_output(const fs::path& path) {
    return path == "-" || path == "/dev/stdout" || path == "/dev/fd/1";
}

bool is_stream(const fs::path& path) {
    std::error_code ignored;
    return is_standard_output(path) || fs::is_other(path, ignored);
}

void require_other_file(const std::string& output, const std::string& input,
                        std::string_view role) {
    std::error_code unknown;
    if (std::filesystem::equivalent(input, output, unknown)) {
        throw Error(fmt::format("{}: is {}. Give the output another name.", output, role));
    }
}

void fail_to_write(const std::string& name, int error) {
    throw WriteError(fmt::format("{}: cannot write: {}", name, std::strerror(error)));
}

} // namespace cptrace
