// The routes of the Api, and what each is given. They throw Error.
#pragma once

#include <cptrace/analyzers/slice/slice.hpp>
#include <cptrace/viewers/json/parts.hpp>
#include <cptrace/viewers/server/api.hpp>
#include <cptrace/viewers/server/query.hpp>
#include <cptrace/viewers/tools/framework/toolbox.hpp>

namespace cptrace::server {

using json::Json;

struct Request {
    const Query& query;
    /// The one that `run` chooses.
    const ServedRun& run;
    LoadedTrace& trace;
    std::span<const ServedRun> runs;
    const ApiOptions& options;
    std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
    /// Set once nobody waits for the answer. May be null.
    const std::atomic<bool>* abandoned = nullptr;

    [[nodiscard]] const tools::Toolbox& toolbox() const;
    /// Whether the time limit has passed this many times, or the answer is no longer wanted.
    [[nodiscard]] bool out_of_time(int limits = 1) const;
    /// For work on a path: it throws Error when the time for that is up.
    [[nodiscard]] std::function<void()> watcher() const;
    /// From `subtree`, `from` and `to`.
    [[nodiscard]] Slice slice() const;
    /// From `node` or `event`.
    [[nodiscard]] Moment moment() const;
    /// For a Session on a trace, whose passes then end when the time is up.
    [[nodiscard]] SessionOptions session_options() const;
    /// As Session::read, for a source of the caller's own. Returns whether there was enough time.
    bool feed(Source& source, Analyzer& analyzer) const;
};

[[nodiscard]] const tools::Toolbox& toolbox_in(const ApiOptions& options);

[[nodiscard]] Json status(std::span<const ServedRun> runs, const ApiOptions& options);
/// It holds the trace only to read a breakpoint, so that no slow question keeps a solver waiting.
[[nodiscard]] Json control(const Request& request);
/// Null for none.
[[nodiscard]] Json control_of(const SolverControl* control);

/// The standing of a trace that is not held.
[[nodiscard]] Json standing_so_far(const LoadedTrace& trace);

[[nodiscard]] Json overview(const Request& request);
[[nodiscard]] Json summary(const Request& request);
[[nodiscard]] Json findings(const Request& request);

[[nodiscard]] Json source(const Request& request);
[[nodiscard]] Json profile(const Request& request);
[[nodiscard]] Json costs(const Request& request);

[[nodiscard]] Json tree(const Request& request);
[[nodiscard]] Json icicle(const Request& request);
[[nodiscard]] Json pixels(const Request& request);
[[nodiscard]] Json node(const Request& request);
[[nodiscard]] Json find(const Request& request);
[[nodiscard]] Json repeats(const Request& request);
[[nodiscard]] Json nogoods(const Request& request);
[[nodiscard]] Json compare(const Request& request);

[[nodiscard]] Json state(const Request& request);
[[nodiscard]] Json steps(const Request& request);
[[nodiscard]] Json why(const Request& request);

[[nodiscard]] Json network(const Request& request);
[[nodiscard]] Json events(const Request& request);
[[nodiscard]] Json sql(const Request& request);

[[nodiscard]] Json tool_list(const Request& request);
/// The JSON of a tool, with these values or with those of the request. They hold the trace
/// themselves, and let go of it during a query.
[[nodiscard]] std::string answer_with(const tools::Tool& tool, const Request& request,
                                      const tools::Values& values);
[[nodiscard]] std::string answer_with(const tools::Tool& tool, const Request& request);
[[nodiscard]] bool is_in_report(const tools::Tool& tool);

/// The most entries of the tree in a report.
inline constexpr std::uint64_t report_entries = 12'000;
/// The lines of a page of `source`.
inline constexpr std::uint32_t page_lines = 1000;

/// The positions of the request's `subtree`, or else all of them.
[[nodiscard]] Span subtree_asked(const Request& request, const TreeIndex& tree);

/// A subtree, or a run of siblings with their subtrees. `top` is the first node of the span.
[[nodiscard]] Json entry_of(const LoadedTrace& trace, const TreeIndex& tree, Span span,
                            const TreeNode& top);

} // namespace cptrace::server
