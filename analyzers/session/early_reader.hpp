// Reads a trace while it is being written, in the time that the solver and the writer leave over.
#pragma once

#include <cptrace/analyzers/session/session.hpp>

#include <future>

namespace cptrace {

class EarlyReader {
public:
    explicit EarlyReader(SessionOptions options) : options_(std::move(options)) {}
    EarlyReader(const EarlyReader&) = delete;
    EarlyReader& operator=(const EarlyReader&) = delete;
    ~EarlyReader() { (void)take(); }

    /// Does nothing unless the file can be followed.
    void start(const std::string& path);

    /// The trace, read in part, for `Session::continue_from`. Null if it was not started.
    [[nodiscard]] std::unique_ptr<LoadedTrace> take();

private:
    SessionOptions options_;
    std::unique_ptr<LoadedTrace> trace_;
    std::atomic<bool> stop_ = false;
    std::future<void> reading_;
};

} // namespace cptrace
