#include <cptrace/viewers/terminal/console.hpp>

#include <unistd.h>

#include <cerrno>
#include <cstdio>

namespace cptrace::terminal {
namespace {

void write_error(const std::string& text) {
    (void)std::fwrite(text.data(), 1, text.size(), stderr);
}

} // namespace

Console::Console()
    : style_(Style::of(STDOUT_FILENO)), shows_progress_(isatty(STDERR_FILENO) != 0) {}

void Console::print(std::string_view text) {
    const std::lock_guard lock(mutex_);
    erase_progress();
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
        output_error_ = errno;
    }
    mid_line_ = text.empty() ? mid_line_ : !text.ends_with('\n');
}

void Console::flush() {
    const std::lock_guard lock(mutex_);
    if (std::fflush(stdout) != 0) {
        output_error_ = errno;
    }
}

int Console::output_error() const {
    const std::lock_guard lock(mutex_);
    return output_error_;
}

void Console::message(std::string_view text) {
    flush();
    const std::lock_guard lock(mutex_);
    erase_progress();
    write_error(printable(text, true) + "\n");
}

void Console::progress(std::string_view text) {
    const std::lock_guard lock(mutex_);
    if (shows_progress_ && !mid_line_) {
        write_error("\r" + fitted(text, Style::of(STDERR_FILENO).width - 1) + "\x1b[K");
        progress_shown_ = true;
    }
}

void Console::end_progress() {
    const std::lock_guard lock(mutex_);
    erase_progress();
}

void Console::erase_progress() {
    if (progress_shown_) {
        write_error("\r\x1b[K");
        progress_shown_ = false;
    }
}

} // namespace cptrace::terminal
