#include <cptrace/tracer/platform/output_file.hpp>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <istream>
#include <utility>

namespace cptrace {
namespace {

constexpr std::size_t block_size = 65536;

} // namespace

OutputFile::OutputFile(const std::filesystem::path& path, bool live)
    : name_(path == "-" ? "standard output" : path.string()), live_(live) {
    if (!is_stream(path)) {
        replacement_.emplace(path);
    }
    descriptor_ =
        is_standard_output(path)
            ? ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
            : ::open((replacement_ ? replacement_->path() : path).c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) {
        fail_to_write(name_, errno);
    }
    if (live && replacement_) {
        ::flock(descriptor_, LOCK_EX | LOCK_NB);
    }
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
}

void OutputFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            fail_to_write(name_, errno);
        }
    }
    if (live_ && replacement_) {
        replacement_->publish();
    }
}

void OutputFile::write(std::istream& stream) {
    std::array<char, block_size> block{};
    while (stream.read(block.data(), block.size()).gcount() > 0) {
        write({block.data(), static_cast<std::size_t>(stream.gcount())});
    }
    if (stream.bad()) {
        fail_to_write(name_, EIO);
    }
}

void OutputFile::drain(std::string& text) {
    if (text.size() >= block_size) {
        write(text);
        text.clear();
    }
}

void OutputFile::commit() {
    if (::close(std::exchange(descriptor_, -1)) != 0) {
        fail_to_write(name_, errno);
    }
    if (replacement_) {
        replacement_->commit();
    }
}

} // namespace cptrace
