// The tool's end of a debugger: it tells a Driver what to do, and knows what that last said.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/schema/ports.hpp>

#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>

namespace cptrace {

/// Any thread may use it.
class SolverControl {
public:
    using Send = std::function<void(const std::string&)>;

    struct Status {
        bool paused = false;
        bool ended = false;
        /// Of the latest pause: the events before it, and a step or `breakpoint 2`.
        EventNumber events = 0;
        std::string reason;
        std::uint64_t pauses = 0;
        /// What each says, by its number.
        std::map<std::uint64_t, std::string> breakpoints;
    };

    static constexpr std::array<std::string_view, 3> steps{"event", "fixpoint", "node"};

    explicit SolverControl(Send send) : send_(std::move(send)) {}

    /// Takes a line from the driver.
    void hear(const std::string& line);
    /// Nothing is sent after this.
    void end();

    void pause() { command("pause", false); }
    void resume() { command("resume", true); }
    /// One of `steps`, or `start` for the end of the first declarations.
    void step(std::string_view how) { command("step " + std::string(how), true); }
    /// The same, for a solver that reports these ports. Throws Error if it would never stop.
    void step(std::string_view how, PortSet reported);

    /// Takes `line 6`, `6`, `rules.mzn:6`, `fixed x`, `x != 3`, `depth 4` or `solution`, and gives
    /// the breakpoint's number. It covers what the catalog has by now. Throws Error.
    std::uint64_t add_breakpoint(const std::string& text, const Catalog& catalog);
    /// The same, but it refuses one that a solver which reports these ports would never reach.
    std::uint64_t add_breakpoint(const std::string& text, const Catalog& catalog, PortSet reported);
    /// Throws Error if there is none of that number.
    void remove_breakpoint(std::uint64_t number);

    [[nodiscard]] Status status() const;
    /// Whether the solver pauses or ends within this time.
    [[nodiscard]] bool stops_within(std::chrono::milliseconds time) const;

private:
    void command(const std::string& line, bool goes_on);

    Send send_;
    mutable std::mutex mutex_;
    mutable std::condition_variable changed_;
    Status status_;
    std::uint64_t last_breakpoint_ = 0;
};

} // namespace cptrace
