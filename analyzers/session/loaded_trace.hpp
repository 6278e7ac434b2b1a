// A trace, with the results that its analyzers gather in one shared pass.
#pragma once

#include <cptrace/analyzers/doctor/doctor.hpp>
#include <cptrace/analyzers/info/info.hpp>
#include <cptrace/analyzers/network/wakeup_counter.hpp>
#include <cptrace/analyzers/nogoods/nogood_ranking.hpp>
#include <cptrace/analyzers/nogoods/nogood_themes.hpp>
#include <cptrace/analyzers/path/path_reader.hpp>
#include <cptrace/analyzers/profile/cost_tree.hpp>
#include <cptrace/analyzers/profile/failure_examples.hpp>
#include <cptrace/analyzers/profile/profiler.hpp>
#include <cptrace/analyzers/progress/progress_log.hpp>
#include <cptrace/analyzers/tree/tree_builder.hpp>
#include <cptrace/analyzers/zoom/zoom.hpp>
#include <cptrace/schema/arguments.hpp>
#include <cptrace/tracer/reading/growing_trace.hpp>

#include <atomic>
#include <mutex>

namespace cptrace {

/// Gives the arguments of a trace's constraints. See ConstraintArguments.
using ArgumentReader =
    std::function<std::unique_ptr<ConstraintArguments>(const Header&, const Catalog&)>;

/// One thread calls `load`. Any number may ask about the trace meanwhile, and see the part that has
/// been read. If the trace grows, they must `hold` it while they do.
class LoadedTrace {
public:
    /// While it lasts, the loading waits. The functions throw Error if the trace lacks the ports.
    class Totals {
    public:
        explicit Totals(LoadedTrace& trace);

        [[nodiscard]] const TreeIndex& tree() const;
        /// Empty if the trace has none.
        [[nodiscard]] const TreeIndex& any_tree() const;
        [[nodiscard]] const Profiler& profiler() const;
        [[nodiscard]] const FailureExamples& failures() const { return trace_.failures_; }
        [[nodiscard]] const NogoodRanking& nogoods() const { return trace_.nogoods_; }
        [[nodiscard]] const NogoodThemes& themes() const { return trace_.themes_; }
        /// Empty unless the solver ran as a program of its own.
        [[nodiscard]] const std::vector<Progress>& progress() const {
            return trace_.progress_.points;
        }
        /// By line. Null if the trace has no wake-ups.
        [[nodiscard]] const WakeupCounter* wakeups() const;

    private:
        LoadedTrace& trace_;
        std::unique_lock<std::recursive_mutex> lock_;
    };

    /// The one reader of paths, for as long as this lasts.
    struct Paths {
        std::unique_lock<std::mutex> lock;
        PathReader& reader;
    };

    /// The same, at one moment with its propagation events.
    struct Detail {
        std::unique_lock<std::mutex> lock;
        DetailedPath& path;
    };

    /// A trace with no index is copied first, and `on_copying` is then as for copy_trace. Throws
    /// Error.
    LoadedTrace(const TraceFile& file, const ArgumentReader& read_arguments,
                const std::function<void(EventNumber)>& on_copying = {});

    /// `owner` is kept for as long as this.
    LoadedTrace(std::unique_ptr<GrowingTrace> growing, ArgumentReader read_arguments,
                std::shared_ptr<const void> owner = nullptr);

    /// Keeps a growing trace as it is, for as long as the lock lasts.
    [[nodiscard]] std::unique_lock<std::recursive_mutex> hold();
    [[nodiscard]] bool grows() const { return growing_ != nullptr; }
    /// Whether it has ever been held.
    [[nodiscard]] bool was_asked() const { return asked_; }

    /// Reads until `stop` is set or the trace ends. `load` then goes on from there, on any thread.
    void read_ahead(const std::atomic<bool>& stop);
    /// Reads the trace to its end, unless `stop` is set. A fault counts as damage.
    void load(const std::atomic<bool>& stop);
    [[nodiscard]] bool loaded() const { return loaded_; }
    [[nodiscard]] EventNumber events_loaded() const { return events_loaded_; }
    /// Nothing while the trace grows.
    [[nodiscard]] std::optional<EventNumber> event_count() const {
        return grows() && !loaded() ? std::nullopt : std::optional(summary_.events());
    }
    [[nodiscard]] const std::string& name() const { return source_->name(); }
    /// What is known to be wrong with the trace, or empty.
    [[nodiscard]] std::string damage() const;

    [[nodiscard]] const TraceFile& file() const { return file_; }
    /// For its name, its header and its catalog.
    [[nodiscard]] const Source& source() const { return *source_; }
    [[nodiscard]] const Summary& summary() const { return summary_; }
    [[nodiscard]] TraceInfo info() const;
    [[nodiscard]] const Header& header() const { return source_->header(); }
    /// It is complete, unless the trace grows.
    [[nodiscard]] const Catalog& catalog() const { return source_->catalog(); }
    /// May be null.
    [[nodiscard]] const ConstraintArguments* arguments() const { return arguments_.get(); }
    /// Throws Error, which says how to record the trace again, if it lacks one of these.
    void require(PortSet ports) const { require_ports(*source_, ports); }
    [[nodiscard]] bool has_profile() const { return header().ports.contains(profiler_.needs()); }

    [[nodiscard]] Totals totals() { return Totals(*this); }
    /// `watcher` is as for PathReader::watch_with, while the result lasts.
    [[nodiscard]] Paths paths(std::function<void()> watcher = {});
    [[nodiscard]] Detail detail(Moment moment, std::function<void()> watcher = {});
    /// Lets `detail` replay what the trace lacks. It must come before any question.
    void replay_with(ReplayerMaker make) { make_replayer_ = std::move(make); }
    void find_folded_with(FoldFinder find) { find_folded_ = std::move(find); }
    [[nodiscard]] const FoldFinder& fold_finder() const { return find_folded_; }
    [[nodiscard]] const CostTree& cost_tree();
    /// The trace must be loaded.
    [[nodiscard]] const Diagnosis& diagnosis();

private:
    [[nodiscard]] std::unique_lock<std::recursive_mutex> lock_totals();
    bool read_batch(std::span<Analyzer* const> analyzers);
    void take_snapshot();

    std::shared_ptr<const void> owner_;
    std::unique_ptr<GrowingTrace> growing_;
    std::string copy_damage_;
    TraceFile file_;
    /// Null if the trace grows.
    std::unique_ptr<Source> opened_;
    const Source* source_;
    Summary summary_;
    ArgumentReader read_arguments_;
    std::unique_ptr<ConstraintArguments> arguments_;
    /// The batches that have been read, in all and at the latest snapshot.
    std::uint64_t batches_ = 0;
    std::uint64_t snapshot_batches_ = 0;
    std::size_t snapshot_declarations_ = 0;

    std::recursive_mutex totals_mutex_;
    std::atomic<bool> asked_ = false;
    std::atomic<unsigned> waiting_ = 0;
    std::atomic<EventNumber> events_loaded_ = 0;
    std::atomic<bool> loaded_ = false;
    /// Set before `loaded_`.
    std::string load_damage_;
    TreeBuilder builder_{*source_};
    std::optional<TreeIndex> tree_;
    Profiler profiler_{*source_, Grouping::line};
    FailureExamples failures_{catalog()};
    WakeupCounter wakeups_{catalog(), Grain::line};
    NudgeCounter nudges_{catalog()};
    NogoodRanking nogoods_{catalog()};
    NogoodThemes themes_{catalog()};
    ProgressLog progress_;
    Trunk trunk_;

    std::mutex paths_mutex_;
    std::function<void()> watcher_;
    std::optional<PathReader> reader_;
    ReplayerMaker make_replayer_;
    FoldFinder find_folded_;
    /// The latest, since a page asks several things about one node.
    std::optional<DetailedPath> detail_;
    std::mutex cost_tree_mutex_;
    std::optional<CostTree> cost_tree_;
    std::once_flag diagnosed_;
    Diagnosis diagnosis_;
};

} // namespace cptrace
