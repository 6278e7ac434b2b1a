// Answers the page's questions, as JSON. docs/viewer.md lists the routes.
#pragma once

#include <cptrace/viewers/server/loaded_trace.hpp>

#include <chrono>

namespace cptrace::server {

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
};

/// Any thread may ask.
class Api {
public:
    /// One trace, or two to compare. They must outlive it.
    explicit Api(std::vector<LoadedTrace*> traces, const ApiOptions& options = {})
        : traces_(std::move(traces)), options_(options) {}

    /// `target` is a route with its parameters, such as `why?node=12`.
    [[nodiscard]] Answer answer(std::string_view target) const;

private:
    std::vector<LoadedTrace*> traces_;
    ApiOptions options_;
    /// The answers that take a pass over the whole tree, and have no free parameters.
    mutable std::mutex mutex_;
    mutable std::map<std::string, std::string> remembered_;
};

} // namespace cptrace::server
