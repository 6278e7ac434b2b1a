#include <cptrace/tracer/output_file.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <utility>

namespace cptrace {

namespace fs = std::filesystem;

OutputFile::OutputFile(const fs::path& path) : name_(path.string()), target_(path) {
    std::error_code ignored;
    const fs::file_status earlier = fs::status(path, ignored);
    regular_ = !fs::exists(earlier) || fs::is_regular_file(earlier);
    fs::perms permissions{0666};
    if (fs::is_regular_file(earlier)) {
        permissions = earlier.permissions();
        set_aside();
    }
    descriptor_ =
        ::open(target_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, static_cast<mode_t>(permissions));
    if (descriptor_ < 0) {
        const int error = errno;
        if (!previous_.empty()) {
            roll_back();
        }
        fail(error);
    }
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
    if (!committed_) {
        roll_back();
    }
}

void OutputFile::set_aside() {
    if (::access(target_.c_str(), W_OK) != 0) {
        fail(errno);
    }
    std::error_code error;
    target_ = fs::canonical(target_, error);
    fs::path aside = target_.string() + ".previous";
    for (int i = 2; fs::exists(aside, error); ++i) {
        aside = fmt::format("{}.{}.previous", target_.string(), i);
    }
    fs::rename(target_, aside, error);
    if (error) {
        fail(error.value());
    }
    previous_ = aside;
}

void OutputFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            fail(errno);
        }
    }
}

void OutputFile::commit() {
    if (::close(std::exchange(descriptor_, -1)) != 0) {
        fail(errno);
    }
    committed_ = true;
    std::error_code ignored;
    fs::remove(previous_, ignored);
}

void OutputFile::roll_back() noexcept {
    std::error_code ignored;
    if (!previous_.empty()) {
        fs::rename(previous_, target_, ignored);
    } else if (regular_) {
        fs::remove(target_, ignored);
    }
}

void OutputFile::fail(int error) const {
    throw Error(fmt::format("{}: cannot write: {}", name_, std::strerror(error)));
}

} // namespace cptrace
