// Standard output and standard error, with a line of progress that keeps out of their way.
#pragma once

#include <cptrace/viewers/terminal/text.hpp>

#include <mutex>

namespace cptrace::terminal {

/// Any thread may use it.
class Console {
public:
    Console();
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console() { end_progress(); }

    /// Of standard output.
    [[nodiscard]] const Style& style() const { return style_; }

    /// Writes results. They are buffered until `flush`.
    void print(std::string_view text);
    void flush();
    /// The errno with which writing results failed, or 0.
    [[nodiscard]] int output_error() const;

    /// Writes a line to standard error.
    void message(std::string_view text);

    /// Replaces the line of progress, which shows only if standard error is a terminal.
    void progress(std::string_view text);
    void end_progress();

private:
    void erase_progress();

    Style style_;
    bool shows_progress_;
    mutable std::mutex mutex_;
    bool progress_shown_ = false;
    bool mid_line_ = false;
    int output_error_ = 0;
};

} // namespace cptrace::terminal
