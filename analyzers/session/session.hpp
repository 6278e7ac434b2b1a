// One open trace, as a tool sees it.
#pragma once

#include <cptrace/analyzers/session/loaded_trace.hpp>
#include <cptrace/analyzers/sql/query.hpp>

#include <list>

namespace cptrace {

struct ReadingProgress {
    /// Such as `Reading` or `Indexing`, and what is being read.
    std::string_view stage;
    std::string subject;
    double seconds = 0;
    /// Nothing where they are not counted.
    std::optional<EventNumber> events;
};

/// Every function may be empty.
struct SessionOptions {
    /// What the solvers know and a trace does not say. `with_solvers` in workflows/ sets these two.
    ArgumentReader read_arguments;
    ReplayerMaker make_replayer;
    /// Called now and then during a long pass, on another thread.
    std::function<void(const ReadingProgress&)> on_progress;
    /// Once it says so, a pass ends early and leaves the session `partial`, and a query fails.
    std::function<bool()> out_of_time;
    /// As for PathReader::watch_with.
    std::function<void()> watcher;
    /// A pipe is copied to a temporary file, so that it can be read again, unless this is set.
    bool reads_once = false;
    /// Whether Ctrl-C ends `loaded` with an Error, so that temporary files are removed.
    bool catches_interrupts = false;
    /// `with_solvers` sets this too.
    FoldFinder find_folded;
};

/// What every answer says of the trace behind it.
struct Standing {
    /// Whether the trace is whole. It is not known of a pipe that was not read to its end.
    std::optional<bool> complete;
    /// What ended the search early, such as `time-limit`. Empty if nothing did or it is not known.
    std::string stopped_by;
    /// Whether the recording dropped to the search level on the way.
    bool dropped_level = false;

    [[nodiscard]] static Standing of(const TraceInfo& info);
    /// One that is still being written is not complete. It must be held.
    [[nodiscard]] static Standing of(const LoadedTrace& trace);

    /// Of an answer about two traces. It is complete if both are.
    [[nodiscard]] Standing with(const Standing& other) const;
};

/// Thrown for a question that needs all of a trace which another thread is still reading.
class StillLoading : public Error {
public:
    StillLoading() : Error("the trace is still being read") {}
};

/// It opens the trace only as far as it is asked to, and remembers what it has met on the way: the
/// summary, and any damage. One thread may use it. The functions throw Error.
class Session {
public:
    /// `-` is standard input.
    explicit Session(std::filesystem::path path, SessionOptions options = {});
    explicit Session(TraceFile file, SessionOptions options = {});
    /// For a source that is open already, and can be read once.
    explicit Session(std::unique_ptr<Source> source, SessionOptions options = {});
    /// Shares a trace that the caller loads. It must outlive the session. One that grows must be
    /// held, but for `tables`, `header`, `require` and `standing`, which see it as it is now.
    explicit Session(LoadedTrace& trace, SessionOptions options = {});
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;

    [[nodiscard]] const SessionOptions& options() const { return options_; }
    [[nodiscard]] const std::string& name() { return latest().name(); }
    [[nodiscard]] const Header& header() { return latest().header(); }
    /// Throws Error, which says how to record the trace again, if it lacks one of these.
    void require(PortSet ports) { require_ports(latest(), ports); }
    /// All that was declared as far as the latest pass has come.
    [[nodiscard]] const Catalog& catalog();
    /// Of the constraints of that catalog. May be null.
    [[nodiscard]] const ConstraintArguments* arguments();

    /// The source that `read` will read next. Build the analyzer of a second pass from this.
    [[nodiscard]] Source& source();
    /// With `reads_once`, this must be the first call.
    [[nodiscard]] const TraceFile& file();

    /// Feeds the trace to the analyzer, until it is satisfied.
    void read(Analyzer& analyzer);

    /// Reads on two threads, with analyzers whose results can be added up. `later` must be built
    /// from `other`, another opening of `file`. Returns false if the trace is damaged; the two
    /// analyzers are then of no use.
    [[nodiscard]] bool read_halves(Analyzer& earlier, Source& other, Analyzer& later);
    [[nodiscard]] bool can_read_halves();

    /// The path to a moment, with its propagation events. It lasts until the next call.
    [[nodiscard]] DetailedPath& path_to(Moment moment);

    [[nodiscard]] sql::Tables& tables();

    /// The results that share one pass: the tree, the profile and the findings. If the trace is
    /// shared, it throws StillLoading until that pass has ended.
    [[nodiscard]] LoadedTrace& loaded();
    /// Has `loaded` go on with a trace that has been read in part.
    void continue_from(std::unique_ptr<LoadedTrace> begun) { owned_ = std::move(begun); }

    /// It reads the trace, unless a pass has already seen all of it.
    [[nodiscard]] const TraceInfo& info();
    /// The same, but it takes an index at its word, and leaves a pipe where it is.
    [[nodiscard]] Standing standing();
    /// The damage that has been met so far, or empty.
    [[nodiscard]] std::string damage() const;
    /// Whether time ran out in a pass.
    [[nodiscard]] bool partial() const { return partial_; }

private:
    [[nodiscard]] const Source& latest();
    [[nodiscard]] bool can_open() const;
    [[nodiscard]] std::unique_ptr<Source> open();

    std::filesystem::path path_;
    SessionOptions options_;
    std::optional<TraceFile> file_;
    /// Analyzers keep references to their catalogs, so none is closed early.
    std::list<std::unique_ptr<Source>> sources_;
    Source* unread_ = nullptr;
    const Source* latest_ = nullptr;
    std::map<const Source*, std::unique_ptr<ConstraintArguments>> arguments_;

    std::unique_ptr<LoadedTrace> owned_;
    /// The shared trace, or else `owned_` once it is loaded.
    LoadedTrace* loaded_ = nullptr;
    /// Of a shared trace that was still growing when the session began.
    std::optional<Standing> growing_;

    std::optional<PathReader> reader_;
    std::optional<DetailedPath> detail_;
    std::unique_lock<std::mutex> shared_detail_;
    std::optional<sql::Tables> tables_;
    std::optional<TraceInfo> info_;
    bool partial_ = false;
};

/// Opens a trace for a viewer, which loads it. Throws Error, also if `stop` is set meanwhile.
[[nodiscard]] std::unique_ptr<LoadedTrace> open_for_loading(const TraceFile& file,
                                                            const SessionOptions& options,
                                                            const std::atomic<bool>& stop);

/// The same for a trace that is being written. `owner` is kept for as long as it is.
[[nodiscard]] std::unique_ptr<LoadedTrace> follow(const std::filesystem::path& path,
                                                  const SessionOptions& options,
                                                  std::shared_ptr<const void> owner = nullptr);

} // namespace cptrace
