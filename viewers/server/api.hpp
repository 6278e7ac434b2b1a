// Answers the page's questions, as JSON. docs/viewer.md lists the routes.
#pragma once

#include <cptrace/analyzers/session/loaded_trace.hpp>
#include <cptrace/tracer/driver/solver_control.hpp>

#include <chrono>

namespace cptrace::tools {
class Toolbox;
} // namespace cptrace::tools

namespace cptrace::server {

// These two are public under this namespace too.
using cptrace::ArgumentReader;
using cptrace::LoadedTrace;

struct Answer {
    unsigned status = 200;
    /// One object. Unless the status is 200, it has only `error`.
    std::string json;
};

struct ApiOptions {
    /// After this long, a question that reads the trace gets a partial answer, or an error.
    std::chrono::milliseconds time_limit{10'000};
    /// Whether the answers must do without further questions, so that they go into more detail.
    bool for_report = false;
    /// Setting it has the effect of the time limit.
    const std::atomic<bool>* stop = nullptr;
    /// Whether more runs may be added.
    bool listening = false;
    /// It must outlive the Api. Null for the built-in tools alone.
    const tools::Toolbox* toolbox = nullptr;
};

struct ServedRun {
    std::shared_ptr<LoadedTrace> trace;
    /// Null unless its solver takes commands.
    std::shared_ptr<SolverControl> control;
};

/// Any thread may ask.
class Api {
public:
    /// The traces must outlive it. The first two can be compared.
    explicit Api(const std::vector<LoadedTrace*>& traces, const ApiOptions& options = {});

    void add(std::shared_ptr<LoadedTrace> trace, std::shared_ptr<SolverControl> control);

    /// `target` is a route with its parameters, such as `why?node=12`. Only a request that
    /// `may_act` can steer a solver.
    [[nodiscard]] Answer answer(std::string_view target, bool may_act = false) const;
    /// The same. Setting `abandoned`, which may be null, has the effect of the time limit.
    [[nodiscard]] Answer answer(std::string_view target, bool may_act,
                                const std::atomic<bool>* abandoned) const;

private:
    ApiOptions options_;
    mutable std::mutex mutex_;
    std::vector<ServedRun> runs_;
    /// The answers that take a pass over the whole tree, and have no free parameters.
    mutable std::map<std::string, std::string> remembered_;
};

} // namespace cptrace::server
