#include <cptrace/analyzers/session/session.hpp>

#include <cptrace/analyzers/halves.hpp>
#include <cptrace/schema/tally.hpp>
#include <cptrace/tracer/platform/interrupts.hpp>
#include <cptrace/tracer/platform/replacement.hpp>
#include <cptrace/tracer/platform/ticker.hpp>

#include <utility>

namespace cptrace {
namespace {

/// Reports progress for as long as it lasts. `events` may be empty.
std::unique_ptr<Ticker> reporting(const SessionOptions& options, std::string_view stage,
                                  const std::string& trace,
                                  const std::function<EventNumber()>& events) {
    if (!options.on_progress) {
        return nullptr;
    }
    return std::make_unique<Ticker>([&options, stage, trace, events](double seconds) {
        options.on_progress(
            {stage, trace, seconds, events ? std::optional(events()) : std::nullopt});
    });
}

void require_going_on(const std::atomic<bool>& stop, const std::string& trace) {
    if (stop) {
        throw Error("interrupted while reading " + trace);
    }
}

/// What is known of a damaged trace's search ends at the damage, whatever ended the search itself.
Standing standing_of(const Summary& summary, bool is_intact) {
    return {is_intact, is_intact ? summary.stopped_by : "damage",
            summary.ports[number(Port::level)] > 0};
}

} // namespace

Standing Standing::of(const TraceInfo& info) {
    return standing_of(info.summary, info.complete);
}

Standing Standing::of(const LoadedTrace& trace) {
    Standing standing = standing_of(trace.summary(), trace.damage().empty());
    standing.complete = standing.complete == true && trace.event_count().has_value();
    return standing;
}

Standing Standing::with(const Standing& other) const {
    return {complete == true || other.complete == false ? other.complete : complete,
            stopped_by.empty() ? other.stopped_by : stopped_by,
            dropped_level || other.dropped_level};
}

Session::Session(std::filesystem::path path, SessionOptions options)
    : path_(std::move(path)), options_(std::move(options)) {}

Session::Session(TraceFile file, SessionOptions options)
    : options_(std::move(options)), file_(std::move(file)) {}

Session::Session(std::unique_ptr<Source> source, SessionOptions options)
    : options_(std::move(options)) {
    latest_ = unread_ = sources_.emplace_back(std::move(source)).get();
}

Session::Session(LoadedTrace& trace, SessionOptions options)
    : options_(std::move(options)), file_(trace.file()), loaded_(&trace),
      growing_(trace.event_count() ? std::nullopt : std::optional(Standing::of(trace))) {}

bool Session::can_open() const {
    return file_ || (!path_.empty() && (sources_.empty() || !is_stream(path_)));
}

const TraceFile& Session::file() {
    if (!can_open()) {
        throw Error(name() + " can be read only once");
    }
    return file_ ? *file_ : file_.emplace(path_);
}

std::unique_ptr<Source> Session::open() {
    const bool directly = options_.reads_once && !file_ && sources_.empty();
    std::unique_ptr<Source> opened = directly ? open_trace(path_) : file().open();
    if (loaded_ != nullptr) {
        // This completes its catalog.
        (void)opened->index();
    }
    return opened;
}

Source& Session::source() {
    if (unread_ == nullptr) {
        unread_ = sources_.emplace_back(open()).get();
    }
    latest_ = unread_;
    return *unread_;
}

const Source& Session::latest() {
    return loaded_ != nullptr ? loaded_->source() : latest_ != nullptr ? *latest_ : source();
}

const Catalog& Session::catalog() {
    return latest().catalog();
}

const ConstraintArguments* Session::arguments() {
    if (loaded_ != nullptr) {
        return loaded_->arguments();
    }
    const auto [entry, is_new] = arguments_.try_emplace(&latest());
    if (is_new && options_.read_arguments) {
        entry->second = options_.read_arguments(header(), catalog());
    }
    return entry->second.get();
}

void Session::read(Analyzer& analyzer) {
    Source& from = source();
    unread_ = nullptr;
    require_ports(from, analyzer.needs());
    if (!analyzer.reads_values()) {
        from.skip_values();
    }
    if (loaded_ == nullptr) {
        from.decode_ahead();
    }
    std::atomic<EventNumber> reached = 0;
    const auto progress =
        reporting(options_, "Reading", from.name(), [&] { return reached.load(); });
    Tally tally;
    EventNumber counted = 0;
    for (EventBatch batch; !analyzer.satisfied();) {
        if (!from.next(batch)) {
            // An analyzer may have moved the source on, and the tally then lacks the start.
            if (counted == reached && loaded_ == nullptr) {
                info_ = make_info(from.name(), from.header(), summary_of(from, tally));
                info_->complete = from.damage().empty();
            }
            return;
        }
        if (options_.out_of_time && options_.out_of_time()) {
            partial_ = true;
            return;
        }
        analyzer.consume(batch);
        if (loaded_ == nullptr) {
            tally.add(batch);
        }
        counted += batch.events.size();
        reached.store(batch.first_event + batch.events.size(), std::memory_order_relaxed);
    }
}

bool Session::can_read_halves() {
    return loaded_ == nullptr && !path_.empty() && !is_stream(path_) && is_worth_halving(source());
}

bool Session::read_halves(Analyzer& earlier, Source& other, Analyzer& later) {
    Source& from = source();
    unread_ = nullptr;
    const auto progress = reporting(options_, "Reading", from.name(), {});
    if (!analyze_halves(from, earlier, other, later)) {
        return false;
    }
    info_ = make_info(from.name(), from.header(), from.index()->summary);
    return true;
}

DetailedPath& Session::path_to(Moment moment) {
    if (loaded_ != nullptr) {
        shared_detail_ = {};
        LoadedTrace::Detail detail = loaded_->detail(moment, options_.watcher);
        shared_detail_ = std::move(detail.lock);
        return detail.path;
    }
    if (!reader_) {
        reader_.emplace(file());
    }
    latest_ = &reader_->source();
    return detail_.emplace(*reader_, moment, options_.make_replayer);
}

sql::Tables& Session::tables() {
    if (!tables_) {
        tables_.emplace(file());
        if (options_.out_of_time) {
            tables_->bound(options_.out_of_time);
        }
    }
    return *tables_;
}

LoadedTrace& Session::loaded() {
    if (loaded_ == nullptr) {
        std::atomic<bool> stop = false;
        std::optional<Interrupts> interrupts;
        if (options_.catches_interrupts) {
            interrupts.emplace(stop);
        }
        if (!owned_) {
            owned_ = open_for_loading(file(), options_, stop);
        }
        const auto progress = reporting(options_, "Reading", owned_->name(),
                                        [this] { return owned_->events_loaded(); });
        owned_->load(stop);
        require_going_on(stop, owned_->name());
        loaded_ = owned_.get();
        file_ = loaded_->file();
    }
    if (!loaded_->loaded()) {
        throw StillLoading();
    }
    return *loaded_;
}

const TraceInfo& Session::info() {
    if (loaded_ != nullptr) {
        return info_.emplace(loaded_->info());
    }
    if (!info_) {
        // A pass that has not begun keeps its source, and the latest pass its catalog.
        const bool takes_unread = unread_ != nullptr && !can_open();
        info_ = read_info(takes_unread ? *std::exchange(unread_, nullptr)
                                       : *sources_.emplace_back(open()));
        latest_ = latest_ != nullptr ? latest_ : sources_.back().get();
    }
    return *info_;
}

Standing Session::standing() {
    Standing result;
    if (loaded_ != nullptr) {
        result = growing_ ? *growing_ : Standing::of(*loaded_);
    } else if (info_ || can_open()) {
        const std::unique_ptr<Source> again = info_ ? nullptr : file().open();
        const TraceIndex* const index = again ? again->index() : nullptr;
        result = index != nullptr ? standing_of(index->summary, true) : Standing::of(info());
    }
    if (!damage().empty()) {
        result = standing_of({}, false).with(result);
    }
    return result;
}

std::string Session::damage() const {
    // A snapshot of a growing trace has no end yet, which is no damage.
    if (growing_) {
        return {};
    }
    std::vector<std::string> met{loaded_ != nullptr ? loaded_->damage() : "",
                                 reader_ ? reader_->source().damage() : "",
                                 tables_ ? tables_->damage() : ""};
    for (const std::unique_ptr<Source>& each : sources_) {
        met.push_back(each->damage());
    }
    std::erase(met, "");
    return met.empty() ? "" : met.front();
}

std::unique_ptr<LoadedTrace> open_for_loading(const TraceFile& file, const SessionOptions& options,
                                              const std::atomic<bool>& stop) {
    std::atomic<EventNumber> copied = 0;
    const auto progress =
        reporting(options, "Indexing", file.name(), [&] { return copied.load(); });
    auto trace =
        std::make_unique<LoadedTrace>(file, options.read_arguments, [&](EventNumber events) {
            copied = events;
            require_going_on(stop, file.name());
        });
    trace->replay_with(options.make_replayer);
    trace->find_folded_with(options.find_folded);
    return trace;
}

std::unique_ptr<LoadedTrace> follow(const std::filesystem::path& path,
                                    const SessionOptions& options,
                                    std::shared_ptr<const void> owner) {
    auto trace = std::make_unique<LoadedTrace>(std::make_unique<GrowingTrace>(path),
                                               options.read_arguments, std::move(owner));
    trace->replay_with(options.make_replayer);
    trace->find_folded_with(options.find_folded);
    return trace;
}

} // namespace cptrace
