// What `view`, `report` and `run` have in common.
#pragma once

#include <cptrace/cli/command_line.hpp>
#include <cptrace/viewers/server/loaded_trace.hpp>

#include <future>

namespace cptrace::cli {

/// Opens a trace, which is not yet loaded. Throws Error, also if `stop` is set meanwhile.
[[nodiscard]] std::unique_ptr<server::LoadedTrace>
open_for_viewing(const std::string& path, const std::atomic<bool>& stop, Console& console);

/// Opens a trace that is being written. `owner` is kept for as long as it is. Throws Error.
[[nodiscard]] std::unique_ptr<server::LoadedTrace>
follow(const std::filesystem::path& path, std::shared_ptr<const void> owner = nullptr);

/// Reads a trace while it is being written, in the time that the solver and the writer leave over.
class EarlyReader {
public:
    EarlyReader() = default;
    EarlyReader(const EarlyReader&) = delete;
    EarlyReader& operator=(const EarlyReader&) = delete;
    ~EarlyReader() { (void)take(); }

    /// Does nothing unless the file can be followed.
    void start(const std::string& path);
    /// The trace, read in part. Null if it was not started.
    [[nodiscard]] std::unique_ptr<server::LoadedTrace> take();

private:
    std::unique_ptr<server::LoadedTrace> trace_;
    std::atomic<bool> stop_ = false;
    std::future<void> reading_;
};

/// Loads it, with a line of progress. It is opened unless it is `begun`. Throws Error after Ctrl-C.
[[nodiscard]] std::unique_ptr<server::LoadedTrace>
load_whole(const std::string& path, Console& console,
           std::unique_ptr<server::LoadedTrace> begun = nullptr);

/// Throws Error, and an earlier file is then as it was.
void write_report(server::LoadedTrace& trace, const std::string& path);

} // namespace cptrace::cli
