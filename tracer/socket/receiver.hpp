// Saves what solvers send, whichever of the protocols each speaks.
#pragma once

#include <cptrace/tracer/cpprofiler/names.hpp>
#include <cptrace/tracer/driver/filter_sink.hpp>
#include <cptrace/tracer/driver/solver_control.hpp>
#include <cptrace/tracer/socket/connection.hpp>
#include <cptrace/tracer/source.hpp>

#include <memory>

namespace cptrace::socket {

struct ReceivedRun {
    /// The file that it is saved as.
    std::filesystem::path path;
    /// A binary trace of it, which grows. It lasts as long as this.
    std::filesystem::path growing;
    /// Null unless the solver takes commands.
    std::shared_ptr<SolverControl> control;
    std::shared_ptr<const void> owner;
};

/// The callbacks come from the connections' threads, and must not throw.
struct ReceiverOptions {
    /// Each run takes the first free name of this one, and those with `-2`, `-3` and so on.
    std::filesystem::path output;
    SourceFilter filter;
    /// Whether the solvers that take commands stop after their first declarations.
    bool paused = false;
    cpprofiler::Names names;

    std::function<void(const ReceivedRun&)> on_begin;
    /// With what is wrong with the run, or nothing.
    std::function<void(const ReceivedRun&, const std::string&)> on_end;
    /// For a connection that gave no run, or whose run could not be saved.
    std::function<void(const std::string&)> on_fault;
};

/// Several threads may use it at once, each with a connection.
class Receiver {
public:
    explicit Receiver(ReceiverOptions options) : options_(std::move(options)) {}

    /// Returns when the connection has ended.
    void receive(Connection& connection, const std::string& peer);

private:
    class Run;
    struct Execution;

    void receive_binary(Connection& connection, std::unique_ptr<std::istream> stream, bool driven);
    void receive_text(Connection& connection, std::unique_ptr<Source> source);
    void receive_messages(Connection& connection, std::istream& stream);
    [[nodiscard]] std::filesystem::path next_path();

    ReceiverOptions options_;
    std::mutex mutex_;
    std::uint64_t runs_ = 0;
    std::mutex executions_mutex_;
    /// CP-Profiler's runs that further connections may join, by their ids.
    std::map<std::int64_t, std::weak_ptr<Execution>> executions_;
};

} // namespace cptrace::socket
