#include <cptrace/tracer/platform/replacement.hpp>

#include <cptrace/schema/error.hpp>

#include <fmt/format.h>

#include <fcntl.h>
#include <unistd.h>

#include <cstring>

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
    draft_ = unused_name(target_, fmt::format("{}.new", ::getpid()));
    const auto mode = fs::exists(earlier) ? static_cast<mode_t>(earlier.permissions()) : 0666U;
    const int descriptor = ::open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor < 0) {
        fail_to_write(name_, errno);
    }
    ::close(descriptor);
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
}

void Replacement::publish() {
    if (published_) {
        return;
    }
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
    committed_ = true;
    if (!previous_.empty()) {
        remove(previous_);
    }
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
    throw Error(fmt::format("{}: cannot write: {}", name, std::strerror(error)));
}

} // namespace cptrace
