// A trace that is open in the viewer, with all that one pass over it gathers.
#pragma once

#include <cptrace/analyzers/doctor/doctor.hpp>
#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/analyzers/network/wakeup_counter.hpp>
#include <cptrace/analyzers/path/path_reader.hpp>
#include <cptrace/analyzers/profile/cost_tree.hpp>
#include <cptrace/analyzers/profile/failure_examples.hpp>
#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/analyzers/tree/tree_builder.hpp>
#include <cptrace/schema/arguments.hpp>

#include <atomic>
#include <mutex>

namespace cptrace::server {

/// Gives the arguments of a trace's constraints. See ConstraintArguments.
using ArgumentReader =
    std::function<std::unique_ptr<ConstraintArguments>(const Header&, const Catalog&)>;

/// One thread calls `load`. Any number may ask about the trace meanwhile, and see the part that has
/// been read.
class LoadedTrace {
public:
    /// While it lasts, the loading waits. The functions throw Error if the trace lacks the ports.
    class Totals {
    public:
        explicit Totals(LoadedTrace& trace);

        [[nodiscard]] const TreeIndex& tree() const;
        [[nodiscard]] const Profiler& profiler() const;
        [[nodiscard]] const FailureExamples& failures() const { return trace_.failures_; }
        /// By line. Null if the trace has no wake-ups.
        [[nodiscard]] const WakeupCounter* wakeups() const;

    private:
        LoadedTrace& trace_;
        std::unique_lock<std::mutex> lock_;
    };

    /// The one reader of paths, for as long as this lasts.
    struct Paths {
        std::unique_lock<std::mutex> lock;
        PathReader& reader;
    };

    /// A trace with no index is copied first, and `on_copying` is then as for copy_trace. Throws
    /// Error.
    LoadedTrace(const TraceFile& file, const ArgumentReader& read_arguments,
                const std::function<void(EventNumber)>& on_copying = {});

    /// Reads the trace to its end, unless `stop` is set. A fault counts as damage.
    void load(const std::atomic<bool>& stop);
    [[nodiscard]] bool loaded() const { return loaded_; }
    [[nodiscard]] EventNumber events_loaded() const { return events_loaded_; }
    /// What is known to be wrong with the trace, or empty.
    [[nodiscard]] std::string damage() const;

    [[nodiscard]] const TraceFile& file() const { return file_; }
    [[nodiscard]] TraceInfo info() const;
    [[nodiscard]] const Header& header() const { return source_->header(); }
    /// It is complete.
    [[nodiscard]] const Catalog& catalog() const { return source_->catalog(); }
    /// May be null.
    [[nodiscard]] const ConstraintArguments* arguments() const { return arguments_.get(); }
    /// Throws Error, which says how to record the trace again, if it lacks one of these.
    void require(PortSet ports) const { require_ports(*source_, ports); }
    [[nodiscard]] bool has_profile() const { return header().ports.contains(profiler_.needs()); }

    [[nodiscard]] Totals totals() { return Totals(*this); }
    [[nodiscard]] Paths paths();
    [[nodiscard]] const CostTree& cost_tree();
    /// The trace must be loaded.
    [[nodiscard]] const Diagnosis& diagnosis();

private:
    std::string copy_damage_;
    TraceFile file_;
    std::unique_ptr<Source> source_;
    Summary summary_;
    std::unique_ptr<ConstraintArguments> arguments_;

    std::mutex totals_mutex_;
    std::atomic<unsigned> waiting_ = 0;
    std::atomic<EventNumber> events_loaded_ = 0;
    std::atomic<bool> loaded_ = false;
    /// Set before `loaded_`.
    std::string load_damage_;
    TreeBuilder builder_;
    std::optional<TreeIndex> tree_;
    Profiler profiler_;
    FailureExamples failures_;
    WakeupCounter wakeups_;
    NudgeCounter nudges_;

    std::mutex paths_mutex_;
    std::optional<PathReader> reader_;
    std::once_flag cost_tree_made_;
    std::optional<CostTree> cost_tree_;
    std::once_flag diagnosed_;
    Diagnosis diagnosis_;
};

} // namespace cptrace::server
